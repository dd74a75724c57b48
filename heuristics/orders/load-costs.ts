import type { IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { SLOTS } from "../../instances/problem/instance.js";

/**
 * What a cell costs, beyond its students' own moves, as a convex function of its load. Between the knots
 *
 *   −∞ … Σ min … claimed … Σ max … +∞   the slopes are   −w, −1, 0, penalty.
 *
 * Below `claimed` a small section must borrow from a full one. That piece assumes that the full one's home students
 * all attend, so it can overstate a cost slightly: good enough to steer a search, but no proof rests on it.
 */
export class LoadCosts {
  readonly cellCount: number;
  /** Five for each cell. */
  readonly knots: Float64Array;
  /** Piece `i` runs from knot `i` to knot `i + 1`. */
  readonly slopes: Float64Array;
  private readonly weight: number;

  constructor(indexed: IndexedInstance) {
    this.cellCount = SLOTS * indexed.subjectCount;
    this.knots = Float64Array.from({ length: this.cellCount * 5 }, (_, i) => [-Infinity, 0, 0, 0, Infinity][i % 5]);
    this.weight = indexed.shortfallWeight;
    // Slopes must rise strictly. A piece that a small weight leaves no use for keeps a dummy slope and ends at load 0.
    this.slopes = Float64Array.of(this.weight > 1 ? -this.weight : -2, -Math.min(this.weight, 1) || -1, 0, 1);
  }

  setSeatPenalty(penalty: number): void {
    this.slopes[3] = penalty;
  }

  setCell(cell: number, floor: number, claimed: number, seats: number): void {
    this.knots[cell * 5 + 1] = this.weight > 1 ? floor : 0;
    this.knots[cell * 5 + 2] = this.weight > 0 ? claimed : 0;
    this.knots[cell * 5 + 3] = seats;
  }

  hasSeats(cell: number): boolean {
    return this.knots[cell * 5 + 3] > 0;
  }

  /** The most that the cell can earn, selling seats at this price and paying its own cost: the convex conjugate. */
  creditAt(cell: number, price: number): number {
    if (price >= 0) return price * this.knots[cell * 5 + 3];
    const borrowing = Math.max(price, this.slopes[1]);
    return borrowing * this.knots[cell * 5 + 2] + (price - borrowing) * this.knots[cell * 5 + 1];
  }
}
