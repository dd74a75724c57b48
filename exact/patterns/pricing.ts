// The cheapest pattern of each admin room at given prices of the master's rows. A proof's bound is a sum of these.
import { isNeedy } from "../../core/cell-cost.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { IndexedRoom } from "../../core/rooms.js";
import { ORDER_COUNT, ORDERS } from "../../core/slotting.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { atLesson, atSlot, LESSON_COUNT, lessonOf } from "../../instances/problem/strides.js";
import { Variable } from "../simplex/variable.js";
import { type Master, NO_ROW } from "./master.js";

const LESSONS = Uint8Array.from(ORDERS.flatMap((order) => order.map((position, slot) => lessonOf(slot, position))));

/** Which of its nine possible lessons a group takes in a slot, under an order. */
const lessonIn = (order: number, slot: number): number => LESSONS[atSlot(order, slot)];

/** A line-up is a room's courses in slot order, here as the digits of a number in base `courseCount`. */
export function courseIn(lineUp: number, slot: number, courseCount: number): number {
  return (
    (slot === 0 ? (lineUp / (courseCount * courseCount)) | 0 : slot === 1 ? (lineUp / courseCount) | 0 : lineUp) %
    courseCount
  );
}

export class Pattern extends Variable {
  constructor(
    readonly block: number,
    readonly lineUp: number,
    ...variable: ConstructorParameters<typeof Variable>
  ) {
    super(...variable);
    this.upper = Infinity;
  }
}

export class Pricing {
  private readonly courseCount: number;
  /** By `atLesson`, the cell of that lesson. */
  private readonly cellOf: Uint8Array;
  private readonly sizes: Int32Array;
  /** By cell: the price of a student there and, in the room being priced, what a stayer saves and a section costs. */
  private readonly load: Float64Array;
  private readonly saving: Float64Array;
  private readonly section: Float64Array;
  /** What the room's groups gain from one, two and three of its sections, beyond what fewer of them give. */
  private readonly single: Float64Array;
  private readonly double: Float64Array;
  private readonly triple: Float64Array;
  private readonly routes = new Float64Array(ORDER_COUNT);
  private readonly withOne = new Float64Array(LESSON_COUNT);
  private readonly loads: Int32Array;
  private prices: Float64Array = new Float64Array(0);

  constructor(
    private readonly indexed: IndexedInstance,
    private readonly master: Master,
  ) {
    const count = (this.courseCount = indexed.courseCount);
    const cells = SLOT_COUNT * count;
    this.cellOf = Uint8Array.from(
      indexed.groups.flatMap(({ courses }) => [0, 1, 2].flatMap((slot) => courses.map((k) => slot * count + k))),
    );
    this.sizes = Int32Array.from(indexed.groups, ({ size }) => size);
    [this.load, this.saving, this.section, this.single] = [0, 1, 2, 3].map(() => new Float64Array(cells));
    this.double = new Float64Array(cells * cells);
    this.triple = new Float64Array(count ** SLOT_COUNT);
    this.loads = new Int32Array(cells);
  }

  /** A cell that may have no section takes no student, so the bound holds at any price for it. */
  setPrices(prices: Float64Array, closedPrice: number): void {
    const { slacks, countRows, seatRows, floorRows, claimRows } = this.master;
    this.prices = prices;
    for (let c = 0; c < this.load.length; c++)
      this.load[c] =
        slacks[countRows[c]].upper === 0
          ? closedPrice
          : 1 + prices[seatRows[c]] - prices[floorRows[c]] - prices[claimRows[c]];
  }

  /**
   * Writes the cost of each of these line-ups with its best orders, the room's own row of the master left out. A group's
   * cost depends only on which of its nine lessons the line-up has, so it is split into what one, two and three of them
   * save. Those sums are gathered once, and each line-up then takes seven of them.
   */
  priceLineUps(block: number, lineUps: ArrayLike<number>, costs: Float64Array): void {
    const { courseCount: count, cellOf, load, saving, single, double, triple, routes, withOne } = this;
    const cells = SLOT_COUNT * count;
    const { groups } = this.enterRoom(block);
    single.set(this.section);
    double.fill(0);
    triple.fill(0);
    let base = 0;
    for (let i = 0; i < groups.length; i++) {
      const at = atLesson(groups[i], 0);
      const size = this.sizes[groups[i]];
      let none = Infinity;
      for (let o = 0; o < ORDER_COUNT; o++) {
        const cost =
          load[cellOf[at + lessonIn(o, 0)]] + load[cellOf[at + lessonIn(o, 1)]] + load[cellOf[at + lessonIn(o, 2)]];
        routes[o] = cost;
        if (cost < none) none = cost;
      }
      base += size * none;
      for (let lesson = 0; lesson < LESSON_COUNT; lesson++) withOne[lesson] = 0;
      for (let o = 0; o < ORDER_COUNT; o++) {
        const extra = (routes[o] -= none);
        for (let slot = 0; slot < SLOT_COUNT; slot++) {
          const lesson = lessonIn(o, slot);
          const cost = extra - saving[cellOf[at + lesson]];
          if (cost < withOne[lesson]) withOne[lesson] = cost;
        }
      }
      for (let lesson = 0; lesson < LESSON_COUNT; lesson++) single[cellOf[at + lesson]] += size * withOne[lesson];
      for (let o = 0; o < ORDER_COUNT; o++) {
        const a = cellOf[at + lessonIn(o, 0)];
        const b = cellOf[at + lessonIn(o, 1)];
        const c = cellOf[at + lessonIn(o, 2)];
        const withA = withOne[lessonIn(o, 0)];
        const withB = withOne[lessonIn(o, 1)];
        const withC = withOne[lessonIn(o, 2)];
        const withAB = least(withA, withB, routes[o] - saving[a] - saving[b]);
        const withAC = least(withA, withC, routes[o] - saving[a] - saving[c]);
        const withBC = least(withB, withC, routes[o] - saving[b] - saving[c]);
        const all = routes[o] - saving[a] - saving[b] - saving[c];
        const withAll = least(withAB, withAC, withBC < all ? withBC : all);
        double[a * cells + b] += size * (withAB - withA - withB);
        double[a * cells + c] += size * (withAC - withA - withC);
        double[b * cells + c] += size * (withBC - withB - withC);
        triple[(a * count + b - count) * count + c - 2 * count] +=
          size * (withAll - withAB - withAC - withBC + withA + withB + withC);
      }
    }
    for (let i = 0; i < lineUps.length; i++) {
      const lineUp = lineUps[i];
      const a = courseIn(lineUp, 0, count);
      const b = courseIn(lineUp, 1, count) + count;
      const c = courseIn(lineUp, 2, count) + 2 * count;
      costs[i] =
        base +
        single[a] +
        single[b] +
        single[c] +
        double[a * cells + b] +
        double[a * cells + c] +
        double[b * cells + c] +
        triple[lineUp];
    }
  }

