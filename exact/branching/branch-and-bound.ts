// Branch and bound over any relaxation. HiGHS's own MIP solver takes no branching priorities and does not see that slots
// are interchangeable; with a good cut-off in hand, those two matter more than its cuts and heuristics.
import TinyQueue from "tinyqueue";
import type { Branching } from "../../models/linear/linear-model.js";
import { sum } from "../../support/arrays.js";
import { Pseudocosts } from "./pseudocosts.js";

/** `Memory` is whatever a node's relaxation hands down to its children's. */
export interface Relaxation<Memory = unknown> {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** Null if no solution in the box costs at most `limit`. It may narrow the box, so long as it loses no such solution. */
  solve(box: Box, limit: number, memory?: Memory): Relaxed<Memory> | null;
}

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface Relaxed<Memory> {
  readonly bound: number;
  readonly values: Float64Array;
  readonly memory?: Memory;
}

/** The nodes of all the searches of one proof. */
export interface Counter {
  nodes: number;
}

export interface SearchControl {
  /** Only solutions up to this cost are of interest. It may fall during the search. */
  limit(): number;
  /** Hears of a whole solution and its bound. If the relaxation is exact, this must lower the limit below that bound. */
  onSolution(values: Float64Array, bound: number): void;
  /** For a relaxation that is not exact: takes over a single solution whose bound is still within the limit. */
  onUndecided?(values: Float64Array, bound: number): void;
  shouldStop(): boolean;
  readonly counter?: Counter;
  /** After each dive, go on from the lowest bound and not from the deepest node. A search that is stopped then has more to show. */
  readonly bestFirst?: boolean;
}

export type Change = readonly [variable: number, lower: number, upper: number];

/** Some of the solutions, with what is known of their cost. */
export interface Case {
  readonly changes: readonly Change[];
  readonly bound: number;
}

const EVERYTHING: Case = { changes: [], bound: -Infinity };

/** The changes from the root to a node, last first. */
interface Path {
  readonly changes: readonly Change[];
  readonly before: Path | null;
}

interface Node<Memory> {
  readonly path: Path;
  readonly bound: number;
  /** Slots with the same label have been treated alike by every branch so far. */
  readonly orbits: readonly number[];
  readonly memory?: Memory;
  /** The branch that made it, and how far that moved its variable. */
  readonly branch?: { readonly variable: number; readonly direction: number; readonly distance: number };
}

const WHOLE = 1e-6;
/** The `orbits` once no two slots are alike. */
const APART = [0, 1, 2];
/** With this many nodes waiting, the search goes on depth first, which needs no more memory. */
const MOST_WAITING = 50_000;
/** A dive ends once it has used this share of the gap between the lowest bound and the limit. */
const DIVE_DEPTH = 0.5;

export class BranchAndBound<Memory = unknown> {
  nodes = 0;
  private readonly box: Box;
  private readonly pseudocosts: Pseudocosts;
  private readonly tripleOf = new Map<number, readonly number[]>();
  private readonly slotFree: ReadonlySet<number>;
  private stack: Node<Memory>[] = [];
  private queue = new TinyQueue<Node<Memory>>();

  constructor(
    private readonly relaxation: Relaxation<Memory>,
    private readonly branching: Branching,
    private readonly control: SearchControl,
  ) {
    this.box = { lower: Float64Array.from(relaxation.lower), upper: Float64Array.from(relaxation.upper) };
    this.slotFree = new Set(branching.slotFree);
    for (const triple of branching.slotTriples) for (const variable of triple) this.tripleOf.set(variable, triple);
    this.pseudocosts = new Pseudocosts(branching);
  }

  /**
   * Searches all solutions of these cases. Returns Infinity if none is left within the limit; if it was told to stop,
   * a lower bound on those that it did not reach. `symmetric` says that each case treats all slots alike.
   */
  search(cases: readonly Case[] = [EVERYTHING], symmetric = true): number {
    const roots = cases.map(({ changes, bound }) => ({
      path: { changes, before: null },
      bound,
      orbits: symmetric ? [0, 0, 0] : APART,
    }));
    this.stack = [];
    this.queue = new TinyQueue<Node<Memory>>(roots, (a, b) => a.bound - b.bound);
    return this.resume();
  }

  /** Goes on with a search that was stopped. */
  resume(): number {
    for (let node; (node = this.stack.pop() ?? this.queue.pop());) {
      if (!this.isWithinLimit(node.bound)) continue;
      if (this.control.shouldStop()) {
        this.stack.push(node);
        return this.stack.reduce((least, { bound }) => Math.min(least, bound), this.queue.peek()?.bound ?? Infinity);
      }
      const [first, second] = this.explore(node);
      const isDeep = !this.control.bestFirst || this.queue.length >= MOST_WAITING;
      if (second) (isDeep ? this.stack : this.queue).push(second);
      if (first) (isDeep || this.isWorthDiving(first.bound) ? this.stack : this.queue).push(first);
    }
    return Infinity;
  }

  private isWithinLimit(bound: number): boolean {
    const limit = this.control.limit();
    if (Number.isNaN(bound) || Number.isNaN(limit)) throw new Error("a bound or the limit of a search is NaN");
    return bound <= limit;
  }

  private isWorthDiving(bound: number): boolean {
    const lowest = this.queue.peek()?.bound ?? bound;
    return bound - lowest <= DIVE_DEPTH * (this.control.limit() - lowest);
  }

