// The bound by slots. Like the bound by course it lets each course take its sections alone, and charges for the rooms and
// the shared teachers that they use. But a section now has a slot, so a course pays for what the others force on its students.
import { Forcing } from "../../core/bounds/forcing.js";
import { stayersOf } from "../../core/cell-cost.js";
import { type IndexedInstance, type IndexedLimit, sectionsAllowed, sharedLimits } from "../../core/indexed-instance.js";
import { roomPools } from "../../core/rooms.js";
import { ALL_SLOTS, SLOT_COUNT } from "../../instances/problem/instance.js";
import { slotAt } from "../../instances/problem/strides.js";
import { roundingLoss } from "../../models/linear/margins.js";
import { sum } from "../../support/arrays.js";
import { CourseSections, type Selection, selectionsOf } from "./course-sections.js";

/** For one course. A school with more has several sections of a course in each slot, and there nothing is forced. */
const MOST_SELECTIONS = 5000;
const NO_ROW = -1;

/** Null where the courses have too many ways to take their rooms. It holds for plans that cost at most `limit`. */
export function slotRelaxation(indexed: IndexedInstance, limit: number): SlotRelaxation | null {
  const pools = roomPools(indexed);
  const mostStayers = indexed.rooms.flatMap((room) =>
    room.demand
      .map((takers) => stayersOf(room, takers))
      .sort((a, b) => b - a)
      .slice(0, SLOT_COUNT),
  );
  const slack = limit - SLOT_COUNT * indexed.studentCount + sum(mostStayers);
  const selections: Selection[][] = [];
  for (const course of indexed.demand.keys()) {
    const own = selectionsOf(indexed, pools, course, slack, MOST_SELECTIONS);
    if (!own) return null;
    selections.push(own);
  }
  return new SlotRelaxation(indexed, pools, selections);
}

export class SlotRelaxation {
  readonly forcing: Forcing;
  readonly courses: readonly CourseSections[];
  /**
   * By row, the sections that it allows. First come the pools, by `atSlot`. Then each shared limit has a row for each
   * slot, and one for all three. Only an admin room's rows must be met exactly, so only their prices may be negative.
   */
  private readonly allowed: readonly number[];
  private readonly isExact: readonly boolean[];
  /** By course, where the rows of its shared limit start. */
  private readonly sharedRow: readonly number[];
  /** By row, how far the sections last chosen pass it. */
  private readonly excess: Float64Array;
  private readonly slotPrices = new Float64Array(SLOT_COUNT);
  private readonly mostCost: number;

  constructor(
    private readonly indexed: IndexedInstance,
    private readonly pools: readonly (readonly number[])[],
    selections: readonly (readonly Selection[])[],
  ) {
    const { rooms, shortfallWeight, studentCount } = indexed;
    this.forcing = new Forcing(indexed);
    this.courses = selections.map((own, course) => new CourseSections(this.forcing, pools, course, own));
    const shared = sharedLimits(indexed);
    const rowsOf = (limit: IndexedLimit): number[] =>
      [...ALL_SLOTS.map(() => limit.teachers), sectionsAllowed(limit)].map((most) =>
        Math.min(most, SLOT_COUNT * rooms.length),
      );
    this.allowed = [...pools.flatMap(({ length }) => ALL_SLOTS.map(() => length)), ...shared.flatMap(rowsOf)];
    this.isExact = pools.flatMap(([room]) => ALL_SLOTS.map(() => rooms[room].admin));
    this.sharedRow = selections.map((_, course) => {
      const at = shared.findIndex(({ courses }) => courses.includes(course));
      return at < 0 ? NO_ROW : SLOT_COUNT * pools.length + (SLOT_COUNT + 1) * at;
    });
    this.excess = new Float64Array(this.allowed.length);
    this.mostCost = SLOT_COUNT * (1 + shortfallWeight) * (studentCount + sum(rooms.map(({ max }) => max)));
  }

  /** The same price in each slot, from one for each pool. */
  pricesFrom(byPool?: Float64Array): Float64Array {
    return Float64Array.from(this.allowed, (_, row) => byPool?.[Math.floor(row / SLOT_COUNT)] ?? 0);
  }

  /** Lagrangian, and so valid at any prices. `choices` gives each course's slot sets, and the forcing must allow all their slots. */
  boundAt(choices: Uint8Array, prices: Float64Array, window: number): number {
    const { allowed, excess, slotPrices, courses } = this;
    let [bound, allPrices] = [0, 0];
    for (let row = 0; row < allowed.length; row++) {
      bound -= prices[row] * allowed[row];
      allPrices += Math.abs(prices[row]);
      excess[row] = -allowed[row];
    }
    for (let k = 0; k < courses.length && bound < Infinity; k++) {
      const shared = this.sharedRow[k];
      for (let slot = 0; slot < SLOT_COUNT; slot++)
        slotPrices[slot] = shared === NO_ROW ? 0 : prices[shared + slot] + prices[shared + SLOT_COUNT];
      courses[k].price(choices[k], prices, slotPrices, window);
      bound += courses[k].least;
      for (const at of courses[k].chosen) {
        excess[at]++;
        if (shared === NO_ROW) continue;
        excess[shared + slotAt(at)]++;
        excess[shared + SLOT_COUNT]++;
      }
    }
    const sections = SLOT_COUNT * this.indexed.rooms.length;
    return (
      bound -
      roundingLoss(
        allowed.length + courses.length + 3 * sections,
        (courses.length + 1) * (this.mostCost + sections * allPrices),
      )
    );
  }

  /** A subgradient step from the prices last tried, long enough to gain `rise` if the bound were linear (Polyak). Null at the best prices. */
  stepFrom(prices: Float64Array, rise: number): Float64Array | null {
    const { excess, isExact } = this;
    let norm = 0;
    for (let row = 0; row < excess.length; row++) {
      if (!isExact[row] && prices[row] === 0) excess[row] = Math.max(0, excess[row]);
      norm += excess[row] ** 2;
    }
    if (norm === 0) return null;
    return prices.map((price, row) => Math.max(isExact[row] ? -Infinity : 0, price + (rise / norm) * excess[row]));
  }
}
