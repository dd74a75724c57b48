// The bound by course. It chooses how many sections each course has, so that their slot sets can keep Hall's condition, and
// charges each course for its cheapest rooms at the rooms' prices. That is a Lagrangian bound, and holds at any prices.
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { range, sum } from "../../support/arrays.js";
import {
  fewestSections,
  type IndexedInstance,
  type IndexedLimit,
  sectionsAllowed,
  sharedLimits,
} from "../indexed-instance.js";
import { roomPools } from "../rooms.js";
import { CourseRooms } from "./course-rooms.js";
import { SlotSets, SPANNING } from "./slot-sets.js";

export interface Counts {
  /** By course. */
  readonly sections: Uint16Array;
  /** On every plan with these counts. */
  readonly bound: number;
}

/** For one choice of counts. Past it, the prices of that step prove nothing. */
const MOST_NODES = 200_000;
/** The step is halved after this many steps in vain. */
const PATIENCE = 4;
/** In a larger school nearly every course has sections in all slots, and the bound says no more than that of the menus. */
const MOST_ROOMS = 16;

export function hasFewRooms({ rooms }: IndexedInstance): boolean {
  return rooms.length <= MOST_ROOMS;
}

export class SectionCounts {
  /** On every plan within the limit that `ascend` was given. */
  bound = 0;
  readonly slotSets: SlotSets;
  private readonly pools: number[][];
  private readonly courses: CourseRooms[];
  /** Rare courses first, since they are the ones that clash. */
  private readonly order: number[];
  private readonly fewest: number[];
  private readonly shared: readonly IndexedLimit[];
  /** The only ones that may go unused. */
  private readonly extraSections: number;
  /** By pool, as `roomPools` gives them: the best so far. */
  prices: Float64Array;
  /** By course, its counts with their costs at the prices last tried, cheapest first. */
  private options: { sections: number; cost: number }[][] = [];
  /** By depth, what the courses from there on cost at least, and their fewest sections. */
  private readonly costAhead: Float64Array;
  private readonly sectionsAhead: number[];
  private readonly sections: Uint16Array;
  private readonly choices: Uint8Array;
  /** Whether the slot sets fit, by how many slots each course lacks, as digits. */
  private readonly fits = new Map<number, boolean>();
  private cutOff = Infinity;
  private nodes = 0;
  private lastNode = 0;

  constructor(private readonly indexed: IndexedInstance) {
    const { courseCount, demand } = indexed;
    this.slotSets = new SlotSets(indexed);
    this.pools = roomPools(indexed);
    this.courses = range(courseCount).map((k) => new CourseRooms(indexed, this.pools, k));
    this.order = range(courseCount).sort((a, b) => demand[a] - demand[b]);
    this.fewest = range(courseCount).map((k) => fewestSections(indexed, k));
    this.shared = sharedLimits(indexed);
    this.extraSections = SLOT_COUNT * indexed.rooms.filter(({ admin }) => !admin).length;
    this.prices = new Float64Array(this.pools.length);
    this.costAhead = new Float64Array(courseCount + 1);
    this.sectionsAhead = range(courseCount + 1).map((depth) => sum(this.order.slice(depth).map((k) => this.fewest[k])));
    this.sections = Uint16Array.from(this.fewest);
    this.choices = new Uint8Array(courseCount).fill(SPANNING[SLOT_COUNT]);
  }

  /** In nodes of its searches. */
  get work(): number {
    return this.nodes + 2 * this.slotSets.nodes + sum(this.courses.map(({ nodes }) => nodes));
  }

  /** Raises the bound by subgradient steps (Polyak), until it passes `limit` or so many steps or so much work are spent. */
  ascend(limit: number, steps: number, mostWork = Infinity): void {
    const { pools, indexed } = this;
    const prices = this.prices.slice();
    const lastWork = this.work + mostWork;
    for (
      let step = 0, share = 1, inVain = 0, best = -Infinity;
      step < steps && this.bound <= limit && this.work < lastWork;
      step++
    ) {
      const { counts, isComplete } = this.search(prices, limit, Infinity, 1, MOST_NODES);
      if (!isComplete) return;
      if (counts.length === 0) return void (this.bound = Infinity);
      const [{ sections, bound }] = counts;
      this.bound = Math.max(this.bound, bound);
      if (bound > best) [best, this.prices, inVain] = [bound, prices.slice(), 0];
      else if (++inVain % PATIENCE === 0) share /= 2;

      const excess = pools.map((rooms) => -SLOT_COUNT * rooms.length);
      this.courses.forEach((course, k) => {
        course.cheapest(sections[k], prices);
        for (const pool of course.chosen) excess[pool]++;
      });
      // An extra room may stay shut, so its price is never negative.
      const isExtra = (pool: number): boolean => !indexed.rooms[pools[pool][0]].admin;
      const slopes = excess.map((slope, pool) => (isExtra(pool) && prices[pool] === 0 ? Math.max(0, slope) : slope));
      const norm = sum(slopes.map((slope) => slope * slope));
      if (norm === 0) return;
      const length = (share * (Math.min(limit, 1.1 * Math.abs(best) + 10) + 1 - bound)) / norm;
      slopes.forEach(
        (slope, pool) => (prices[pool] = Math.max(isExtra(pool) ? 0 : -Infinity, prices[pool] + length * slope)),
      );
    }
  }

