// Branch and price: branch and bound over the decomposition by room.
import { Evaluator } from "../../heuristics/vns/evaluator.js";
import { Layout } from "../../heuristics/vns/layout.js";
import type { IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { keepsRoomRules } from "../../instances/indexed/slotting.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import type { Menu } from "../../instances/relaxations/menus.js";
import { BranchAndBound, type SearchControl } from "../../models/branching/branch-and-bound.js";
import { PatternRelaxation } from "../../models/patterns/relaxation.js";
import type { Undecided } from "./arrangements.js";
import type { ProofContext } from "./context.js";
import type { Incumbent } from "./incumbent.js";

/** In the units of `Arrangements.nodes`. Past so many rows of the master, a pivot's grows with their square. */
const WORK = { ofPivot: 1.2, ofNode: 20, rows: 170 };
/** A tree has stalled once its bound has stood still for this many nodes, and for more than it took to get there. */
const STALL = 150;

interface Tree {
  readonly search: BranchAndBound;
  bound: number;
  /** The node at which its bound last rose. */
  roseAt: number;
}

export class PatternSearch {
  /** The layouts that it has handed on, because their relaxation does not settle them. */
  readonly undecided: Undecided[] = [];
  private readonly relaxation: PatternRelaxation;
  /** One for each order of branching. Either covers all plans. */
  private readonly trees: readonly Tree[] = [];
  private readonly control: SearchControl;
  private lastWork = 0;

  /** @param menus all that lie below the incumbent, if they could be listed. */
  constructor(indexed: IndexedInstance, menus: readonly Menu[] | null, incumbent: Incumbent, context: ProofContext) {
    const { choices } = (this.relaxation = new PatternRelaxation(indexed, context.shouldStop));
    const layout = new Layout(indexed, context.random);
    const evaluator = new Evaluator(layout, context.random);
    evaluator.setPenalties(1e3 * (1 + indexed.shortfallWeight), 0);
    this.control = {
      bestFirst: true,
      limit: () => incumbent.limit,
      onSolution(values) {
        const offerings = choices.layoutOf(values);
        // A relaxation that was cut short may look whole and yet break a room's own rules.
        if (!keepsRoomRules(indexed, offerings)) return;
        layout.load(offerings);
        evaluator.restart();
        if (evaluator.best) incumbent.offer(evaluator.best);
      },
      onUndecided: (values, bound) => this.undecided.push({ offerings: choices.layoutOf(values), bound }),
      shouldStop: () => this.work >= this.lastWork || this.undecided.length > 0 || context.shouldStop(),
    };
    const cases = menus ? choices.casesOf(menus) : undefined;
    this.trees = choices.branchings.map((branching) => {
      const search = new BranchAndBound(this.relaxation, branching, this.control);
      return { search, bound: search.search(cases), roseAt: 0 };
    });
  }

  /** On the plans that it has not yet reached; Infinity once there are none. */
  get bound(): number {
    return Math.max(...this.trees.map(({ bound }) => bound));
  }

  get work(): number {
    const nodes = this.trees.reduce((total, { search }) => total + search.nodes, 0);
    return (
      WORK.ofPivot * Math.max(1, this.relaxation.rowCount / WORK.rows) ** 2 * this.relaxation.pivots +
      WORK.ofNode * nodes
    );
  }

  /** The tree with the higher bound gets the turn, unless it has stalled and the other has had fewer nodes. */
  advance(work: number): void {
    const [first, second] = this.trees;
    const hasStalled = ({ search, roseAt }: Tree): boolean => search.nodes - roseAt > Math.max(STALL, roseAt);
    const [leader, other] = second.bound > first.bound + TOLERANCE ? [second, first] : [first, second];
    const tree = hasStalled(leader) && other.search.nodes < leader.search.nodes ? other : leader;
    this.lastWork = this.work + work;
    const bound = tree.search.resume();
    if (bound > tree.bound + TOLERANCE) tree.roseAt = tree.search.nodes;
    tree.bound = bound;
  }

  /** Whether the relaxation leaves room for a better plan with this layout. It is tighter than that of `Arrangements`. */
  admits(offerings: Int8Array): boolean {
    const values = this.relaxation.choices.valuesOf(offerings);
    return this.relaxation.solve({ lower: values, upper: values.slice() }, this.control.limit()) !== null;
  }
}
