import type { SearchOptions } from "../../heuristics/search.js";
import type { BackendName } from "../../models/backends/index.js";
import type { Counter } from "../branching/branch-and-bound.js";

export interface ProofContext extends SearchOptions {
  readonly backend?: BackendName;
  readonly seed?: number;
  readonly counter?: Counter;
  secondsLeft(): number;
  /** No plan cheaper than the incumbent costs less than this. */
  onBound(bound: number): void;
  /** Likewise, but the last before any branching. */
  onRoot?(bound: number): void;
}
