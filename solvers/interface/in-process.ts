import type { MipRequest } from "../../models/backends/backend.js";
import type { SolveContext } from "./solver.js";

/** What our own solvers are given beyond the public context. */
export interface LocalContext<Solution> extends SolveContext<Solution>, Pick<MipRequest, "onWork" | "onLog"> {
  /** Asks a model for something other than a run: its relaxation, or the name of the first row that excludes the start. */
  readonly errand?: "relax" | "blame";
  /**
   * Hands in the bound of a back end that has not ended as optimal, or null if it has none. It replaces the one before, and
   * never makes a plan optimal.
   */
  reportOpenBound?(bound: number | null): void;
}

/** For a solver that is called as a function: with no clock, and nobody to report to, unless these are given. */
export function inProcess<Solution>(given: Partial<LocalContext<Solution>> = {}): LocalContext<Solution> {
  const silent = { reportIncumbent() {}, reportBound() {}, reportStats() {} };
  return { seed: 1, smallSeed: 1, parameters: {}, secondsLeft: () => Infinity, ...silent, ...given };
}
