import type { Found } from "../../heuristics/search.js";
import { objectiveStep, type IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { Ledger } from "../../instances/indexed/ledger.js";
import type { Slotting } from "../../instances/indexed/slotting.js";
import { TOLERANCE } from "../../instances/problem/instance.js";

/** The best slotting so far, which every stage of the proof tries to beat. */
export class Incumbent {
  best: Found | null = null;
  /** A better plan costs at most this, so anything bounded above it can go. */
  limit: number;
  private readonly ledger: Ledger;
  private readonly step: number;

  constructor(
    indexed: IndexedInstance,
    private readonly onImprovement?: (found: Found) => void,
  ) {
    this.ledger = new Ledger(indexed, 0, 0);
    this.step = objectiveStep(indexed);
    // No plan costs more than everybody moving always and every section empty.
    this.limit =
      3 * indexed.studentCount +
      3 * indexed.shortfallWeight * indexed.rooms.reduce((total, room) => total + room.min, 0) +
      1;
  }

  /** Whether plans with this lower bound may still hold a better one. */
  admits(bound: number): boolean {
    if (Number.isNaN(bound) || Number.isNaN(this.limit)) throw new Error("a bound in the proof is NaN");
    return bound <= this.limit;
  }

  /**
   * Takes a whole solution of a model that claims to price plans exactly. If the ledger finds it invalid or cheaper,
   * the model's bounds prove nothing.
   */
  offerSolution(slotting: Slotting, value: number): void {
    this.offer(slotting);
    const { cost, fits } = this.ledger;
    if (!fits) throw new Error("a whole solution of the reduced model lacks seats or teachers");
    if (!(value <= cost + Math.max(0.01 * this.step, 1e-5)))
      throw new Error(`the reduced model prices a plan of ${cost} at ${value}`);
  }

  offer(slotting: Slotting): void {
    this.ledger.load(slotting);
    const { cost, fits } = this.ledger;
    if (Number.isNaN(cost)) throw new Error("a plan's cost is NaN");
    if (!fits || cost > (this.best?.cost ?? Infinity) - TOLERANCE) return;
    this.best = { ...slotting, cost };
    // The margin above cost − step absorbs rounding errors in the bounds. With a step too small for a margin the
    // limit sits just below the cost: optimal then means to within that tolerance.
    this.limit = Math.min(this.limit, cost - Math.max(0.98 * this.step, TOLERANCE));
    this.onImprovement?.(this.best);
  }
}
