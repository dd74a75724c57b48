// The frozen instances that ship with zouban, a file for each suite. Only the harness reads this: no solver may.
import { dirname, join } from "node:path";
import { z } from "zod";
import type { Instance } from "../problem/instance.js";
import { shortfallWeightOf } from "../problem/weight.js";
import { InputError, quote } from "../support/errors.js";
import { statOf } from "../support/files.js";
import { readJson } from "../support/json.js";
import { PACKAGE_ROOT } from "../support/package.js";
import { requireVersion, validate } from "../support/validation.js";
import { contentOf, type Entry, entrySchema, faultsOf } from "./entry.js";

export const SUITE_NAMES = ["quick", "paper", "scale", "hard", "tuning", "joint", "tiered"];

export const suiteSchema = z
  .object({ version: z.literal(1), entries: z.array(entrySchema) })
  .meta({ title: "zouban library suite" });

const suites = new Map<string, readonly Entry[]>();
const sound = new WeakSet<Entry>();

/** ZOUBAN_LIBRARY names a copy to use in place of ours. */
export function suiteFile(suite: string): string {
  return join(process.env.ZOUBAN_LIBRARY ?? join(PACKAGE_ROOT, "instances", "library", "suites"), `${suite}.json`);
}

/** A copy of the library may hold only some of the suites. */
export function presentSuites(): string[] {
  const present = SUITE_NAMES.filter((suite) => statOf(suiteFile(suite)) !== null);
  if (present.length > 0) return present;
  throw new InputError(`${dirname(suiteFile("any"))}: expected the library's suite files here, such as quick.json`);
}

/** As stored, whether or not their values hold. */
export function storedEntriesOf(suite: string): readonly Entry[] {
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

export function entriesOf(suite: string): readonly Entry[] {
  return storedEntriesOf(suite).map((entry) => verified(suite, entry));
}

export function recognise(instance: Instance): Entry | null {
  const content = contentOf(instance);
  const isSame = (entry: Entry): boolean =>
    entry.content === content && shortfallWeightOf(entry.instance) === shortfallWeightOf(instance);
  const found = presentSuites().flatMap((suite) =>
    storedEntriesOf(suite)
      .filter(isSame)
      .map((entry) => verified(suite, entry)),
  );
  return found[0] ?? null;
}

/** No value is used before its plan has passed the checker. */
function verified(suite: string, entry: Entry): Entry {
  const [fault] = sound.has(entry) ? [] : faultsOf(entry);
  if (fault) throw new InputError(`${suiteFile(suite)}: ${entry.name}: ${fault}`);
  sound.add(entry);
  return entry;
}
