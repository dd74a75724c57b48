import type { MipRequest } from "../../models/backends/backend.js";
import type { SolveContext } from "./solver.js";

export type LocalContext<Solution> = SolveContext<Solution> & Pick<MipRequest, "onWork">;

/** For a solver that is called as a function: with no clock, and nobody to report to, unless these are given. */
export function inProcess<Solution>(given: Partial<LocalContext<Solution>> = {}): LocalContext<Solution> {
  const silent = { reportIncumbent() {}, reportBound() {} };
  return { seed: 1, smallSeed: 1, parameters: {}, secondsLeft: () => Infinity, ...silent, ...given };
}
