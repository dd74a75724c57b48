import { CellSums, isNeedy } from "../../core/cell-cost.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { ORDERS } from "../../core/slotting.js";
import { Staffing } from "../../core/staffing.js";
import { LoadCosts } from "../../heuristics/orders/load-costs.js";
import { OrderCosts } from "../../heuristics/orders/order-costs.js";
import { OrderLp } from "../../heuristics/orders/order-lp.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { range } from "../../support/arrays.js";
import type { Random } from "../../support/random.js";

/** Seats are a hard rule here, so their price only needs to be high enough for one missing seat to settle it. */
const SEAT_PENALTY = 1e4;
/** For a room that no teachers are left for: above any limit, and yet finite, so that a NaN stands out. */
const UNPLACEABLE = 1e15;

/** A menu with some of its sections placed in slots, and a bound on every plan that places the rest. */
export class PartialLayout {
  /** The placed sections. */
  readonly offerings: Int8Array;
  readonly lp: OrderLp;
  private menu: Int8Array;
  private readonly costs: OrderCosts;
  private readonly loads: LoadCosts;
  private readonly staffing: Staffing;
  /** Over the placed sections. */
  private readonly sums: CellSums;
  // By course: the Σ max of unplaced sections, their number, and the shortfall that the menu has in any slots.
  private readonly looseSeats: Int32Array;
  private readonly looseSections: Int32Array;
  private readonly certainShortfall: Int32Array;
  private readonly price: Float64Array;
  private readonly rebate: Float64Array;
  private readonly noPrices: Float64Array;

  constructor(
    private readonly indexed: IndexedInstance,
    random: Random,
  ) {
    const cells = SLOT_COUNT * indexed.courseCount;
    this.offerings = new Int8Array(indexed.rooms.length * SLOT_COUNT).fill(SHUT);
    this.menu = this.offerings;
    this.costs = new OrderCosts(indexed, random);
    this.loads = new LoadCosts(indexed);
    this.lp = new OrderLp(this.costs, this.loads);
    this.staffing = new Staffing(indexed);
    this.sums = new CellSums(cells);
    [this.looseSeats, this.looseSections, this.certainShortfall] = range(3).map(() => new Int32Array(cells));
    [this.price, this.rebate, this.noPrices] = [cells, cells, 2 * cells].map((length) => new Float64Array(length));
  }

  /** Starts on a menu, with nothing placed. */
  begin(menu: Int8Array): void {
    const { rooms, demand } = this.indexed;
    this.menu = menu;
    this.looseSeats.fill(0);
    this.looseSections.fill(0);
    demand.forEach((students, k) => (this.certainShortfall[k] = -students));
    menu.forEach((k, at) => {
      if (k === SHUT) return;
      const { min, max } = rooms[Math.floor(at / SLOT_COUNT)];
      this.looseSeats[k] += max;
      this.looseSections[k]++;
      this.certainShortfall[k] += min;
    });
    rooms.forEach((_, room) => this.costs.relaxRoom(menu, room));
  }

  hasTeacher(slot: number, course: number): boolean {
    return this.staffing.allows(slot, course);
  }

  place(room: number, slot: number, course: number): void {
    this.offerings[room * SLOT_COUNT + slot] = course;
    this.count(room, slot, course, 1);
  }

  remove(room: number, slot: number): void {
    this.count(room, slot, this.offerings[room * SLOT_COUNT + slot], -1);
    this.offerings[room * SLOT_COUNT + slot] = SHUT;
  }

  /** Call once an admin room has been wholly placed or wholly removed. */
  refreshRoom(room: number): void {
    if (this.offerings[room * SLOT_COUNT] === SHUT) this.costs.relaxRoom(this.menu, room);
    else this.costs.updateRoom(this.offerings, room);
  }

  /**
   * True only if every plan that extends this layout costs more than `limit`. The LP merely suggests prices;
   * `certify` alone decides, so neither a fault in the simplex nor its approximation can forge a proof. It starts from `start`.
   */
  exceeds(limit: number, start: Float64Array): boolean {
    const target = limit - this.setLoads();
    const isAbove = this.lp.solve(start, target + 0.01) > target;
    return (isAbove && this.certify() > target) || this.certify(true) > target;
  }

  /** Writes the LP's best orders for a wholly placed layout, and returns the bound that its prices certify. */
  bestOrders(orders: Int32Array): number {
    this.setLoads();
    this.lp.solve(this.noPrices, Infinity);
    this.lp.roundInto(orders);
    return this.certify();
  }

  /** A course that is short in any case, and not wholly placed, pays that shortfall outright and no other. */
  private paysOutright(course: number): boolean {
    return this.looseSections[course] > 0 && this.certainShortfall[course] > 0;
  }

  /** An unplaced section might give its seats to any slot that has a teacher left. */
  private mostSeats(slot: number, course: number): number {
    return (
      this.sums.seats[slot * this.indexed.courseCount + course] +
      (this.hasTeacher(slot, course) ? this.looseSeats[course] : 0)
    );
  }

