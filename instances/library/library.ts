// The frozen instances that ship with zouban, a file for each suite. Only the harness reads this: no solver may.
import { join } from "node:path";
import { z } from "zod";
import type { Instance } from "../problem/instance.js";
import { InputError, quote } from "../support/errors.js";
import { readJson } from "../support/json.js";
import { PACKAGE_ROOT } from "../support/package.js";
import { requireVersion, validate } from "../support/validation.js";
import { contentOf, type Entry, entrySchema } from "./entry.js";

export const SUITE_NAMES = ["quick", "paper", "scale", "hard", "tuning", "joint", "tiered"];

export const suiteSchema = z
  .object({ version: z.literal(1), entries: z.array(entrySchema) })
  .meta({ title: "zouban library suite" });

const suites = new Map<string, readonly Entry[]>();

/** ZOUBAN_LIBRARY names a copy to use in place of ours. */
export function suiteFile(suite: string): string {
  return join(process.env.ZOUBAN_LIBRARY ?? join(PACKAGE_ROOT, "instances", "library", "suites"), `${suite}.json`);
}

export function entriesOf(suite: string): readonly Entry[] {
  if (!SUITE_NAMES.includes(suite))
    throw new InputError(`unknown suite ${quote(suite)}; choose ${SUITE_NAMES.join(", ")}`);
  const file = suiteFile(suite);
  if (!suites.has(file)) {
    const value = readJson(file);
    requireVersion(value, 1, file);
    suites.set(file, validate(suiteSchema, value, file).entries);
  }
  return suites.get(file)!;
}

export function recognise(instance: Instance): Entry | null {
  const content = contentOf(instance);
  return SUITE_NAMES.flatMap(entriesOf).find((entry) => entry.content === content) ?? null;
}
