// One course's cheapest sections, each a room and a slot, at given prices and under what other courses force on its students.
import type { Forcing } from "../../core/bounds/forcing.js";
import { EVERY_SLOT } from "../../core/bounds/slot-sets.js";
import { SeatPrices } from "../../core/cell-cost.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { atSlot, slotAt } from "../../instances/problem/strides.js";
import { bitCount, range } from "../../support/arrays.js";

type Pools = readonly (readonly number[])[];

/** The rooms of a course's sections, as pools, without their slots. */
export interface Selection {
  readonly pools: readonly number[];
  /** What its shortfall costs at least. */
  readonly short: number;
}

/** All that seat the course's students with a shortfall that costs at most `slack`, by rising cost. Null if they pass `most`. */
export function selectionsOf(
  indexed: IndexedInstance,
  pools: Pools,
  course: number,
  slack: number,
  most: number,
): Selection[] | null {
  const demand = indexed.demand[course];
  const selections: Selection[] = [];
  const path: number[] = [];
  let nodes = 0;
  const extend = (pool: number, floor: number, seats: number): void => {
    const short = indexed.shortfallWeight * Math.max(0, floor - demand);
    if (short > slack || path.length > indexed.mostSections[course] || ++nodes > most * pools.length) return;
    if (pool === pools.length) return void (seats >= demand && selections.push({ pools: [...path], short }));
    const { admin, min, max, required, teachable } = indexed.rooms[pools[pool][0]];
    // A subject in tiers may be met by another tier.
    const fewest = Number(required.some((courses) => courses.length === 1 && courses[0] === course));
    const limit = !teachable.includes(course) ? 0 : admin ? 1 : SLOT_COUNT * pools[pool].length;
    for (let times = 0; times <= limit; times++, path.push(pool))
      if (times >= fewest) extend(pool + 1, floor + times * min, seats + times * max);
    path.length -= limit + 1;
  };
  extend(0, 0, 0);
  return nodes > most * pools.length || selections.length > most ? null : selections.sort((a, b) => a.short - b.short);
}

/** At `choice * 8 + slots`, how many more slots it takes to make one of the choice's sets. */
const LACKING = Uint8Array.from(range(256 * 8), (at) =>
  Math.min(
    255,
    ...range(8).map((set) => ((at >> 3) & (1 << set) && (at & 7 & ~set) === 0 ? bitCount(set & ~at) : 255)),
  ),
);

export class CourseSections {
  /** By slot set, a bound on the course's cost. For the cheapest set it is exact. */
  readonly costs = new Float64Array(EVERY_SLOT + 1);
  least = Infinity;
  /** The cheapest slot set, and its sections by `atSlot(pool, slot)`. */
  set = 0;
  readonly chosen: number[] = [];
  steps = 0;

  private readonly seatPrices: SeatPrices;
  /** By `atSlot(pool, slot)`: the most who can stay home, and the section's price less those. */
  private readonly stayers: Int32Array;
  private readonly net: Float64Array;
  /** By pool, the lowest of those in any slot. */
  private readonly lowest: Float64Array;
  // The sections placed so far, and their sums by slot:
  private readonly path: Int32Array;
  private readonly sections = new Int32Array(SLOT_COUNT);
  private readonly floor = new Int32Array(SLOT_COUNT);
  private readonly claimed = new Int32Array(SLOT_COUNT);
  private readonly seats = new Int32Array(SLOT_COUNT);
  // By pool:
  private readonly mins: Int32Array;
  private readonly maxes: Int32Array;
  private readonly sizes: Int32Array;
  private readonly teachers: number;
  private readonly demand: number;
  /** The most sections of a selection, and the position of the one that was last the cheapest. */
  private readonly longest: number;
  private cheapest = 0;
  private choice = 0;
  private window = 0;

  constructor(
    private readonly forcing: Forcing,
    private readonly pools: Pools,
    private readonly course: number,
    private readonly selections: readonly Selection[],
  ) {
    this.longest = Math.max(0, ...selections.map(({ pools }) => pools.length));
    const { rooms, teachers, demand } = forcing.indexed;
    this.mins = Int32Array.from(pools, ([room]) => rooms[room].min);
    this.maxes = Int32Array.from(pools, ([room]) => rooms[room].max);
    this.sizes = Int32Array.from(pools, ({ length }) => length);
    this.teachers = teachers[course];
    this.demand = demand[course];
    this.seatPrices = new SeatPrices(forcing.indexed);
    this.stayers = new Int32Array(SLOT_COUNT * pools.length);
    this.net = new Float64Array(this.stayers.length);
    this.lowest = new Float64Array(pools.length);
    this.path = new Int32Array(SLOT_COUNT * forcing.indexed.rooms.length);
  }

