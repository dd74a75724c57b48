/** For each row of an order LP, a convex cost with three pieces: a price for each student too few, 0, and one for each too many. */
export class RowCosts {
  /** Four for each row, from −∞ to +∞. */
  readonly knots: Float64Array;
  /** At `row * 4 + piece`. Piece `i` runs from knot `i` to knot `i + 1`. */
  readonly slopes: Float64Array;

  /** @param most more than any row can hold. */
  constructor(
    readonly rowCount: number,
    most: number,
  ) {
    const byRow = (four: number[]): Float64Array => Float64Array.from({ length: rowCount * 4 }, (_, i) => four[i % 4]);
    this.knots = byRow([-Infinity, 0, most, Infinity]);
    this.slopes = byRow([-1, 0, 1, NaN]);
  }

  /** Slopes must rise strictly, so a piece with no price keeps a dummy slope and ends at 0. */
  setLeast(row: number, least: number, price: number): void {
    this.knots[row * 4 + 1] = price > 0 ? least : 0;
    this.slopes[row * 4] = -price || -1;
  }

  setMost(row: number, most: number, price: number): void {
    this.knots[row * 4 + 2] = most;
    this.slopes[row * 4 + 2] = price;
  }

  /** From another layout's price. A row that lacked seats there has most likely been given some. */
  startingPrice(row: number, price: number): number {
    const { knots, slopes } = this;
    if (knots[row * 4 + 2] === 0) return slopes[row * 4 + 2];
    if (price >= slopes[row * 4 + 2]) return 0;
    return Math.max(price, knots[row * 4 + 1] > 0 ? slopes[row * 4] : 0);
  }

  /** The most that the row can earn, selling seats at this price and paying its own cost: the convex conjugate. */
  creditAt(row: number, price: number): number {
    if (price >= 0) return price * this.knots[row * 4 + 2];
    return Math.max(price, this.slopes[row * 4]) * this.knots[row * 4 + 1];
  }
}
