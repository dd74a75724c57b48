// From the pattern relaxation's variables and prices to a certificate's. The bound that results is never the weaker.
import { isNeedy } from "../../core/cell-cost.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { Case } from "../../instances/certificate/case.js";
import { ALL_DAY, type Counts, courseIn } from "../../instances/certificate/counts.js";
import { ALL_SLOTS } from "../../instances/problem/instance.js";
import { range } from "../../support/arrays.js";
import type { Box } from "../branching/branch-and-bound.js";
import { NO_ROW } from "../patterns/master.js";
import type { PatternRelaxation } from "../patterns/relaxation.js";
import type { Suggestion } from "./transcript.js";

export class Translation {
  /** By variable of the relaxation. */
  readonly countOf: Int32Array;
  private readonly blockOf: number[] = [];
  /** By count, the master's row that has it. */
  private readonly rowOf = new Map<number, number>();

  constructor(
    private readonly indexed: IndexedInstance,
    private readonly counts: Counts,
    private readonly relaxation: PatternRelaxation,
  ) {
    const { choices, master } = relaxation;
    counts.blocks.forEach(({ rooms }, block) => rooms.forEach((room) => (this.blockOf[room] = block)));
    this.countOf = new Int32Array(choices.lower.length);
    for (const k of range(counts.courses))
      for (const slot of [...ALL_SLOTS, ALL_DAY]) {
        const inBlockOf = (room: number): number => counts.inBlock(this.blockOf[room], slot, k);
        this.countOf[choices.inAllRooms(slot, k)] = counts.ofCourse(slot, k);
        master.blocks.forEach(({ room }, block) => (this.countOf[choices.inRoom(block, slot, k)] = inBlockOf(room)));
        if (slot === ALL_DAY) continue;
        master.extras.forEach(({ rooms }, pool) => (this.countOf[choices.inPool(pool, slot, k)] = inBlockOf(rooms[0])));
        const subject = counts.subjectOf[k];
        const counted = [
          ...[counts.ofCourse(ALL_DAY, k), counts.ofCourse(slot, k)],
          ...[counts.ofSubject(slot, subject), counts.ofSubject(ALL_DAY, subject)],
        ];
        master.sectionRows[counts.ofCourse(slot, k)].forEach((row, i) => this.rowOf.set(counted[i], row));
      }
  }

  boxOf({ least, most }: Case): Box {
    const { countOf, relaxation } = this;
    const [lower, upper] = [new Float64Array(countOf.length), new Float64Array(countOf.length)];
    for (let variable = 0; variable < countOf.length; variable++) {
      lower[variable] = least[countOf[variable]];
      upper[variable] = Math.min(most[countOf[variable]], relaxation.upper[variable]);
    }
    return { lower, upper };
  }

  /** Of a case that leaves each admin room one line-up, and fixes the sections of the others. */
  layoutOf(part: Case): Int8Array {
    const { choices, master } = this.relaxation;
    const values = this.boxOf(part).lower;
    master.blocks.forEach(({ room }, block) => {
      const [lineUp] = part.lineUps[this.blockOf[room]];
      for (const slot of ALL_SLOTS) values[choices.inRoom(block, slot, courseIn(lineUp, slot))] = 1;
    });
    return choices.layoutOf(values);
  }

  suggestionOf(prices: Float64Array): Suggestion {
    const { choices, master } = this.relaxation;
    const { seatRows, floorRows, claimRows } = master;
    const priceOf = (row: number): number => (row === NO_ROW ? 0 : prices[row]);
    const inPools = master.extras.flatMap(({ sections }, pool) =>
      sections.map(
        (variable, cell) => [this.countOf[choices.inPool(pool, 0, cell)], -variable.costAt(prices)] as const,
      ),
    );
    const shares = master.blocks.flatMap(({ room, crowdRows, deficitRows }) =>
      claimRows.map((row, cell) => {
        const claim = isNeedy(this.indexed.rooms[room], cell % this.counts.courses) ? 0 : prices[row];
        const share =
          1 - claim + Math.min(claim, priceOf(deficitRows[cell])) - Math.min(1 - claim, priceOf(crowdRows[cell]));
        return [this.counts.inBlock(this.blockOf[room], 0, cell), Math.max(0, Math.min(1, share))] as const;
      }),
    );
    return {
      seats: seatRows.map((row, cell) => prices[row] - prices[floorRows[cell]] - prices[claimRows[cell]]),
      counts: [...[...this.rowOf].map(([count, row]) => [count, prices[row]] as const), ...inPools],
      shares,
    };
  }
}
