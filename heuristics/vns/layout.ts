import { CellSums, SeatPrices, stayersOf } from "../../core/cell-cost.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { mayChange, roomPools } from "../../core/rooms.js";
import { Staffing } from "../../core/staffing.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot, roomAt, slotAt } from "../../instances/problem/strides.js";
import { range } from "../../support/arrays.js";
import { type Random, randomInt } from "../../support/random.js";

const MOST_CHANGES = 256;

/**
 * The sections alone, without students: the state that the search walks over. Changes are logged so that a rejected
 * neighbour can be undone, and sums are kept from which a slot-free lower bound follows at once.
 */
export class Layout {
  readonly offerings: Int8Array;
  readonly roomCount: number;
  readonly courseCount: number;
  /** By cell, at `slot * courseCount + course`, and by course. All who could stay home are taken to. */
  readonly cells: CellSums;
  readonly merged: CellSums;
  /** By slot, two independent sums of its sections' random keys. Like extra rooms share their keys. */
  private readonly keySums = new Int32Array(2 * SLOT_COUNT);

  /** Positions in `offerings` changed since the last commit. */
  readonly changed = new Int32Array(MOST_CHANGES);
  changeCount = 0;
  private readonly previous = new Int8Array(MOST_CHANGES);

  /** Lessons that home students could take at home, were slots no object. */
  private homeLessons = 0;
  readonly prices: SeatPrices;
  private readonly staffing: Staffing;
  private readonly keys: Int32Array;

  constructor(
    readonly indexed: IndexedInstance,
    random: Random,
  ) {
    const { rooms, courseCount } = indexed;
    this.roomCount = rooms.length;
    this.courseCount = courseCount;
    this.offerings = new Int8Array(rooms.length * SLOT_COUNT).fill(SHUT);
    this.cells = new CellSums(SLOT_COUNT * courseCount);
    this.merged = new CellSums(courseCount);
    this.prices = new SeatPrices(indexed);
    this.staffing = new Staffing(indexed);
    this.keys = new Int32Array(2 * rooms.length * courseCount);
    for (const pool of roomPools(indexed)) {
      const keys = range(2 * courseCount).map(() => randomInt(random, 2 ** 32));
      for (const room of pool) this.keys.set(keys, 2 * room * courseCount);
    }
  }

  /** One of two independent hashes. Layouts that differ only in the order of slots, or of like rooms, share them. */
  hash(which: 0 | 1): number {
    let hash = 0;
    for (let at = which; at < 2 * SLOT_COUNT; at += 2) hash = (hash + mix(this.keySums[at])) | 0;
    return hash & 0x3fffffff;
  }

  courseAt(room: number, slot: number): number {
    return this.offerings[atSlot(room, slot)];
  }

  teaches(room: number, course: number): boolean {
    return this.courseAt(room, 0) === course || this.courseAt(room, 1) === course || this.courseAt(room, 2) === course;
  }

  /** Lessons that cannot be taken at home, in whatever slots. */
  get away(): number {
    return SLOT_COUNT * this.indexed.studentCount - this.homeLessons;
  }

  /** Sections for which no teacher is left. */
  get unstaffed(): number {
    return this.staffing.excess;
  }

  /** Sections that would lack a teacher however they were spread over the slots. */
  get unstaffable(): number {
    return this.staffing.unavoidable;
  }

  /** Whether the log has room for a few more changes. */
  get canChange(): boolean {
    return this.changeCount < MOST_CHANGES - 16;
  }

  set(room: number, slot: number, course: number): void {
    const at = atSlot(room, slot);
    if (this.offerings[at] === course) return;
    this.changed[this.changeCount] = at;
    this.previous[this.changeCount++] = this.offerings[at];
    this.write(at, course);
  }

  swapSlots(room: number, a: number, b: number): void {
    const first = this.courseAt(room, a);
    this.set(room, a, this.courseAt(room, b));
    this.set(room, b, first);
  }

  commit(): void {
    this.changeCount = 0;
  }

  /** Takes back all but the first `keep` uncommitted changes. */
  undo(keep = 0): void {
    while (this.changeCount > keep) this.write(this.changed[--this.changeCount], this.previous[this.changeCount]);
  }

  load(offerings: Int8Array): void {
    for (let at = 0; at < offerings.length; at++)
      if (offerings[at] !== this.offerings[at]) this.write(at, offerings[at]);
    this.commit();
  }

  changesAreLegal(): boolean {
    const { changed, offerings } = this;
    for (let i = 0; i < this.changeCount; i++)
      if (!mayChange(this.indexed.rooms[roomAt(changed[i])], offerings, changed[i], offerings[changed[i]]))
        return false;
    return true;
  }

  /** A lower bound on the cost of these sections under any orders: that of each course's merged cell. */
  slotFreeBound(seatPenalty: number): number {
    const { floor, claimed, seats } = this.merged;
    const { demand } = this.indexed;
    let unfilled = 0;
    let short = 0;
    let unseated = 0;
    for (let k = 0; k < demand.length; k++) {
      unfilled += Math.max(0, claimed[k] - demand[k]);
      short += Math.max(0, floor[k] - demand[k]);
      unseated += Math.max(0, demand[k] - seats[k]);
    }
    return this.prices.costOf(this.away, unfilled, short) + seatPenalty * unseated;
  }

  private write(at: number, course: number): void {
    if (this.offerings[at] >= 0) this.count(at, this.offerings[at], -1);
    if (course >= 0) this.count(at, course, 1);
    this.offerings[at] = course;
  }

  private count(at: number, course: number, sign: number): void {
    const room = roomAt(at);
    const slot = slotAt(at);
    const own = this.indexed.rooms[room];
    this.staffing.count(slot, course, sign);
    this.cells.count(slot * this.courseCount + course, own, own.demand[course], sign);
    this.merged.count(course, own, own.demand[course], sign);
    this.homeLessons += sign * stayersOf(own, own.demand[course]);
    const key = 2 * (room * this.courseCount + course);
    this.keySums[2 * slot] += sign * this.keys[key];
    this.keySums[2 * slot + 1] += sign * this.keys[key + 1];
  }
}

/** Scrambles 32 bits. */
export function mix(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return twice ^ (twice >>> 15);
}