  /** Returns the node's children, the one to dive into first. */
  private explore(node: Node<Memory>): Node<Memory>[] {
    const { lower, upper } = this.enter(node.path);
    const [wasLower, wasUpper] = [lower.slice(), upper.slice()];
    this.nodes++;
    if (this.control.counter) this.control.counter.nodes++;
    const relaxed = this.relaxation.solve(this.box, this.control.limit(), node.memory);
    const bound = Math.max(node.bound, relaxed?.bound ?? Infinity);
    if (node.branch) {
      const rise = Math.min(bound, this.control.limit() + 1) - node.bound;
      this.pseudocosts.record(node.branch.variable, node.branch.direction, rise / node.branch.distance);
    }
    if (!relaxed || !this.isWithinLimit(bound)) return [];
    const { values, memory } = relaxed;
    const variable = this.pseudocosts.choose(values, this.box, WHOLE) ?? this.takeSolution(values, bound);
    if (variable === undefined) return [];

    const narrowed: Change[] = [];
    for (let c = 0; c < lower.length; c++)
      if (lower[c] !== wasLower[c] || upper[c] !== wasUpper[c]) narrowed.push([c, lower[c], upper[c]]);
    return this.childrenOf(
      { ...node, path: { changes: narrowed, before: node.path }, bound, memory },
      variable,
      values[variable],
    );
  }

  /** Returns a variable to branch on, if the whole solution has not closed the node. */
  private takeSolution(values: Float64Array, bound: number): number | undefined {
    this.control.onSolution(values, bound);
    if (!this.isWithinLimit(bound)) return undefined;
    const { lower, upper } = this.box;
    if (this.control.onUndecided) {
      const { priorities, decisive = priorities.flat(), quotas = [] } = this.branching;
      for (const { variables, total } of quotas)
        if (sum(variables.map((variable) => lower[variable])) === total)
          for (const variable of variables) upper[variable] = lower[variable];
      const free = decisive.filter((variable) => lower[variable] < upper[variable]);
      if (free.length === 0) this.control.onUndecided(lower.slice(), bound);
      return free.findLast((variable) => values[variable] > lower[variable] + 0.5) ?? free[0];
    }
    // Under a heavy weight, a variable a hair from whole can hide part of the cost.
    const variable = this.pseudocosts.choose(values, this.box, 0);
    if (variable === undefined)
      throw new Error(`a whole solution has an LP value of ${bound}, but no plan that cheap came of it`);
    return variable;
  }

  /**
   * Orbital branching: either one of the like slots is above the value, and it may as well be this one, or none is.
   *
   * A relaxation may have narrowed one slot and not its like, so the box itself need not be symmetric. Its *cheap*
   * solutions, those within the limit, still are. Exchanging like slots keeps a solution's cost and every branch above,
   * so the image of a cheap solution is a cheap solution of the node, and narrowing loses none of those. The limit only
   * falls, so that stays true. It would not for a relaxation that dropped a solution because another is as good.
   */
  private childrenOf(node: Node<Memory>, variable: number, value: number): Node<Memory>[] {
    const { lower, upper } = this.box;
    const below = Math.max(lower[variable], Math.min(upper[variable] - 1, Math.ceil(value) - 1));
    const triple = this.tripleOf.get(variable);
    const slot = triple?.indexOf(variable) ?? -1;
    const mates = triple?.filter((_, t) => node.orbits[t] === node.orbits[slot]) ?? [variable];
    // Without a triple nothing is known of the variable's images, so either branch may tell the slots apart.
    const alike = triple || this.slotFree.has(variable) ? node.orbits : APART;
    const child = (direction: number, changes: Change[], orbits: readonly number[]): Node<Memory> => {
      const distance = Math.abs(below + direction - value);
      // Only a branch that cuts off a fraction shows what a unit costs.
      const branch = Math.min(distance, 1 - distance) > WHOLE ? { variable, direction, distance } : undefined;
      return { ...node, path: { changes, before: node.path }, orbits, branch };
    };

    const split = alike.map((label, t) => (t === slot ? Math.max(...alike) + 1 : label));
    const up = child(1, [[variable, below + 1, upper[variable]]], split);
    if (mates.some((mate) => lower[mate] > below)) return [up];
    return [
      up,
      child(
        0,
        mates.map((mate) => [mate, lower[mate], Math.min(upper[mate], below)]),
        alike,
      ),
    ];
  }

  /** Changes only ever narrow the box, so their order does not matter. */
  private enter(last: Path): Box {
    const { lower, upper } = this.box;
    lower.set(this.relaxation.lower);
    upper.set(this.relaxation.upper);
    for (let path: Path | null = last; path; path = path.before)
      for (const [variable, least, most] of path.changes) {
        lower[variable] = Math.max(lower[variable], least);
        upper[variable] = Math.min(upper[variable], most);
      }
    return this.box;
  }
}

/** Moving a whole variable off its cheaper bound raises the bound by its reduced cost for each unit, and only `slack` is left. */
export function narrowByReducedCost({ lower, upper }: Box, variable: number, reducedCost: number, slack: number): void {
  const reach = Math.floor(slack / Math.abs(reducedCost) + WHOLE);
  if (!(Math.abs(reducedCost) > 1e-4 && reach < upper[variable] - lower[variable])) return;
  if (reducedCost > 0) upper[variable] = lower[variable] + reach;
  else lower[variable] = upper[variable] - reach;
}
