// The problems that a plan can answer. The harness, the reports and the library know them only through this interface,
// and through the solvers that solvers/registry.ts lists under the same names.
import { requireClasses } from "../formats/instance-format.js";
import { entryOf, type Instance, type JointPlan, type Plan, withClasses } from "../problem/instance.js";
import { quote } from "../support/errors.js";
import { isRecord } from "../support/validation.js";
import { checkClasses, checkPlan, type PlanCheck } from "./check.js";

export interface Problem {
  /** What it chooses, for headings. */
  readonly title: string;
  /** The command that solves it, and the suite that `bench` runs unless it is given another. */
  readonly command: string;
  readonly suite: string;
  /** The instance as its solvers get it. Refuses one that lacks what they need. */
  pose(instance: Instance, source: string): Instance;
  /** The instance with the classes that hold under this plan. */
  settle(instance: Instance, plan: Plan): Instance;
  /** Every rule, then the objective. */
  check(instance: Instance, plan: Plan, minFixed?: number): PlanCheck;
}

const teaching: Problem = {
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
  title: "both stages at once",
  command: "joint",
  suite: "joint",
  pose: (instance) => withClasses(instance, []),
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

export const PROBLEMS = { teaching, joint };
export type ProblemName = keyof typeof PROBLEMS;
export const PROBLEM_NAMES = ["teaching", "joint"] as const satisfies ProblemName[];
