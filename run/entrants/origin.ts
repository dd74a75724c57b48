// What a result says of its runs, so that a suite can take in its values.
import { z } from "zod";
import { PROBLEM_NAMES } from "../../instances/checker/problems.js";
import { hasOptions } from "../../models/backends/options.js";
import type { SolverSettings } from "../../solvers/interface/solver.js";
import type { Parameters } from "../worker/protocol.js";
import { labelOf } from "./grid.js";

export const originSchema = z.object({
  problem: z.enum(PROBLEM_NAMES),
  /** Of the instance, as a suite's entry has it. */
  content: z.string(),
  shortfallWeight: z.number(),
  minFixed: z.number(),
  timeLimit: z.number(),
  /** The objective of the plan that the runs began at. */
  start: z.number().nullable(),
  /** With every setting that is not the default. */
  solver: z.string(),
  /** The method of proof. Null for a user's solver, or under a back end's own options. */
  method: z.string().nullable(),
  zouban: z.string(),
});
export type ResultOrigin = z.infer<typeof originSchema>;

/** `name` is that of a built-in solver, or null. Of its settings, only the back end makes another method of proof. */
export function creditFor(
  label: string,
  name: string | null,
  { backend = "highs", effort = 1, without = [] }: SolverSettings,
  parameters: Parameters = {},
): Pick<ResultOrigin, "solver" | "method"> {
  if (name === null) return { solver: label, method: null };
  const engine: Parameters = backend === "highs" ? {} : { backend };
  const others = {
    ...(effort !== 1 && { effort: String(effort) }),
    ...(without.length > 0 && { without: without.join("+") }),
  };
  // A back end has thousands of options, and we have not seen that each leaves its proofs sound.
  const method = hasOptions(parameters) ? null : labelOf(name, engine);
  return { solver: labelOf(name, { ...engine, ...others, ...parameters }), method };
}
