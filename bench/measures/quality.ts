import type { TracePoint } from "../../run/harness/tally.js";
import { meanOf, objectiveAt, primalGap } from "./statistics.js";

// How good a run's plan was early on, and at its end.

/** A run's objective at 1%, 10% and 100% of its time limit. */
export type Checkpoints = readonly [number | null, number | null, number | null];

/** Means over runs. */
export interface Quality {
  /** The share of finished runs that reach the optimum or, failing a proof, the best plan known. */
  readonly hitRate: number | null;
  /** The mean primal gap after 1% of the time limit. */
  readonly primalGapAt1: number | null;
  /** The mean primal gap after 10% of the time limit. */
  readonly primalGapAt10: number | null;
  /** The mean primal gap at the end of a run: (objective − best known) / objective, and 1 without a plan. */
  readonly primalGap: number | null;
}

export function checkpointsOf(run: {
  trace: readonly TracePoint[];
  timeLimit: number;
  objective: number | null;
}): Checkpoints {
  return [objectiveAt(run.trace, 0.01 * run.timeLimit), objectiveAt(run.trace, 0.1 * run.timeLimit), run.objective];
}

export function qualityOf(runs: readonly Checkpoints[], bestKnown: number | null): Quality {
  const gapsAt = (point: number): number[] =>
    bestKnown === null ? [] : runs.map((run) => primalGap(run[point], bestKnown));
  return {
    hitRate: meanOf(gapsAt(2).map((gap) => Number(gap === 0))),
    primalGapAt1: meanOf(gapsAt(0)),
    primalGapAt10: meanOf(gapsAt(1)),
    primalGap: meanOf(gapsAt(2)),
  };
}
