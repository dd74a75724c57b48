import type { IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { SLOTS } from "../../instances/problem/instance.js";
import { RowCosts } from "./row-costs.js";

/**
 * What a cell costs beyond its students' own moves. A section is *needy* if its home takers are fewer than its min, and
 * otherwise *full*. Each cell has two rows:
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
  private readonly weight: number;

  constructor({ courseCount, studentCount, shortfallWeight }: IndexedInstance) {
    super(2 * SLOTS * courseCount, studentCount);
    this.cellCount = SLOTS * courseCount;
    this.weight = shortfallWeight;
  }

  /** @param borrowing the needy sections' Σ min if there is a full section to lend to them, and otherwise 0. */
  setCell(cell: number, floor: number, borrowing: number, seats: number): void {
    const loanPrice = borrowing > 0 ? Math.min(this.weight, 1) : 0;
    this.setLeast(cell, floor, this.weight - loanPrice);
    this.setLeast(this.cellCount + cell, borrowing, loanPrice);
    this.setMost(cell, seats, this.seatPenalty);
  }
}
