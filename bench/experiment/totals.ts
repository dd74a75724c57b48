// One solver over many instances. Every mean stands beside the count of the runs that it cannot cover.
import { isProof } from "../../solvers/interface/solver.js";
import { sum } from "../../support/arrays.js";
import { meanOf } from "../measures/statistics.js";
import type { Row, SolverRow } from "./rows.js";

const MEANS = [
  "hitRate",
  "primalGap",
  "primalGapAt1",
  "primalGapAt10",
  "timeUsed",
  "primalIntegral",
  "cpuSeconds",
  "setupSeconds",
] as const;
const COUNTS = [
  "runs",
  "proofs",
  "unproven",
  "timeOuts",
  "failures",
  "tooLarge",
  "withoutPlan",
  "endedEarly",
  "missing",
] as const;

/** The means are over instances, of each one's mean over its runs. The counts are of runs. */
export interface Totals extends Pick<SolverRow, (typeof MEANS)[number]>, Pick<SolverRow, (typeof COUNTS)[number]> {
  /** How many instances these totals cover. */
  readonly instances: number;
  /** The instances that it proved itself. */
  readonly proved: number;
  /** The instances with a proven optimum. */
  readonly withOptimum: number;
  /** The instances on which its best run reaches that optimum. */
  readonly optimal: number;
  /** The mean gap of its best run. */
  readonly meanGap: number | null;
  /** The instances behind `meanGap`. */
  readonly gapsTaken: number;
  /** The instances that have a value to compare with. It has no gap where it found no plan. */
  readonly gapsWanted: number;
  /** Some of those gaps are against a best known plan that is not proven optimal. */
  readonly hasOpenGaps: boolean;
  /** Some run lacks a plan for an instance that is not proven to have none. */
  readonly lacksPlans: boolean;
  /** The highest of any run. */
  readonly peakMemoryMb: number | null;
}

export function totalsOf(rows: readonly Row[], solver: string): Totals {
  const own = rows.map(({ solvers }) => solvers[solver]);
  const gaps = own.flatMap(({ gap, gapToBest }) => gap ?? gapToBest ?? []);
  const each = <K extends keyof SolverRow, V>(fields: readonly K[], of: (values: number[]) => V): Record<K, V> =>
    Object.fromEntries(
      fields.map((field) => [field, of(own.flatMap((one) => (one[field] as number) ?? []))]),
    ) as Record<K, V>;
  return {
    instances: rows.length,
    proved: own.filter(({ status }) => isProof(status)).length,
    withOptimum: rows.filter(({ optimum }) => optimum !== null).length,
    optimal: own.filter(({ gap }) => gap === 0).length,
    meanGap: meanOf(gaps),
    gapsTaken: gaps.length,
    gapsWanted: rows.filter(({ bound, bestKnown }) => bound !== null && bestKnown !== null).length,
    hasOpenGaps: own.some(({ gapToBest }) => gapToBest !== null),
    lacksPlans: own.some(({ withoutPlan }, i) => withoutPlan > 0 && rows[i].status !== "infeasible"),
    ...each(MEANS, meanOf),
    ...each(COUNTS, sum),
    ...each(["peakMemoryMb"], (peaks) => (peaks.length > 0 ? Math.max(...peaks) : null)),
  };
}
