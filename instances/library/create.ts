// A suite of a user's own.
import { parse } from "node:path";
import { InputError } from "../../support/errors.js";
import { statOf } from "../../support/files.js";
import { type ProblemName, PROBLEMS } from "../checker/problems.js";
import { readInstance } from "../formats/instance-format.js";
import { generatorOf, isInstanceFile } from "../generator/factors.js";
import { shortfallWeightOf } from "../problem/weight.js";
import { type Entry, entryFor, holds, instanceOf, nameFrom } from "./entry.js";
import { entriesOf, storedSuite, writeSuite } from "./library.js";

/** Makes the suite, or adds to it. Gives the new entries, and the files whose instances it has already. */
export function addToSuite(
  path: string,
  files: readonly string[],
  { problem, family = "other" }: { problem?: ProblemName; family?: string },
): { added: Entry[]; known: [file: string, name: string][] } {
  const isNew = !statOf(path)?.isFile();
  const entries = isNew ? [] : [...entriesOf(path)];
  const [before, posed] = [entries.length, problem ?? entries[0]?.problem ?? "teaching"];
  if (entries.some((entry) => entry.problem !== posed))
    throw new InputError(`${path}: this suite is for the problem ${entries[0].problem}, and cannot take in ${posed}`);
  const taken = new Set(entries.map(({ name }) => name.toLowerCase()));
  const known: [string, string][] = [];
  for (const file of files.filter(isInstanceFile)) {
    const stated = readInstance(file);
    const [instance, generator] = [PROBLEMS[posed].pose(stated, file), generatorOf(stated, file)];
    const wanted = nameFrom(instance.name ?? parse(file).name);
    let name = wanted;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${wanted}-${copy}`;
    const entry = { ...entryFor(instance, { name, problem: posed, family }), ...(generator && { generator }) };
    const same = entries.find((other) => holds(other, entry.content, shortfallWeightOf(instance)));
    if (same) known.push([file, same.name]);
    else {
      entries.push(entry);
      taken.add(name.toLowerCase());
    }
  }
  const version = entries.some((entry) => instanceOf(entry).version > 3) ? 3 : 2;
  writeSuite(path, { ...(!isNew && storedSuite(path)), version, entries });
  return { added: entries.slice(before), known };
}
