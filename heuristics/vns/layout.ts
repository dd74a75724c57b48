import { maskOf, roomPools, type IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { SHUT } from "../../instances/indexed/slotting.js";
import { Staffing } from "../../instances/indexed/staffing.js";
import { ALL_SLOTS, SLOTS } from "../../instances/problem/instance.js";
import { range } from "../../instances/support/arrays.js";
import { type Random, randomInt } from "../../instances/support/random.js";
import type { LoadCosts } from "../orders/load-costs.js";

const MOST_CHANGES = 256;

/**
 * The sections alone, without students: the state that the search walks over. Changes are logged so that a rejected
 * move can be undone, and sums are kept from which a slot-free lower bound follows at once.
 */
export class Layout {
  readonly offerings: Int8Array;
  readonly roomCount: number;
  readonly courseCount: number;
  /** By cell, at `slot * courseCount + course`: Σ min and Σ max. */
  readonly floor: Int32Array;
  readonly seats: Int32Array;
  /** By cell: Σ max(min, home takers), and Σ min over the sections whose home takers alone are below min. */
  readonly claimed: Int32Array;
  readonly needy: Int32Array;
  /** By slot, two independent sums of its sections' random keys. Like extra rooms share their keys. */
  private readonly keySums = new Int32Array(2 * SLOTS);

  /** Positions in `offerings` changed since the last commit. */
  readonly changed = new Int32Array(MOST_CHANGES);
  changeCount = 0;
  private readonly previous = new Int8Array(MOST_CHANGES);

  /** Lessons that home students could take at home, were slots no object. */
  private homeLessons = 0;
  private readonly homeTakers: Int32Array;
  private readonly min: Int32Array;
  private readonly max: Int32Array;
  private readonly admin: Uint8Array;
  /** At `room * 3`, the courses of each required subject as bits, and then zeros. */
  private readonly required: Int32Array;
  private readonly staffing: Staffing;
  private readonly demand: Int32Array;
  private readonly keys: Int32Array;

  constructor(
    readonly indexed: IndexedInstance,
    random: Random,
  ) {
    const { rooms, courseCount } = indexed;
    this.roomCount = rooms.length;
    this.courseCount = courseCount;
    this.offerings = new Int8Array(rooms.length * SLOTS).fill(SHUT);
    this.floor = new Int32Array(SLOTS * courseCount);
    this.seats = new Int32Array(SLOTS * courseCount);
    this.claimed = new Int32Array(SLOTS * courseCount);
    this.needy = new Int32Array(SLOTS * courseCount);
    this.homeTakers = Int32Array.from(
      rooms.flatMap(({ demand, max }) => demand.map((students) => Math.min(students, max))),
    );
    this.min = Int32Array.from(rooms, (room) => room.min);
    this.max = Int32Array.from(rooms, (room) => room.max);
    this.admin = Uint8Array.from(rooms, (room) => Number(room.admin));
    this.required = Int32Array.from(rooms.flatMap(({ required }) => ALL_SLOTS.map((i) => maskOf(required[i] ?? []))));
    this.staffing = new Staffing(indexed);
    this.demand = Int32Array.from(indexed.demand);
    this.keys = new Int32Array(2 * rooms.length * courseCount);
    for (const pool of roomPools(indexed)) {
      const keys = range(2 * courseCount).map(() => randomInt(random, 2 ** 32));
      for (const room of pool) this.keys.set(keys, 2 * room * courseCount);
    }
  }

  /** One of two independent hashes. Layouts that differ only in the order of slots, or of like rooms, share them. */
  hash(which: 0 | 1): number {
    let hash = 0;
    for (let at = which; at < 2 * SLOTS; at += 2) hash = (hash + mix(this.keySums[at])) | 0;
    return hash & 0x3fffffff;
  }

  courseAt(room: number, slot: number): number {
    return this.offerings[room * 3 + slot];
  }

  teaches(room: number, course: number): boolean {
    return this.courseAt(room, 0) === course || this.courseAt(room, 1) === course || this.courseAt(room, 2) === course;
  }

  /** Lessons that cannot be taken at home, in whatever slots. */
  get away(): number {
    return 3 * this.indexed.studentCount - this.homeLessons;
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
    const at = room * 3 + slot;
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

  /** Whether every changed room still teaches its required subjects and, if an admin room, three different ones. */
  changesAreLegal(): boolean {
    for (let i = 0; i < this.changeCount; i++) {
      const room = (this.changed[i] / 3) | 0;
      const a = this.offerings[room * 3];
      const b = this.offerings[room * 3 + 1];
      const c = this.offerings[room * 3 + 2];
      if (this.admin[room] === 1 && ((a | b | c) < 0 || a === b || a === c || b === c)) return false;
      // SHUT shifts into the sign bit, which no course uses.
      const taught = (1 << a) | (1 << b) | (1 << c);
      for (let at = room * 3; at < room * 3 + 3 && this.required[at] !== 0; at++)
        if ((this.required[at] & taught) === 0) return false;
    }
    return true;
  }

  /**
   * A lower bound on the cost of these sections under any orders: the ledger's closed form with each course's three
   * slots merged into one cell. Merging only pools movers and seats, so it cannot raise the cost.
   */
  slotFreeBound(seatPenalty: number): number {
    const { courseCount: count, floor, claimed, seats } = this;
    let unfilled = 0;
    let shortfall = 0;
    let unseated = 0;
    for (let k = 0; k < count; k++) {
      const demand = this.demand[k];
      unfilled += Math.max(0, claimed[k] + claimed[count + k] + claimed[2 * count + k] - demand);
      shortfall += Math.max(0, floor[k] + floor[count + k] + floor[2 * count + k] - demand);
      unseated += Math.max(0, demand - seats[k] - seats[count + k] - seats[2 * count + k]);
    }
    const { shortfallWeight: weight } = this.indexed;
    const fillPrice = Math.min(weight, 1);
    return this.away + fillPrice * unfilled + (weight - fillPrice) * shortfall + seatPenalty * unseated;
  }

  writeLoadCosts(loads: LoadCosts): void {
    const { floor, claimed, needy, seats } = this;
    for (let c = 0; c < seats.length; c++) loads.setCell(c, floor[c], claimed[c] > needy[c] ? needy[c] : 0, seats[c]);
  }

  private write(at: number, course: number): void {
    if (this.offerings[at] >= 0) this.count(at, this.offerings[at], -1);
    if (course >= 0) this.count(at, course, 1);
    this.offerings[at] = course;
  }

  private count(at: number, course: number, sign: number): void {
    const room = (at / 3) | 0;
    const cell = (at - room * 3) * this.courseCount + course;
    const home = this.homeTakers[room * this.courseCount + course];
    this.staffing.count(at - room * 3, course, sign);
    this.floor[cell] += sign * this.min[room];
    this.seats[cell] += sign * this.max[room];
    this.homeLessons += sign * home;
    this.claimed[cell] += sign * Math.max(home, this.min[room]);
    if (home < this.min[room]) this.needy[cell] += sign * this.min[room];
    const key = 2 * (room * this.courseCount + course);
    this.keySums[2 * (at - room * 3)] += sign * this.keys[key];
    this.keySums[2 * (at - room * 3) + 1] += sign * this.keys[key + 1];
  }
}

/** Scrambles 32 bits. */
export function mix(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return twice ^ (twice >>> 15);
}
