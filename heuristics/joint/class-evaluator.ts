import type { Placement } from "../../core/classes.js";
import { type Regrouping, regroupingOf } from "../../core/regrouping.js";
import type { Random } from "../../support/random.js";
import { OrderLp } from "../orders/order-lp.js";
import { TIE } from "../vns/evaluator.js";
import { Memo } from "../vns/memo.js";
import type { ClassLayout } from "./class-layout.js";
import { ClassOptions } from "./class-options.js";
import { mendPlacements } from "./whole-students.js";

/** Prices a layout with its best classes and orders. */
export class ClassEvaluator {
  /** In options priced. */
  work = 0;
  /** Whether the LP holds the solution of the layout last evaluated. */
  solved = false;
  private readonly options: ClassOptions;
  private readonly lp: OrderLp;
  private readonly memo = new Memo();
  private readonly price: Float64Array;
  private penalty = 0;

  constructor(
    readonly layout: ClassLayout,
    random: Random,
    penalty: number,
  ) {
    this.options = new ClassOptions(layout, random);
    this.lp = new OrderLp(this.options, this.options.rows);
    this.price = this.lp.price.slice();
    this.setPenalty(penalty);
  }

  setPenalty(penalty: number): void {
    if (penalty === this.penalty) return;
    this.options.setPenalty((this.penalty = penalty));
    this.memo.clear();
  }

  /** The penalised cost of the layout with its uncommitted changes, or Infinity if that is above `cutOff`. */
  evaluate(cutOff: number): number {
    const { layout, memo } = this;
    this.solved = false;
    this.work += 20 * layout.roomCount;
    // Nobody has a home in the layout's own instance, so its bound counts every lesson as a move.
    if (layout.slotFreeBound(this.penalty) - layout.away > cutOff) return Infinity;
    const known = memo.valueOf(layout);
    if (known > cutOff) return Infinity;
    return memo.isExact(layout) ? known : this.solve(cutOff);
  }

  /** Like `evaluate`, but always by the LP. */
  solve(cutOff: number): number {
    const { options, lp } = this;
    options.update();
    const cost = lp.solve(this.price, cutOff);
    this.work += (lp.pivots + 1) * (options.moves.length + 15 * options.rows.rowCount);
    this.solved = cost <= cutOff;
    this.memo.store(this.layout, cost, this.solved);
    return this.solved ? cost : Infinity;
  }

  /** Whether the layout's best classes keep every rule. If they do, a higher penalty leaves their cost as it is. */
  isValid(): boolean {
    const { options, lp } = this;
    const cost = this.solve(Infinity);
    options.setPenalty(2 * this.penalty);
    options.update();
    const dearer = lp.solve(lp.price.slice(), cost + 1);
    options.setPenalty(this.penalty);
    this.solved = false;
    return dearer < cost + TIE;
  }

  /** Commits the changes last evaluated. */
  accept(): void {
    if (this.solved) this.price.set(this.lp.price);
    this.layout.commit();
  }

  /** The LP's solution, rounded. */
  placements(): Placement[] {
    const { options } = this;
    const counts = new Int32Array(options.moves.length);
    this.lp.roundInto(counts);
    const placements: Placement[] = [];
    for (let option = 0; option < options.first[options.combinations.length]; option++)
      if (counts[option] > 0) placements.push(options.placementOf(option, counts[option]));
    return placements;
  }

  /** The layout last solved, in whole students; null if that is not valid. */
  realise(relaxed: number): Regrouping | null {
    const { layout, options } = this;
    const rounded = this.placements();
    const found = regroupingOf(layout.indexed, layout.offerings, rounded);
    this.work += 100 * layout.indexed.studentCount;
    if (found && found.cost < relaxed + TIE) return found;
    const { placements, priced } = mendPlacements(layout, options.combinations, rounded);
    this.work += 60 * priced;
    return regroupingOf(layout.indexed, layout.offerings, placements);
  }
}
