import type { Highs } from "highs";
import { meetsTarget } from "../../core/classes.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { type Regrouping, regroupingOf } from "../../core/regrouping.js";
import type { Design } from "../../core/slotting.js";
import { realiseDesign } from "../../heuristics/joint/tidy.js";
import type { FixingTarget } from "../../instances/problem/policies.js";
import { solveOn } from "../../models/backends/highs.js";
import { type Count, isTaughtWhatItFixes, type Kind, kindsOf } from "../../models/joint/kinds.js";
import { jointMenuModel, type MenuFormulation } from "../../models/joint/menus.js";
import { jointClassModel, jointPooledModel } from "../../models/joint/pooled.js";
import { variablesOf, type LinearModel, times } from "../../models/linear/linear-model.js";
import type { SearchControl } from "../branching/branch-and-bound.js";
import { withHighsSearch } from "../branching/highs-relaxation.js";
import type { ProofContext } from "./context.js";
import type { Best } from "./incumbent.js";
// Proves a plan for both stages optimal, or improves it until it is. Three searches nest, each settling what the one above
// it leaves: over menus, over the slots of one menu's classes, and over the students of one design.

export interface JointProofContext extends Pick<
  ProofContext,
  "random" | "secondsLeft" | "onBound" | "onRoot" | "counter"
> {
  readonly highs: Highs;
  /** Asked before each node. Work counts the coefficients of the LPs solved, so it repeats on every machine. */
  mayGoOn(work: number): boolean;
}

/** Between two reports of the bound. */
const NODES_PER_TURN = 10;
/** An integer program counts as this many LPs of its size. */
const NODES_PER_MIP = 20;

export class JointProof {
  work = 0;
  /** The least bound of the menus and designs that were left half done. */
  private abandoned = Infinity;
  private hasRoot = false;
  private readonly settled = new Set<string>();
  private readonly realise: (design: Design) => Regrouping | null;

  constructor(
    private readonly indexed: IndexedInstance,
    private readonly target: FixingTarget,
    private readonly incumbent: Best<Regrouping>,
    private readonly context: JointProofContext,
  ) {
    this.realise = realiseDesign(indexed, context.random);
  }

  /** Returns Infinity once nothing cheaper than the incumbent can exist; if stopped, a bound on what still might. */
  run(): number {
    // Few good plans have a class that is not taught a course that it fixes, and without such kinds the model is a
    // fifth of the size. So those plans get a search of their own, which mostly ends at its root.
    const kinds = kindsOf(this.indexed, this.target);
    const usual = kinds.filter(isTaughtWhatItFixes);
    if (usual.length === kinds.length) return this.searchKinds(kinds);
    const odd = jointMenuModel(this.indexed, kinds, this.target);
    odd.model.addRow(
      "odd",
      times(1, variablesOf(odd.counts.filter(({ kind }) => !isTaughtWhatItFixes(kind)))),
      ">=",
      1,
    );
    const oddBound = this.searchMenus(odd, -Infinity, 1);
    const open = this.searchKinds(usual, oddBound);
    return Math.min(open, this.incumbent.admits(oddBound) ? Math.max(oddBound, this.searchMenus(odd, open)) : Infinity);
  }

  /** Likewise, for the plans with only these kinds of class. `elsewhere` bounds all others. */
  searchKinds(kinds: readonly Kind[], elsewhere = Infinity): number {
    return this.searchMenus(jointMenuModel(this.indexed, kinds, this.target), elsewhere);
  }

  private get isOver(): boolean {
    return this.context.secondsLeft() <= 0 || !this.context.mayGoOn(this.work);
  }

