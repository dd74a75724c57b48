import type { Slotting } from "../core/slotting.js";
import type { Random } from "../support/random.js";

export interface SearchOptions {
  readonly random: Random;
  /** Multiplies the default budget, which counts work and not seconds so that a seed repeats exactly. */
  readonly effort: number;
  /** Parts to switch off, by the names in solvers/registry.ts. */
  readonly without: readonly string[];
  /** A plan to begin at. The result is no worse. */
  readonly start?: Found;
  /** Polled now and then; true once a time limit has run out. */
  shouldStop(): boolean;
  /** Called with valid slottings, each cheaper than the last. */
  onImprovement?(slotting: Slotting): void;
}

/** A valid slotting and its objective. */
export interface Found extends Slotting {
  readonly cost: number;
}
