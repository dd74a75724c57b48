// Decides, from paired runs of two revisions, whether the second is worse. No input or output here.
import { mean } from "simple-statistics";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { isProof } from "../../solvers/interface/solver.js";
import { groupBy, sum } from "../../support/arrays.js";
import { primalGap, SHORTEST_SECONDS, signedRank } from "../measures/statistics.js";
import type { Block } from "./side.js";

/** The same seeds under both revisions, one straight after the other. */
export interface Pair {
  readonly instance: string;
  readonly solver: string;
  readonly a: Block;
  readonly b: Block;
}

export interface Thresholds {
  /** The least slowdown that counts, as a fraction. */
  readonly time: number;
  /** The least rise in mean primal gap that counts, as a fraction. */
  readonly quality: number;
  /** For the comparison as a whole; it is shared out among the tests. */
  readonly alpha: number;
}

export interface SolverChange {
  readonly solver: string;
  /** B's time over A's: a geometric mean over pairs. */
  readonly timeRatio: number | null;
  readonly timeP: number;
  /** B's mean primal gap less A's. */
  readonly gapChange: number | null;
  readonly qualityP: number;
  readonly pairs: number;
}

export interface Regression {
  readonly kind: "changed optimum" | "lost proof" | "invalid plan" | "quality" | "time" | "nothing measured";
  readonly solver: string;
  readonly message: string;
}

export interface Judgement {
  readonly regressions: readonly Regression[];
  readonly solvers: readonly SolverChange[];
  readonly warnings: readonly string[];
}

export function judgePairs(pairs: readonly Pair[], thresholds: Thresholds): Judgement {
  const byInstance = groupBy(pairs, ({ instance }) => instance);
  const bestKnown = new Map(
    [...byInstance].map(([name, own]) => [
      name,
      Math.min(...own.flatMap(({ a, b }) => [a.objective ?? Infinity, b.objective ?? Infinity])),
    ]),
  );
  const solvers = [...groupBy(pairs, ({ solver }) => solver)].map(([solver, own]) => changeOf(solver, own, bestKnown));
  // Bonferroni: two tests for each solver.
  const alpha = thresholds.alpha / (2 * solvers.length);
  const series = [...groupBy(pairs, ({ instance, solver }) => JSON.stringify([instance, solver])).values()];

  const regressions = series.flatMap((own) => hardRegressions(own, bestKnown.get(own[0].instance)!));
  const warnings = [
    ...new Set(
      pairs.flatMap(({ instance, solver, a }) => (a.fault ? `${solver} fails on ${instance} under A: ${a.fault}` : [])),
    ),
  ];
  const hasResult = ({ objective, status }: Block): boolean => objective !== null || isProof(status);
  for (const [solver, own] of groupBy(pairs, (pair) => pair.solver))
    if (
      !regressions.some((one) => one.solver === solver) &&
      own.every(({ a, b }) => b.fault !== null || !(hasResult(a) || hasResult(b)))
    )
      regressions.push({
        kind: "nothing measured",
        solver,
        message: `no run of ${solver} gave a result under both commits: ${own.find(({ b }) => b.fault)?.b.fault ?? "it found no plan"}`,
      });
  for (const { solver, timeRatio, timeP, gapChange, qualityP, pairs: count } of solvers) {
    if (timeRatio !== null && timeRatio > 1 + thresholds.time && timeP < alpha)
      regressions.push({
        kind: "time",
        solver,
        message: `${solver} takes ${((timeRatio - 1) * 100).toFixed(0)}% more CPU time (p = ${timeP.toPrecision(2)})`,
      });
    if (gapChange !== null && gapChange > thresholds.quality && qualityP < alpha)
      regressions.push({
        kind: "quality",
        solver,
        message: `${solver}'s mean gap is ${(gapChange * 100).toFixed(2)} points wider (p = ${qualityP.toPrecision(2)})`,
      });
    if (0.5 ** count >= alpha)
      warnings.push(
        `${count} pairs are too few for any slowdown of ${solver} to be significant; add rounds or instances`,
      );
  }
  return { regressions, solvers, warnings };
}

/** Faults that need no statistics. `own` holds the pairs of one solver on one instance. */
function hardRegressions(own: readonly Pair[], bestKnown: number): Regression[] {
  const { instance, solver } = own[0];
  const claimOf = ({ objective }: Block): number => objective ?? Infinity;
  const describe = (value: number): string => (value === Infinity ? "no plan" : String(value));
  const differ = (x: number, y: number): boolean => x !== y && !(Math.abs(x - y) <= TOLERANCE);
  const regressions: Regression[] = [];

  const broken = own.find(({ a, b }) => b.fault !== null && a.fault === null);
  if (broken)
    regressions.push({ kind: "invalid plan", solver, message: `${solver} on ${instance}: ${broken.b.fault}` });
  // A proof by either revision must agree with every checked plan, and so with every other proof.
  const refuted = own
    .flatMap(
      ({ a, b }) =>
        [
          ["A", a],
          ["B", b],
        ] as const,
    )
    .find(([, block]) => isProof(block.status) && differ(claimOf(block), bestKnown));
  if (refuted)
    regressions.push({
      kind: "changed optimum",
      solver,
      message: `${solver} on ${instance}: ${refuted[0]} proves ${describe(claimOf(refuted[1]))}, but a checked plan costs ${bestKnown}`,
    });
  // A proof that A itself sometimes misses lies at the time limit, where noise decides.
  if (
    !broken &&
    own.every(({ a }) => isProof(a.status)) &&
    own.filter(({ b }) => !isProof(b.status)).length > own.length / 2
  )
    regressions.push({
      kind: "lost proof",
      solver,
      message: `${solver} on ${instance}: A proves its result and B does not`,
    });
  return regressions;
}

function changeOf(solver: string, own: readonly Pair[], bestKnown: ReadonlyMap<string, number>): SolverChange {
  const usable = own.filter(({ a, b }) => a.runs.length > 0 && a.runs.length === b.runs.length);
  // The first third of a block warms the compiler up, a fixed cost that would hide a slower search.
  const timeOf = ({ runs }: Block): number =>
    Math.max(SHORTEST_SECONDS, sum(runs.slice(Math.floor(runs.length / 3)).map((run) => run.cpuSeconds)));
  // A run that crashed was not quick.
  const logRatios = usable
    .filter(({ a, b }) => a.fault === null && b.fault === null)
    .map(({ a, b }) => Math.log(timeOf(b) / timeOf(a)));
  const gapChanges = usable.flatMap(({ instance, a, b }) =>
    a.runs.map(
      (run, i) =>
        primalGap(b.runs[i].objective, bestKnown.get(instance)!) - primalGap(run.objective, bestKnown.get(instance)!),
    ),
  );
  return {
    solver,
    timeRatio: logRatios.length > 0 ? Math.exp(mean(logRatios)) : null,
    timeP: signedRank(logRatios).pAbove,
    gapChange: usable.length > 0 ? mean(gapChanges) : null,
    qualityP: signedRank(gapChanges).pAbove,
    pairs: usable.length,
  };
}
