import type { Slotting } from "../core/slotting.js";
import type { Random } from "../support/random.js";

export interface SearchOptions {
  readonly random: Random;
  /** Multiplies the default budget, which counts work and not seconds so that a seed repeats exactly. */
  readonly effort: number;
  /** Parts to switch off, by the names in solvers/registry.ts. */
  readonly without: readonly string[];
  /** Those of parameters.ts that a user has set. */
  readonly parameters?: Readonly<Record<string, unknown>>;
  /** It may be shared by several searches. */
  readonly tally?: Tally;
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

/** What a search did, in sums by name, which become its run's stats. */
export class Tally {
  readonly stats: Record<string, number> = {};

  add(amounts: Readonly<Record<string, number>>, counts: readonly NeighbourCount[] = []): void {
    for (const [name, amount] of Object.entries(amounts))
      this.stats[name] = (this.stats[name] ?? 0) + Math.round(amount);
    for (const { name, tried, taken, gained } of counts)
      this.add({ [`${name}Tried`]: tried, [`${name}Taken`]: taken, [`${name}Gained`]: gained });
  }
}

/** One neighbourhood's part in the descents. */
export class NeighbourCount {
  tried = 0;
  taken = 0;
  /** By how much those taken lowered the penalised cost. One that raised it counts as nothing. */
  gained = 0;

  constructor(readonly name: string) {}

  take(gain: number): void {
    this.taken++;
    this.gained += Math.max(0, gain);
  }
}
