// The teaching problem decomposed by room, after Dantzig and Wolfe, as a relaxation to branch on. It has about a hundred
// rows whatever the number of students, and its patterns are generated as the prices call for them.
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { mayTeach } from "../../core/rooms.js";
import { ALL_SLOTS, SLOT_COUNT } from "../../instances/problem/instance.js";
import { roundingLoss } from "../../models/linear/margins.js";
import { range, sum } from "../../support/arrays.js";
import { type Box, narrowByReducedCost, type Relaxation, type Relaxed } from "../branching/branch-and-bound.js";
import { MOST_ROWS, type Saved, Simplex } from "../simplex/simplex.js";
import type { Variable } from "../simplex/variable.js";
import { Choices } from "./choices.js";
import { HallNarrowing } from "./hall.js";
import { type Master, masterOf } from "./master.js";
import { courseIn, Pattern, Pricing } from "./pricing.js";

const MOST_ROUNDS = 300;
/** Patterns are first sought at prices this far towards the best so far, which damps their swings (Wentges). */
const SMOOTHING = 0.6;
/** A node that will not be pruned is solved only until its bound is within this share of its distance from the limit. */
const PRECISION = 0.08;
/** Penalties for each student, as multiples of 1 + w. A low one keeps the prices calm, and is raised if it does not hold. */
const PENALTY = { first: 0.5, growth: 4, most: 1e4, ofClosedCell: 1e3 };
/** The patterns that are kept, for each row of the master. */
const POOL = { most: 1.2, afterClearing: 0.7 };

export interface Memory {
  /** By admin room, the line-ups that it may still have. */
  readonly lineUps: readonly Uint16Array[];
  readonly basis: Saved;
  readonly prices: Float64Array;
}

export function fitsPatterns(indexed: IndexedInstance): boolean {
  return masterOf(indexed).slacks.length <= MOST_ROWS;
}

export class PatternRelaxation implements Relaxation<Memory> {
  readonly choices: Choices;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly master: Master;
  /** Those of the last bound, whether or not it was within the limit. */
  prices: Float64Array;

  private readonly hall: HallNarrowing | null;
  private readonly pricing: Pricing;
  private readonly simplex: Simplex;
  private readonly allLineUps: readonly Uint16Array[];
  /** By admin room, the cost of each of its line-ups at the prices last tried. */
  private readonly costs: readonly Float64Array[];
  private readonly isAllowed: readonly Uint8Array[];
  private readonly penaltyUnit: number;
  /** For the rounding error of a bound: the most that a price is multiplied by, and the longest chain of additions. */
  private readonly mostInRow: number;
  private readonly terms: number;
  /** The node whose basis the simplex holds. */
  private last: Memory | undefined;

  constructor(
    private readonly indexed: IndexedInstance,
    private readonly shouldStop: () => boolean,
    usesHall = true,
  ) {
    const { courseCount: count, rooms, shortfallWeight } = indexed;
    const { slacks, variables, blocks } = (this.master = masterOf(indexed));
    ({ lower: this.lower, upper: this.upper } = this.choices = new Choices(indexed, this.master));
    this.hall = usesHall ? new HallNarrowing(indexed, this.choices) : null;
    this.pricing = new Pricing(indexed, this.master);
    const mostPatterns = Math.ceil((POOL.most + 1) * slacks.length) + blocks.length;
    this.simplex = new Simplex(slacks, variables, mostPatterns, shouldStop);
    this.prices = new Float64Array(slacks.length);
    this.penaltyUnit = 1 + shortfallWeight;
    this.mostInRow = SLOT_COUNT * indexed.studentCount + sum(rooms.map(({ max }) => max + SLOT_COUNT));
    this.terms =
      slacks.length + variables.length + blocks.length + Math.max(...rooms.map(({ groups }) => groups.length));
    const every = Uint16Array.from(range(count ** SLOT_COUNT));
    this.allLineUps = blocks.map(({ room }) =>
      every.filter((lineUp) =>
        mayTeach(rooms[room], courseIn(lineUp, 0, count), courseIn(lineUp, 1, count), lineUp % count),
      ),
    );
    this.costs = this.allLineUps.map(({ length }) => new Float64Array(length));
    this.isAllowed = blocks.map(() => new Uint8Array(count ** SLOT_COUNT));
  }

  get rowCount(): number {
    return this.master.slacks.length;
  }

