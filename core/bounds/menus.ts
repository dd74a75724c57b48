// The slot-free relaxation. A menu says which courses each room teaches, but not when. The cost of each course's merged
// cell is a lower bound on every plan with that menu, and usually only a handful of menus lie below a good plan's cost.
import { SLOT_COUNT, TOLERANCE } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot } from "../../instances/problem/strides.js";
import { range, sum } from "../../support/arrays.js";
import { CellSums, SeatPrices, stayersOf } from "../cell-cost.js";
import { type IndexedInstance, type IndexedLimit, sectionsAllowed, sharedLimits } from "../indexed-instance.js";
import { courseSetsOf, extraPools, type IndexedRoom, mayChange } from "../rooms.js";

export interface Menu {
  readonly bound: number;
  /** The sections, laid out like a slotting's offerings but in arbitrary slots. */
  readonly offerings: Int8Array;
}

export interface MenuList {
  /** By rising bound. */
  readonly menus: readonly Menu[];
  /** Every menu with a bound below this is listed; −∞ if the search ran out of nodes. */
  readonly completeBelow: number;
  readonly nodes: number;
}

interface CourseSet {
  readonly courses: readonly number[];
  /** Lessons of the room's students that it does not teach. */
  readonly away: number;
}

/** Cheapest first. */
function pricedSetsOf(room: IndexedRoom): CourseSet[] {
  return courseSetsOf(room)
    .map((courses) => ({
      courses,
      away: SLOT_COUNT * room.size - sum(courses.map((k) => stayersOf(room, room.demand[k]))),
    }))
    .sort((a, b) => a.away - b.away);
}

/** Lists the menus whose bound is below `cutOff`; if there are more than `most`, the lowest of them. */
export function lowestMenus(indexed: IndexedInstance, cutOff: number, most: number, nodeLimit: number): MenuList {
  if (indexed.rooms.some(({ admin, teachable }) => admin && teachable.length === 0))
    return { menus: [], completeBelow: cutOff, nodes: 0 };
  return new MenuSearch(indexed, cutOff, most, nodeLimit).run();
}

/** Depth first: a course set for each admin room, then a count of each course for each pool of extra rooms. */
class MenuSearch {
  private readonly admin: { room: number; sets: CourseSet[] }[];
  private readonly pools: number[][];
  /** By depth (admin rooms, then pools): what the rooms from there on cost at least, and the sections they can hold. */
  private readonly awayAhead: number[] = [];
  private readonly sectionsAhead: number[] = [];
  private readonly offerings: Int8Array;
  // By course, over the sections chosen so far:
  private readonly sums: CellSums;
  /** With those that it still needs. */
  private readonly leastSections: Int32Array;
  private readonly shared: readonly IndexedLimit[];
  private readonly smallestMin: number;
  private readonly prices: SeatPrices;
  private menus: Menu[] = [];
  private nodes = 0;

  constructor(
    private readonly indexed: IndexedInstance,
    private cutOff: number,
    private readonly most: number,
    private readonly nodeLimit: number,
  ) {
    const { rooms, courseCount } = indexed;
    // Rooms that lose most by changing come first: they branch least, and their sections soon show in the bound.
    const regret = (sets: CourseSet[]): number => (sets[1]?.away ?? 1e9) - sets[0].away;
    this.admin = range(rooms.length)
      .filter((room) => rooms[room].admin)
      .map((room) => ({ room, sets: pricedSetsOf(rooms[room]) }))
      .sort((a, b) => regret(b.sets) - regret(a.sets));
    this.pools = extraPools(indexed);
    const depths = this.admin.length + this.pools.length;
    this.awayAhead[depths] = this.sectionsAhead[depths] = 0;
    for (let depth = depths - 1; depth >= 0; depth--) {
      this.awayAhead[depth] = this.awayAhead[depth + 1] + (this.admin[depth]?.sets[0].away ?? 0);
      this.sectionsAhead[depth] =
        this.sectionsAhead[depth + 1] + SLOT_COUNT * (this.pools[depth - this.admin.length]?.length ?? 1);
    }
    this.offerings = new Int8Array(rooms.length * SLOT_COUNT).fill(SHUT);
    this.sums = new CellSums(courseCount);
    this.leastSections = new Int32Array(courseCount);
    this.shared = sharedLimits(indexed);
    this.smallestMin = Math.min(...rooms.map((room) => room.min));
    this.prices = new SeatPrices(indexed);
  }

