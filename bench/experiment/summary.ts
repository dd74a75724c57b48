// The figures that every report shows, worked out once from an experiment's runs.
import { mean, sampleStandardDeviation } from "simple-statistics";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { summarisePlan } from "../../instances/checker/sections.js";
import { type Features, featuresOf } from "../../instances/indexed/features.js";
import type { Entry } from "../../instances/library/entry.js";
import { recognise } from "../../instances/library/library.js";
import { adminRooms, type Instance, TOLERANCE } from "../../instances/problem/instance.js";
import { groupBy, sum } from "../../instances/support/arrays.js";
import type { Status } from "../../solvers/interface/solver.js";
import { primalGap, primalIntegral, relativeGap, SHORTEST_SECONDS } from "../measures/statistics.js";
import { type Claim, verdictOf } from "../measures/verdict.js";
import { type Entrant, makesPlans, problemOf, type RunRecord } from "./formats.js";
import { type PairedTest, pairedTests } from "./paired-tests.js";
import type { Results } from "./store.js";
import { batchesOf } from "./tasks.js";

/** One solver on one instance. */
export interface SolverRow {
  readonly status: Status;
  readonly best: number | null;
  readonly bound: number | null;
  /** The mean over finished runs, time-outs and failures included. */
  readonly cpuSeconds: number | null;
  /** The one-off CPU time of a process that made these runs, which they were not charged. Null for runs of release 0.1. */
  readonly setupSeconds: number | null;
  /** (best − optimum) / optimum; null without a proven optimum. */
  readonly gap: number | null;
  /** The same against the best bound, where no optimum is proven. */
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
      Pick<SolverRow, "status" | "best" | "bound" | "cpuSeconds" | "setupSeconds" | "missing" | "timeOuts" | "failures">
    >
  >;
}

export interface Summary {
  readonly version: 1;
  readonly problem: Entrant["stage"];
  readonly complete: boolean;
  readonly plannedRuns: number;
  readonly finishedRuns: number;
  /** Those that were stored before this command began. */
  readonly reusedRuns: number;
  /** Invalid plans and refuted proofs. */
  readonly errors: readonly string[];
  /** Runs that crashed or were refused. */
  readonly failures: readonly string[];
  /** Solvers of which every run did. */
  readonly brokenSolvers: readonly string[];
  /** Plans that beat the library's best. */
  readonly records: readonly {
    readonly instance: string;
    readonly solver: string;
    readonly objective: number;
    readonly previous: number;
  }[];
  /** The CPU seconds over which primal integrals are taken. */
  readonly horizon: number;
  readonly rows: readonly Row[];
  /** Of primal gaps, between any two heuristics. */
  readonly tests: readonly PairedTest[];
  /** Of the logarithms of CPU times, between two columns of one solver. */
  readonly timeTests: readonly PairedTest[];
}

/** The finished runs of one solver on one instance. */
export interface Series {
  readonly instance: string;
  readonly solver: Entrant;
  readonly records: readonly RunRecord[];
  readonly planned: number;
  readonly library: Entry | null;
}

export function seriesOf({ experiment, instances, runs }: Results): Series[] {
  const entries = new Map([...instances].map(([hash, instance]) => [hash, recognise(instance)]));
  return batchesOf(experiment).map(({ instance, solver, runs: planned }) => ({
    instance: instance.name,
    solver,
    // A run may have been made under another spelling of the same column.
    records: planned.flatMap(({ key }) => (runs.has(key) ? { ...runs.get(key)!, solver: solver.name } : [])),
    planned: planned.length,
    library: entries.get(instance.hash)!,
  }));
}

