// Branch and price: branch and bound over the decomposition by room.
import type { Menu } from "../../core/bounds/menus.js";
import type { Counts } from "../../core/bounds/section-counts.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { BranchAndBound, type SearchControl } from "../branching/branch-and-bound.js";
import { PatternRelaxation } from "../patterns/relaxation.js";
import type { ProofContext } from "./context.js";
import type { Incumbent } from "./incumbent.js";
import { layoutJudge } from "./layout-judge.js";

/** The units of a proof's work. Past so many rows of the master, a pivot's grows with their square. */
const WORK = { ofPivot: 0.45, ofNode: 15, rows: 170 };

export class PatternSearch {
  /** The layouts that it has handed on, because their relaxation does not settle them. */
  readonly undecided: { readonly offerings: Int8Array; readonly bound: number }[] = [];
  /** On the plans that it has not yet reached; Infinity once there are none. */
  bound: number;
  private readonly relaxation: PatternRelaxation;
  private readonly tree: BranchAndBound;
  private readonly control: SearchControl;
  private lastWork = 0;

  /** The menus, or else the counts, are all that lie below the incumbent, if they could be listed. */
  constructor(
    indexed: IndexedInstance,
    menus: readonly Menu[] | null,
    counts: readonly Counts[] | null,
    incumbent: Incumbent,
    context: ProofContext,
  ) {
    const { choices } = (this.relaxation = new PatternRelaxation(
      indexed,
      context.shouldStop,
      !context.without.includes("courses"),
    ));
    const judge = layoutJudge(indexed, incumbent, context.random);
    this.control = {
      bestFirst: true,
      counter: context.counter,
      limit: () => incumbent.limit,
      onSolution: (values) => judge(choices.layoutOf(values)),
      onUndecided: (values, bound) => this.undecided.push({ offerings: choices.layoutOf(values), bound }),
      shouldStop: () => this.work >= this.lastWork || this.undecided.length > 0 || context.shouldStop(),
    };
    this.tree = new BranchAndBound(this.relaxation, choices.branching(counts !== null), this.control);
    this.bound = this.tree.search(menus ? choices.casesOf(menus) : counts?.map((one) => choices.caseOf(one)));
  }

  get work(): number {
    const { rowCount, pivots } = this.relaxation;
    return WORK.ofPivot * Math.max(1, rowCount / WORK.rows) ** 2 * pivots + WORK.ofNode * this.tree.nodes;
  }

  advance(work: number): void {
    this.lastWork = this.work + work;
    this.bound = this.tree.resume();
  }

  /** Whether the relaxation leaves room for a better plan with this layout. */
  admits(offerings: Int8Array): boolean {
    const values = this.relaxation.choices.valuesOf(offerings);
    return this.relaxation.solve({ lower: values, upper: values.slice() }, this.control.limit()) !== null;
  }
}
