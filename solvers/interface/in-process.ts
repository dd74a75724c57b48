import type { SolveContext } from "./solver.js";

/** For a solver that is called as a function: with no clock, and nobody to report to, unless these are given. */
export function inProcess<Solution>(given: Partial<SolveContext<Solution>> = {}): SolveContext<Solution> {
  const silent = { reportIncumbent() {}, reportBound() {} };
  return { seed: 1, smallSeed: 1, parameters: {}, secondsLeft: () => Infinity, ...silent, ...given };
}
