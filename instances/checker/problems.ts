// The problems that a solver can be set. The harness, the reports and the library know them only through this interface,
// and through the solvers that solvers/registry.ts lists under the same names.
import { z } from "zod";
import { entryOf } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import { isRecord, validate } from "../../support/validation.js";
import { requireClasses } from "../formats/instance-format.js";
import { parsePlan } from "../formats/plan-format.js";
import { type Instance, type JointPlan, type Plan, withClasses } from "../problem/instance.js";
import { forStageOne, refuseWholeRules } from "../problem/whole.js";
import { checkClasses, checkPlan, type PlanCheck } from "./check.js";

/** The objective is null if a rule is broken. */
type Score = Pick<PlanCheck, "objective" | "errors">;

export interface Problem<Solution = Plan, Check extends Score = PlanCheck> {
  /** What it chooses, for headings. */
  readonly title: string;
  /** The command that solves it, and the suite that `bench` runs unless it is given another. */
  readonly command: string;
  readonly suite: string;
  readonly sense: "min" | "max";
  /** The field of a stored run that holds a solution. */
  readonly storedAs: "plan" | "classes";
  /** The instance as its solvers get it. Refuses one that lacks what they need. */
  pose(instance: Instance, source: string): Instance;
  /** Refuses what has not the shape of a solution. */
  read(value: unknown, source: string): Solution;
  /** The instance with the classes that hold under this solution. */
  settle(instance: Instance, solution: Solution): Instance;
  /** Every rule, then the objective. */
  check(instance: Instance, solution: Solution, minFixed?: number): Check;
}

const BY_PLAN = { sense: "min", storedAs: "plan", read: parsePlan } as const;

/** Its solution is the id of each student's room, in the students' order. */
const admin: Problem<readonly string[], Score> = {
  title: "admin classes",
  command: "classes",
  suite: "quick",
  sense: "max",
  storedAs: "classes",
  pose: forStageOne,
  read: (value, source) => validate(z.array(z.string()), value, source),
  settle: withClasses,
  check(instance, classes) {
    const { valid, fixedSubjects, errors } = checkClasses(withClasses(instance, classes));
    return { objective: valid ? fixedSubjects : null, errors };
  },
};

const teaching: Problem = {
  ...BY_PLAN,
  title: "teaching classes",
  command: "solve",
  suite: "quick",
  pose(instance, source) {
    requireClasses(instance, source);
    return instance;
  },
  settle: (instance) => instance,
  check: checkPlan,
};

const joint: Problem = {
  ...BY_PLAN,
  title: "both stages at once",
  command: "joint",
  suite: "joint",
  pose(instance) {
    refuseWholeRules(instance, "the joint problem does");
    return withClasses(instance, []);
  },
  settle: (instance, plan) =>
    withClasses(
      instance,
      instance.students.map(({ id }) => entryOf((plan as JointPlan).classes, id)!),
    ),
  check(instance, plan, minFixed = 0) {
    const invalid = (errors: readonly string[]): PlanCheck => ({
      valid: false,
      objective: null,
      moves: null,
      shortfall: null,
      errors,
    });
    const { classes } = plan as Partial<JointPlan>;
    if (!isRecord(classes))
      return invalid(['a plan for both stages needs "classes", with the home room of each student']);
    const ids = new Set(instance.students.map(({ id }) => id));
    const formed = joint.settle(instance, plan);
    const { fixedSubjects, errors: classErrors } = checkClasses(formed);
    const errors = [
      ...Object.keys(classes)
        .filter((id) => !ids.has(id))
        .map((id) => `the classes name the unknown student ${quote(id)}`),
      ...classErrors,
      ...(fixedSubjects < minFixed ? [`the classes fix ${fixedSubjects} subjects, and must fix ${minFixed}`] : []),
    ];
    return errors.length > 0 ? invalid(errors) : checkPlan(formed, plan);
  },
};

export const PROBLEMS = { admin, teaching, joint };

/** Those that a plan answers. An experiment is about one of them, and may run stage 1 beside it. */
export const PROBLEM_NAMES = ["teaching", "joint"] as const;
export type ProblemName = (typeof PROBLEM_NAMES)[number];

/** For code that treats all problems alike. */
export function problemNamed(name: keyof typeof PROBLEMS): Problem<unknown, Score> {
  return PROBLEMS[name];
}
