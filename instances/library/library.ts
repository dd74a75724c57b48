// Suites of instances with their values: ours, which ship with zouban, and users' own. Only the harness reads this: no solver may.
import { basename, dirname, join } from "node:path";
import { z } from "zod";
import { groupBy } from "../../support/arrays.js";
import { InputError, quote } from "../../support/errors.js";
import { readBytes, statOf, writeWhole } from "../../support/files.js";
import { INPUT_LIMITS } from "../../support/input-limits.js";
import { formatJson, parseJson } from "../../support/json.js";
import { PACKAGE_ROOT, VERSION } from "../../support/package.js";
import { isRecord, validateStored } from "../../support/validation.js";
import { listed } from "../../support/wording.js";
import { contentOf } from "../formats/plain-format.js";
import type { Instance } from "../problem/instance.js";
import { shortfallWeightOf } from "../problem/weight.js";
import { WHY_WITHDRAWN, withSoundProofs } from "./distrust.js";
import { type Entry, entrySchema, faultsOf, holds } from "./entry.js";

export const SUITE_NAMES = ["quick", "paper", "scale", "hard", "tuning", "joint", "tiered", "open"];

export const suiteSchema = z
  .looseObject({
    version: z.literal([1, 2, 3]),
    /** The release that last wrote it. */
    zouban: z.string().optional(),
    entries: z.array(entrySchema).min(1),
  })
  .meta({ title: "zouban library suite" });
export interface Suite {
  readonly version: 1 | 2 | 3;
  readonly entries: readonly Entry[];
}

interface SuiteFile {
  readonly stamp: string;
  readonly bytes: Buffer;
  suite?: Suite;
  /** The names of entries that have lost a proof. */
  withdrawn?: string[];
}

/** By path. A file is parsed only when it is needed, and again once it has been replaced. */
const files = new Map<string, SuiteFile>();
const sound = new WeakSet<Entry>();

/** Otherwise it is the path of a file. */
export function isOurs(suite: string): boolean {
  return SUITE_NAMES.includes(suite);
}

export function isSuite(text: string): boolean {
  return isOurs(text) || /[./\\]/.test(text) || statOf(text) !== null;
}

/** For titles and stored experiments. It is the same on every machine, and never passes for one of ours. */
export function suiteLabel(suite: string): string {
  return !isOurs(suite) && isOurs(basename(suite)) ? `./${basename(suite)}` : basename(suite);
}

/** ZOUBAN_LIBRARY names a copy to use in place of ours. */
export function suiteFile(suite: string): string {
  if (!isSuite(suite))
    throw new InputError(`unknown suite ${quote(suite)}; choose ${SUITE_NAMES.join(", ")}, or give a suite's file`);
  const folder = process.env.ZOUBAN_LIBRARY || join(PACKAGE_ROOT, "instances", "library", "suites");
  return isOurs(suite) ? join(folder, `${suite}.json`) : suite;
}

/** A copy of the library may hold only some of the suites. */
export function presentSuites(): string[] {
  const present = SUITE_NAMES.filter((suite) => statOf(suiteFile(suite)) !== null);
  if (present.length > 0) return present;
  throw new InputError(`${dirname(suiteFile("quick"))}: expected the library's suite files here, such as quick.json`);
}

function fileOf(suite: string): SuiteFile {
  const path = suiteFile(suite);
  const { ino, size, mtimeMs } = statOf(path) ?? {};
  const stamp = [ino, size, mtimeMs].join();
  if (files.get(path)?.stamp !== stamp) files.set(path, { stamp, bytes: readBytes(path) });
  return files.get(path)!;
}

/** As stored, but for proofs that are in doubt, and whether or not its values hold. */
export function storedSuite(suite: string): Suite {
  const [file, path] = [fileOf(suite), suiteFile(suite)];
  if (file.suite) return file.suite;
  const value = parseJson(file.bytes, path);
  if (isRecord(value) && !("entries" in value))
    throw new InputError(`${path}: this is no suite, since it has no "entries"; "zouban library create" makes one`);
  const read = validateStored(suiteSchema, value, path, 3);
  // Some file systems would export both to one file.
  const twins = [...groupBy(read.entries, ({ name }) => name.toLowerCase()).values()].find(({ length }) => length > 1);
  if (twins) throw new InputError(`${path}: two entries are called ${quote(twins[1].name)}`);
  const entries = read.entries.map((entry) => withSoundProofs(entry, read.zouban));
  file.withdrawn = entries.filter((entry, i) => entry !== read.entries[i]).map(({ name }) => name);
  return (file.suite = { ...read, entries });
}

export function noteWithdrawn(suite: string, notify: (notice: string) => void): void {
  storedSuite(suite);
  const names = fileOf(suite).withdrawn!;
  if (names.length > 0)
    notify(`${suiteFile(suite)}: SCIP's proof of ${listed(names)} is withdrawn, since ${WHY_WITHDRAWN}.`);
}

export function entriesOf(suite: string): readonly Entry[] {
  return storedSuite(suite).entries.map((entry) => verified(suite, entry));
}

export function writeSuite(path: string, suite: Suite): void {
  const { entries, ...head } = suite;
  const text = formatJson({ ...head, zouban: VERSION, entries: entries.map((entry) => verified(path, entry)) });
  if (Buffer.byteLength(text) > INPUT_LIMITS.fileBytes)
    throw new InputError(
      `${path}: the suite would pass the limit of ${INPUT_LIMITS.fileBytes / 2 ** 20} MiB; split it`,
    );
  writeWhole(path, text);
}

/** The library's entry for an instance, as its problem poses it. */
export function recognise(instance: Instance): Entry | null {
  const content = contentOf(instance);
  const found = presentSuites()
    .filter((suite) => fileOf(suite).bytes.includes(content))
    .flatMap((suite) =>
      storedSuite(suite)
        .entries.filter((entry) => holds(entry, content, shortfallWeightOf(instance)))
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
