import type { Random } from "../instances/random.js";
import type { Timetable } from "../instances/timetable.js";
import type { PartName } from "./parts.js";

export interface SearchOptions {
  readonly random: Random;
  /** Multiplies the default budget, which counts work and not seconds so that a seed repeats exactly. */
  readonly effort: number;
  /** Parts to switch off. The paper's search has none. */
  readonly without: readonly PartName[];
  /** Polled now and then; true once a time limit has run out. */
  shouldStop(): boolean;
  /** Called with valid timetables, each cheaper than the last. */
  onImprovement?(timetable: Timetable): void;
}

/** A valid timetable and its objective. */
export interface Found extends Timetable {
  readonly cost: number;
}