  /** A measure of the work so far that, unlike the clock, repeats exactly. */
  get pivots(): number {
    return this.simplex.pivots;
  }

  solve(box: Box, limit: number, memory?: Memory): Relaxed<Memory> | null {
    const { simplex } = this;
    if (box.lower.some((least, variable) => least > box.upper[variable]) || this.hall?.narrow(box) === false)
      return null;
    const lineUps = (memory?.lineUps ?? this.allLineUps).map((own, block) => this.lineUpsWithin(box, block, own));
    if (lineUps.some(({ length }) => length === 0)) return null;
    this.startFrom(box, lineUps, memory);

    let best = memory?.prices ?? new Float64Array(simplex.prices.length);
    let bound = this.boundAt(best, lineUps);
    this.addPatterns(lineUps);
    for (let round = 0; bound <= limit && round < MOST_ROUNDS && (round === 0 || !this.shouldStop()); round++) {
      simplex.optimise();
      const value = simplex.objective;
      let isSolved = value - bound < Math.max(1e-6, PRECISION * (limit - value));
      if (!isSolved) {
        isSolved = [SMOOTHING, 0].every((weight) => {
          const prices = simplex.prices.map((price, row) => weight * best[row] + (1 - weight) * price);
          const tried = this.boundAt(prices, lineUps);
          if (tried > bound) [best, bound] = [prices, tried];
          return bound <= limit && !this.addPatterns(lineUps);
        });
      }
      if (!isSolved) continue;
      if (simplex.isFeasible || simplex.penalty > PENALTY.most * this.penaltyUnit) break;
      simplex.penalty *= PENALTY.growth;
      simplex.restart();
    }
    this.prices = best;
    if (bound > limit) return null;

    this.last = { lineUps: this.narrow(box, lineUps, best, limit), basis: simplex.save(), prices: best };
    return { bound, values: this.solution(), memory: this.last };
  }

  /**
   * The Lagrangian bound, which holds at any prices: every row is priced and none enforced, so each variable and each
   * room takes its cheapest value alone. This and `Pricing` are all that a proof relies on.
   */
  private boundAt(prices: Float64Array, lineUps: readonly Uint16Array[]): number {
    const { pricing, master, costs } = this;
    const closedPrice = PENALTY.ofClosedCell * this.penaltyUnit;
    let [bound, allPrices] = [0, 0];
    master.slacks.forEach(({ lower, upper, excessCost }, row) => {
      // At other prices the row's slack would gain without end.
      prices[row] = Math.min(excessCost, Math.max(lower === -Infinity ? 0 : -Infinity, prices[row]));
      bound -= prices[row] * (prices[row] < 0 ? lower : upper);
      allPrices += Math.abs(prices[row]);
    });
    for (const variable of master.variables) {
      const cost = variable.costAt(prices);
      bound += cost * (cost > 0 ? variable.lower : variable.upper);
    }
    pricing.setPrices(prices, closedPrice);
    lineUps.forEach((own, block) => {
      pricing.priceLineUps(block, own, costs[block]);
      bound += costs[block][this.cheapest(block, own)] + prices[master.blocks[block].row];
    });
    if (!Number.isFinite(bound)) throw new Error(`the Lagrangian bound is ${bound}`);
    const size = allPrices * this.mostInRow + closedPrice * SLOT_COUNT * this.indexed.studentCount;
    return bound - roundingLoss(this.terms, size);
  }

  private cheapest(block: number, lineUps: Uint16Array): number {
    const costs = this.costs[block];
    let best = 0;
    for (let i = 1; i < lineUps.length; i++) if (costs[i] < costs[best]) best = i;
    return best;
  }

  /** Adds each room's best pattern at the prices last tried, if the simplex can gain by it. */
  private addPatterns(lineUps: readonly Uint16Array[]): boolean {
    const { simplex } = this;
    const gainful = lineUps
      .map((own, block) => this.pricing.patternOf(block, own[this.cheapest(block, own)]))
      .filter((pattern) => pattern.costAt(simplex.prices) < -1e-6 * pattern.unit);
    this.clearPool();
    for (const pattern of gainful) simplex.add(pattern);
    return gainful.length > 0;
  }

