import { SLOT_COUNT } from "../instances/problem/instance.js";
import { SHUT } from "../instances/problem/numbering.js";
import type { IndexedInstance } from "./indexed-instance.js";

/** The place of a limit's total, after those of its three slots. */
const TOTAL = SLOT_COUNT;
const NO_LIMIT = -1;

/** Counts sections against the limits of their subjects and tiers. */
export class Staffing {
  /** Sections beyond their limits, counted once for each limit that they pass. */
  excess = 0;
  /** At `limit * 4 + slot`, or TOTAL: how many more sections it allows. */
  private readonly spare: Int32Array;
  /** By limit, how far its cap on the total lies above what its teachers can take in three slots. */
  private readonly idleTotal: Int32Array;
  /** At `course + 1`, where its own limit starts in `spare`, and its subject's if it is a tier. SHUT has neither. */
  private readonly own: Int32Array;
  private readonly shared: Int32Array;

  constructor({ limits, courseCount, rooms }: IndexedInstance) {
    const ample = SLOT_COUNT * rooms.length;
    this.spare = Int32Array.from(
      limits.flatMap(({ teachers, sections }) => [teachers, teachers, teachers, sections]),
      (most) => Math.min(most, ample),
    );
    this.idleTotal = Int32Array.from(limits, (_, l) =>
      Math.max(0, this.spare[l * 4 + TOTAL] - SLOT_COUNT * this.spare[l * 4]),
    );
    this.own = new Int32Array(courseCount - SHUT).fill(NO_LIMIT);
    this.shared = this.own.slice();
    limits.forEach(({ courses }, l) => {
      for (const k of courses) [this.shared[k - SHUT], this.own[k - SHUT]] = [this.own[k - SHUT], l * 4];
    });
  }

  /** The excess that would remain however the sections were spread over the slots. */
  get unavoidable(): number {
    let excess = 0;
    for (let l = 0; l < this.idleTotal.length; l++)
      excess += Math.max(0, this.idleTotal[l] - this.spare[l * 4 + TOTAL]);
    return excess;
  }

  /** `sign` is 1 to open a section and −1 to shut one. */
  count(slot: number, course: number, sign: number): void {
    this.countIn(this.own[course + 1], slot, sign);
    if (this.shared[course + 1] !== NO_LIMIT) this.countIn(this.shared[course + 1], slot, sign);
  }

  /** The change in `excess` if a section turned from one course to another. Either may be SHUT. */
  changeDelta(slot: number, from: number, to: number): number {
    return this.deltaAt(slot, from, to) + this.deltaAt(TOTAL, from, to);
  }

  /** Likewise if a room's courses in two slots changed places. */
  exchangeDelta(slot: number, course: number, otherSlot: number, other: number): number {
    return this.deltaAt(slot, course, other) + this.deltaAt(otherSlot, other, course);
  }

  private deltaAt(place: number, from: number, to: number): number {
    const { own, shared } = this;
    return this.shift(place, own[from + 1], own[to + 1]) + this.shift(place, shared[from + 1], shared[to + 1]);
  }

  private shift(place: number, from: number, to: number): number {
    if (from === to) return 0;
    return (
      (to !== NO_LIMIT && this.spare[to + place] <= 0 ? 1 : 0) -
      (from !== NO_LIMIT && this.spare[from + place] < 0 ? 1 : 0)
    );
  }

  private countIn(limit: number, slot: number, sign: number): void {
    const { spare } = this;
    if (spare[limit + slot] < (sign > 0 ? 1 : 0)) this.excess += sign;
    if (spare[limit + TOTAL] < (sign > 0 ? 1 : 0)) this.excess += sign;
    spare[limit + slot] -= sign;
    spare[limit + TOTAL] -= sign;
  }
}
