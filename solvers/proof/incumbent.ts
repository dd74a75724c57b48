import { EPSILON, Ledger } from "../../heuristics/ledger.js";
import type { Found } from "../../heuristics/search.js";
import { objectiveStep, type School } from "../../instances/school.js";
import type { Timetable } from "../../instances/timetable.js";

/** The best timetable so far, which every stage of the proof tries to beat. */
export class Incumbent {
  best: Found | null = null;
  /** A better plan costs at most this, so anything bounded above it can go. */
  limit: number;
  private readonly ledger: Ledger;
  private readonly step: number;

  constructor(
    school: School,
    private readonly onImprovement?: (found: Found) => void,
  ) {
    this.ledger = new Ledger(school, 0, 0);
    this.step = objectiveStep(school);
    // No plan costs more than everybody moving always and every section empty.
    this.limit =
      3 * school.studentCount +
      3 * school.shortfallWeight * school.rooms.reduce((total, room) => total + room.min, 0) +
      1;
  }

  offer(timetable: Timetable): void {
    this.ledger.load(timetable);
    const { cost, fits } = this.ledger;
    if (!fits || cost > (this.best?.cost ?? Infinity) - EPSILON) return;
    this.best = { ...timetable, cost };
    // The margin above cost − step absorbs rounding errors in the bounds. With a step too small for a margin the
    // limit sits just below the cost: optimal then means to within that tolerance.
    this.limit = Math.min(this.limit, cost - Math.max(0.98 * this.step, EPSILON));
    this.onImprovement?.(this.best);
  }
}