  private clearPool(): void {
    const { simplex, rowCount } = this;
    const patterns = simplex.added;
    if (patterns.length < POOL.most * rowCount) return;
    const appealOf = (pattern: Variable): number => (pattern.upper > 0 ? simplex.reducedCostOf(pattern) : 1e300);
    const spare = patterns.filter((pattern) => !simplex.isBasic(pattern)).sort((a, b) => appealOf(b) - appealOf(a));
    for (const pattern of spare.slice(0, patterns.length - POOL.afterClearing * rowCount)) simplex.remove(pattern);
  }

  private lineUpsWithin({ lower, upper }: Box, block: number, lineUps: Uint16Array): Uint16Array {
    const { choices } = this;
    let demanded = 0;
    for (let variable = choices.inRoom(block, 0, 0); variable < choices.inRoom(block + 1, 0, 0); variable++)
      demanded += lower[variable];
    const within = lineUps.filter((lineUp) => {
      let met = 0;
      for (let slot = 0; slot < SLOT_COUNT; slot++) {
        const k = courseIn(lineUp, slot, this.indexed.courseCount);
        const section = choices.inRoom(block, slot, k);
        const menu = choices.inRoom(block, SLOT_COUNT, k);
        if (upper[section] === 0 || upper[menu] === 0 || upper[choices.inAllRooms(slot, k)] === 0) return false;
        met += lower[section] + lower[menu];
      }
      return met === demanded;
    });
    return within.length === lineUps.length ? lineUps : within;
  }

  private startFrom(box: Box, lineUps: readonly Uint16Array[], memory: Memory | undefined): void {
    const { simplex, isAllowed } = this;
    this.choices.variables.forEach((variable, at) => {
      variable.lower = box.lower[at];
      variable.upper = box.upper[at];
    });
    lineUps.forEach((own, block) => {
      isAllowed[block].fill(0);
      for (const lineUp of own) isAllowed[block][lineUp] = 1;
    });
    // A case has no parent, and does best to start from wherever the simplex stands.
    if (memory && memory !== this.last) simplex.load(memory.basis);
    this.last = undefined;
    for (const pattern of simplex.added.reverse() as Pattern[]) {
      pattern.upper = isAllowed[pattern.block][pattern.lineUp] === 1 ? Infinity : 0;
      if (pattern.upper === 0 && !simplex.isBasic(pattern)) simplex.remove(pattern);
    }
    simplex.penalty = PENALTY.first * this.penaltyUnit;
    simplex.restore();
  }

  private solution(): Float64Array {
    const { choices, simplex } = this;
    const values = new Float64Array(this.lower.length);
    choices.variables.forEach((variable, at) => (values[at] = simplex.valueOf(variable)));
    for (const pattern of simplex.basic)
      if (pattern instanceof Pattern)
        for (const slot of ALL_SLOTS) {
          const k = courseIn(pattern.lineUp, slot, this.indexed.courseCount);
          values[choices.inRoom(pattern.block, slot, k)] += simplex.valueOf(pattern);
          values[choices.inRoom(pattern.block, SLOT_COUNT, k)] += simplex.valueOf(pattern);
        }
    return values;
  }

  /** Drops the line-ups and counts that would by themselves take the bound past the limit. Returns the line-ups that are left. */
  private narrow(box: Box, lineUps: readonly Uint16Array[], prices: Float64Array, limit: number): Uint16Array[] {
    const count = this.indexed.courseCount;
    const slack = Math.max(0, limit - this.boundAt(prices, lineUps));
    this.choices.variables.forEach((variable, at) => narrowByReducedCost(box, at, variable.costAt(prices), slack));
    const uses = new Int32Array((SLOT_COUNT + 1) * count);
    return lineUps.map((own, block) => {
      const costs = this.costs[block];
      const lowest = costs[this.cheapest(block, own)];
      const kept = own.filter((_, i) => costs[i] - lowest <= slack);
      uses.fill(0);
      for (const lineUp of kept)
        for (let slot = 0; slot < SLOT_COUNT; slot++) {
          uses[slot * count + courseIn(lineUp, slot, count)]++;
          uses[SLOT_COUNT * count + courseIn(lineUp, slot, count)]++;
        }
      const first = this.choices.inRoom(block, 0, 0);
      uses.forEach((used, i) => {
        if (used === 0) box.upper[first + i] = 0;
        if (used === kept.length) box.lower[first + i] = 1;
      });
      return kept.length === own.length ? own : kept;
    });
  }
}
