// The figures of one instance, for each solver.
import { sampleStandardDeviation } from "simple-statistics";
import { type Features, featuresOf } from "../../core/features.js";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { summarisePlan } from "../../instances/checker/sections.js";
import type { Factors } from "../../instances/generator/factors.js";
import { type Evidence, evidenceOf } from "../../instances/library/entry.js";
import { adminRooms, type Instance, TOLERANCE } from "../../instances/problem/instance.js";
import type { Stats } from "../../models/backends/measured.js";
import { type Outcome, outcomeOf } from "../../run/harness/outcome.js";
import { type Claim, verdictOf } from "../../run/harness/verdict.js";
import type { Status } from "../../solvers/interface/solver.js";
import { groupBy } from "../../support/arrays.js";
import { checkpointsOf, type Quality, qualityOf } from "../measures/quality.js";
import { meanOf, primalIntegral, relativeGap } from "../measures/statistics.js";
import { makesPlans, problemOf, type RunRecord } from "./formats.js";
import { begunIn, claimsOf, type Series } from "./series.js";

/** A solver must leave itself a margin, so this much of the limit counts as all of it. */
const FULL_USE = 0.9;

/** One solver on one instance. */
export interface SolverRow extends Quality {
  /** `error` if every run failed, even where they left plans. */
  readonly status: Status;
  /** The lowest objective of any run. */
  readonly best: number | null;
  /** The highest bound of any run. */
  readonly bound: number | null;
  /** The mean over finished runs, time-outs and failures included. */
  readonly cpuSeconds: number | null;
  /** The one-off CPU time of a process that made these runs, which they were not charged. Null for stored runs that do not give it. */
  readonly setupSeconds: number | null;
  /** (best − optimum) / optimum; null without a proven optimum. */
  readonly gap: number | null;
  /** Where there is a bound but no optimum, (best − best known) / best known. */
  readonly gapToBest: number | null;
  /** Where there is no optimum, (best − bound) / bound. */
  readonly gapToBound: number | null;
  /** best − optimum, or best − bound. */
  readonly difference: number | null;
  /** The mean objective, over the runs that have a plan. */
  readonly mean: number | null;
  /** Of the objectives, over the runs that have a plan. Null with fewer than two. */
  readonly standardDeviation: number | null;
  /** A run's primal gap, integrated over CPU time up to `horizon`. Lower is better. */
  readonly primalIntegral: number | null;
  /** The best plan's lessons outside home rooms. */
  readonly moves: number | null;
  /** The best plan's seats below its rooms' `min`. */
  readonly shortfall: number | null;
  /** The extra rooms in which the best plan has a section. */
  readonly extraRoomsUsed: number | null;
  /** The best plan's sections that students of another class attend. */
  readonly mixedSections: number | null;
  /** The subjects that the best plan's classes fix. */
  readonly fixedSubjects: number | null;
  /** The runs that have ended, without those that were too large. */
  readonly runs: number;
  /** Planned runs that have not ended. */
  readonly missing: number;
  /** Runs that ended in a proof. */
  readonly proofs: number;
  /** Runs that ended by themselves, with no proof. */
  readonly unproven: number;
  /** Runs that the time limit ended. */
  readonly timeOuts: number;
  /** Runs that crashed, or gave an invalid plan. */
  readonly failures: number;
  /** Runs whose model was too large for its back end. They count in no mean. */
  readonly tooLarge: number;
  /** Runs that ended without a plan, for whatever reason. */
  readonly withoutPlan: number;
  /** The mean share of its time limit that a run took. */
  readonly timeUsed: number | null;
  /** Runs that left time unused, with neither a proof nor a failure. */
  readonly endedEarly: number;
  /** The highest of any run. */
  readonly peakMemoryMb: number | null;
  /** What its runs told of themselves, each as a mean over the runs that told it. */
  readonly stats: Stats;
}

export interface Row {
  /** Its name. */
  readonly instance: string;
  /** How many students it has. */
  readonly students: number;
  /** How many admin rooms it has. */
  readonly classes: number;
  /** How many extra rooms it has. */
  readonly extraRooms: number;
  /** Measures of the instance that may explain why it is hard. */
  readonly features: Features;
  /** The options that it was generated with, where those are known. Its seed is `instanceSeed`. */
  readonly factors: Factors;
  /** The entry in the library or a user's suite, if that has a plan for this instance under any name. Its values count in those below. */
  readonly library: {
    readonly name: string;
    readonly family: string;
    readonly status: "optimal" | "feasible";
    readonly best: number;
    readonly bound: number;
    readonly evidence: Evidence | null;
  } | null;
  /** Its family in the library or in a user's suite, even where that has no plan for it yet. */
  readonly family: string | null;
  /** `optimum` and `bound` owe something to the library, and not only to the runs here. */
  readonly fromLibrary: boolean;
  /** What our solvers' runs and the library establish together. */
  readonly status: Status;
  /** Null unless proven, by our solvers here or by the library. */
  readonly optimum: number | null;
  /** No plan costs less, by our solvers here or by the library. */
  readonly bound: number | null;
  /** The best plan of any solver. */
  readonly best: number | null;
  /** `best`, or the library's plan if that is better. Primal gaps and hits are taken against this. */
  readonly bestKnown: number | null;
  /** Each solver's figures, by its label. */
  readonly solvers: Readonly<Record<string, SolverRow>>;
  /** The admin models, whose objective is the number of fixed subjects. */
  readonly admin: Readonly<
    Record<
      string,
      Pick<
        SolverRow,
        | "status"
        | "best"
        | "bound"
        | "cpuSeconds"
        | "setupSeconds"
        | "missing"
        | "proofs"
        | "unproven"
        | "timeOuts"
        | "failures"
        | "tooLarge"
        | "stats"
      >
    >
  >;
}

