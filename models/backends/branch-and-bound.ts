// Depth-first branch and bound over HiGHS's simplex. HiGHS's own MIP solver takes no branching priorities and does not
// see that slots are interchangeable; with a good cut-off in hand, those two matter more than its cuts and heuristics.
import type { Highs, Model } from "highs";
import type { Branching, Fixing, LinearModel } from "../linear/linear-model.js";
import { toHighsData } from "./highs.js";

export interface SearchControl {
  /** Only solutions up to this cost are of interest. It may fall during the search. */
  limit(): number;
  /** Must lower the limit below the solution's cost, which the LP puts at `value`. */
  onSolution(values: Float64Array, value: number): void;
  shouldStop(): boolean;
}

const WHOLE = 1e-6;
/** The `orbits` once no two slots are alike. */
const APART = [0, 1, 2];

export class BranchAndBound {
  nodes = 0;
  private readonly lp: Model;
  private readonly lower: number[];
  private readonly upper: number[];
  private readonly trail: [column: number, lower: number, upper: number][] = [];
  private readonly dirty = new Set<number>();
  private readonly tripleOf = new Map<number, readonly number[]>();
  private readonly slotFree: ReadonlySet<number>;
  /** By column and direction, the mean rise of the bound for each unit moved. A triple shares its record. */
  private readonly pseudocosts = new Map<number, { rise: number; samples: number }>();

  constructor(
    private readonly highs: Highs,
    model: LinearModel,
    private readonly branching: Branching,
    private readonly control: SearchControl,
  ) {
    this.lp = highs.createModel({ ...toHighsData(highs, model), integrality: undefined });
    this.lp.options.set({ output_flag: false, presolve: "off" });
    this.lower = [...model.lower];
    this.upper = [...model.upper];
    this.slotFree = new Set(branching.slotFree);
    for (const triple of branching.slotTriples) for (const column of triple) this.tripleOf.set(column, triple);
  }

  dispose(): void {
    this.lp.dispose();
  }

  /**
   * Searches all solutions with these fixings. Returns Infinity if none is left within the limit; if it was told to
   * stop, a lower bound on those that it did not reach. `symmetric` says that the fixings treat all slots alike.
   */
  search(fixings: readonly Fixing[], symmetric: boolean): number {
    for (const [column, value] of fixings) this.restrict(column, value, value);
    const open = this.explore(symmetric ? [0, 0, 0] : APART, -Infinity);
    this.backtrack(0);
    return open;
  }

  /** Slots with the same `orbits` label have been treated alike by every branch so far. */
  private explore(orbits: readonly number[], parentBound: number, learn?: (bound: number) => void): number {
    if (this.control.shouldStop()) return parentBound;
    if (Number.isNaN(this.control.limit())) throw new Error("the limit of a search is NaN");
    const bound = this.solveLp();
    learn?.(Math.min(bound, this.control.limit() + 1));
    if (bound > this.control.limit()) return Infinity;
    const { colValue, colDual } = this.lp.getSolution();
    let column = this.chooseColumn(colValue, WHOLE);
    if (column === undefined) {
      this.control.onSolution(colValue, bound);
      if (bound > this.control.limit()) return Infinity;
      // Under a heavy weight, a column a hair from whole can hide part of the cost. The node is then still open.
      column = this.chooseColumn(colValue, 0);
      if (column === undefined)
        throw new Error(`a whole solution has an LP value of ${bound}, but no plan that cheap came of it`);
    }
    this.fixByReducedCost(colDual, this.control.limit() - bound);

    // Orbital branching: either one of the like slots is above the value, and it may as well be this one, or none is.
    const below = Math.floor(colValue[column]);
    const fraction = colValue[column] - below;
    const triple = this.tripleOf.get(column);
    const slot = triple?.indexOf(column) ?? -1;
    const mates = triple?.filter((_, t) => orbits[t] === orbits[slot]) ?? [column];
    // Without a triple nothing is known of the column's images, so either branch may tell the slots apart.
    const alike = triple || this.slotFree.has(column) ? orbits : APART;
    const mark = this.trail.length;

    this.restrict(column, below + 1, this.upper[column]);
    const split = alike.map((label, t) => (t === slot ? Math.max(...orbits) + 1 : label));
    const up = this.explore(split, bound, (child) => this.record(column, 1, (child - bound) / (1 - fraction)));
    this.backtrack(mark);
    if (mates.some((mate) => this.lower[mate] > below)) return up;
    for (const mate of mates) this.restrict(mate, this.lower[mate], Math.min(this.upper[mate], below));
    const down = this.explore(alike, bound, (child) => this.record(column, 0, (child - bound) / fraction));
    this.backtrack(mark);
    return Math.min(up, down);
  }