  /**
   * Sets the costs of this choice of slot sets. Those within `window` of the cheapest are exact too.
   * A section costs its room's price, by `atSlot(pool, slot)`, and its slot's.
   */
  price(choice: number, roomPrices: Float64Array, slotPrices: Float64Array, window: number): void {
    const { forcing, pools, course, stayers, net, lowest, costs, selections, demand } = this;
    for (let pool = 0; pool < pools.length; pool++) {
      const room = pools[pool][0];
      lowest[pool] = Infinity;
      for (let slot = 0, at = atSlot(pool, 0); slot < SLOT_COUNT; slot++, at++) {
        stayers[at] = Math.min(this.maxes[pool], forcing.ableIn(room, course, slot));
        net[at] = forcing.sets[course] & (1 << slot) ? roomPrices[at] + slotPrices[slot] - stayers[at] : Infinity;
        if (net[at] < lowest[pool]) lowest[pool] = net[at];
      }
    }
    this.choice = choice;
    this.window = window;
    this.least = Infinity;
    costs.fill(Infinity);
    // The last cheapest goes first, since it mostly is again and then rules out the others at a glance.
    const first = this.cheapest;
    const mostSaved = this.longest * Math.min(0, ...lowest);
    if (selections.length > 0) this.trySelection(first);
    for (let i = 0; i < selections.length && demand + selections[i].short + mostSaved < this.least + window; i++)
      if (i !== first) this.trySelection(i);
    this.steps += selections.length;
    for (let set = 0; set <= EVERY_SLOT; set++) costs[set] = Math.min(costs[set], this.least + window);
  }

  private trySelection(index: number): void {
    const { pools: own, short } = this.selections[index];
    const { lowest, least, demand } = this;
    if (own.length < LACKING[this.choice * 8]) return;
    let ahead = short;
    for (let i = 0; i < own.length; i++) ahead += lowest[own[i]];
    if (demand + ahead < least + this.window) this.place(own, 0, 0, demand, ahead);
    if (this.least < least) this.cheapest = index;
  }

  /** Tries each slot for the sections from `next` on. They and the shortfall will add at least `ahead` to the cost. */
  private place(own: readonly number[], next: number, set: number, cost: number, ahead: number): void {
    this.steps += 4;
    if (next === own.length) return this.judge(next, set, cost);
    const { path, sections, floor, claimed, seats } = this;
    const pool = own[next];
    const min = this.mins[pool];
    const max = this.maxes[pool];
    const rest = ahead - this.lowest[pool];
    const rooms = this.sizes[pool];
    // A pool's sections are alike, so their slots ascend.
    for (let slot = next > 0 && own[next - 1] === pool ? slotAt(path[next - 1]) : 0; slot < SLOT_COUNT; slot++) {
      const at = (path[next] = atSlot(pool, slot));
      const isFull = sections[slot] === this.teachers || (next >= rooms && path[next - rooms] === at);
      if (
        isFull ||
        LACKING[this.choice * 8 + (set | (1 << slot))] >= own.length - next ||
        !(cost + this.net[at] + rest < this.least + this.window)
      )
        continue;
      const claim = Math.max(min, this.stayers[at]);
      sections[slot]++;
      floor[slot] += min;
      claimed[slot] += claim;
      seats[slot] += max;
      this.place(own, next + 1, set | (1 << slot), cost + this.net[at], rest);
      sections[slot]--;
      floor[slot] -= min;
      claimed[slot] -= claim;
      seats[slot] -= max;
    }
  }

  private judge(count: number, set: number, moves: number): void {
    const { forcing, course, floor, claimed, seats } = this;
    if (forcing.unseated(course, seats[0], seats[1], seats[2]) > 0) return;
    const cost = this.seatPrices.costOf(
      moves,
      forcing.excessOver(course, claimed[0], claimed[1], claimed[2]),
      forcing.excessOver(course, floor[0], floor[1], floor[2]),
    );
    this.costs[set] = Math.min(this.costs[set], cost);
    if (cost >= this.least) return;
    this.least = cost;
    this.set = set;
    this.chosen.length = count;
    for (let i = 0; i < count; i++) this.chosen[i] = this.path[i];
  }
}
