import { z } from "zod";
import { validate } from "../support/validation.js";
import { UNLIMITED, within } from "./backends/backend.js";
import { BACKEND_NAMES, type BackendName } from "./backends/index.js";
import { measuredBackend, type Stats } from "./backends/measured.js";
import type { Fixing, LinearModel } from "./linear/linear-model.js";

export interface SolveModelOptions {
  /** Default `highs`. */
  readonly backend?: BackendName;
  /** Wall-clock seconds. Nothing stops a back end that overstays it. Default: none. */
  readonly timeLimit?: number;
  /** Default 1. */
  readonly seed?: number;
  /** Default 1. */
  readonly threads?: number;
  /** The back end's own options, by its own names. */
  readonly options?: Readonly<Record<string, string | number | boolean>>;
  /** Some variables of a known solution, as `encode` gives them. */
  readonly start?: readonly Fixing[];
}

export interface ModelResult {
  /** Of the model, as its back end ended. Whether the model is right is for `check` to say. */
  readonly status: "optimal" | "feasible" | "infeasible" | "unknown";
  /** By variable, in the best solution found. */
  readonly values: number[] | null;
  /** The model's objective there. */
  readonly objective: number | null;
  /** No solution is better. */
  readonly bound: number | null;
  /** Its `rows`, `columns`, `nonzeros`, `rootBound` and `nodes`, as far as the back end tells them. */
  readonly stats: Stats;
}

const optionsSchema = z.strictObject({
  backend: z.enum(BACKEND_NAMES).default("highs"),
  timeLimit: z.number().positive().optional(),
  seed: z.int().min(0).default(1),
  threads: z.number().optional(),
  options: z.record(z.string(), z.coerce.string()).optional(),
  start: z.array(z.tuple([z.int().min(0), z.number()])).optional(),
});

/** Solves any linear model on a back end, within the calling process and under no clock of ours. HiGHS blocks the thread. */
export async function solveModel(model: LinearModel, options: SolveModelOptions = {}): Promise<ModelResult> {
  const { backend: name, timeLimit, seed, start, ...tuning } = validate(optionsSchema, options, "options");
  const stats = {};
  const backend = await measuredBackend(name, tuning, (more) => Object.assign(stats, more));
  const request = { ...(timeLimit ? within(timeLimit) : UNLIMITED), seed, hint: start };
  const { values, bound, infeasible, stopped } = await backend(model, request);
  const objective = values && model.objectiveAt(values);
  const status = infeasible ? "infeasible" : !values ? "unknown" : stopped ? "feasible" : "optimal";
  return { status, values: values && Array.from(values), objective, bound, stats };
}
