// The ranges of options, which the command line and the library both enforce.
import { z } from "zod";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { LIMITS, RANGES, whole } from "../../instances/problem/limits.js";
import { BACKEND_NAMES } from "../../models/backends/index.js";
import { ACCEPTED_PARTS } from "../../solvers/registry.js";

export function positive(most: number): z.ZodNumber {
  const error = `expected a number above 0 and at most ${most}`;
  return z.number({ error }).positive({ error }).max(most, { error });
}

export const SEED = RANGES.seed;
export const RUNS = whole(1, 10_000);
export const MIN_FIXED = whole(0, SLOT_COUNT * LIMITS.rooms);
export const JOBS = whole(1, 1024);
/** Three weeks: just under the longest delay that a timer holds. */
export const SECONDS = positive(1_800_000);
export const EFFORT = z.union(
  [positive(10_000), z.literal("max")],
  'expected a number above 0 and at most 10000, or "max"',
);
/** In MB, up to 16 TB. */
export const MEMORY = positive(2 ** 24);

export const settingsSchema = z.object({
  backend: z.enum(BACKEND_NAMES).optional(),
  effort: EFFORT.optional(),
  without: z.array(z.enum(ACCEPTED_PARTS)).readonly().optional(),
});
