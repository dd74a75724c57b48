// Starts from the bound by course. In a small school with many courses, a search that misses has the wrong number of
// sections for some courses, and no neighbour mends that: one section less is valid only once many slots have changed.
import { type Counts, SectionCounts } from "../../core/bounds/section-counts.js";
import { SPANNING } from "../../core/bounds/slot-sets.js";
import { SLOT_COUNT, TOLERANCE } from "../../instances/problem/instance.js";
import type { Random } from "../../support/random.js";
import { randomOfferings, spreadOverSlots } from "../paper/construct.js";
import { anneal } from "./anneal.js";
import type { Layout } from "./layout.js";
import { KEEPING_THE_MENU, TRADES } from "./neighbourhoods.js";

const COUNTS_LISTED = 15;
const ASCENT = { steps: 15, work: 60_000 };
const LIST_NODES = 200_000;
const MENU_SCHEDULE = { neighbourhoods: TRADES, steps: 100, heat: 3 };
const SLOT_SCHEDULE = { neighbourhoods: KEEPING_THE_MENU, steps: 60, heat: 0.2 };
/** In moves. A menu with the wanted counts may still lack seats, which the descent then mends. */
const SEAT_PENALTY = 25;

export class CountStarts {
  private readonly counts: SectionCounts;
  private listed: Counts[] | null = null;
  private ownWork = 0;

  constructor(
    private readonly layout: Layout,
    private readonly random: Random,
  ) {
    this.counts = new SectionCounts(layout.indexed);
  }

  get work(): number {
    return this.ownWork + this.counts.work / 3;
  }

  /** Null if no listed counts could beat the record. It uses the layout as scratch. */
  next(record: number): Int8Array | null {
    if (!this.listed) {
      this.counts.ascend(record, ASCENT.steps, ASCENT.work);
      this.listed = this.counts.within(record, COUNTS_LISTED, LIST_NODES).counts;
    }
    const hopeful = this.listed.filter(({ bound }) => bound < record - TOLERANCE);
    if (hopeful.length === 0) return null;
    // Squaring favours the lowest.
    const { sections } = hopeful[Math.floor(this.random() ** 2 * hopeful.length)];
    this.seekMenu(sections);
    this.seekSlots(sections);
    return this.layout.offerings.slice();
  }

  private seekMenu(wanted: Uint16Array): void {
    const { layout, random } = this;
    const costOf = (): number => {
      let off = layout.unstaffable;
      for (let k = 0; k < wanted.length; k++) off += Math.abs(wanted[k] - layout.merged.sections[k]);
      return layout.slotFreeBound(SEAT_PENALTY) + 1e8 * off;
    };
    layout.load(randomOfferings(layout.indexed, random));
    this.ownWork += anneal(layout, MENU_SCHEDULE, costOf, -Infinity, random);
  }

  /** Draws slot sets that keep Hall's condition, and reorders the rooms' sections until they have those. */
  private seekSlots(sections: Uint16Array): void {
    const { layout, random } = this;
    const { slotSets } = this.counts;
    const { courseCount, offerings, cells } = layout;
    slotSets.fit(
      Uint8Array.from(sections, (count) => SPANNING[Math.min(SLOT_COUNT, count)]),
      random,
    );
    const faults = (): number => {
      let count = layout.unstaffed;
      for (let k = 0; k < courseCount; k++)
        for (let slot = 0; slot < SLOT_COUNT; slot++)
          if (slotSets.found[k] & (1 << slot) && cells.seats[slot * courseCount + k] === 0) count++;
      return count;
    };
    const spread = offerings.slice();
    spreadOverSlots(layout.indexed, spread);
    layout.load(spread);
    this.ownWork += anneal(layout, SLOT_SCHEDULE, faults, 0, random);
  }
}
