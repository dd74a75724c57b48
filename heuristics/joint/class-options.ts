// The variables and rows of the LP that forms the best classes for given sections. Each combination is a group, whose
// options are a class and an order. The rows are, with the price of each student that they lack:
//
//   by cell, its load: at least Σ min, (w − 1)⁺, and at most Σ max;
//   by cell, its movers: at least Σ min, min(w, 1);
//   by admin room, its class: within its size range;
//   by admin section, its students: at least min, min(w, 1).
//
// Each admin section also has a group of `min` seats. A seat that a home student takes counts among the cell's movers,
// and one that is left to a guest counts in the section's row. So the cell pays for (Σ (min − stayers)⁺ − movers)⁺, as in
// the closed form.
import type { Placement } from "../../core/classes.js";
import { combinationsOf } from "../../core/indexed-instance.js";
import { ORDERS } from "../../core/slotting.js";
import { ALL_SLOTS, SLOT_COUNT } from "../../instances/problem/instance.js";
import { type Group, maskOf } from "../../instances/problem/numbering.js";
import { atSlot } from "../../instances/problem/strides.js";
import type { Random } from "../../support/random.js";
import { Options } from "../orders/options.js";
import { atStay, writeSubsetSums } from "../orders/order-costs.js";
import { RowCosts } from "../orders/row-costs.js";
import type { ClassLayout } from "./class-layout.js";

/** The sums are: eight stays for each class, the routes, two for each section's seats, and a last one that is always 0. */
export class ClassOptions extends Options {
  readonly rows: RowCosts;
  readonly combinations: readonly Group[];
  private readonly orderCount: number;
  private readonly cellCount: number;
  private readonly firstRoute: number;
  private readonly firstSeats: number;
  private readonly firstSectionRow: number;
  /** At `route * 3 + slot`. */
  private readonly cellOf: Int32Array;
  /** At `class * 3 + slot`. */
  private readonly homeCell: Int32Array;
  private readonly masks: Int32Array;
  /** By class, the fixed subjects that its options were worked out for. */
  private readonly pricedFixed: Int32Array;
  private penalty = 0;

  constructor(
    private readonly layout: ClassLayout,
    random: Random,
  ) {
    const { indexed, adminRooms, hasSlots, courseCount } = layout;
    const combinations = combinationsOf(indexed);
    const orders = hasSlots ? ORDERS : ORDERS.slice(0, 1);
    const seats = adminRooms.flatMap((room) => ALL_SLOTS.map(() => indexed.rooms[room].min));
    const firstSeats = 8 * adminRooms.length + orders.length * combinations.length;
    super(
      Int32Array.from([...combinations.map(({ size }) => size), ...seats]),
      [...combinations.map(() => adminRooms.length * orders.length), ...seats.map(() => 2)],
      firstSeats + 2 * seats.length + 1,
      random,
    );
    this.combinations = combinations;
    this.orderCount = orders.length;
    this.cellCount = (hasSlots ? SLOT_COUNT : 1) * courseCount;
    this.firstRoute = 8 * adminRooms.length;
    this.firstSeats = firstSeats;
    this.firstSectionRow = 2 * this.cellCount + adminRooms.length;
    this.rows = new RowCosts(this.firstSectionRow + seats.length, 2 * SLOT_COUNT * indexed.studentCount);
    this.cellOf = new Int32Array(SLOT_COUNT * firstSeats);
    this.cellOf.set(
      combinations.flatMap(({ courses }) =>
        orders.flatMap((order) => order.map((position, slot) => this.cellAt(slot, courses[position]))),
      ),
      SLOT_COUNT * this.firstRoute,
    );
    const seatOptions = this.first[combinations.length];
    this.groupOf.forEach((g, i) => {
      const own = this.firstRoute + g * orders.length + (i % orders.length);
      this.route[i] = i < seatOptions ? own : firstSeats + i - seatOptions;
      this.stay[i] = this.sumCount - 1;
      this.moves[i] = -this.noise[i];
    });
    this.homeCell = new Int32Array(seats.length);
    this.masks = Int32Array.from(combinations, ({ courses }) => maskOf(courses));
    this.pricedFixed = new Int32Array(adminRooms.length);
  }

  /** For a student without a seat, outside a class's size range, or in a class that must fix another course. */
  setPenalty(penalty: number): void {
    this.penalty = penalty;
    this.pricedFixed.fill(-1);
  }

