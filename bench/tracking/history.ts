// The history file: one JSON value a line, so that appending never rewrites what is there.
import { appendFileSync, existsSync } from "node:fs";
import { z } from "zod";
import { provenanceSchema } from "../../run/provenance/provenance.js";
import { decodeUnicode } from "../../support/encoding.js";
import { InputError } from "../../support/errors.js";
import { fileError, readBytes } from "../../support/files.js";
import { parseJson } from "../../support/json.js";
import { validateStored } from "../../support/validation.js";

const value = z.number().nullable();

export const historyEntrySchema = z
  .object({
    version: z.literal(1),
    /** Of the repository in which `track` ran, which may be a user's own. */
    commit: z.string(),
    dirty: z.boolean(),
    subject: z.string(),
    committedAt: z.string(),
    /** Its first parent, and the number of commits that lead to it. The second is absent in a shallow clone. */
    parent: z.string().optional(),
    depth: z.int().optional(),
    /** The commit whose runs took turns with this one's. */
    reference: z.string().optional(),
    measuredAt: z.string(),
    machine: z.string(),
    /** The suite's name or the instances'. */
    label: z.string(),
    /** A digest of the instances and settings. Entries compare only where it is the same. */
    workload: z.string(),
    /** What that digest was taken of, by flag. */
    settings: z.record(z.string(), z.string()).optional(),
    provenance: provenanceSchema,
    results: z.array(
      z.object({
        instance: z.string(),
        instanceHash: z.string(),
        solver: z.string(),
        status: z.string(),
        bound: value,
        /** The best plan in the library or a user's suite, as it was then. */
        bestKnown: z.number().optional(),
        /** The mean CPU time of the reference's runs. */
        referenceSeconds: z.number().optional(),
        runs: z
          .array(
            z.object({
              objective: value,
              cpuSeconds: z.number(),
              timedOut: z.boolean(),
              failed: z.boolean(),
              tooLarge: z.boolean().optional(),
            }),
          )
          .min(1),
      }),
    ),
    kernels: z.array(z.object({ name: z.string(), microseconds: z.number(), margin: z.number(), samples: z.number() })),
  })
  .meta({ title: "zouban history entry" });

export type HistoryEntry = z.infer<typeof historyEntrySchema>;

/** A line that a crash cut short is passed over with a notice; any other fault is an error. */
export function readHistory(path: string, notify: (notice: string) => void): HistoryEntry[] {
  const bytes = readBytes(path);
  const text = decodeUnicode(bytes);
  if (text === null || Buffer.from(bytes).includes(0)) throw new InputError(`${path}: a history must be UTF-8 text`);
  return text.split("\n").flatMap((line, i) => {
    const place = `${path}, line ${i + 1}`;
    if (line.trim() === "") return [];
    let entry: unknown;
    try {
      entry = parseJson(Buffer.from(line), place);
    } catch (error) {
      if (!line.startsWith('{"version":1,"commit"')) throw error;
      notify(`${place} is cut short, and is left out.`);
      return [];
    }
    return validateStored(historyEntrySchema, entry, place);
  });
}

/** With no entry, this only shows that the file can be written. */
export function appendHistory(path: string, entry?: HistoryEntry): void {
  const last = existsSync(path) ? readBytes(path).at(-1) : undefined;
  const gap = last === undefined || last === "\n".charCodeAt(0) ? "" : "\n";
  try {
    appendFileSync(path, entry ? `${gap}${JSON.stringify(entry)}\n` : "", { flush: true });
  } catch (error) {
    throw fileError("write it", path, error);
  }
}
