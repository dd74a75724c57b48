import type { z } from "zod";
import { faultsIn, InputError, quote } from "./errors.js";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Checked before anything else, since the other faults of a newer format would only mislead. */
export function requireVersion(value: unknown, newest: number, source: string): void {
  if (!isRecord(value)) throw new InputError(`${source}: expected a JSON object, found ${quote(value)}`);
  if (typeof value.version === "number" && value.version > newest)
    throw new InputError(
      `${source}: version ${value.version} is newer than this zouban reads (${newest}); upgrade zouban to open it`,
    );
}

/** The value in the schema's type, or an InputError that names each faulty place. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, source: string): T {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  throw faultsIn(
    source,
    result.error.issues.map((issue) => `${placeOf(value, issue.path)}: ${causeOf(issue)}`),
  );
}

function causeOf(issue: z.core.$ZodIssue): string {
  if (issue.input === undefined) return "missing";
  const cause = issue.message.replace(/^Invalid (input|option): /, "").replace(/, received \w+$/, "");
  if (issue.code === "unrecognized_keys") return cause;
  const isCounted = Array.isArray(issue.input) && issue.code !== "invalid_type";
  return `${cause}, found ${isCounted ? (issue.input as unknown[]).length : quote(issue.input)}`;
}

/** A path such as `students[3] ("S4").subjects`: users know entries by id, not by position. */
function placeOf(root: unknown, path: readonly PropertyKey[]): string {
  let place = "";
  let node = root;
  for (const key of path) {
    node = (node as Record<PropertyKey, unknown> | undefined)?.[key];
    if (typeof key !== "number") place += `${place && "."}${String(key)}`;
    else place += `[${key}]${isRecord(node) && typeof node.id === "string" ? ` (${quote(node.id)})` : ""}`;
  }
  return place || "the top level";
}
