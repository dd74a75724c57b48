import { SLOT_COUNT } from "../instances/problem/instance.js";
import { SHUT } from "../instances/problem/numbering.js";
import { atSlot, roomAt, slotAt, groupAt } from "../instances/problem/strides.js";
import { CellSums, claimOf, SeatPrices, stayersOf } from "./cell-cost.js";
import type { IndexedInstance } from "./indexed-instance.js";
import type { IndexedRoom } from "./rooms.js";
import { ORDER_COUNT, ORDERS, type Slotting } from "./slotting.js";
import { Staffing } from "./staffing.js";

/** In place of a cell's cost, once its sums have changed. */
const STALE = -1;

/**
 * A slotting with the running sums that price its cells. Any change costs O(1) to price, and no student is ever looked
 * at. Students without a seat and sections without a teacher are penalised.
 */
export class Ledger implements Slotting {
  readonly offerings: Int8Array;
  readonly orders: Int32Array;
  readonly courseCount: number;
  /** At `(group * 6 + order) * 3 + slot`, the course taken. */
  readonly taken: Int8Array;
  /** At `(room * 3 + slot) * courseCount + course`, the home students who take it then. */
  readonly home: Int32Array;

  readonly staffing: Staffing;

  // By cell, at `slot * courseCount + course`:
  private readonly takers: Int32Array;
  private readonly sums: CellSums;
  private readonly cellCost: Float64Array;

  private readonly rooms: readonly IndexedRoom[];
  private readonly roomOf: Int32Array;
  private readonly prices: SeatPrices;

  /** Starts with every room shut and nobody in any order. */
  constructor(
    readonly indexed: IndexedInstance,
    private seatPenalty: number,
    readonly teacherPenalty: number,
  ) {
    const { rooms, groups, courseCount } = indexed;
    const cells = SLOT_COUNT * courseCount;
    this.courseCount = courseCount;
    this.offerings = new Int8Array(rooms.length * SLOT_COUNT).fill(SHUT);
    this.orders = new Int32Array(groups.length * ORDER_COUNT);
    this.taken = Int8Array.from(groups.flatMap(({ courses }) => ORDERS.flat().map((position) => courses[position])));
    this.home = new Int32Array(rooms.length * cells);
    this.takers = new Int32Array(cells);
    this.sums = new CellSums(cells);
    this.cellCost = new Float64Array(cells);
    this.rooms = rooms;
    this.roomOf = Int32Array.from(groups, (group) => group.room);
    this.staffing = new Staffing(indexed);
    this.prices = new SeatPrices(indexed);
  }

  /** The objective plus penalties. */
  get cost(): number {
    let total = this.teacherPenalty * this.staffing.excess;
    for (let cell = 0; cell < this.cellCost.length; cell++) total += this.priceOf(cell);
    return total;
  }

  /** Whether every student has a seat and every section a teacher. */
  get fits(): boolean {
    for (let cell = 0; cell < this.takers.length; cell++) if (this.takers[cell] > this.sums.seats[cell]) return false;
    return this.staffing.excess === 0;
  }

  setSeatPenalty(penalty: number): void {
    this.seatPenalty = penalty;
    this.cellCost.fill(STALE);
  }

  snapshot(): Slotting {
    return { offerings: this.offerings.slice(), orders: this.orders.slice() };
  }

  load({ offerings, orders }: Slotting): void {
    for (let at = 0; at < offerings.length; at++)
      if (offerings[at] !== this.offerings[at]) this.setOffering(roomAt(at), slotAt(at), offerings[at]);
    for (let at = 0; at < orders.length; at++)
      if (orders[at] !== this.orders[at]) this.addStudents(at, orders[at] - this.orders[at]);
  }

  setOffering(room: number, slot: number, course: number): void {
    const old = this.offerings[atSlot(room, slot)];
    if (old !== SHUT) this.toggleSection(room, slot, old, -1);
    if (course !== SHUT) this.toggleSection(room, slot, course, 1);
    this.offerings[atSlot(room, slot)] = course;
  }

