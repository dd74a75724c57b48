// A better plan shortens a proof, and is all that a user gets from one that is stopped. So `vns` has a share of the work.
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { Tally } from "../../heuristics/search.js";
import { vns } from "../../heuristics/vns/vns.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import type { ProofContext } from "./context.js";
import type { Incumbent } from "./incumbent.js";

/** Most proofs end before they have done this much. */
const FIRST_AFTER = 10_000;
/** A unit of a proof's work takes as long as about this many of the search's. */
const SEARCH_UNITS = 60;
const EFFORT = 1.5;
/**
 * The search's work for each unit of the proof's: at first and after a better plan, and the factors on it after a run that
 * ends on a dearer plan or on an equal one. A plan that two runs reach apart is most likely optimal.
 */
const SHARE = { whole: 1, afterMiss: 0.9, afterTie: 0.25, whenNear: 0.25 };

export class Reruns {
  private share = SHARE.whole;
  private owed = FIRST_AFTER;

  constructor(
    private readonly indexed: IndexedInstance,
    private readonly incumbent: Incumbent,
    private readonly context: ProofContext,
  ) {}

  /** Takes note of a proof's work, and runs `vns` afresh if that is due. True if it found a better plan. */
  after(work: number, isFarOff: boolean): boolean {
    const { incumbent, context } = this;
    if ((this.owed -= work * (isFarOff ? 1 : SHARE.whenNear)) > 0 || context.shouldStop()) return false;
    const [record, tally] = [incumbent.best?.cost ?? Infinity, new Tally()];
    const effort = EFFORT * context.effort;
    const found = vns(this.indexed, { ...context, effort, tally, start: undefined, onImprovement: undefined });
    context.tally?.add(tally.stats);
    if (found) incumbent.consider(found);
    const above = found ? found.cost - record : Infinity;
    const isBetter = above < -TOLERANCE;
    this.share = isBetter ? SHARE.whole : this.share * (above < TOLERANCE ? SHARE.afterTie : SHARE.afterMiss);
    this.owed = tally.stats.work / SEARCH_UNITS / this.share;
    return isBetter;
  }
}
