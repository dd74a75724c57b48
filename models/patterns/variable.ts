/** In place of a row, for a variable that is not basic. */
export const OUTSIDE = -1;

/** A column of the master. Its cost is linear within its bounds, and steeper outside them. */
export class Variable {
  lower = 0;
  upper = 0;
  value = 0;
  /** Its row in the basis, or OUTSIDE. */
  position = OUTSIDE;
  /** The piece of its cost that it is on, or would enter on: −1 below its bounds, 1 above them and 0 within. */
  side = 0;
  /** Its reduced cost within its bounds, when it was last priced. */
  reducedCost = 0;
  /** Its entry in the pivot row of a dual step. */
  rate = 0;
  /** Where a unit above `upper` is no breach, its true cost. */
  excessCost = Infinity;
  /** Whether it may be brought in to leave its bounds. */
  elastic = false;

  /** @param unit the size of one unit of it, in students. It scales its penalty and its appeal for entering. */
  constructor(
    readonly rows: readonly number[],
    readonly coefficients: readonly number[],
    readonly cost: number,
    readonly unit: number,
  ) {}

  get isBasic(): boolean {
    return this.position !== OUTSIDE;
  }

  costAt(prices: Float64Array): number {
    const { rows, coefficients } = this;
    let cost = this.cost;
    for (let i = 0; i < rows.length; i++) cost += prices[rows[i]] * coefficients[i];
    return cost;
  }
}