  /** The counts of all plans within `limit`, by rising bound; if there are more than `most`, the lowest. */
  within(limit: number, most: number, mostNodes = MOST_NODES): { counts: Counts[]; isComplete: boolean } {
    const { counts, isComplete } = this.search(this.prices, limit, limit, most + 1, mostNodes);
    return { counts: counts.slice(0, most), isComplete: isComplete && counts.length <= most };
  }

  private search(
    prices: Float64Array,
    limit: number,
    cutOff: number,
    most: number,
    mostNodes: number,
  ): { counts: Counts[]; isComplete: boolean } {
    const { order, costAhead } = this;
    this.options = this.courses.map((course, k) => {
      const last = Math.min(this.indexed.mostSections[k], course.mostSections);
      const options = [];
      for (let sections = this.fewest[k]; sections <= last && course.leastShortfallCost(sections) <= limit; sections++)
        options.push({ sections, cost: course.cheapest(sections, prices) });
      return options.filter(({ cost }) => cost < Infinity).sort((a, b) => a.cost - b.cost);
    });
    for (let depth = order.length - 1; depth >= 0; depth--)
      costAhead[depth] = costAhead[depth + 1] + (this.options[order[depth]][0]?.cost ?? Infinity);

    let counts: Counts[] = [];
    const keepLowest = (): void => {
      counts = counts.sort((a, b) => a.bound - b.bound).slice(0, most);
      if (counts.length === most) this.cutOff = counts[most - 1].bound - 1e-9;
    };
    [this.cutOff, this.lastNode] = [cutOff, this.nodes + mostNodes];
    const refund = sum(this.pools.map((rooms, pool) => SLOT_COUNT * rooms.length * prices[pool]));
    if (costAhead[0] < Infinity)
      this.extend(0, -refund, SLOT_COUNT * this.indexed.rooms.length, 0, (bound) => {
        if (counts.push({ sections: this.sections.slice(), bound }) >= 2 * most - 1) keepLowest();
      });
    keepLowest();
    return { counts, isComplete: this.nodes <= this.lastNode };
  }

  /** `spare` is the sections that the rooms have left, and `lacking` the key of `fits`. */
  private extend(depth: number, cost: number, spare: number, lacking: number, onCounts: (bound: number) => void): void {
    if (depth === this.order.length) return this.isStaffed(spare) ? onCounts(cost) : undefined;
    const k = this.order[depth];
    for (const { sections, cost: own } of this.options[k]) {
      if (++this.nodes > this.lastNode || cost + own + this.costAhead[depth + 1] > this.cutOff) break;
      if (sections + this.sectionsAhead[depth + 1] > spare) continue;
      const span = Math.min(SLOT_COUNT, sections);
      const key = lacking + (span === 0 ? 0 : SLOT_COUNT - span) * SLOT_COUNT ** depth;
      this.sections[k] = sections;
      this.choices[k] = SPANNING[span];
      if (key === lacking || this.slotsFit(key)) this.extend(depth + 1, cost + own, spare - sections, key, onCounts);
    }
    this.choices[k] = SPANNING[SLOT_COUNT];
  }

  private slotsFit(key: number): boolean {
    let fits = this.fits.get(key);
    if (fits === undefined) this.fits.set(key, (fits = this.slotSets.fit(this.choices)));
    return fits;
  }

  /** Whether the counts fill the admin rooms, and keep the limits that tiers share. */
  private isStaffed(spare: number): boolean {
    return (
      spare <= this.extraSections &&
      this.shared.every((limit) => sum(limit.courses.map((k) => this.sections[k])) <= sectionsAllowed(limit))
    );
  }
}

/** False only if no counts at all keep Hall's condition within the rooms and teachers, so that there is no plan. */
export function mayHaveCounts(indexed: IndexedInstance): boolean {
  return !hasFewRooms(indexed) || !new SectionCounts(indexed).within(Infinity, 0).isComplete;
}
