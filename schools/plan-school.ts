// Both stages for a real school.
import { type ClassesResult, formClasses } from "../bench/classes.js";
import { withWorkers } from "../bench/run/workers.js";
import { type SolveOptions, type SolveResult, teachingSolver } from "../bench/solve.js";
import { checkClasses } from "../instances/checker/check.js";
import type { Instance } from "../instances/problem/instance.js";
import { POLICIES, type Policy } from "../instances/problem/policies.js";
import { plural } from "../instances/support/wording.js";
import { makeFeasible } from "../solvers/feasibility/provision.js";
import { teachersById } from "./equip.js";
import { placeLateJoiners } from "./late-joiners.js";
import { assumedTeachers, openResources } from "./load-school.js";
import { otherSubjectsOf, requireSixSubjects } from "./other-subjects.js";
import type { SchoolSettings } from "./settings.js";

/** Regrouping gains little after this long, and its best grouping so far is kept. */
const REGROUPING_SECONDS = 40;

export interface PlanOptions extends SolveOptions {
  /** Form new classes even where the school has its own. */
  readonly regroup: boolean;
  readonly policy?: Policy;
  readonly otherSubjects?: boolean;
  readonly settings: SchoolSettings;
}

export interface PlannedStage {
  readonly instance: Instance;
  readonly result: SolveResult;
}

export type SchoolPlan =
  | { readonly electives: null; readonly classes: ClassesResult }
  | {
      readonly electives: PlannedStage;
      readonly others: PlannedStage | null;
      readonly fixedSubjects: number;
      readonly regrouped: boolean;
    };

/** `assume` hears of every choice that is made for the school, as it is made. */
export function planSchool(
  given: Instance,
  options: PlanOptions,
  assume: (assumption: string) => void,
): Promise<SchoolPlan> {
  // A school wants its plan soon and publishes no times, so nothing is warmed up.
  return withWorkers(async (workers) =>
    planWith(await teachingSolver(options, workers, false), given, options, assume),
  );
}

async function planWith(
  solve: (instance: Instance) => Promise<SolveResult>,
  given: Instance,
  options: PlanOptions,
  assume: (assumption: string) => void,
): Promise<SchoolPlan> {
  const { policy = "most-fixed", settings } = options;
  // Whatever can be refused is refused before the long work.
  if (options.otherSubjects) requireSixSubjects(given);
  const otherTeachers = teachersById(given.subjects, settings.otherTeachers);

  const homeless = given.students.filter((student) => student.class === undefined).length;
  const regrouped = options.regroup || homeless === given.students.length;
  let instance: Instance;
  if (regrouped) {
    assume(`New admin classes are formed by ${policy} (${POLICIES[policy].chinese}; --policy).`);
    const classes = await formClasses(given, {
      ...options,
      solver: "lookahead",
      cold: true,
      timeLimit: options.timeLimit ?? REGROUPING_SECONDS,
    });
    if (!classes.instance) return { electives: null, classes };
    instance = classes.instance;
  } else {
    assume("The school's own admin classes are kept (--regroup forms new ones).");
    if (homeless > 0)
      assume(`${plural(homeless, "student")} without a class joined the classes that best match their subjects.`);
    instance = placeLateJoiners(given);
  }
  const { fixedSubjects, errors } = checkClasses(instance);
  for (const error of errors) assume(`Kept as it is: ${error}.`);

  const electives = { instance, result: await solve(instance) };
  if (!options.otherSubjects || !electives.result.plan) return { electives, others: null, fixedSubjects, regrouped };
  const open = openResources(instance, settings.otherTeachers, false);
  const other = await makeFeasible(otherSubjectsOf(instance, otherTeachers), open);
  assumedTeachers(other, open, "Teachers of the other three subjects", "other-teachers").forEach(assume);
  return {
    electives,
    others: { instance: other, result: await solve(other) },
    fixedSubjects,
    regrouped,
  };
}
