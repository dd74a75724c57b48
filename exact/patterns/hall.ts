// Hall's condition as narrowing. The master's LP spreads a course thinly over the slots, and would see a clash only
// once every one of its cells had been branched on.
import { choiceOf, EVERY_SLOT, SLOT_SETS, SlotSets } from "../../core/bounds/slot-sets.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { ALL_SLOTS, SLOT_COUNT } from "../../instances/problem/instance.js";
import type { Box } from "../branching/branch-and-bound.js";
import type { Choices } from "./choices.js";

/** By slot, the choice of the sets that have it. */
const HAVING = ALL_SLOTS.map((slot) => choiceOf((set) => (set & (1 << slot)) !== 0));

export class HallNarrowing {
  private readonly slotSets: SlotSets;
  private readonly chosen: readonly number[];
  /** By course: the slot sets that the box allows it, and those that it has been seen to fit with. */
  private readonly allowed: Uint8Array;
  private readonly seen: Uint8Array;

  constructor(
    indexed: IndexedInstance,
    private readonly choices: Choices,
  ) {
    this.slotSets = new SlotSets(indexed);
    this.chosen = [...indexed.demand.keys()].filter((k) => indexed.demand[k] > 0);
    this.allowed = new Uint8Array(indexed.courseCount);
    this.seen = this.allowed.slice();
  }

  /** Opens the cells that every plan in the box has, and shuts those that none has. False if it has no plan. */
  narrow(box: Box): boolean {
    const { allowed, seen, chosen } = this;
    let limited = 0;
    for (const k of chosen) if (!((allowed[k] = this.setsWithin(box, k)) & (1 << EVERY_SLOT))) limited++;
    if (limited < 2) return true;
    seen.fill(0);
    if (!this.fit()) return false;
    for (const k of chosen)
      for (let slot = 0; slot < SLOT_COUNT; slot++) {
        const cell = this.choices.inAllRooms(slot, k);
        if (box.lower[cell] > 0 || box.upper[cell] === 0) continue;
        if (!this.fitsWith(k, HAVING[slot])) box.upper[cell] = 0;
        else if (!this.fitsWith(k, ~HAVING[slot])) box.lower[cell] = 1;
      }
    return true;
  }

  private setsWithin({ lower, upper }: Box, course: number): number {
    const total = this.choices.inAllRooms(SLOT_COUNT, course);
    let choice = 0;
    for (const set of SLOT_SETS) {
      let least = 0;
      let most = 0;
      for (let slot = 0; slot < SLOT_COUNT; slot++) {
        const cell = this.choices.inAllRooms(slot, course);
        const isOpen = (set & (1 << slot)) !== 0;
        if (isOpen ? upper[cell] === 0 : lower[cell] > 0) least = Infinity;
        if (!isOpen) continue;
        least += Math.max(1, lower[cell]);
        most += upper[cell];
      }
      if (least <= upper[total] && most >= lower[total]) choice |= 1 << set;
    }
    return choice;
  }

  private fitsWith(course: number, choice: number): boolean {
    const { allowed } = this;
    if (this.seen[course] & choice) return true;
    const all = allowed[course];
    allowed[course] &= choice;
    const fits = this.fit();
    allowed[course] = all;
    return fits;
  }

  private fit(): boolean {
    if (!this.slotSets.fit(this.allowed)) return false;
    for (const k of this.chosen) this.seen[k] |= 1 << this.slotSets.found[k];
    return true;
  }
}
