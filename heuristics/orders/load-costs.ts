import { CellSums, SeatPrices } from "../../core/cell-cost.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { RowCosts } from "./row-costs.js";

/**
 * What a cell costs beyond its students' own moves. Each cell has two rows:
 *
 *   its load        w for each student below Σ min, and the penalty for each above Σ max;
 *   its fillers     min(w, 1) for each below the needy sections' Σ min, since a full section must lend that student.
 *
 * Fillers are all who do not stay in a full section. Their row counts only in a cell with both kinds of section, and the
 * load then pays the rest of w. This is the closed form, unless a full section falls below its min or passes its max.
 */
export class LoadCosts extends RowCosts {
  /** The loads' rows come first, and then the fillers'. */
  readonly cellCount: number;
  seatPenalty = 1;
  private readonly prices: SeatPrices;

  constructor(indexed: IndexedInstance) {
    super(2 * SLOT_COUNT * indexed.courseCount, indexed.studentCount);
    this.cellCount = SLOT_COUNT * indexed.courseCount;
    this.prices = new SeatPrices(indexed);
  }

  setCells(sums: CellSums): void {
    const { unfilled, short } = this.prices;
    for (let cell = 0; cell < this.cellCount; cell++) {
      const borrowing = sums.claimed[cell] > sums.needy[cell] ? sums.needy[cell] : 0;
      this.setLeast(cell, sums.floor[cell], borrowing > 0 ? short : short + unfilled);
      this.setLeast(this.cellCount + cell, borrowing, borrowing > 0 ? unfilled : 0);
      this.setMost(cell, sums.seats[cell], this.seatPenalty);
    }
  }
}
