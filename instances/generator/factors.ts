// The options that an instance was generated with. They lie beside its file, so that one seed still gives the bytes that it always has.
import { z } from "zod";
import { statOf, writeWhole } from "../../support/files.js";
import { formatJson, readJson } from "../../support/json.js";
import { isRecord, validateStored } from "../../support/validation.js";
import { contentOf } from "../formats/plain-format.js";
import type { Instance } from "../problem/instance.js";
import { type GenerateOptions, generateOptionsSchema } from "./options.js";

/** By name, as a table's cell can hold them. */
export type Factors = Readonly<Record<string, string | number>>;

const ENDING = ".factors";
const DEFAULTS = { mode: "3+1+2", popularity: "skewed", sizes: "usual" };

export const FACTOR_NAMES = Object.keys(generateOptionsSchema.shape).flatMap((key) =>
  key === "name" ? [] : key === "seed" ? "instanceSeed" : key,
);

export const factorsSchema = z
  .object({ version: z.literal(1), content: z.string(), generator: generateOptionsSchema })
  .meta({ title: "zouban factors" });

export function factorsOf(options: GenerateOptions | undefined): Factors {
  if (!options) return {};
  const all = { ...(!options.like && DEFAULTS), grouping: "optimal", ...options, instanceSeed: options.seed };
  const cellOf = (value: unknown): string | number => {
    if (Array.isArray(value)) return value.join("+");
    if (!isRecord(value)) return typeof value === "number" ? value : String(value).replaceAll(",", "+");
    return Object.entries(value)
      .map((entry) => entry.join("="))
      .sort()
      .join("+");
  };
  const given = new Map(Object.entries(all));
  return Object.fromEntries(
    FACTOR_NAMES.flatMap((name) => (given.get(name) === undefined ? [] : [[name, cellOf(given.get(name))]])),
  );
}

/** As a field that JSON leaves out, for an instance that stays within a program. */
export function withGenerator<T extends Instance>(instance: T, generator: GenerateOptions | undefined): T {
  return generator
    ? Object.defineProperty(instance, "generator", { value: generator, configurable: true, writable: true })
    : instance;
}

/** From the instance's own field, or else from beside its file. A user's field of that name may hold anything, and is then passed over. */
export function generatorOf(
  instance: Instance,
  path?: string,
  notify?: (notice: string) => void,
): GenerateOptions | undefined {
  const own = generateOptionsSchema.safeParse((instance as { generator?: unknown }).generator).data;
  if (own || path === undefined || !statOf(path + ENDING)) return own;
  const { content, generator } = validateStored(factorsSchema, readJson(path + ENDING), path + ENDING);
  if (content === contentOf(instance)) return generator;
  notify?.(`${path} has changed since it was generated, so the factors in ${path + ENDING} are left out.`);
  return undefined;
}

export function writeFactors(path: string, instance: Instance, generator: GenerateOptions): void {
  writeWhole(path + ENDING, formatJson({ version: 1, content: contentOf(instance), generator }));
}

/** So that a folder's files can all be given at once. */
export function isInstanceFile(path: unknown): boolean {
  return typeof path !== "string" || !path.endsWith(ENDING);
}
