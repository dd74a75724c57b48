// The best bound that a certificate can prove in the time given.
import { slottingOf } from "../../core/from-plan.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { seatStudents } from "../../core/seating.js";
import { Counts } from "../../instances/certificate/counts.js";
import type { Instance, Plan } from "../../instances/problem/instance.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { roundUp } from "../../models/linear/margins.js";
import { InputError } from "../../support/errors.js";
import { seededRandom } from "../../support/random.js";
import { fitsPatterns } from "../patterns/relaxation.js";
import { Incumbent } from "../proof/incumbent.js";
import { Prover } from "./prover.js";
import { Transcript } from "./transcript.js";

/** Of the time left: for the attempt at the plan's own cost, for one at the bound by course, and for each one between. */
const SHARES = { whole: 0.7, byCourse: 0.9, rung: 0.6 };
/** A rung that takes less than this share of the time left is followed by a step twice as high. */
const QUICK = 0.03;
/** In seconds. However short the limit, a proof of one line is worth waiting for. */
const GRACE = 2;
const FINEST_RUNG = 1e-3;

export interface Certification {
  /** Infinity if there is no plan. */
  readonly bound: number;
  readonly lines: readonly string[];
  /** The best that it knows of, which may be better than the start. */
  readonly plan: Plan | null;
}

/** Whether a proof of this bound, or of the best plan's cost if that is less, ends within this share of the time left. */
type Attempt = (bound: number, share: number) => boolean;

/** @param mayFinish false if the start's own cost is known to be out of reach. */
export function findCertificate(
  instance: Instance,
  start: Plan | null,
  secondsLeft: () => number,
  mayFinish = true,
): Certification {
  const [indexed, counts] = [indexInstance(instance), new Counts(instance)];
  const incumbent = new Incumbent(indexed);
  if (start) incumbent.consider(slottingOf(instance, indexed, start));
  const goal = (): number => incumbent.best?.cost ?? Infinity;
  let best = new Transcript(counts, 0, () => false);
  best.close();

  if (goal() > 0) {
    if (!fitsPatterns(indexed)) throw new InputError("this instance has too many rooms and courses to be certified");
    const prover = new Prover(indexed, counts, incumbent, seededRandom("certificate"));
    const attempt: Attempt = (bound, share) => {
      if (secondsLeft() <= 0) return false;
      const end = (1 - share) * secondsLeft();
      const proof = prover.attempt(Math.min(bound, goal()), () => secondsLeft() <= end);
      if (proof && proof.bound > best.bound) best = proof;
      return proof !== null;
    };
    best = prover.atRoot(goal(), () => secondsLeft() < -GRACE) ?? best;
    if (best.bound < goal() && !(mayFinish && attempt(Infinity, SHARES.whole))) {
      const step = Math.max(objectiveStep(instance), FINEST_RUNG);
      // The bound by course needs no LP, but may need many lines, so an easier one goes before it.
      for (const share of [0.9, 1]) {
        const rung = roundUp(share * prover.byCourse.floor, step);
        if (rung > best.bound) attempt(rung, SHARES.byCourse);
      }
      climb(attempt, best.bound, goal, step, secondsLeft);
    }
  }
  return {
    bound: best.bound,
    lines: best.lines,
    plan: incumbent.best && seatStudents(instance, indexed, incumbent.best),
  };
}

/** A proof is written depth first, and has nothing to show until it ends. So where the goal is out of reach, lower bounds are tried in turn. */
function climb(attempt: Attempt, reached: number, goal: () => number, step: number, secondsLeft: () => number): void {
  let rise = 1;
  while (reached < goal() && secondsLeft() > 0) {
    const [rung, before] = [roundUp(reached + Math.max(step, rise), step), secondsLeft()];
    if (attempt(rung, rise > step ? SHARES.rung : 1)) {
      rise = secondsLeft() > (1 - QUICK) * before ? 2 * rise : rise;
      reached = rung;
    } else if (rise <= step) return;
    else rise = Math.min(rise, goal() - reached) / 3;
  }
}
