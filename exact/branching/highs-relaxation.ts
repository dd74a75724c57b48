// A model's linear relaxation. HiGHS's simplex suggests points and prices, and `DualBound` alone says what they prove.
import type { Highs, Model } from "highs";
import { toHighsData } from "../../models/backends/highs.js";
import type { Branching, LinearModel } from "../../models/linear/linear-model.js";
import {
  type Box,
  BranchAndBound,
  narrowByReducedCost,
  type Relaxation,
  type Relaxed,
  type SearchControl,
} from "./branch-and-bound.js";
import { DualBound } from "./dual-bound.js";

/** HiGHS takes only finite options, and reads this as infinite. */
const NO_CUT_OFF = 1e30;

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
  private readonly dual: DualBound;
  /** One that 0 does not meet. HiGHS has no ray for that. */
  private readonly hasEmptyRow: boolean;

  /** @param fixable the variables that are worth narrowing by their reduced costs. */
  constructor(
    private readonly highs: Highs,
    private readonly lp: Model,
    model: LinearModel,
    private readonly fixable: readonly number[],
  ) {
    ({ lower: this.lower, upper: this.upper } = model);
    this.held = { lower: Float64Array.from(model.lower), upper: Float64Array.from(model.upper) };
    this.dual = new DualBound(model);
    this.hasEmptyRow = model.rhs.some(
      (rhs, row) =>
        model.starts[row] === model.starts[row + 1] && rhs !== 0 && model.relations[row] !== (rhs > 0 ? "<=" : ">="),
    );
  }

  solve(box: Box, limit: number): Relaxed<undefined> | null {
    const { lp, dual } = this;
    if (this.hasEmptyRow || !this.enter(box)) return null;
    const { optimal, infeasible } = this.highs.constants.modelStatus;
    // A verdict that the prices do not bear out is tried again: first without the cut-off, and then from scratch.
    for (let attempt = 0; attempt < 3; attempt++) {
      if (attempt === 2) lp.clearSolver();
      lp.options.set("objective_bound", attempt === 0 ? limit : NO_CUT_OFF);
      const { modelStatus } = lp.run();
      const ray = modelStatus === infeasible ? lp.getDualRay() : undefined;
      if (ray && dual.refutes(ray.values, box)) return null;
      const { colValue, rowDual } = lp.getSolution();
      const bound = dual.at(rowDual, box);
      if (bound > limit) return null;
      if (modelStatus !== optimal || Number.isNaN(bound)) continue;
      for (const variable of this.fixable)
        narrowByReducedCost(box, variable, dual.reducedCosts[variable], limit - bound);
      return { bound, values: colValue };
    }
    throw new Error(`HiGHS failed on a linear program with model status ${lp.getModelStatus()}`);
  }

  /** False if the box is empty. */
  private enter({ lower, upper }: Box): boolean {
    const { lp, held } = this;
    const indices = [...lower.keys()].filter((c) => lower[c] !== held.lower[c] || upper[c] !== held.upper[c]);
    if (indices.some((c) => lower[c] > upper[c])) return false;
    if (indices.length > 0)
      lp.changeColsBounds(
        { kind: "set", indices },
        indices.map((c) => lower[c]),
        indices.map((c) => upper[c]),
      );
    held.lower.set(lower);
    held.upper.set(upper);
    return true;
  }
}
