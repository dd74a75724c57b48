// What the search over patterns branches on, and in which order.
import type { Menu } from "../../core/bounds/menus.js";
import type { Counts } from "../../core/bounds/section-counts.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { ALL_SLOTS, SLOT_COUNT } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot } from "../../instances/problem/strides.js";
import type { Branching } from "../../models/linear/linear-model.js";
import { groupBy, range } from "../../support/arrays.js";
import type { Case, Change } from "../branching/branch-and-bound.js";
import type { Variable } from "../simplex/variable.js";
import type { Master } from "./master.js";

/** A class is settled when this share of it agrees on two courses, so that its room's slots decide nearly all its orders. */
const SETTLED_SHARE = 0.9;
/** A course with fewer takers than this many classes leaves a slot empty. */
const RARE_CLASSES = 2;
/** With no more classes than this, that matters even where they are settled. */
const FEW_CLASSES = 4;

/**
 * The variables are, in this order: the sections of each cell, of each course, and of each cell in each pool of extra
 * rooms, which are variables of the master; then for each admin room whether it teaches a course in a slot, and at all.
 */
export class Choices {
  readonly variables: readonly Variable[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  private readonly courseCount: number;

  constructor(
    private readonly indexed: IndexedInstance,
    private readonly master: Master,
  ) {
    const { slacks, countRows, totalRows, extras, blocks } = master;
    this.courseCount = indexed.courseCount;
    this.variables = [
      ...[...countRows, ...totalRows].map((row) => slacks[row]),
      ...extras.flatMap(({ sections }) => sections),
    ];
    const binaries = range(blocks.length * (SLOT_COUNT + 1) * this.courseCount);
    this.lower = [...this.variables.map(({ lower }) => lower), ...binaries.map(() => 0)];
    this.upper = [...this.variables.map(({ upper }) => upper), ...binaries.map(() => 1)];
  }

  /** Here and in `inRoom`, SLOT_COUNT for the slot stands for all three. */
  inAllRooms(slot: number, course: number): number {
    return slot * this.courseCount + course;
  }

  inPool(pool: number, slot: number, course: number): number {
    return (SLOT_COUNT + 1 + pool * SLOT_COUNT + slot) * this.courseCount + course;
  }

  inRoom(block: number, slot: number, course: number): number {
    return this.variables.length + (block * (SLOT_COUNT + 1) + slot) * this.courseCount + course;
  }

  /**
   * Mixed classes spread their students over any slots, so the cost lies in how many sections each cell has, and most of
   * all in which cells the rare courses leave empty. Settled classes move as blocks, and there the rooms decide, the extra ones first.
   * @param hasFewCounts whether Hall's condition leaves the courses few counts. It then narrows most after a branch on a cell.
   */
  branching(hasFewCounts: boolean): Branching {
    const { rooms, demand, studentCount } = this.indexed;
    const { blocks, extras } = this.master;
    const courses = range(this.courseCount).sort((a, b) => demand[a] - demand[b]);
    const triples = (variableOf: (slot: number, course: number) => number): number[][] =>
      courses.map((k) => ALL_SLOTS.map((slot) => variableOf(slot, k)));
    const totals = courses.map((k) => this.inAllRooms(SLOT_COUNT, k));
    const menus = blocks.flatMap((_, block) => courses.map((k) => this.inRoom(block, SLOT_COUNT, k)));
    const cells = triples((slot, k) => this.inAllRooms(slot, k));
    const inPools = extras.flatMap((_, pool) => triples((slot, k) => this.inPool(pool, slot, k)));
    const inRooms = blocks.flatMap((_, block) => triples((slot, k) => this.inRoom(block, slot, k)));

    const settled = blocks.filter(
      ({ room }) => rooms[room].demand.filter((home) => home >= SETTLED_SHARE * rooms[room].size).length >= 2,
    );
    const rare =
      blocks.length > FEW_CLASSES
        ? 0
        : courses.filter((k) => demand[k] < (RARE_CLASSES * studentCount) / blocks.length).length;
    const cellsFirst = [totals, ...cells, inPools.flat(), menus, inRooms.flat()];
    const roomsFirst = [totals, ...cells.slice(0, rare), inPools.flat(), menus, inRooms.flat(), ...cells.slice(rare)];
    return {
      priorities: 2 * settled.length >= blocks.length && !hasFewCounts ? roomsFirst : cellsFirst,
      slotTriples: [...cells, ...inPools, ...inRooms],
      slotFree: [...totals, ...menus],
    };
  }

  /** A case for each way in which these menus, given by rising bound, count the sections of each course. */
  casesOf(menus: readonly Menu[]): Case[] {
    const courses = range(this.courseCount);
    return [...groupBy(menus, ({ offerings }) => offerings.toSorted().join()).values()].map((alike) => {
      const [{ offerings, bound }] = alike;
      const totals = courses.map((k) =>
        fixed(this.inAllRooms(SLOT_COUNT, k), offerings.filter((course) => course === k).length),
      );
      const inRooms = this.master.blocks.flatMap(({ room }, block) => {
        const uses = courses.map(() => 0);
        for (const menu of alike) for (const slot of ALL_SLOTS) uses[menu.offerings[atSlot(room, slot)]]++;
        return uses.flatMap((used, k) =>
          used === 0 || used === alike.length ? [fixed(this.inRoom(block, SLOT_COUNT, k), Math.sign(used))] : [],
        );
      });
      return { changes: [...totals, ...inRooms], bound };
    });
  }

  caseOf({ sections, bound }: Counts): Case {
    return { changes: Array.from(sections, (count, k) => fixed(this.inAllRooms(SLOT_COUNT, k), count)), bound };
  }

  valuesOf(offerings: Int8Array): Float64Array {
    const values = new Float64Array(this.lower.length);
    const { blocks, extras } = this.master;
    for (const slot of ALL_SLOTS) {
      const count = (room: number, variablesOf: (course: number) => number[]): void => {
        const k = offerings[atSlot(room, slot)];
        if (k !== SHUT)
          for (const variable of [this.inAllRooms(slot, k), this.inAllRooms(SLOT_COUNT, k), ...variablesOf(k)])
            values[variable]++;
      };
      blocks.forEach(({ room }, block) =>
        count(room, (k) => [this.inRoom(block, slot, k), this.inRoom(block, SLOT_COUNT, k)]),
      );
      extras.forEach(({ rooms }, pool) => rooms.forEach((room) => count(room, (k) => [this.inPool(pool, slot, k)])));
    }
    return values;
  }

  /** The sections of a whole solution. */
  layoutOf(values: Float64Array): Int8Array {
    const offerings = new Int8Array(this.indexed.rooms.length * SLOT_COUNT).fill(SHUT);
    for (const slot of ALL_SLOTS)
      for (const k of range(this.courseCount)) {
        this.master.blocks.forEach(
          ({ room }, block) => values[this.inRoom(block, slot, k)] > 0.5 && (offerings[atSlot(room, slot)] = k),
        );
        this.master.extras.forEach(({ rooms }, pool) => {
          const free = rooms.filter((room) => offerings[atSlot(room, slot)] === SHUT);
          for (const room of free.slice(0, Math.round(values[this.inPool(pool, slot, k)])))
            offerings[atSlot(room, slot)] = k;
        });
      }
    return offerings;
  }
}

function fixed(variable: number, value: number): Change {
  return [variable, value, value];
}