  private solveLp(): number {
    const { lp, highs } = this;
    const indices = [...this.dirty].sort((a, b) => a - b);
    this.dirty.clear();
    if (indices.length > 0)
      lp.changeColsBounds(
        { kind: "set", indices },
        indices.map((c) => this.lower[c]),
        indices.map((c) => this.upper[c]),
      );
    lp.options.set("objective_bound", this.control.limit());
    this.nodes++;
    const { optimal, infeasible, objectiveBound } = highs.constants.modelStatus;
    for (let attempt = 0; attempt < 2; attempt++) {
      const { modelStatus } = lp.run();
      if (modelStatus === optimal && Number.isFinite(lp.getObjectiveValue())) return lp.getObjectiveValue();
      if (modelStatus === infeasible || modelStatus === objectiveBound) return Infinity;
      // A warm start can end in numerical trouble. No node is pruned on that: it is solved again from scratch.
      lp.clearSolver();
    }
    throw new Error(`HiGHS failed on a linear program with model status ${lp.getModelStatus()}`);
  }

  private chooseColumn(values: Float64Array, tolerance: number): number | undefined {
    for (const columns of this.branching.priorities) {
      let best: number | undefined;
      let bestScore = 0;
      for (const column of columns) {
        const fraction = values[column] - Math.floor(values[column]);
        if (fraction <= tolerance || fraction >= 1 - tolerance) continue;
        if (values[column] < this.lower[column] || values[column] > this.upper[column]) continue;
        const score = (this.estimate(column, 0) * fraction + 0.01) * (this.estimate(column, 1) * (1 - fraction) + 0.01);
        if (best === undefined || score > bestScore) [best, bestScore] = [column, score];
      }
      if (best !== undefined) return best;
    }
    return undefined;
  }

  /** Moving a column off its bound raises the LP's value by at least its reduced cost for each unit. */
  private fixByReducedCost(reducedCosts: Float64Array, slack: number): void {
    for (const columns of this.branching.priorities.slice(0, -1))
      for (const column of columns) {
        const [lower, upper] = [this.lower[column], this.upper[column]];
        const reach = Math.floor(slack / Math.abs(reducedCosts[column]) + WHOLE);
        if (!(Math.abs(reducedCosts[column]) > 1e-4 && reach < upper - lower)) continue;
        if (reducedCosts[column] > 0) this.restrict(column, lower, lower + reach);
        else this.restrict(column, upper - reach, upper);
      }
  }

  private recordKey(column: number, direction: number): number {
    return 2 * (this.tripleOf.get(column)?.[0] ?? column) + direction;
  }

  /** A column never branched on is taken to be average; keys −2 and −1 hold the averages. */
  private estimate(column: number, direction: number): number {
    const record = this.pseudocosts.get(this.recordKey(column, direction)) ?? this.pseudocosts.get(direction - 2);
    return record ? record.rise / record.samples : 1;
  }

  private record(column: number, direction: number, rise: number): void {
    for (const key of [this.recordKey(column, direction), direction - 2]) {
      const record = this.pseudocosts.get(key) ?? { rise: 0, samples: 0 };
      this.pseudocosts.set(key, { rise: record.rise + Math.max(0, rise), samples: record.samples + 1 });
    }
  }

  private restrict(column: number, lower: number, upper: number): void {
    this.trail.push([column, this.lower[column], this.upper[column]]);
    this.setBounds(column, lower, upper);
  }

  private backtrack(mark: number): void {
    while (this.trail.length > mark) this.setBounds(...this.trail.pop()!);
  }

  private setBounds(column: number, lower: number, upper: number): void {
    this.lower[column] = lower;
    this.upper[column] = upper;
    this.dirty.add(column);
  }
}