  /** The line-up with its best orders, as a variable of the master. */
  patternOf(block: number, lineUp: number): Pattern {
    const { courseCount: count, cellOf, load, saving, loads, master } = this;
    const room = this.enterRoom(block);
    const taught = [
      courseIn(lineUp, 0, count),
      courseIn(lineUp, 1, count) + count,
      courseIn(lineUp, 2, count) + 2 * count,
    ];
    loads.fill(0);
    for (const g of room.groups) {
      let best = 0;
      // Starting at another order for each group spreads the students who have no reason to prefer one.
      for (let i = 0, lowest = Infinity; i < ORDER_COUNT; i++) {
        const o = (g + lineUp + i) % ORDER_COUNT;
        let cost = 0;
        for (let slot = 0; slot < SLOT_COUNT; slot++) {
          const c = cellOf[atLesson(g, lessonIn(o, slot))];
          cost += c === taught[slot] ? load[c] - saving[c] : load[c];
        }
        if (cost < lowest - 1e-9) [best, lowest] = [o, cost];
      }
      for (let slot = 0; slot < SLOT_COUNT; slot++) loads[cellOf[atLesson(g, lessonIn(best, slot))]] += this.sizes[g];
    }

    const { row: own, crowdRows, deficitRows } = master.blocks[block];
    const [rows, coefficients] = [[own], [1]];
    const add = (to: number, coefficient: number): void => {
      if (coefficient === 0 || to === NO_ROW) return;
      rows.push(to);
      coefficients.push(coefficient);
    };
    let moves = SLOT_COUNT * room.size;
    for (let c = 0; c < loads.length; c++) {
      const open = c === taught[(c / count) | 0] ? 1 : 0;
      if (open + loads[c] === 0) continue;
      moves -= open * loads[c];
      for (const row of master.sectionRows[c]) add(row, open);
      add(master.seatRows[c], loads[c] - open * room.max);
      add(master.floorRows[c], open * room.min - loads[c]);
      add(master.claimRows[c], open * (isNeedy(room, c % count) ? room.min : loads[c]) - loads[c]);
      add(deficitRows[c], open * (room.min - loads[c]));
      add(crowdRows[c], open * (loads[c] - room.max));
    }
    return new Pattern(block, lineUp, rows, coefficients, moves, Math.max(1, room.size));
  }

  private enterRoom(block: number): IndexedRoom {
    const { prices, master, courseCount } = this;
    const { crowdRows, deficitRows } = master.blocks[block];
    const room = this.indexed.rooms[master.blocks[block].room];
    for (let c = 0; c < crowdRows.length; c++) {
      const claim = prices[master.claimRows[c]];
      const crowd = crowdRows[c] === NO_ROW ? 0 : prices[crowdRows[c]];
      const deficit = deficitRows[c] === NO_ROW ? 0 : prices[deficitRows[c]];
      const needy = isNeedy(room, c % courseCount);
      let counted = 0;
      for (let i = 0; i < master.sectionRows[c].length; i++) counted += prices[master.sectionRows[c][i]];
      // `priceLineUps` needs a saving of at least 0. Raising one can only lower the bound.
      this.saving[c] = Math.max(0, 1 + deficit - crowd - (needy ? 0 : claim));
      this.section[c] =
        counted -
        (prices[master.seatRows[c]] + crowd) * room.max +
        (prices[master.floorRows[c]] + (needy ? claim : deficit)) * room.min;
    }
    return room;
  }
}

function least(a: number, b: number, c: number): number {
  return a < b ? (a < c ? a : c) : b < c ? b : c;
}