  /** Returns the cost that is paid outright. */
  private setLoads(): number {
    const { courseCount, shortfallWeight } = this.indexed;
    const { loads } = this;
    let outright = 0;
    loads.setCells(this.sums);
    for (let k = 0; k < courseCount; k++) {
      const paid = this.paysOutright(k);
      if (paid) outright += shortfallWeight * this.certainShortfall[k];
      for (let slot = 0, c = k; slot < SLOT_COUNT; slot++, c += courseCount) {
        loads.setMost(c, this.mostSeats(slot, k), SEAT_PENALTY);
        if (!paid) continue;
        loads.setLeast(c, 0, shortfallWeight);
        loads.setLeast(loads.cellCount + c, 0, 0);
      }
    }
    return outright;
  }

  /**
   * A Lagrangian bound, valid at any prices. In every plan a cell's load is at most its seats, and its shortfall is
   * at least both  floor − load  and  needy − (load − home students in sections that are not needy).
   * A positive price multiplies the first rule, a negative one the second, and the rebate the last; those two
   * together are at most w in size. A rebate is at most 1, so leaving one's own section to earn it never pays, and each
   * student may then be charged for the cheapest order alone. `thorough` makes the students of an unplaced room agree
   * on its slots.
   */
  private certify(thorough = false): number {
    const { courseCount, shortfallWeight, rooms } = this.indexed;
    const { price, rebate } = this;
    let bound = 0;
    for (let c = 0; c < price.length; c++) {
      const course = c % courseCount;
      const weight = this.paysOutright(course) ? 0 : shortfallWeight;
      rebate[c] = Math.max(0, Math.min(-this.lp.price[price.length + c], weight, 1));
      const onLoad = Math.max(this.lp.price[c], rebate[c] - weight);
      price[c] = onLoad - rebate[c];
      bound += rebate[c] * this.sums.needy[c];
      bound -= onLoad * (onLoad > 0 ? this.mostSeats((c - course) / courseCount, course) : this.sums.floor[c]);
    }
    for (let room = 0; room < rooms.length; room++) {
      if (rooms[room].size === 0) continue;
      const a = this.homeCell(room, 0);
      const b = this.homeCell(room, 1);
      const c = this.homeCell(room, 2);
      if (a >= 0) bound += this.roomValue(room, a, b, c, true);
      else if (!thorough || !rooms[room].admin) bound += this.roomValue(room, -1, -1, -1, false);
      else {
        let least = Infinity;
        for (const order of ORDERS) {
          const x = this.menu[room * SLOT_COUNT + order[0]];
          const y = this.menu[room * SLOT_COUNT + order[1]];
          const z = this.menu[room * SLOT_COUNT + order[2]];
          if (!this.hasTeacher(0, x) || !this.hasTeacher(1, y) || !this.hasTeacher(2, z)) continue;
          least = Math.min(least, this.roomValue(room, x, courseCount + y, 2 * courseCount + z, false));
        }
        bound += Math.min(least, UNPLACEABLE);
      }
    }
    if (!Number.isFinite(bound)) throw new Error(`the Lagrangian bound of a layout is ${bound}`);
    return bound;
  }

  /** What a room's students pay with its sections in these cells or, for −1, each in the slot that suits them. */
  private roomValue(room: number, a: number, b: number, c: number, isPlaced: boolean): number {
    const { price, costs } = this;
    const { cellOf, firstGroup, route } = costs;
    const savedA = isPlaced ? this.saving(room, a) : 1;
    const savedB = isPlaced ? this.saving(room, b) : 1;
    const savedC = isPlaced ? this.saving(room, c) : 1;
    let value = 0;
    for (let g = firstGroup[room]; g < firstGroup[room + 1]; g++) {
      const away = a < 0 ? Math.round(costs.moves[g * 6]) : SLOT_COUNT;
      let least = Infinity;
      for (let at = route[g * 6] * 3, end = at + 18; at < end; at += 3) {
        let cost = price[cellOf[at]] + price[cellOf[at + 1]] + price[cellOf[at + 2]];
        if (cellOf[at] === a) cost -= savedA;
        if (cellOf[at + 1] === b) cost -= savedB;
        if (cellOf[at + 2] === c) cost -= savedC;
        if (cost < least) least = cost;
      }
      value += costs.size[g] * (away + least);
    }
    return value;
  }

  private homeCell(room: number, slot: number): number {
    const course = this.offerings[room * SLOT_COUNT + slot];
    return course === SHUT ? -1 : slot * this.indexed.courseCount + course;
  }

  /** A move, less the rebate that a student forgoes by staying in a section that is not needy. */
  private saving(room: number, cell: number): number {
    return cell < 0 || isNeedy(this.indexed.rooms[room], cell % this.indexed.courseCount) ? 1 : 1 - this.rebate[cell];
  }

  private count(room: number, slot: number, course: number, sign: number): void {
    const own = this.indexed.rooms[room];
    this.staffing.count(slot, course, sign);
    this.sums.count(slot * this.indexed.courseCount + course, own, own.demand[course], sign);
    this.looseSeats[course] -= sign * own.max;
    this.looseSections[course] -= sign;
  }
}
