// The problem decomposed by course. A course's merged cell costs what its own rooms make it, and courses meet only in that
// a room has three sections. With a price on each room's sections in place of that rule, each course chooses its rooms alone.
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { range } from "../../support/arrays.js";
import { claimOf, SeatPrices, stayersOf } from "../cell-cost.js";
import type { IndexedInstance } from "../indexed-instance.js";

/** Past this, a search for rooms gives its first bound. */
const MOST_NODES = 1500;

/** One section that a pool of rooms could give the course. */
interface Section {
  readonly pool: number;
  readonly stayers: number;
  readonly claimed: number;
  readonly min: number;
  readonly max: number;
  /** Its part of the cost that does not depend on the other sections. */
  cost: number;
}

export class CourseRooms {
  /** The pools of the sections that `cheapest` last chose. */
  chosen: number[] = [];
  nodes = 0;
  private readonly required: Section[] = [];
  private readonly optional: Section[] = [];
  private readonly demand: number;
  private readonly smallestMin: number;
  private readonly largestMax: number;
  private readonly seatPrices: SeatPrices;
  /** By position among the optional sections, the sum of the costs before it. */
  private readonly before: Float64Array;
  private readonly path: number[] = [];
  private isShort = false;
  private best = Infinity;
  private lastNode = 0;

  /** @param pools as `roomPools` gives them. */
  constructor(indexed: IndexedInstance, pools: readonly (readonly number[])[], course: number) {
    pools.forEach((rooms, pool) => {
      const room = indexed.rooms[rooms[0]];
      if (!room.teachable.includes(course)) return;
      const [stayers, claimed] = [stayersOf(room, room.demand[course]), claimOf(room, room.demand[course])];
      // A subject in tiers may be met by another tier.
      const isRequired = room.required.some((courses) => courses.length === 1 && courses[0] === course);
      for (const copy of range(room.admin ? 1 : SLOT_COUNT * Math.min(rooms.length, indexed.teachers[course])))
        (isRequired && copy === 0 ? this.required : this.optional).push({
          pool,
          stayers,
          claimed,
          min: room.min,
          max: room.max,
          cost: 0,
        });
    });
    const all = [...this.required, ...this.optional];
    this.demand = indexed.demand[course];
    this.smallestMin = Math.min(...all.map(({ min }) => min), indexed.largest[course]);
    this.largestMax = indexed.largest[course];
    this.seatPrices = new SeatPrices(indexed);
    this.before = new Float64Array(this.optional.length + 1);
  }

  get mostSections(): number {
    return this.required.length + this.optional.length;
  }

  /** What so many sections cost at least, in any rooms and without prices. It never falls as they grow. */
  leastShortfallCost(sections: number): number {
    const short = sections * this.smallestMin - this.demand;
    return this.seatPrices.costOf(0, short, short);
  }

  /** A bound on the course's cost with so many sections, and their pools' prices; exact but for many unlike rooms. */
  cheapest(sections: number, prices: Float64Array): number {
    const { required, optional, before, demand } = this;
    const { unfilled, short } = this.seatPrices;
    const left = sections - required.length;
    if (left < 0 || left > optional.length) return Infinity;
    // If any such rooms would be short, the whole cost is a sum over sections.
    const isShort = (this.isShort = sections * this.smallestMin >= demand);
    for (const own of [required, optional])
      for (const section of own)
        section.cost =
          prices[section.pool] - section.stayers + (isShort ? unfilled * section.claimed + short * section.min : 0);
    optional.sort((a, b) => a.cost - b.cost || a.pool - b.pool);
    for (let i = 0; i < optional.length; i++) before[i + 1] = before[i] + optional[i].cost;

    let [cost, claimed, floor, seats] = [isShort ? demand * (1 - unfilled - short) : demand, 0, 0, 0];
    this.path.length = 0;
    for (const section of required) {
      cost += section.cost;
      claimed += section.claimed;
      floor += section.min;
      seats += section.max;
      this.path.push(section.pool);
    }
    this.chosen = [...this.path, ...optional.slice(0, left).map(({ pool }) => pool)];
    this.best = Infinity;
    this.lastNode = this.nodes + MOST_NODES;
    this.extend(0, left, cost, claimed, floor, seats);
    return this.nodes > this.lastNode ? cost + before[left] : this.best;
  }

  private extend(from: number, left: number, cost: number, claimed: number, floor: number, seats: number): void {
    const { optional, before, demand } = this;
    if (++this.nodes > this.lastNode || seats + left * this.largestMax < demand) return;
    const ahead = left * this.smallestMin - demand;
    const known = cost + (this.isShort ? 0 : this.seatPrices.costOf(0, claimed + ahead, floor + ahead));
    if (left === 0 && known < this.best) [this.best, this.chosen] = [known, [...this.path]];
    for (
      let i = from;
      left > 0 && i + left <= optional.length && known + before[i + left] - before[i] < this.best;
      i++
    ) {
      const section = optional[i];
      if (i > from && section.pool === optional[i - 1].pool) continue;
      this.path.push(section.pool);
      this.extend(
        i + 1,
        left - 1,
        cost + section.cost,
        claimed + section.claimed,
        floor + section.min,
        seats + section.max,
      );
      this.path.pop();
    }
  }
}
