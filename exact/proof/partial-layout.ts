import { CellSums, isNeedy } from "../../core/cell-cost.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { ORDER_COUNT, ORDERS } from "../../core/slotting.js";
import { Staffing } from "../../core/staffing.js";
import { LoadCosts } from "../../heuristics/orders/load-costs.js";
import { OrderCosts } from "../../heuristics/orders/order-costs.js";
import { OrderLp } from "../../heuristics/orders/order-lp.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot, roomAt, atOrder } from "../../instances/problem/strides.js";
import { range } from "../../support/arrays.js";
import type { Random } from "../../support/random.js";

/** Seats are a hard rule here, so their price only needs to be high enough for one missing seat to settle it. */
const SEAT_PENALTY = 1e4;
/** For a room that no teachers are left for: above any limit, and yet finite, so that a NaN stands out. */
const UNPLACEABLE = 1e15;
const NO_CELL = -1;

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
      const { min, max } = rooms[roomAt(at)];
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
    this.offerings[atSlot(room, slot)] = course;
    this.count(room, slot, course, 1);
  }

  remove(room: number, slot: number): void {
    this.count(room, slot, this.offerings[atSlot(room, slot)], -1);
    this.offerings[atSlot(room, slot)] = SHUT;
  }

  /** Call once an admin room has been wholly placed or wholly removed. */
  refreshRoom(room: number): void {
    if (this.offerings[atSlot(room, 0)] === SHUT) this.costs.relaxRoom(this.menu, room);
    else this.costs.updateRoom(this.offerings, room);
  }

  /**
   * True only if every plan that extends this layout costs more than `limit`. The LP merely suggests prices;
   * `lagrangianBound` alone decides, so neither a fault in the simplex nor its approximation can forge a proof. It starts from `start`.
   */
  exceeds(limit: number, start: Float64Array): boolean {
    const target = limit - this.setLoads();
    const isAbove = this.lp.solve(start, target + 0.01) > target;
    return (isAbove && this.lagrangianBound() > target) || this.lagrangianBound(true) > target;
  }

  /** Writes the LP's best orders for a wholly placed layout, and returns the bound that its prices prove. */
  bestOrders(orders: Int32Array): number {
    this.setLoads();
    this.lp.solve(this.noPrices, Infinity);
    this.lp.roundInto(orders);
    return this.lagrangianBound();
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
   * A lower bound on every plan that extends this layout, valid at any prices. It is Lagrangian: each cell's rules are
   * priced in place of being enforced, and then each room's students choose their orders alone.
   *
   * @param thorough makes the students of an unplaced room agree on its slots, which takes six times as long.
   */
  private lagrangianBound(thorough = false): number {
    const { rooms } = this.indexed;
    let bound = this.priceCells();
    for (let room = 0; room < rooms.length; room++) {
      if (rooms[room].size === 0) continue;
      if (this.offerings[atSlot(room, 0)] !== SHUT) bound += this.placedRoomCost(room);
      else if (thorough && rooms[room].admin) bound += this.cheapestPlacing(room);
      else bound += this.studentsCost(room, NO_CELL, NO_CELL, NO_CELL, false);
    }
    if (!Number.isFinite(bound)) throw new Error(`the Lagrangian bound of a layout is ${bound}`);
    return bound;
  }

  /**
   * Takes `price` and `rebate` from the LP, within the ranges in which they are valid, and returns the bound's constant part.
   * Every plan keeps three rules in each cell:
   *
   * 1. load ≤ seats, which a positive `onLoad` multiplies;
   * 2. shortfall ≥ floor − load, which a negative one multiplies;
   * 3. shortfall ≥ needy − (load − home students in sections that are not needy), which the rebate multiplies.
   *
   * A seat of shortfall costs the weight, so the last two multipliers add up to no more. A rebate is at most 1, so that it
   * never pays a student to leave a home section in order to earn it.
   */
  private priceCells(): number {
    const { courseCount, shortfallWeight } = this.indexed;
    const { price, rebate } = this;
    let constant = 0;
    for (let cell = 0; cell < price.length; cell++) {
      const course = cell % courseCount;
      const slot = (cell - course) / courseCount;
      const weight = this.paysOutright(course) ? 0 : shortfallWeight;
      rebate[cell] = Math.max(0, Math.min(-this.lp.price[price.length + cell], weight, 1));
      const onLoad = Math.max(this.lp.price[cell], rebate[cell] - weight);
      price[cell] = onLoad - rebate[cell];
      constant += rebate[cell] * this.sums.needy[cell];
      constant -= onLoad * (onLoad > 0 ? this.mostSeats(slot, course) : this.sums.floor[cell]);
    }
    return constant;
  }

  private placedRoomCost(room: number): number {
    return this.studentsCost(room, this.homeCell(room, 0), this.homeCell(room, 1), this.homeCell(room, 2), true);
  }

  /** Over the ways to put an unplaced room's three courses in slots that still have teachers for them. */
  private cheapestPlacing(room: number): number {
    const { courseCount } = this.indexed;
    let least = UNPLACEABLE;
    for (const order of ORDERS) {
      const first = this.menu[atSlot(room, order[0])];
      const second = this.menu[atSlot(room, order[1])];
      const third = this.menu[atSlot(room, order[2])];
      if (!this.hasTeacher(0, first) || !this.hasTeacher(1, second) || !this.hasTeacher(2, third)) continue;
      least = Math.min(least, this.studentsCost(room, first, courseCount + second, 2 * courseCount + third, false));
    }
    return least;
  }

  /**
   * What a room's students pay, each group in its cheapest order, if its sections lie in these three cells. With NO_CELL,
   * each group is taken to find the room's courses in the slots that suit it.
   */
  private studentsCost(room: number, first: number, second: number, third: number, isPlaced: boolean): number {
    const { price, costs } = this;
    const { cellOf, firstGroup, route } = costs;
    const savedInFirst = isPlaced ? this.saving(room, first) : 1;
    const savedInSecond = isPlaced ? this.saving(room, second) : 1;
    const savedInThird = isPlaced ? this.saving(room, third) : 1;
    let total = 0;
    for (let group = firstGroup[room]; group < firstGroup[room + 1]; group++) {
      const moves = first === NO_CELL ? Math.round(costs.moves[atOrder(group, 0)]) : SLOT_COUNT;
      const firstRoute = route[atOrder(group, 0)];
      let least = Infinity;
      for (let order = 0; order < ORDER_COUNT; order++) {
        const at = atSlot(firstRoute + order, 0);
        let cost = price[cellOf[at]] + price[cellOf[at + 1]] + price[cellOf[at + 2]];
        if (cellOf[at] === first) cost -= savedInFirst;
        if (cellOf[at + 1] === second) cost -= savedInSecond;
        if (cellOf[at + 2] === third) cost -= savedInThird;
        if (cost < least) least = cost;
      }
      total += costs.size[group] * (moves + least);
    }
    return total;
  }

  private homeCell(room: number, slot: number): number {
    const course = this.offerings[atSlot(room, slot)];
    return course === SHUT ? NO_CELL : slot * this.indexed.courseCount + course;
  }

  /** A move, less the rebate that a student forgoes by staying in a section that is not needy. */
  private saving(room: number, cell: number): number {
    return cell === NO_CELL || isNeedy(this.indexed.rooms[room], cell % this.indexed.courseCount)
      ? 1
      : 1 - this.rebate[cell];
  }

  private count(room: number, slot: number, course: number, sign: number): void {
    const own = this.indexed.rooms[room];
    this.staffing.count(slot, course, sign);
    this.sums.count(slot * this.indexed.courseCount + course, own, own.demand[course], sign);
    this.looseSeats[course] -= sign * own.max;
    this.looseSections[course] -= sign;
  }
}