/** The runs of `hidden` count towards what is known of the instance, and get no figures. */
export function rowOf(
  name: string,
  instance: Instance,
  series: readonly Series[],
  horizon: number,
  hidden: readonly Series[] = [],
): Row {
  const planners = series.filter(({ solver }) => makesPlans(solver));
  // A user's solver can lower the best plan, which we check, but not raise the bound, which we cannot.
  const claims = [...planners, ...hidden.filter(({ solver }) => makesPlans(solver))].flatMap((one) =>
    begunIn(one).map((run): Claim => (one.solver.source === null ? run : { ...run, bound: null, status: "unknown" })),
  );
  const [{ library, factors }] = series;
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
    factors,
    library:
      library && library.best !== null
        ? {
            name: library.name,
            family: library.family,
            status: library.status === "optimal" ? "optimal" : "feasible",
            best: library.best,
            bound: library.bound,
            evidence: evidenceOf(library),
          }
        : null,
    family: library?.family ?? null,
    fromLibrary: bound !== null && (bound !== own.bound || status !== own.status),
    status,
    ...known,
    best: own.best?.objective ?? null,
    solvers: Object.fromEntries(planners.map((one) => [one.solver.name, solverRow(instance, one, known, horizon)])),
    admin: Object.fromEntries(
      series.filter(({ solver }) => solver.stage === "admin").map((one) => [one.solver.name, standingOf(one, -1)]),
    ),
  };
}

export function meanStats(all: readonly (Stats | undefined)[]): Stats {
  const byName = groupBy(
    all.flatMap((stats) => Object.entries(stats ?? {})),
    ([name]) => name,
  );
  return Object.fromEntries([...byName].map(([name, told]) => [name, meanOf(told.map(([, value]) => value))!]));
}

function standingOf(series: Series, sign: number): Row["admin"][string] {
  const records = begunIn(series);
  const { status, best, bound } = verdictOf(records, sign);
  const count = (outcome: Outcome): number => series.records.filter((run) => outcomeOf(run) === outcome).length;
  const failures = count("failed");
  return {
    status: failures > 0 && failures === records.length ? "error" : status,
    best: best?.objective ?? null,
    bound,
    cpuSeconds: meanOf(records.map((run) => run.cpuSeconds)),
    setupSeconds: meanOf(records.flatMap((run) => run.setupSeconds ?? [])),
    missing: series.planned - series.records.length,
    timeOuts: count("timed out"),
    failures,
    tooLarge: count("too large"),
    proofs: count("proved"),
    unproven: count("unproven"),
    stats: meanStats(series.records.map(({ stats }) => stats)),
  };
}

function solverRow(
  instance: Instance,
  series: Series,
  known: Pick<Row, "optimum" | "bound" | "bestKnown">,
  horizon: number,
): SolverRow {
  const records = begunIn(series);
  const outcome = standingOf(series, 1);
  const objectives = records.flatMap((run) => run.objective ?? []);
  const plan = verdictOf(records).best?.plan;
  const formed = plan && problemOf([series.solver]).settle(instance, plan);
  const check = formed && checkPlan(formed, plan);
  const sections = formed && summarisePlan(formed, plan);
  const { bestKnown } = known;
  const { hitRate, primalGap, ...early } = qualityOf(records.map(checkpointsOf), bestKnown);
  const shareOf = ({ wallSeconds, timeLimit }: RunRecord): number => Math.min(1, wallSeconds / timeLimit);
  const isEarly = (run: RunRecord): boolean => shareOf(run) < FULL_USE && outcomeOf(run) === "unproven";
  const refuted =
    known.bestKnown !== null &&
    (outcome.status === "infeasible" || (outcome.bound ?? -Infinity) > known.bestKnown + TOLERANCE);
  return {
    ...outcome,
    ...(refuted && { status: "error", bound: null, proofs: 0 }),
    gap: relativeGap(outcome.best, known.optimum),
    gapToBest: known.optimum === null && known.bound !== null ? relativeGap(outcome.best, known.bestKnown) : null,
    gapToBound: known.optimum === null ? relativeGap(outcome.best, known.bound) : null,
    difference: outcome.best === null || known.bound === null ? null : outcome.best - known.bound,
    mean: meanOf(objectives),
    standardDeviation: objectives.length > 1 ? sampleStandardDeviation(objectives) : null,
    hitRate,
    primalGap,
    primalIntegral:
      bestKnown === null ? null : meanOf(records.map((run) => primalIntegral(run.trace, bestKnown, horizon))),
    moves: check?.moves ?? null,
    shortfall: check?.shortfall ?? null,
    extraRoomsUsed: sections?.extraRoomsUsed ?? null,
    mixedSections: sections?.mixedSections ?? null,
    fixedSubjects: formed ? checkClasses(formed).fixedSubjects : null,
    runs: records.length,
    withoutPlan: records.length - objectives.length,
    ...early,
    timeUsed: meanOf(records.map(shareOf)),
    endedEarly: records.filter(isEarly).length,
    peakMemoryMb: records.length > 0 ? Math.max(...records.map((run) => run.peakMemoryMb)) : null,
  };
}
