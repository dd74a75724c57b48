// The figures of one instance, for each solver.
import { sampleStandardDeviation } from "simple-statistics";
import { type Features, featuresOf } from "../../core/features.js";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { summarisePlan } from "../../instances/checker/sections.js";
import type { Entry } from "../../instances/library/entry.js";
import { adminRooms, type Instance, TOLERANCE } from "../../instances/problem/instance.js";
import type { Status } from "../../solvers/interface/solver.js";
import { meanOf, primalGap, primalIntegral, relativeGap } from "../measures/statistics.js";
import { type Claim, verdictOf } from "../measures/verdict.js";
import { makesPlans, problemOf, type RunRecord } from "./formats.js";
import { begunIn, claimsOf, hasFailed, type Series } from "./series.js";

/** One solver on one instance. */
export interface SolverRow {
  /** `error` if every run failed, even where they left plans. */
  readonly status: Status;
  readonly best: number | null;
  readonly bound: number | null;
  /** The mean over finished runs, time-outs and failures included. */
  readonly cpuSeconds: number | null;
  /** The one-off CPU time of a process that made these runs, which they were not charged. Null for runs of release 0.1. */
  readonly setupSeconds: number | null;
  /** (best − optimum) / optimum; null without a proven optimum. */
  readonly gap: number | null;
  /** Where there is a bound but no optimum, the same against the best plan known, and against that bound. */
  readonly gapToBest: number | null;
  readonly gapToBound: number | null;
  /** best − optimum, or best − bound. */
  readonly difference: number | null;
  /** Over the runs that have a plan. */
  readonly mean: number | null;
  readonly standardDeviation: number | null;
  /** The share of finished runs that reach the optimum or, failing a proof, the best plan known. */
  readonly hitRate: number | null;
  readonly primalGap: number | null;
  readonly primalIntegral: number | null;
  /** Of the best plan. */
  readonly moves: number | null;
  readonly shortfall: number | null;
  readonly extraRoomsUsed: number | null;
  readonly mixedSections: number | null;
  readonly fixedSubjects: number | null;
  readonly runs: number;
  readonly missing: number;
  readonly timeOuts: number;
  readonly failures: number;
  /** Runs whose model was past the limit of a free edition. They count in no mean. */
  readonly tooLarge: number;
  /** Runs that ended without a plan, for whatever reason. */
  readonly withoutPlan: number;
}

export interface Row {
  readonly instance: string;
  readonly students: number;
  readonly classes: number;
  readonly extraRooms: number;
  readonly features: Features;
  /** The library's entry, if it has this instance under any name. Its values count in those below. */
  readonly library: Pick<Entry, "name" | "family" | "status" | "best" | "bound"> | null;
  /** `optimum` and `bound` owe something to the library, and not only to the runs here. */
  readonly fromLibrary: boolean;
  readonly status: Status;
  /** Null unless proven. */
  readonly optimum: number | null;
  readonly bound: number | null;
  /** The best plan of any solver. */
  readonly best: number | null;
  /** That, or the library's if it is better. Primal gaps and hits are taken against this. */
  readonly bestKnown: number | null;
  readonly solvers: Readonly<Record<string, SolverRow>>;
  /** The admin models, whose objective is the number of fixed subjects. */
  readonly admin: Readonly<
    Record<
      string,
      Pick<
        SolverRow,
        "status" | "best" | "bound" | "cpuSeconds" | "setupSeconds" | "missing" | "timeOuts" | "failures" | "tooLarge"
      >
    >
  >;
}

