// How a run ended, in the words that stand beside its time everywhere.
import { isProof } from "../../solvers/interface/solver.js";

/** An `unproven` run ended by itself, with no proof: a heuristic had done its work, or an exact solver gave up. */
export const OUTCOMES = ["proved", "unproven", "timed out", "too large", "failed"] as const;
export type Outcome = (typeof OUTCOMES)[number];

export function outcomeOf(run: { status: string; timedOut: boolean; tooLarge?: boolean }): Outcome {
  if (run.tooLarge) return "too large";
  if (run.status === "error") return "failed";
  if (isProof(run.status)) return "proved";
  return run.timedOut ? "timed out" : "unproven";
}
