import type { IndexedInstance } from "../../core/indexed-instance.js";
import { Ledger } from "../../core/ledger.js";
import type { Slotting } from "../../core/slotting.js";
import type { Found } from "../../heuristics/search.js";
import { SLOT_COUNT, TOLERANCE } from "../../instances/problem/instance.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { marginOf, roundUp } from "../../models/linear/margins.js";

/** The best plan so far, which every stage of a proof tries to beat. */
export class Best<Plan extends { readonly cost: number }> {
  best: Plan | null = null;
  /** A better plan costs at most this, so anything bounded above it can go. */
  limit: number;
  protected readonly step: number;

  constructor(
    indexed: IndexedInstance,
    private readonly onImprovement?: (found: Plan) => void,
  ) {
    this.step = objectiveStep(indexed);
    // No plan costs more than everybody moving always and every section empty.
    this.limit =
      SLOT_COUNT * indexed.studentCount +
      SLOT_COUNT * indexed.shortfallWeight * indexed.rooms.reduce((total, room) => total + room.min, 0) +
      1;
  }

  /** Whether plans with this lower bound may still hold a better one. */
  admits(bound: number): boolean {
    if (Number.isNaN(bound) || Number.isNaN(this.limit)) throw new Error("a bound in the proof is NaN");
    return bound <= this.limit;
  }

  /** The bound on all plans, given one on those that a proof has not yet reached. */
  boundGiven(open: number): number {
    return Math.min(this.best?.cost ?? Infinity, Math.max(0, roundUp(open, this.step)));
  }

  /** From now on, only plans that cost at most this are of interest. The margin absorbs rounding errors in the bounds. */
  allow(cost: number): void {
    this.limit = Math.min(this.limit, cost + Math.max(marginOf(this.step), TOLERANCE));
  }

  /** Takes a valid plan, if it is better. */
  take(found: Plan | null): void {
    if (Number.isNaN(found?.cost)) throw new Error("a plan's cost is NaN");
    if (!found || found.cost > (this.best?.cost ?? Infinity) - TOLERANCE) return;
    this.best = found;
    // With a step too small for a margin the limit sits just below the cost: optimal then means to within that tolerance.
    this.limit = Math.min(this.limit, found.cost - Math.max(this.step - marginOf(this.step), TOLERANCE));
    this.onImprovement?.(found);
  }
}

/** The best slotting for given classes. */
export class Incumbent extends Best<Found> {
  private readonly ledger: Ledger;

  constructor(indexed: IndexedInstance, onImprovement?: (found: Found) => void) {
    super(indexed, onImprovement);
    this.ledger = new Ledger(indexed, 0, 0);
  }

  /**
   * Takes a whole solution of a model that claims to price plans exactly. If the ledger finds it invalid or cheaper,
   * the model's bounds prove nothing.
   */
  considerSolution(slotting: Slotting, value: number): void {
    this.consider(slotting);
    const { cost, fits } = this.ledger;
    if (!fits) throw new Error("a whole solution of the reduced model lacks seats or teachers");
    if (!(value <= cost + Math.max(marginOf(this.step) / 2, 1e-5)))
      throw new Error(`the reduced model prices a plan of ${cost} at ${value}`);
  }

  consider(slotting: Slotting): void {
    this.ledger.load(slotting);
    const { cost, fits } = this.ledger;
    if (fits) this.take({ ...slotting, cost });
  }
}
