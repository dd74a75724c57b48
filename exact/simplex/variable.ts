/** For a variable that a simplex does not hold, or in place of a row for one that is not basic. */
export const OUTSIDE = -1;

/** A variable of a linear program. Its cost is linear within its bounds, and steeper outside them. */
export class Variable {
  lower = 0;
  upper = 0;
  /** Where a unit above `upper` is no breach, its true cost. */
  excessCost = Infinity;
  /** Its place among the variables of the simplex. */
  index = OUTSIDE;

  /** @param unit the size of one unit of it, in students. It scales its penalty and its appeal for entering. */
  constructor(
    readonly rows: readonly number[],
    readonly coefficients: readonly number[],
    readonly cost: number,
    readonly unit: number,
  ) {}

  costAt(prices: Float64Array): number {
    const { rows, coefficients } = this;
    let cost = this.cost;
    for (let i = 0; i < rows.length; i++) cost += prices[rows[i]] * coefficients[i];
    return cost;
  }
}
