import type { IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { SLOTS } from "../../instances/problem/instance.js";

/**
 * What a cell costs beyond its students' own moves. A section is *needy* if its home takers are fewer than its min, and
 * otherwise *full*. Each cell has two rows, and each row a convex cost with three pieces:
 *
 *   its load        w for each student below Σ min, and the penalty for each above Σ max;
 *   its fillers     min(w, 1) for each below the needy sections' Σ min, since a full section must lend that student.
 *
 * Fillers are all who do not stay in a full section. Their row counts only in a cell with both kinds of section, and the
 * load then pays the rest of w. This is the closed form, unless a full section falls below its min or passes its max.
 */
export class LoadCosts {
  readonly cellCount: number;
  /** The loads, and then the fillers. */
  readonly rowCount: number;
  /** Four for each row, from −∞ to +∞. */
  readonly knots: Float64Array;
  /** At `row * 4 + piece`. Piece `i` runs from knot `i` to knot `i + 1`. */
  readonly slopes: Float64Array;
  private readonly weight: number;

  constructor({ subjectCount, studentCount, shortfallWeight }: IndexedInstance) {
    this.cellCount = SLOTS * subjectCount;
    this.rowCount = 2 * this.cellCount;
    const byRow = (four: number[]): Float64Array =>
      Float64Array.from({ length: this.rowCount * 4 }, (_, i) => four[i % 4]);
    this.knots = byRow([-Infinity, 0, studentCount, Infinity]);
    this.slopes = byRow([-1, 0, 1, NaN]);
    this.weight = shortfallWeight;
  }

  setSeatPenalty(penalty: number): void {
    for (let cell = 0; cell < this.cellCount; cell++) this.slopes[cell * 4 + 2] = penalty;
  }

  /** @param borrowing the needy sections' Σ min if there is a full section to lend to them, and otherwise 0. */
  setCell(cell: number, floor: number, borrowing: number, seats: number): void {
    const loanPrice = borrowing > 0 ? Math.min(this.weight, 1) : 0;
    this.setLeast(cell, floor, this.weight - loanPrice);
    this.setLeast(this.cellCount + cell, borrowing, loanPrice);
    this.knots[cell * 4 + 2] = seats;
  }

  /** From another layout's price. A cell that lacked seats there has most likely been given some. */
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

  /** Slopes must rise strictly, so a piece with no price keeps a dummy slope and ends at 0. */
  private setLeast(row: number, least: number, price: number): void {
    this.knots[row * 4 + 1] = price > 0 ? least : 0;
    this.slopes[row * 4] = -price || -1;
  }
}