  /** Takes the layout as it stands. */
  update(): void {
    const { layout, rows, cellCount, homeCell, penalty } = this;
    const { rooms } = layout.indexed;
    const { unfilled, short } = layout.prices;
    const { floor, seats } = layout.hasSlots ? layout.cells : layout.merged;
    for (let cell = 0; cell < cellCount; cell++) {
      rows.setLeast(cell, floor[cell], short);
      rows.setMost(cell, seats[cell], penalty);
      rows.setLeast(cellCount + cell, floor[cell], unfilled);
    }
    layout.adminRooms.forEach((room, a) => {
      let isCurrent = this.pricedFixed[a] === layout.fixed[room];
      for (let slot = 0; slot < SLOT_COUNT; slot++) {
        const cell = this.cellAt(slot, layout.courseAt(room, slot));
        isCurrent &&= homeCell[atSlot(a, slot)] === cell;
        homeCell[atSlot(a, slot)] = cell;
      }
      if (isCurrent) return;
      const { min, max } = layout.ranges[room];
      this.priceClass(a, (this.pricedFixed[a] = layout.fixed[room]));
      // An empty class fixes nothing.
      rows.setLeast(2 * cellCount + a, Math.min(max, Math.max(min, layout.fixed[room] === 0 ? 0 : 1)), penalty);
      rows.setMost(2 * cellCount + a, max, penalty);
      for (const slot of ALL_SLOTS) rows.setLeast(this.firstSectionRow + atSlot(a, slot), rooms[room].min, unfilled);
    });
  }

  placementOf(option: number, students: number): Placement {
    const combination = this.groupOf[option];
    const room = this.layout.adminRooms[Math.floor((option - this.first[combination]) / this.orderCount)];
    return { combination, room, order: option % this.orderCount, students };
  }

  sumRows(byRow: Float64Array, sums: Float64Array): void {
    const { cellOf, homeCell, cellCount: cells, firstSeats, firstSectionRow } = this;
    for (let route = this.firstRoute, at = SLOT_COUNT * route; route < firstSeats; route++) {
      let total = 0;
      for (const end = at + SLOT_COUNT; at < end; at++) total += byRow[cellOf[at]] + byRow[cells + cellOf[at]];
      sums[route] = total;
    }
    for (let section = 0; section < homeCell.length; section++) {
      sums[firstSeats + 2 * section] = byRow[cells + homeCell[section]];
      sums[firstSeats + 2 * section + 1] = byRow[firstSectionRow + section];
    }
    for (let a = 0, at = firstSeats; a < this.pricedFixed.length; a++, at += 2 * SLOT_COUNT)
      writeSubsetSums(
        sums,
        atStay(a, 0),
        byRow[2 * cells + a],
        sums[at + 1] - sums[at],
        sums[at + 3] - sums[at + 2],
        sums[at + 5] - sums[at + 4],
      );
  }

  addTo(byRow: Float64Array, option: number, students: number): void {
    const { cellOf, homeCell, cellCount: cells, firstSectionRow } = this;
    const route = this.route[option];
    if (route >= this.firstSeats) {
      const section = (route - this.firstSeats) >> 1;
      byRow[(route - this.firstSeats) % 2 === 0 ? cells + homeCell[section] : firstSectionRow + section] += students;
      return;
    }
    const a = this.stay[option] >> 3;
    byRow[2 * cells + a] += students;
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      byRow[cellOf[atSlot(route, slot)]] += students;
      byRow[cells + cellOf[atSlot(route, slot)]] += students;
      if (((this.stay[option] >> slot) & 1) === 0) continue;
      byRow[cells + homeCell[atSlot(a, slot)]] -= students;
      byRow[firstSectionRow + atSlot(a, slot)] += students;
    }
  }

  lowestOf(sums: Float64Array, byGroup: Float64Array): void {
    const { orderCount, combinations } = this;
    let lowestStay = Infinity;
    for (let stay = 0; stay < this.firstRoute; stay++) if (sums[stay] < lowestStay) lowestStay = sums[stay];
    for (let g = 0, route = this.firstRoute; g < combinations.length; g++) {
      let lowest = Infinity;
      for (const end = route + orderCount; route < end; route++) if (sums[route] < lowest) lowest = sums[route];
      byGroup[g] = lowest + lowestStay;
    }
    for (let g = combinations.length, at = this.firstSeats; g < this.groupCount; g++, at += 2)
      byGroup[g] = Math.min(sums[at], sums[at + 1]);
  }

  private cellAt(slot: number, course: number): number {
    return this.layout.hasSlots ? slot * this.layout.courseCount + course : course;
  }

  private priceClass(a: number, fixed: number): void {
    const { cellOf, homeCell, orderCount, route, stay, moves, noise } = this;
    for (let g = 0; g < this.masks.length; g++) {
      const intrusion = (fixed & ~this.masks[g]) === 0 ? 0 : this.penalty;
      for (let i = this.first[g] + a * orderCount, end = i + orderCount; i < end; i++) {
        const at = route[i] * SLOT_COUNT;
        stay[i] = 8 * a;
        moves[i] = SLOT_COUNT + intrusion - noise[i];
        for (let slot = 0; slot < SLOT_COUNT; slot++) {
          const cell = homeCell[atSlot(a, slot)];
          if (cellOf[at] !== cell && cellOf[at + 1] !== cell && cellOf[at + 2] !== cell) continue;
          stay[i] += 1 << slot;
          moves[i]--;
        }
      }
    }
  }
}