  private searchMenus({ model, branching, counts }: MenuFormulation, elsewhere: number, mostNodes = Infinity): number {
    const settle = (values: Float64Array, bound: number): void => {
      const menu = counts.filter(({ variable }) => values[variable] > 0.5);
      const classes = menu.map(({ variable }) => Math.round(values[variable]));
      const key = menu.map(({ kind }, i) => `${classes[i]} ${kind.rooms[0]} ${kind.taught} ${kind.fixed}`).join(";");
      this.once(key, bound, () => this.searchSlots(menu, classes));
    };
    const control = this.controlFor(model, settle);
    let nodesLeft = 0;
    const inTurns = { ...control, bestFirst: true, shouldStop: () => nodesLeft-- <= 0 || control.shouldStop() };
    return withHighsSearch(this.context.highs, model, branching, inTurns, (tree) => {
      let open = tree.search();
      // The root gets a turn to itself.
      if (open < Infinity && mostNodes === Infinity && !this.hasRoot) {
        [nodesLeft, this.hasRoot] = [1, true];
        this.context.onRoot?.(Math.min((open = tree.resume()), elsewhere));
      }
      while (open < Infinity && tree.nodes < mostNodes && !this.isOver) {
        this.context.onBound(Math.min(open, this.abandoned, elsewhere));
        nodesLeft = Math.min(NODES_PER_TURN, mostNodes - tree.nodes);
        open = tree.resume();
      }
      return Math.min(open, this.abandoned);
    });
  }

  private searchSlots(menu: readonly Count[], classes: readonly number[]): number {
    const { model, branching, totals, decode } = jointPooledModel(
      this.indexed,
      menu.map(({ kind }) => kind),
      this.target,
    );
    totals.forEach((variable, i) => (model.lower[variable] = model.upper[variable] = classes[i]));
    const settle = (values: Float64Array, bound: number): void => {
      const design = decode(values);
      this.once(`${design.offerings} ${design.fixed}`, bound, () => this.placeStudents(design, bound));
    };
    return withHighsSearch(this.context.highs, model, branching, this.controlFor(model, settle), (tree) =>
      tree.search(),
    );
  }

  /** Usually the search's own LP meets the bound, and no integer program is needed. */
  private placeStudents(design: Design, bound: number): number {
    const { indexed, target, incumbent, context } = this;
    const rounded = this.realise(design);
    if (rounded && meetsTarget(rounded.indexed, target)) incumbent.take(rounded);
    if (!incumbent.admits(bound)) return Infinity;

    const { model, branching, decode } = jointClassModel(indexed, design);
    const take = (values: ArrayLike<number>, least: number): void => {
      const found = regroupingOf(indexed, design.offerings, decode(values));
      if (!found || !meetsTarget(found.indexed, target) || found.cost < least - 1e-5)
        throw new Error(
          `the model of a design has a bound of ${least}, but its plan ${found ? `costs ${found.cost}` : "is not valid"}`,
        );
      incumbent.take(found);
    };
    // HiGHS's own search is quick to find the best plan, but we cannot check its proof, so ours follows.
    this.work += NODES_PER_MIP * model.variables.length;
    const { values } = solveOn(context.highs, model, { secondsLeft: context.secondsLeft });
    if (values) take(values, bound);
    const control = { ...this.controlFor(model, take), onUndecided: undefined };
    return withHighsSearch(context.highs, model, branching, control, (tree) => tree.search());
  }

  /** `settle` returns a bound on the plans that it did not reach. */
  private once(key: string, bound: number, settle: () => number): void {
    if (this.settled.has(key)) return;
    this.settled.add(key);
    const open = Math.max(bound, settle());
    if (this.incumbent.admits(open)) this.abandoned = Math.min(this.abandoned, open);
  }

  /** A whole solution is settled when it is first met, so nothing is left to do once branching has singled it out. */
  private controlFor(model: LinearModel, onSolution: SearchControl["onSolution"]): SearchControl {
    return {
      limit: () => this.incumbent.limit,
      onSolution,
      onUndecided() {},
      counter: this.context.counter,
      shouldStop: () => {
        this.work += model.variables.length;
        return this.isOver;
      },
    };
  }
}
