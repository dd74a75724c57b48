// The figures that the terminal, the CSV files and the reports all show, worked out once from an experiment's runs.
import { WHY_WITHDRAWN } from "../../instances/library/distrust.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { type Claim, verdictOf } from "../../run/harness/verdict.js";
import { isProof } from "../../solvers/interface/solver.js";
import { groupBy, sum } from "../../support/arrays.js";
import { listed, plural } from "../../support/wording.js";
import { SHORTEST_SECONDS } from "../measures/statistics.js";
import { type BaselineSummary, besideBaselines } from "./baselines.js";
import { breakdownsOf, type Level, levelsBy, observationsOf } from "./breakdown.js";
import { type ClockDoubt, clockDoubtsIn, isUnfair } from "./clock-doubts.js";
import { type Entrant, makesPlans, nameOf, type RunRecord } from "./formats.js";
import { type Explanation, explanationsIn, type Growth, growthIn } from "./hardness.js";
import { type PairedTest, pairedTests } from "./paired-tests.js";
import { proofsIn, type ProofTotals, SHIFTS } from "./proofs.js";
import { type Row, rowOf, type SolverRow } from "./rows.js";
import { claimsOf, hasFailed, type Series, shownOf } from "./series.js";
import type { Results } from "./store.js";
import { type Totals, totalsOf } from "./totals.js";

export interface Summary {
  /** The version of this format. */
  readonly version: 1;
  /** `teaching` for given classes, or `joint`. */
  readonly problem: Entrant["stage"];
  /** Whether every planned run has ended. */
  readonly complete: boolean;
  /** Over all solvers and instances. */
  readonly plannedRuns: number;
  /** Those that have ended, in whatever way. */
  readonly finishedRuns: number;
  /** The runs that were stored before this command began. */
  readonly reusedRuns: number;
  /** Invalid plans and refuted proofs. */
  readonly errors: readonly string[];
  /** Runs that crashed or were refused. */
  readonly failures: readonly string[];
  /** Models that were too large for their back ends, with both sizes. */
  readonly tooLarge: readonly string[];
  /** Solvers of which every run crashed or was refused. */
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
  /** Whether all configurations had one time limit and one whole core, and every run worked until that limit or a proof. */
  readonly equalTime: boolean;
  /** Configurations that used more or less than one core, or whose CPU time is an estimate. */
  readonly clockDoubts: readonly ClockDoubt[];
  /** Stored proofs that are not believed. Their runs count as timed out. */
  readonly withdrawn: readonly string[];
  /** Our solvers' shipped results, if they were asked for. They count in nothing else here. */
  readonly baselines?: BaselineSummary;
  /** One for each instance. */
  readonly rows: readonly Row[];
  /** By solver, over all instances and over each of the library's families. */
  readonly totals: Readonly<Record<string, Totals>>;
  /** The totals over each family of instances. Those of no suite are in the family `other`. */
  readonly families: readonly {
    readonly family: string;
    readonly instances: number;
    /** Those that nobody has proved. */
    readonly open: number;
    readonly totals: Readonly<Record<string, Totals>>;
  }[];
  /** The labels of configurations that only repeat an earlier one. */
  readonly twins: readonly string[];
  /** What the tests count once, and runs that may not have read what their key says. */
  readonly notes: readonly string[];
  /** Paired tests of primal gaps, between any two heuristics. */
  readonly tests: readonly PairedTest[];
  /** Likewise between an exact solver and any other. */
  readonly planTests: readonly PairedTest[];
  /** Paired tests of CPU times, between two configurations of one solver. */
  readonly timeTests: readonly PairedTest[];
  /** The measures of each exact solver, over instances and seeds. */
  readonly proofs: readonly ProofTotals[];
  /** Paired tests of the logarithm of shifted time to proof, between any two exact solvers of one problem and one limit. */
  readonly proofTests: readonly PairedTest[];
  /** For each solver and each level of the factors in `by`, or of those that vary. */
  readonly by: readonly Level[];
  /** How well each feature explains each solver's time or gap, best first. */
  readonly explanations: readonly Explanation[];
  /** How each solver's time grows with size. */
  readonly growth: readonly Growth[];
}