  /** Adds students to (or, if negative, removes them from) `orders[at]`. */
  addStudents(at: number, students: number): void {
    const room = this.roomOf[groupAt(at)];
    this.orders[at] += students;
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      const course = this.taken[atSlot(at, slot)];
      const cell = slot * this.courseCount + course;
      const own = room * this.takers.length + cell;
      if (this.offerings[atSlot(room, slot)] === course) {
        this.sums.count(cell, this.rooms[room], this.home[own], -1);
        this.sums.count(cell, this.rooms[room], this.home[own] + students, 1);
      }
      this.home[own] += students;
      this.takers[cell] += students;
      this.cellCost[cell] = STALE;
    }
  }

  /** The change in one cell's cost if a room there gained `students` home takers and `opened` (−1, 0 or 1) sections, teachers aside. */
  roomDelta(room: number, slot: number, course: number, students: number, opened: number): number {
    const cell = slot * this.courseCount + course;
    const was = this.offerings[atSlot(room, slot)] === course ? 1 : 0;
    const before = this.home[room * this.takers.length + cell];
    const own = this.rooms[room];
    const stayers = (was + opened) * stayersOf(own, before + students) - was * stayersOf(own, before);
    const claimed = (was + opened) * claimOf(own, before + students) - was * claimOf(own, before);
    return this.costWith(cell, students, stayers, claimed, opened * own.min, opened * own.max) - this.priceOf(cell);
  }

  /** The change in one cell's cost if one of its sections went from one room to another. */
  handoverDelta(from: number, to: number, slot: number, course: number): number {
    const cell = slot * this.courseCount + course;
    const lost = this.home[from * this.takers.length + cell];
    const gained = this.home[to * this.takers.length + cell];
    const giver = this.rooms[from];
    const taker = this.rooms[to];
    const stayers = stayersOf(taker, gained) - stayersOf(giver, lost);
    const claimed = claimOf(taker, gained) - claimOf(giver, lost);
    return this.costWith(cell, 0, stayers, claimed, taker.min - giver.min, taker.max - giver.max) - this.priceOf(cell);
  }

  /** The change in cost if `students` of one group went from `orders[from]` to `orders[to]`. */
  reorderDelta(from: number, to: number, students: number): number {
    const room = this.roomOf[groupAt(from)];
    let delta = 0;
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      const left = this.taken[atSlot(from, slot)];
      const joined = this.taken[atSlot(to, slot)];
      if (left !== joined)
        delta += this.roomDelta(room, slot, left, -students, 0) + this.roomDelta(room, slot, joined, students, 0);
    }
    return delta;
  }

  reorder(from: number, to: number, students: number): void {
    this.addStudents(from, -students);
    this.addStudents(to, students);
  }

  private priceOf(cell: number): number {
    if (this.cellCost[cell] === STALE) this.cellCost[cell] = this.costWith(cell, 0, 0, 0, 0, 0);
    return this.cellCost[cell];
  }

  private toggleSection(room: number, slot: number, course: number, sign: number): void {
    const cell = slot * this.courseCount + course;
    this.sums.count(cell, this.rooms[room], this.home[room * this.takers.length + cell], sign);
    this.staffing.count(slot, course, sign);
    this.cellCost[cell] = STALE;
  }

  /** After the given changes to its sums. */
  private costWith(
    cell: number,
    takers: number,
    stayers: number,
    claimed: number,
    floor: number,
    seats: number,
  ): number {
    const { sums } = this;
    const load = this.takers[cell] + takers;
    const movers = load - sums.stayers[cell] - stayers;
    const cost = this.prices.costOf(movers, sums.claimed[cell] + claimed - load, sums.floor[cell] + floor - load);
    return cost + this.seatPenalty * Math.max(0, load - sums.seats[cell] - seats);
  }
}
