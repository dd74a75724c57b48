// What a model's row prices prove, by our own arithmetic. Every variable has finite bounds, so any prices give a bound
// (Neumaier and Shcherbina): an LP solver that errs, or stops early, can only make it weaker.
import type { LinearModel } from "../../models/linear/linear-model.js";
import { roundingLoss } from "../../models/linear/margins.js";
import type { Box } from "./branch-and-bound.js";

export class DualBound {
  /** By variable, at the prices last tried. */
  readonly reducedCosts: Float64Array;

  /** @param model it must minimise. */
  constructor(private readonly model: LinearModel) {
    this.reducedCosts = new Float64Array(model.variableCount);
  }

  /** No point of the box that meets the rows costs less. */
  at(prices: ArrayLike<number>, box: Box): number {
    this.reducedCosts.set(this.model.cost);
    return this.priced(prices, 1, box);
  }

  /** Whether the ray, in either direction, shows that no point of the box meets the rows (Farkas). */
  refutes(ray: Float64Array, box: Box): boolean {
    const largest = ray.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    return [1, -1].some((sign) => {
      // With no costs every point costs 0, so a bound well above that leaves none.
      this.reducedCosts.fill(0);
      return largest > 0 && this.priced(ray, (sign * 1e6) / largest, box) > 0.01;
    });
  }

  private priced(prices: ArrayLike<number>, scale: number, { lower, upper }: Box): number {
    const { reducedCosts, model } = this;
    const { relations, rhs, starts, variables, coefficients } = model;
    const reach = (variable: number): number => Math.max(-lower[variable], upper[variable]);
    let [bound, size, terms] = [0, 0, 0];
    for (let row = 0; row < rhs.length; row++) {
      const price = scale * prices[row];
      // A price of the wrong sign proves nothing, and counts as 0.
      if (price === 0 || relations[row] === (price > 0 ? "<=" : ">=")) continue;
      let activity = Math.abs(rhs[row]);
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        reducedCosts[variables[at]] -= price * coefficients[at];
        activity += Math.abs(coefficients[at]) * reach(variables[at]);
      }
      bound += price * rhs[row];
      size += Math.abs(price) * activity;
      terms++;
    }
    for (let variable = 0; variable < reducedCosts.length; variable++) {
      const least = reducedCosts[variable] * (reducedCosts[variable] > 0 ? lower[variable] : upper[variable]);
      if (least === 0) continue;
      bound += least;
      size += Math.abs(least);
      terms++;
    }
    return bound - roundingLoss(terms, size);
  }
}
