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
import type { Memo } from "./memo.js";
import { PriceBound } from "./price-bound.js";
import { Stranded } from "./stranded.js";

/** Two costs closer than this are the same: the order LP's values carry its tie-breaking noise. */
export const TIE = 2 * TOTAL_NOISE;
/** A layout is seated in whole students when its LP value is this close to the record. */
const NEAR_RECORD = 0.5;

/**
 * Prices a layout with its best orders. Ever dearer tests each get a chance to reject it first: the slot-free bound,
 * the memo, Hall's condition, the bound at the present prices, and the order LP. Keeps the best valid slotting that it meets.
 */
export class Evaluator {
  best: Found | null = null;
  /** In units of about one rejected proposal. */
  work = 0;
  readonly ledger: Ledger;
  private readonly costs: OrderCosts;
  private readonly loads: LoadCosts;
  private readonly lp: OrderLp;
  private readonly bound: PriceBound;
  private readonly stranded: Stranded;
  private readonly orders: Int32Array;
  /** Some class outgrows its own room. The LP lets all its students stay, so only the ledger can steer. */
  private readonly crowded: boolean;
  private seatPenalty = 0;
  private teacherPenalty = 0;
  /** Whether the LP's prices are those of the layout last evaluated. */
  private solved = false;

  constructor(
    private readonly layout: Layout,
    random: Random,
    private readonly memo?: Memo,
    private readonly useBounds = true,
  ) {
    this.costs = new OrderCosts(layout.indexed, random);
    this.loads = new LoadCosts(layout.indexed);
    this.lp = new OrderLp(this.costs, this.loads);
    this.bound = new PriceBound(layout, this.costs, this.loads);
    this.stranded = new Stranded(layout);
    this.ledger = new Ledger(layout.indexed, 0, 0);
    this.orders = this.ledger.orders.slice();
    this.crowded = layout.indexed.rooms.some(({ demand, max }) => demand.some((students) => students > max));
  }

  /** The prices of a student without a seat and of a section without a teacher. Call `restart` next. */
  setPenalties(seat: number, teacher: number): void {
    if (seat !== this.seatPenalty) this.memo?.clear();
    this.seatPenalty = seat;
    this.teacherPenalty = teacher;
    this.loads.seatPenalty = seat;
    this.ledger.setSeatPenalty(seat);
  }

  slotFreeCost(): number {
    return this.layout.slotFreeBound(this.seatPenalty) + this.teacherPenalty * this.layout.unstaffable;
  }

  /** Takes the layout as it stands for the present one, and returns its penalised cost. */
  restart(): number {
    this.loads.setCells(this.layout.cells);
    this.bound.price.fill(0);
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
    const known = memo?.valueOf(layout) ?? -Infinity;
    if (known > cutOff) return Infinity;
    if (memo?.isExact(layout)) return known + staffing;
    if (this.useBounds && this.strandsTooMany(cutOff)) return Infinity;
    this.loads.setCells(layout.cells);
    this.work += 2;
    if (this.useBounds && this.bound.evaluate() > cutOff) return Infinity;
    const cost = this.solve(cutOff);
    return cost > cutOff ? Infinity : cost + staffing;
  }

  /** Whether the changed layout has a valid slotting within `limit`. If so, the ledger holds it. */
  realises(limit: number): boolean {
    const { layout, ledger, memo } = this;
    if (layout.unstaffed > 0 || layout.slotFreeBound(this.seatPenalty) > limit) return false;
    if ((memo?.valueOf(layout) ?? 0) > limit) return false;
    this.loads.setCells(layout.cells);
    if (this.bound.evaluate() > limit) return false;
    const relaxed = this.relax(limit);
    memo?.store(layout, relaxed, false);
    if (this.solved) this.seat(relaxed);
    return this.solved && ledger.fits && ledger.cost <= limit;
  }

  /** Commits the changes last evaluated. */
  accept(): void {
    if (this.solved) this.bound.anchor(this.lp.price);
    else this.bound.follow();
    this.layout.commit();
  }

  private strandsTooMany(cutOff: number): boolean {
    const students = this.stranded.count();
    return students > 0 && this.layout.slotFreeBound(0) + this.seatPenalty * students > cutOff;
  }

  private solve(cutOff: number): number {
    let cost = this.relax(cutOff);
    // Far from the record, the LP's value steers well enough.
    const matters = this.crowded || cost < (this.best?.cost ?? Infinity) + NEAR_RECORD;
    if (this.solved && this.layout.unstaffed === 0 && matters) cost = this.seat(cost);
    this.memo?.store(this.layout, cost, this.solved);
    return cost;
  }

  private relax(cutOff: number): number {
    this.costs.update(this.layout.offerings);
    const cost = this.lp.solve(this.bound.price, cutOff);
    this.work += (this.lp.pivots + 1) * (5 + this.costs.groupCount / 8);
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
    if (ledger.cost > relaxed + TIE) this.work += descendOrders(ledger) / 2;
    if (ledger.cost < record - TOLERANCE && ledger.fits) this.best = { ...ledger.snapshot(), cost: ledger.cost };
    return ledger.cost;
  }
}
