// A model's linear relaxation, on HiGHS's simplex.
import type { Highs, Model } from "highs";
import { toHighsData } from "../backends/highs.js";
import type { Branching, LinearModel } from "../linear/linear-model.js";
import {
  type Box,
  BranchAndBound,
  narrowByReducedCost,
  type Relaxation,
  type Relaxed,
  type SearchControl,
} from "./branch-and-bound.js";

/** Lends out a search over the model, and frees HiGHS's memory afterwards. */
export function withHighsSearch<T>(
  highs: Highs,
  model: LinearModel,
  branching: Branching,
  control: SearchControl,
  use: (tree: BranchAndBound) => T,
): T {
  return highs.withModel({ ...toHighsData(highs, model), integrality: undefined }, (lp) => {
    lp.options.set({ output_flag: false, presolve: "off" });
    return use(
      new BranchAndBound(
        new HighsRelaxation(highs, lp, model, branching.priorities.slice(0, -1).flat()),
        branching,
        control,
      ),
    );
  });
}

class HighsRelaxation implements Relaxation {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** The bounds as HiGHS has them. */
  private readonly held: Box;

  /** @param fixable the columns that are worth narrowing by their reduced costs. */
  constructor(
    private readonly highs: Highs,
    private readonly lp: Model,
    model: LinearModel,
    private readonly fixable: readonly number[],
  ) {
    ({ lower: this.lower, upper: this.upper } = model);
    this.held = { lower: Float64Array.from(model.lower), upper: Float64Array.from(model.upper) };
  }

  solve(box: Box, limit: number): Relaxed<undefined> | null {
    const bound = this.valueIn(box, limit);
    if (bound > limit) return null;
    const { colValue, colDual } = this.lp.getSolution();
    for (const column of this.fixable) narrowByReducedCost(box, column, colDual[column], limit - bound);
    return { bound, values: colValue };
  }

  private valueIn({ lower, upper }: Box, limit: number): number {
    const { lp, highs, held } = this;
    const indices = [...lower.keys()].filter((c) => lower[c] !== held.lower[c] || upper[c] !== held.upper[c]);
    if (indices.some((c) => lower[c] > upper[c])) return Infinity;
    if (indices.length > 0)
      lp.changeColsBounds(
        { kind: "set", indices },
        indices.map((c) => lower[c]),
        indices.map((c) => upper[c]),
      );
    held.lower.set(lower);
    held.upper.set(upper);
    lp.options.set("objective_bound", limit);
    const { optimal, infeasible, objectiveBound } = highs.constants.modelStatus;
    for (let attempt = 0; attempt < 2; attempt++) {
      const { modelStatus } = lp.run();
      if (modelStatus === optimal && Number.isFinite(lp.getObjectiveValue())) return lp.getObjectiveValue();
      if (modelStatus === infeasible || modelStatus === objectiveBound) return Infinity;
      // A warm start can end in numerical trouble. No node is pruned on that: it is solved again from scratch.
      lp.clearSolver();
    }
    throw new Error(`HiGHS failed on a linear program with model status ${lp.getModelStatus()}`);
  }
}