export function rowOf(name: string, instance: Instance, series: readonly Series[], horizon: number): Row {
  const planners = series.filter(({ solver }) => makesPlans(solver));
  // A user's solver can lower the best plan, which we check, but not raise the bound, which we cannot.
  const claims = planners.flatMap((one) =>
    begunIn(one).map((run): Claim => (one.solver.source === null ? run : { ...run, bound: null, status: "unknown" })),
  );
  const [{ library }] = series;
  const own = verdictOf(claims);
  const { status, best, bound } = verdictOf([...claims, ...claimsOf(library)]);
  const known = { optimum: status === "optimal" ? best!.objective : null, bound, bestKnown: best?.objective ?? null };
  const classes = adminRooms(instance).length;
  return {
    instance: name,
    students: instance.students.length,
    classes,
    extraRooms: instance.rooms.length - classes,
    features: featuresOf(instance),
    library: library && {
      name: library.name,
      family: library.family,
      status: library.status,
      best: library.best,
      bound: library.bound,
    },
    fromLibrary: bound !== null && (bound !== own.bound || status !== own.status),
    status,
    ...known,
    best: own.best?.objective ?? null,
    solvers: Object.fromEntries(planners.map((one) => [one.solver.name, solverRow(instance, one, known, horizon)])),
    admin: Object.fromEntries(
      series.filter(({ solver }) => solver.stage === "admin").map((one) => [one.solver.name, outcomeOf(one, -1)]),
    ),
  };
}

function outcomeOf(series: Series, sign: number): Row["admin"][string] {
  const records = begunIn(series);
  const { status, best, bound } = verdictOf(records, sign);
  const failures = records.filter(hasFailed).length;
  return {
    status: failures > 0 && failures === records.length ? "error" : status,
    best: best?.objective ?? null,
    bound,
    cpuSeconds: meanOf(records.map((run) => run.cpuSeconds)),
    setupSeconds: meanOf(records.flatMap((run) => run.setupSeconds ?? [])),
    missing: series.planned - series.records.length,
    timeOuts: records.filter((run) => run.timedOut).length,
    failures,
    tooLarge: series.records.filter((run) => run.tooLarge).length,
  };
}

function solverRow(
  instance: Instance,
  series: Series,
  known: Pick<Row, "optimum" | "bound" | "bestKnown">,
  horizon: number,
): SolverRow {
  const records = begunIn(series);
  const outcome = outcomeOf(series, 1);
  const objectives = records.flatMap((run) => run.objective ?? []);
  const plan = verdictOf(records).best?.plan;
  const formed = plan && problemOf([series.solver]).settle(instance, plan);
  const check = formed && checkPlan(formed, plan);
  const sections = formed && summarisePlan(formed, plan);
  const overRuns = (measure: (run: RunRecord, reference: number) => number): number | null =>
    known.bestKnown === null ? null : meanOf(records.map((run) => measure(run, known.bestKnown!)));
  const refuted =
    known.bestKnown !== null &&
    (outcome.status === "infeasible" || (outcome.bound ?? -Infinity) > known.bestKnown + TOLERANCE);
  return {
    ...outcome,
    ...(refuted && { status: "error", bound: null }),
    gap: relativeGap(outcome.best, known.optimum),
    gapToBest: known.optimum === null && known.bound !== null ? relativeGap(outcome.best, known.bestKnown) : null,
    gapToBound: known.optimum === null ? relativeGap(outcome.best, known.bound) : null,
    difference: outcome.best === null || known.bound === null ? null : outcome.best - known.bound,
    mean: meanOf(objectives),
    standardDeviation: objectives.length > 1 ? sampleStandardDeviation(objectives) : null,
    hitRate: overRuns((run, reference) => (primalGap(run.objective, reference) === 0 ? 1 : 0)),
    primalGap: overRuns((run, reference) => primalGap(run.objective, reference)),
    primalIntegral: overRuns((run, reference) => primalIntegral(run.trace, reference, horizon)),
    moves: check?.moves ?? null,
    shortfall: check?.shortfall ?? null,
    extraRoomsUsed: sections?.extraRoomsUsed ?? null,
    mixedSections: sections?.mixedSections ?? null,
    fixedSubjects: formed ? checkClasses(formed).fixedSubjects : null,
    runs: records.length,
    withoutPlan: records.length - objectives.length,
  };
}
