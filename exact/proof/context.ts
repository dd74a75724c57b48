import type { SearchOptions } from "../../heuristics/search.js";
import type { BackendName } from "../../models/backends/index.js";

export interface ProofContext extends SearchOptions {
  readonly backend?: BackendName;
  readonly seed?: number;
  secondsLeft(): number;
  /** No plan cheaper than the incumbent costs less than this. */
  onBound(bound: number): void;
}
