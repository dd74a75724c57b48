import { SLOTS } from "../problem/instance.js";
import type { IndexedInstance } from "./indexed-instance.js";
import { ORDER_COUNT, ORDERS, SHUT, type Slotting } from "./slotting.js";
import { Staffing } from "./staffing.js";

/** In place of a cell's cost, once its sums have changed. */
const STALE = -1;

/**
 * A slotting with the running totals that price it. A cell is one course in one slot; its cost, with everybody in
 * the best seat, follows in closed form from a few sums over its sections. Any change therefore costs O(1) to price,
 * and no student is ever looked at. Students without a seat and sections without a teacher are penalised.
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
  readonly takers: Int32Array;
  /** Σ min and Σ max over its sections. */
  readonly floor: Int32Array;
  readonly seats: Int32Array;
  /** Home students who can stay, and how far they leave their sections below min. */
  private readonly stayers: Int32Array;
  private readonly deficit: Int32Array;
  private readonly cellCost: Float64Array;

  private readonly min: Int32Array;
  private readonly max: Int32Array;
  private readonly roomOf: Int32Array;
  private readonly fillPrice: number;
  private readonly shortPrice: number;

  /** Starts with every room shut and nobody in any order. */
  constructor(
    readonly indexed: IndexedInstance,
    private seatPenalty: number,
    readonly teacherPenalty: number,
  ) {
    const { rooms, groups, courseCount, shortfallWeight } = indexed;
    const cells = SLOTS * courseCount;
    this.courseCount = courseCount;
    this.offerings = new Int8Array(rooms.length * SLOTS).fill(SHUT);
    this.orders = new Int32Array(groups.length * ORDER_COUNT);
    this.taken = Int8Array.from(groups.flatMap(({ courses }) => ORDERS.flat().map((position) => courses[position])));
    this.home = new Int32Array(rooms.length * cells);
    this.takers = new Int32Array(cells);
    this.floor = new Int32Array(cells);
    this.seats = new Int32Array(cells);
    this.stayers = new Int32Array(cells);
    this.deficit = new Int32Array(cells);
    this.cellCost = new Float64Array(cells);
    this.min = Int32Array.from(rooms, (room) => room.min);
    this.max = Int32Array.from(rooms, (room) => room.max);
    this.roomOf = Int32Array.from(groups, (group) => group.room);
    this.staffing = new Staffing(indexed);
    // A seat below min that no mover fills is filled by one extra move, or left empty if that is cheaper.
    this.fillPrice = Math.min(shortfallWeight, 1);
    this.shortPrice = shortfallWeight - this.fillPrice;
  }

  /** The objective plus penalties. */
  get cost(): number {
    let total = this.teacherPenalty * this.staffing.excess;
    for (let cell = 0; cell < this.cellCost.length; cell++) total += this.priceOf(cell);
    return total;
  }

  /** Whether every student has a seat and every section a teacher. */
  get fits(): boolean {
    for (let cell = 0; cell < this.takers.length; cell++) if (this.takers[cell] > this.seats[cell]) return false;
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
      if (offerings[at] !== this.offerings[at]) this.setOffering((at / SLOTS) | 0, at % SLOTS, offerings[at]);
    for (let at = 0; at < orders.length; at++)
      if (orders[at] !== this.orders[at]) this.addStudents(at, orders[at] - this.orders[at]);
  }

  setOffering(room: number, slot: number, course: number): void {
    const old = this.offerings[room * SLOTS + slot];
    if (old !== SHUT) this.toggleSection(room, slot, old, -1);
    if (course !== SHUT) this.toggleSection(room, slot, course, 1);
    this.offerings[room * SLOTS + slot] = course;
  }

  /** Adds students to (or, if negative, removes them from) `orders[at]`. */
  addStudents(at: number, students: number): void {
    const room = this.roomOf[(at / ORDER_COUNT) | 0];
    this.orders[at] += students;
    for (let slot = 0; slot < SLOTS; slot++) {
      const course = this.taken[at * SLOTS + slot];
      const cell = slot * this.courseCount + course;
      const index = room * this.takers.length + cell;
      const before = this.home[index];
      const after = (this.home[index] += students);
      this.takers[cell] += students;
      this.cellCost[cell] = STALE;
      if (this.offerings[room * SLOTS + slot] !== course) continue;
      this.stayers[cell] += this.staying(room, after) - this.staying(room, before);
      this.deficit[cell] += this.lacking(room, after) - this.lacking(room, before);
    }
  }

  /** The change in one cell's cost if a room there gained `students` home takers and `opened` (−1, 0 or 1) sections, teachers aside. */
  roomDelta(room: number, slot: number, course: number, students: number, opened: number): number {
    const cell = slot * this.courseCount + course;
    const was = this.offerings[room * SLOTS + slot] === course ? 1 : 0;
    const before = this.home[room * this.takers.length + cell];
    const stayers = (was + opened) * this.staying(room, before + students) - was * this.staying(room, before);
    const deficit = (was + opened) * this.lacking(room, before + students) - was * this.lacking(room, before);
    const floor = opened * this.min[room];
    return this.costWith(cell, students, stayers, deficit, floor, opened * this.max[room]) - this.priceOf(cell);
  }

  /** The change in one cell's cost if one of its sections went from one room to another. */
  handoverDelta(from: number, to: number, slot: number, course: number): number {
    const cell = slot * this.courseCount + course;
    const lost = this.home[from * this.takers.length + cell];
    const gained = this.home[to * this.takers.length + cell];
    const stayers = this.staying(to, gained) - this.staying(from, lost);
    const deficit = this.lacking(to, gained) - this.lacking(from, lost);
    const floor = this.min[to] - this.min[from];
    return this.costWith(cell, 0, stayers, deficit, floor, this.max[to] - this.max[from]) - this.priceOf(cell);
  }

  /** The change in cost if `students` of one group went from `orders[from]` to `orders[to]`. */
  reorderDelta(from: number, to: number, students: number): number {
    const room = this.roomOf[(from / ORDER_COUNT) | 0];
    let delta = 0;
    for (let slot = 0; slot < SLOTS; slot++) {
      const left = this.taken[from * SLOTS + slot];
      const joined = this.taken[to * SLOTS + slot];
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

  private staying(room: number, home: number): number {
    return Math.min(home, this.max[room]);
  }

  private lacking(room: number, home: number): number {
    return Math.max(0, this.min[room] - home);
  }

  private toggleSection(room: number, slot: number, course: number, sign: number): void {
    const cell = slot * this.courseCount + course;
    const home = this.home[room * this.takers.length + cell];
    this.stayers[cell] += sign * this.staying(room, home);
    this.deficit[cell] += sign * this.lacking(room, home);
    this.floor[cell] += sign * this.min[room];
    this.seats[cell] += sign * this.max[room];
    this.staffing.count(slot, course, sign);
    this.cellCost[cell] = STALE;
  }

  /** movers + min(w, 1) · (deficit − movers)⁺ + (w − 1)⁺ · (Σ min − takers)⁺, after the given changes. */
  private costWith(
    cell: number,
    takers: number,
    stayers: number,
    deficit: number,
    floor: number,
    seats: number,
  ): number {
    const students = this.takers[cell] + takers;
    const movers = students - this.stayers[cell] - stayers;
    return (
      movers +
      this.fillPrice * Math.max(0, this.deficit[cell] + deficit - movers) +
      this.shortPrice * Math.max(0, this.floor[cell] + floor - students) +
      this.seatPenalty * Math.max(0, students - this.seats[cell] - seats)
    );
  }
}
