import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../../support/errors.js";
import { readJson } from "../../support/json.js";
import { PACKAGE_ROOT } from "../../support/package.js";
import { validate } from "../../support/validation.js";
import type { Instance } from "../problem/instance.js";
import { recognise, SUITE_NAMES } from "./library.js";

// What our solvers reach on each suite under its protocol, so that nobody need run them to compare.

const value = z.number().nullable();

export const baselinesSchema = z
  .object({
    version: z.literal(1),
    /** The library's suite that they were measured on. */
    suite: z.string(),
    /** The settings of their runs. */
    protocol: z.object({ timeLimit: z.number(), runs: z.int(), seed: z.int(), effort: z.literal("max") }),
    /** The processor, system and Node that they ran on. */
    machine: z.string(),
    /** The release that made them. */
    zouban: z.string(),
    /** Its commit, or null if the checkout had changes. */
    commit: z.string().nullable(),
    /** By instance and solver. */
    results: z.record(
      z.string(),
      z.record(
        z.string(),
        z.object({
          proved: z.boolean(),
          /** The mean of a run. */
          cpuSeconds: z.number(),
          /** Each run's objective at 1%, 10% and 100% of the limit. */
          runs: z.array(z.tuple([value, value, value])),
        }),
      ),
    ),
  })
  .meta({ title: "zouban baselines" });
export type Baselines = z.infer<typeof baselinesSchema>;

export function baselinesFile(suite: string): string {
  return join(PACKAGE_ROOT, "instances", "library", "baselines", `${suite}.json`);
}

export function baselinesOf(suite: string): Baselines {
  return validate(baselinesSchema, readJson(baselinesFile(suite)), baselinesFile(suite));
}

/** Those of the suite that has most of these instances, and the name of each instance there, if it has one. */
export function baselinesFor(instances: readonly Instance[]): Baselines & { names: (string | null)[] } {
  const names = instances.map((instance) => recognise(instance)?.name ?? "");
  const [most] = SUITE_NAMES.map(baselinesOf)
    .map((own) => ({ ...own, names: names.map((name) => (Object.hasOwn(own.results, name) ? name : null)) }))
    .sort((a, b) => b.names.filter(Boolean).length - a.names.filter(Boolean).length);
  if (most.names.some(Boolean)) return most;
  throw new InputError("--baselines: there are baselines only for the library's instances, and none of these is one");
}