export function summarise(stored: Results, results = shownOf(stored)): Summary {
  const { experiment, instances, series, hidden } = results;
  const planners = experiment.solvers.filter(makesPlans);
  // One horizon for all, or a solver with a short limit would look good for that alone.
  const horizon = Math.min(...planners.map(({ timeLimit }) => timeLimit));
  const byInstance = groupBy(series, ({ instance }) => instance);
  const unseen = groupBy(hidden, ({ instance }) => instance);
  const rows = experiment.instances.map(({ name, hash }) =>
    rowOf(name, instances.get(hash)!, byInstance.get(name)!, horizon, unseen.get(name)),
  );
  const totalsOver = (some: readonly Row[]): Summary["totals"] =>
    Object.fromEntries(planners.map(({ name }) => [name, totalsOf(some, name)]));
  const totals = totalsOver(rows);
  // The same runs are no further evidence, and would make Holm's correction too strict and Wilcoxon's test too lax.
  const [first] = byInstance.values();
  const configurations = [
    ...groupBy(planners, (solver) => first.find((one) => one.solver === solver)!.identity).values(),
  ];
  const copies = [...groupBy(rows, (_, i) => experiment.instances[i].hash).values()];
  const [tested, evidence] = [configurations.map(([solver]) => solver), copies.map(([row]) => row)];
  const plannedRuns = sum(series.map(({ planned }) => planned));
  const finishedRuns = sum(series.map(({ records }) => records.length));
  const proofs = proofsIn(series, rows);
  const isEvidence = new Set(evidence.map(({ instance }) => instance));
  const gapsOf = ({ name }: Entrant): (number | null)[] => evidence.map((row) => row.solvers[name].primalGap);
  const sample = observationsOf(series, rows);
  const clockDoubts = clockDoubtsIn(series);
  return {
    version: 1,
    problem: planners[0].stage,
    complete: finishedRuns === plannedRuns,
    plannedRuns,
    finishedRuns,
    reusedRuns: results.reusedRuns ?? finishedRuns,
    errors: errorsIn([...series, ...hidden]),
    failures: mishapsIn(series, false),
    tooLarge: series.flatMap(({ instance, solver, records }) =>
      records.flatMap(({ tooLarge, error }) => (tooLarge ? `${instance}: ${nameOf(solver)}: ${error}` : [])),
    ),
    brokenSolvers: [...groupBy(series, ({ solver }) => solver)].flatMap(([{ name }, own]) => {
      const records = own.flatMap((one) => one.records);
      return records.length > 0 && records.every(hasFailed) ? name : [];
    }),
    records: rows.flatMap(recordIn),
    horizon,
    equalTime:
      planners.every(({ name, timeLimit }) => timeLimit === horizon && totals[name].endedEarly === 0) &&
      !clockDoubts.some((doubt) => isUnfair(doubt) && Object.hasOwn(totals, doubt.solver)),
    clockDoubts,
    withdrawn: series
      .filter(({ records }) => records.some(({ withdrawn }) => withdrawn))
      .map(({ instance, solver }) => `${instance}: the proof by ${solver.name} is withdrawn, since ${WHY_WITHDRAWN}.`),
    ...(results.baselines && { baselines: besideBaselines(results, rows) }),
    rows,
    totals,
    families: [...groupBy(rows, ({ family }) => family ?? "other")].map(([family, own]) => ({
      family,
      instances: own.length,
      open: own.filter(({ status }) => !isProof(status)).length,
      totals: totalsOver(own),
    })),
    twins: configurations.flatMap((same) => same.slice(1).map(({ name }) => name)),
    notes: [
      ...countedOnce(
        configurations.map((same) => same.map(({ name }) => name)),
        "column",
      ),
      ...countedOnce(
        copies.map((same) => same.map(({ instance }) => instance)),
        "instance",
      ),
      ...doubtsIn(series),
    ],
    tests: pairedTests(tested, (a, b) => a.kind === "heuristic" && b.kind === "heuristic", gapsOf),
    planTests: pairedTests(tested, (a, b) => a.kind === "exact" || b.kind === "exact", gapsOf),
    by: breakdownsOf(results, rows).flatMap((factors) => levelsBy(factors, sample)),
    explanations: explanationsIn(sample),
    growth: growthIn(sample),
    proofs,
    proofTests: pairedTests(
      [...tested, ...experiment.solvers.filter((solver) => !makesPlans(solver))],
      (a, b) => a.kind === "exact" && b.kind === "exact" && a.stage === b.stage && a.timeLimit === b.timeLimit,
      ({ name, stage }) =>
        proofs
          .find((one) => one.solver === name && one.stage === stage)!
          .rows.filter(({ instance }) => isEvidence.has(instance))
          .map(({ shiftedSeconds }) => (shiftedSeconds === null ? null : Math.log(shiftedSeconds + SHIFTS.seconds))),
    ),
    timeTests: pairedTests(tested, isSameSolver, (solver) =>
      evidence.map((row) => logTimeOf(row.solvers[solver.name], solver)),
    ),
  };
}

function countedOnce(groups: readonly (readonly string[])[], what: string): string[] {
  return groups
    .filter(({ length }) => length > 1)
    .map((names) => `${listed(names)} are the same ${what}, with the same runs; the paired tests count it once.`);
}

function doubtsIn(series: readonly Series[]): string[] {
  const doubted = series.flatMap(({ records }) => records.filter(({ unvouched }) => unvouched !== undefined));
  return [...groupBy(doubted, ({ solver, unvouched }) => `${solver}: ${unvouched}`)].map(
    ([cause, { length }]) =>
      `${cause}, so ${plural(length, "run")} may have read other content and will not be reused.`,
  );
}

/** Under unlike limits a time-out would pass for speed. */
function isSameSolver(a: Entrant, b: Entrant): boolean {
  return a.column !== undefined && a.column.solver === b.column?.solver && a.timeLimit === b.timeLimit;
}

/** A run that crashed was not quick, and nor was an exact solver that gave up. */
function logTimeOf({ cpuSeconds, failures, unproven }: SolverRow, { kind }: Entrant): number | null {
  return cpuSeconds === null || failures > 0 || (kind === "exact" && unproven > 0)
    ? null
    : Math.log(Math.max(SHORTEST_SECONDS, cpuSeconds));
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
        .filter((run) => hasFailed(run) && run.invalid === invalid)
        .map((run) => `${instance}: ${solver.name}: ${run.error}`),
    ),
  ]);
}

function recordIn({ instance, library, best, solvers }: Row): Summary["records"] {
  if (!library || best === null || best > library.best - TOLERANCE) return [];
  const solver = Object.keys(solvers).find((name) => solvers[name].best === best);
  return solver === undefined ? [] : [{ instance, solver, objective: best, previous: library.best }];
}