export function summarise(results: Results, series = seriesOf(results)): Summary {
  const { experiment, instances } = results;
  const planners = experiment.solvers.filter(makesPlans);
  // One horizon for all, or a solver with a short limit would look good for that alone.
  const horizon = Math.min(...planners.map(({ timeLimit }) => timeLimit));
  const rows = experiment.instances.map(({ name, hash }) =>
    rowOf(
      name,
      instances.get(hash)!,
      series.filter(({ instance }) => instance === name),
      horizon,
    ),
  );
  const plannedRuns = sum(series.map(({ planned }) => planned));
  const finishedRuns = sum(series.map(({ records }) => records.length));
  return {
    version: 1,
    problem: planners[0].stage,
    complete: finishedRuns === plannedRuns,
    plannedRuns,
    finishedRuns,
    reusedRuns: results.reusedRuns ?? finishedRuns,
    errors: errorsIn(series),
    failures: mishapsIn(series, false),
    brokenSolvers: [...groupBy(series, ({ solver }) => solver)].flatMap(([{ name }, own]) => {
      const records = own.flatMap((one) => one.records);
      return records.length > 0 && records.every(({ error }) => error !== null) ? name : [];
    }),
    records: rows.flatMap(recordIn),
    horizon,
    rows,
    tests: pairedTests(
      planners,
      (a, b) => a.kind === "heuristic" && b.kind === "heuristic",
      (name) => rows.map((row) => row.solvers[name].primalGap),
    ),
    timeTests: pairedTests(planners, isSameSolver, (name) => rows.map((row) => logTimeOf(row.solvers[name]))),
  };
}

/** Under unlike limits a time-out would pass for speed. */
function isSameSolver(a: Entrant, b: Entrant): boolean {
  return a.column !== undefined && a.column.solver === b.column?.solver && a.timeLimit === b.timeLimit;
}

/** A run that crashed was not quick. */
function logTimeOf({ cpuSeconds, failures }: SolverRow): number | null {
  return cpuSeconds === null || failures > 0 ? null : Math.log(Math.max(SHORTEST_SECONDS, cpuSeconds));
}

const recordsOf = (series: readonly Series[], withPlans: boolean): RunRecord[] =>
  series.filter(({ solver }) => makesPlans(solver) === withPlans).flatMap(({ records }) => records);

/** Refuted proofs and invalid plans. */
export function errorsIn(series: readonly Series[]): string[] {
  const contradictions = [...groupBy(series, ({ instance }) => instance)].flatMap(([name, own]) =>
    [verdictOf<Claim>([...recordsOf(own, true), ...claimsOf(own[0].library)]), verdictOf(recordsOf(own, false), -1)]
      .flatMap((verdict) => verdict.contradictions)
      .map((contradiction) => `${name}: ${contradiction}`),
  );
  return [...contradictions, ...mishapsIn(series, true)];
}

function mishapsIn(series: readonly Series[], invalid: boolean): string[] {
  return series.flatMap(({ instance, solver, records }) => [
    ...new Set(
      records
        .filter((run) => run.error && run.invalid === invalid)
        .map((run) => `${instance}: ${solver.name}: ${run.error}`),
    ),
  ]);
}

function claimsOf(entry: Entry | null): Claim[] {
  return entry ? [{ solver: "the library", status: entry.status, objective: entry.best, bound: entry.bound }] : [];
}

function recordIn({ instance, library, best, solvers }: Row): Summary["records"] {
  if (!library || best === null || best > library.best - TOLERANCE) return [];
  const solver = Object.keys(solvers).find((name) => solvers[name].best === best)!;
  return [{ instance, solver, objective: best, previous: library.best }];
}

function rowOf(name: string, instance: Instance, series: readonly Series[], horizon: number): Row {
  const planners = series.filter(({ solver }) => makesPlans(solver));
  // A user's solver can lower the best plan, which we check, but not raise the bound, which we cannot.
  const claims = planners.flatMap(({ solver, records }) =>
    records.map((run): Claim => (solver.source === null ? run : { ...run, bound: null, status: "unknown" })),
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

const meanOf = (values: readonly number[]): number | null => (values.length > 0 ? mean([...values]) : null);

function outcomeOf({ records, planned }: Series, sign: number): Row["admin"][string] {
  const { status, best, bound } = verdictOf(records, sign);
  return {
    status,
    best: best?.objective ?? null,
    bound,
    cpuSeconds: meanOf(records.map((run) => run.cpuSeconds)),
    setupSeconds: meanOf(records.flatMap((run) => run.setupSeconds ?? [])),
    missing: planned - records.length,
    timeOuts: records.filter((run) => run.timedOut).length,
    failures: records.filter((run) => run.error !== null).length,
  };
}

function solverRow(
  instance: Instance,
  series: Series,
  known: Pick<Row, "optimum" | "bound" | "bestKnown">,
  horizon: number,
): SolverRow {
  const { records } = series;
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
