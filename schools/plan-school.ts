// Both stages for a real school.
import { type ClassesResult, formClasses } from "../bench/classes.js";
import { solveJoint } from "../bench/joint.js";
import { withWorkers } from "../bench/run/workers.js";
import { type SolveOptions, type SolveResult, solverOf } from "../bench/solve.js";
import { classCauses } from "../instances/checker/causes.js";
import { checkClasses } from "../instances/checker/check.js";
import { type Instance, TOLERANCE } from "../instances/problem/instance.js";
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
const ESTIMATE_SECONDS = 5;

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
  | { readonly electives: null; readonly classes: Grouping }
  | {
      readonly electives: PlannedStage;
      readonly others: PlannedStage | null;
      readonly fixedSubjects: number;
      readonly regrouped: boolean;
      /** Under fewest-moves, what is known of the best plan under any classes. */
      readonly joint: Pick<SolveResult, "status" | "bound"> | null;
      /** Where the school keeps its classes, the objective of a plan with new ones, if a quick search finds any. */
      readonly ifRegrouped: number | null;
    };

type Grouping = Pick<ClassesResult, "status" | "bound" | "errors" | "cpuSeconds" | "instance">;

/** `assume` hears of every choice that is made for the school, as it is made. */
export function planSchool(
  given: Instance,
  options: PlanOptions,
  assume: (assumption: string) => void,
): Promise<SchoolPlan> {
  // A school wants its plan soon and publishes no times, so nothing is warmed up.
  return withWorkers(async (workers) =>
    planWith(await solverOf("teaching", options, workers, false), given, options, assume),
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
  let classes: Grouping | undefined;
  if (regrouped) {
    assume(`New admin classes are formed by ${policy} (${POLICIES[policy].chinese}; --policy).`);
    classes = await regroup(given, options);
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
  const { objective } = electives.result;
  const isBest = Math.abs((classes?.bound ?? NaN) - (objective ?? NaN)) <= TOLERANCE;
  const figures = {
    fixedSubjects,
    regrouped,
    joint:
      policy === "fewest-moves" ? ({ status: isBest ? "optimal" : "feasible", bound: classes!.bound } as const) : null,
    ifRegrouped: regrouped || !objective ? null : await quickRegrouping(instance, options),
  };
  if (!options.otherSubjects || objective === null) return { electives, others: null, ...figures };
  const open = openResources(instance, settings.otherTeachers, false);
  const other = await makeFeasible(otherSubjectsOf(instance, otherTeachers), open);
  assumedTeachers(other, open, "Teachers of the other three subjects", "other-teachers").forEach(assume);
  return {
    electives,
    others: { instance: other, result: await solve(other) },
    ...figures,
  };
}

async function regroup(given: Instance, options: PlanOptions): Promise<Grouping> {
  const { policy, seed, effort, timeLimit = REGROUPING_SECONDS } = options;
  if (policy !== "fewest-moves") return formClasses(given, { ...options, solver: "lookahead", cold: true, timeLimit });
  const result = await solveJoint(given, { seed, effort, timeLimit }, { warmUp: false });
  const { causes = [], cures = [] } = result.diagnosis ?? {};
  return { ...result, errors: [...result.errors, ...causes, ...cures.map(({ text }) => text)] };
}

async function quickRegrouping(instance: Instance, { seed }: PlanOptions): Promise<number | null> {
  if (classCauses(instance).length > 0) return null;
  return (await solveJoint(instance, { solver: "vns", seed, timeLimit: ESTIMATE_SECONDS }, { warmUp: false }))
    .objective;
}
