import { Ledger } from "../../core/ledger.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import type { Random } from "../../support/random.js";
import { LoadCosts } from "../orders/load-costs.js";
import { TOTAL_NOISE } from "../orders/options.js";
import { OrderCosts } from "../orders/order-costs.js";
import { OrderLp } from "../orders/order-lp.js";
import { descendOrders } from "../orders/repair.js";
import type { Found } from "../search.js";
import type { Layout } from "./layout.js";
import { Memo } from "./memo.js";
import { SketchCost } from "./sketch.js";

/** Two costs closer than this are the same: the order LP's values carry its tie-breaking noise. */
export const TIE = 2 * TOTAL_NOISE;
/** A layout is seated in whole students when its LP value is this close to the record. */
const NEAR_RECORD = 0.5;

/**
 * Prices a layout with its best orders. Ever dearer tests each get a chance to reject it first: the slot-free bound,
 * the memo, the sketch's cost, and the order LP, which stops once it is above the threshold. Keeps the best valid slotting that it meets.
 */
export class Evaluator {
  best: Found | null = null;
  readonly counts = { lpSolves: 0, lpPivots: 0 };
  readonly ledger: Ledger;
  private readonly costs: OrderCosts;
  private readonly loads: LoadCosts;
  private readonly memo = new Memo();
  private readonly lp: OrderLp;
  /** Those of the present layout, from which each LP starts. */
  private readonly prices: Float64Array;
  private readonly sketch: SketchCost;
  private readonly orders: Int32Array;
  /** Some class outgrows its own room. The LP lets all its students stay, so only the ledger can steer. */
  private readonly crowded: boolean;
  private ownWork = 0;
  private seatPenalty = 0;
  private teacherPenalty = 0;
  /** Whether the LP's prices are those of the layout last evaluated. */
  private solved = false;

  constructor(
    private readonly layout: Layout,
    random: Random,
    private readonly useBounds = true,
  ) {
    this.costs = new OrderCosts(layout.indexed, random);
    this.loads = new LoadCosts(layout.indexed);
    this.lp = new OrderLp(this.costs, this.loads);
    this.prices = this.lp.price.slice();
    this.sketch = new SketchCost(layout);
    this.ledger = new Ledger(layout.indexed, 0, 0);
    this.orders = this.ledger.orders.slice();
    this.crowded = layout.indexed.rooms.some(({ demand, max }) => demand.some((students) => students > max));
  }

  /** In units of about one rejected proposal. */
  get work(): number {
    return this.ownWork + this.sketch.work;
  }

  /** The prices of a student without a seat and of a section without a teacher. Call `restart` next. */
  setPenalties(seat: number, teacher: number): void {
    if (seat !== this.seatPenalty) this.memo.clear();
    this.seatPenalty = seat;
    this.teacherPenalty = teacher;
    this.loads.seatPenalty = seat;
    this.ledger.setSeatPenalty(seat);
  }

  slotFreeCost(): number {
    return this.layout.slotFreeBound(this.seatPenalty) + this.teacherPenalty * this.layout.unstaffable;
  }

  /** The penalised cost by the sketch, at this share of the penalties, or Infinity if that is above `threshold`. */
  sketchCost(threshold: number, share: number): number {
    const staffing = share * this.teacherPenalty * this.layout.unstaffed;
    return staffing + this.sketch.within(threshold - staffing, share * this.seatPenalty);
  }

  /** Takes the layout as it stands for the present one, and returns its penalised cost. */
  restart(): number {
    this.prices.fill(0);
    const cost = this.solve(Infinity);
    this.accept();
    return cost + this.teacherPenalty * this.layout.unstaffed;
  }

  /** The penalised cost of the layout with its uncommitted changes, or Infinity if that is above `threshold`. */
  evaluate(threshold: number): number {
    const { layout, memo } = this;
    const staffing = this.teacherPenalty * layout.unstaffed;
    const cutOff = threshold - staffing;
    this.solved = false;
    if (this.useBounds && layout.slotFreeBound(this.seatPenalty) > cutOff) return Infinity;
    const known = memo.valueOf(layout);
    if (known > cutOff) return Infinity;
    if (memo.isExact(layout)) return known + staffing;
    if (this.useBounds && this.sketch.within(cutOff, this.seatPenalty) > cutOff) return Infinity;
    const cost = this.solve(cutOff);
    return cost > cutOff ? Infinity : cost + staffing;
  }

  /** Whether the changed layout has a valid slotting within `limit`. If so, the ledger holds it. */
  realises(limit: number): boolean {
    const { layout, ledger, memo } = this;
    if (layout.unstaffed > 0 || layout.slotFreeBound(this.seatPenalty) > limit) return false;
    if (memo.valueOf(layout) > limit) return false;
    const relaxed = this.relax(limit);
    memo.store(layout, relaxed, false);
    if (this.solved) this.seat(relaxed);
    return this.solved && ledger.fits && ledger.cost <= limit;
  }

  /** Commits the changes last evaluated. */
  accept(): void {
    if (this.solved) this.prices.set(this.lp.price);
    this.layout.commit();
  }

  private solve(cutOff: number): number {
    let cost = this.relax(cutOff);
    // Far from the record, the LP's value steers well enough.
    const matters = this.crowded || cost < (this.best?.cost ?? Infinity) + NEAR_RECORD;
    if (this.solved && this.layout.unstaffed === 0 && matters) cost = this.seat(cost);
    this.memo.store(this.layout, cost, this.solved);
    return cost;
  }

  private relax(cutOff: number): number {
    this.costs.update(this.layout.offerings);
    this.loads.setCells(this.layout.cells);
    const cost = this.lp.solve(this.prices, cutOff);
    this.ownWork += (this.lp.pivots + 1) * (5 + this.costs.groupCount / 8);
    this.counts.lpSolves++;
    this.counts.lpPivots += this.lp.pivots;
    this.solved = cost <= cutOff;
    return cost;
  }

  /** Rounds the LP's orders into the ledger, repairs them while they are worse than the LP promised, and prices them. */
  private seat(relaxed: number): number {
    const { ledger } = this;
    const record = this.best?.cost ?? Infinity;
    this.lp.roundInto(this.orders);
    ledger.load({ offerings: this.layout.offerings, orders: this.orders });
    // Where the two agree, the orders are the best there are. Elsewhere rounding or the LP's relaxation has bitten.
    if (ledger.cost > relaxed + TIE) this.ownWork += descendOrders(ledger) / 2;
    if (ledger.cost < record - TOLERANCE && ledger.fits) this.best = { ...ledger.snapshot(), cost: ledger.cost };
    return ledger.cost;
  }
}