  run(): MenuList {
    this.chooseSet(0, 0);
    this.keepLowest();
    return {
      menus: this.menus,
      completeBelow: this.nodes > this.nodeLimit ? -Infinity : this.cutOff,
      nodes: this.nodes,
    };
  }

  private chooseSet(depth: number, away: number): void {
    if (depth === this.admin.length) return this.chooseExtra(0, 0, 0, away);
    const penalty = this.penalty(this.sectionsAhead[depth]);
    const { room, sets } = this.admin[depth];
    for (const { courses, away: own } of sets) {
      if (away + own + this.awayAhead[depth + 1] + penalty > this.cutOff - TOLERANCE) return;
      for (let slot = 0; slot < SLOT_COUNT; slot++) this.open(room, slot, courses[slot]);
      this.chooseSet(depth + 1, away + own);
      for (let slot = 0; slot < SLOT_COUNT; slot++) this.shut(room, slot);
    }
  }

  /** Adds sections to a pool in ascending order of course, so that each multiset comes up once. */
  private chooseExtra(pool: number, used: number, first: number, away: number): void {
    const bound = away + this.penalty(this.sectionsAhead[this.admin.length + pool] - used);
    if (bound > this.cutOff - TOLERANCE) return;
    if (pool === this.pools.length) {
      if (this.menus.push({ bound, offerings: this.offerings.slice() }) >= 2 * this.most) this.keepLowest();
      return;
    }
    const rooms = this.pools[pool];
    const own = this.indexed.rooms[rooms[0]];
    if (mayChange(own, this.offerings, atSlot(rooms[0], 0), this.offerings[atSlot(rooms[0], 0)]))
      this.chooseExtra(pool + 1, 0, 0, away);
    if (used === SLOT_COUNT * rooms.length) return;
    const room = rooms[Math.floor(used / SLOT_COUNT)];
    for (let i = first; i < own.teachable.length; i++) {
      this.open(room, used % SLOT_COUNT, own.teachable[i]);
      this.chooseExtra(pool, used + 1, i, away);
      this.shut(room, used % SLOT_COUNT);
    }
  }

  /**
   * What the merged cells cost beyond their movers, which only grows as sections are added. A course that still lacks seats is
   * charged now for the sections that it must get. Infinite when teachers or rooms cannot suffice.
   */
  private penalty(sectionsLeft: number): number {
    if (++this.nodes > this.nodeLimit) return Infinity;
    const { demand, mostSections, largest } = this.indexed;
    const { floor, claimed, seats } = this.sums;
    let unfilled = 0;
    let shortfall = 0;
    for (let k = 0; k < demand.length; k++) {
      const needed = Math.max(0, Math.ceil((demand[k] - seats[k]) / largest[k]));
      sectionsLeft -= needed;
      if (sectionsLeft < 0 || (this.leastSections[k] = this.sums.sections[k] + needed) > mostSections[k])
        return Infinity;
      unfilled += Math.max(0, claimed[k] + needed * this.smallestMin - demand[k]);
      shortfall += Math.max(0, floor[k] + needed * this.smallestMin - demand[k]);
    }
    for (let l = 0; l < this.shared.length; l++) {
      let least = 0;
      for (const k of this.shared[l].courses) least += this.leastSections[k];
      if (least > sectionsAllowed(this.shared[l])) return Infinity;
    }
    return this.prices.costOf(0, unfilled, shortfall);
  }

  private open(room: number, slot: number, course: number): void {
    this.offerings[atSlot(room, slot)] = course;
    this.count(room, course, 1);
  }

  private shut(room: number, slot: number): void {
    this.count(room, this.offerings[atSlot(room, slot)], -1);
    this.offerings[atSlot(room, slot)] = SHUT;
  }

  private count(room: number, course: number, sign: number): void {
    const own = this.indexed.rooms[room];
    this.sums.count(course, own, own.demand[course], sign);
  }

  private keepLowest(): void {
    this.menus.sort((a, b) => a.bound - b.bound);
    if (this.menus.length <= this.most) return;
    this.cutOff = this.menus[this.most].bound;
    this.menus = this.menus.slice(0, this.most);
  }
}
