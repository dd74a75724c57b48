import { z } from "zod";
import { faultsIn, InputError, inputError, quote, shortened } from "./errors.js";
import { INPUT_LIMITS, TOO_DEEP } from "./input-limits.js";
import { LANGUAGES, type Say, speaking } from "./wording.js";

/** A value of more parts than this could hold too many faults to collect, so it is validated piece by piece. */
const MOST_AT_ONCE = 20_000;

let inChinese: ReturnType<typeof z.locales.zhCN> | undefined;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Checked before anything else, since the other faults of a newer format would only mislead. */
export function requireVersion(value: unknown, newest: number, source: string): void {
  if (!isRecord(value))
    throw inputError(
      `${source}: expected a JSON object, found ${quote(value)}`,
      `${source}: 应为“键: 值”形式的内容，实际是 ${quote(value)}`,
    );
  if (typeof value.version === "number" && value.version > newest)
    throw inputError(
      `${source}: version ${value.version} is newer than this zouban reads (${newest}); upgrade zouban to open it`,
      `${source}: 格式版本 ${value.version} 比本程序支持的（${newest}）新；请升级 zouban`,
    );
}

/** The value in the schema's type, or an InputError that names each faulty place. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, source: string): T {
  const refuseAny = (issues: Iterable<z.core.$ZodIssue>): void => {
    const found: z.core.$ZodIssue[] = [];
    for (const issue of issues) if (found.push(issue) > INPUT_LIMITS.faults) break;
    if (found.length === 0) return;
    const [english, chinese] = LANGUAGES.map(speaking).map((say) => {
      const faults = found.map((issue) => `${placeOf(value, issue.path, say)}: ${causeOf(issue, say)}`);
      return faultsIn(source, faults, undefined, say).message;
    });
    throw inputError(english, chinese);
  };
  if (sizeOf(value, source) > MOST_AT_ONCE) refuseAny(issuesInParts(schema, value, [], source));
  const { data, error } = schema.safeParse(value, { reportInput: true });
  refuseAny(error?.issues ?? []);
  return data!;
}

/** For a stored format, of which `newest` is the last version that we read. */
export function validateStored<T>(schema: z.ZodType<T>, value: unknown, source: string, newest = 1): T {
  requireVersion(value, newest, source);
  return validate(schema, value, source);
}

/** The values within it. This also refuses an object that holds itself. */
function sizeOf(value: unknown, source: string, depth = 1): number {
  if (typeof value !== "object" || value === null) return 1;
  if (depth > INPUT_LIMITS.nesting) throw new InputError(`${source}: ${TOO_DEEP}`);
  let size = 1;
  for (const part of Array.isArray(value) ? value : Object.values(value)) size += sizeOf(part, source, depth + 1);
  return size;
}

/** Those of its small parts, one part at a time. What a large part breaks as a whole is left for later. */
function* issuesInParts(
  schema: z.core.$ZodType,
  value: unknown,
  path: readonly PropertyKey[],
  source: string,
): Generator<z.core.$ZodIssue> {
  const within = (part: z.core.$ZodType, key: string | number): Iterable<z.core.$ZodIssue> =>
    issuesInParts(part, (value as Record<PropertyKey, unknown>)[key], [...path, key], source);
  if (sizeOf(value, source) <= MOST_AT_ONCE) {
    for (const issue of z.safeParse(schema, value, { reportInput: true }).error?.issues ?? [])
      yield { ...issue, path: [...path, ...issue.path] };
  } else if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable || schema instanceof z.ZodReadonly)
    yield* issuesInParts(schema.unwrap(), value, path, source);
  else if (schema instanceof z.ZodArray && Array.isArray(value))
    for (const i of value.keys()) yield* within(schema.element, i);
  else if (schema instanceof z.ZodRecord && isRecord(value))
    for (const key in value) yield* within(schema.valueType, key);
  else if (schema instanceof z.ZodObject && isRecord(value))
    for (const key in schema.shape) yield* within(schema.shape[key], key);
}

function causeOf(issue: z.core.$ZodIssue, say: Say): string {
  if (issue.input === undefined) return say("missing", "缺少此项");
  const cause = say(
    issue.message.replace(/^Invalid (input|option): /, "").replace(/, received \w+$/, ""),
    expectationOf(issue),
  );
  if (issue.code === "unrecognized_keys") return shortened(cause, 300);
  const isCounted = Array.isArray(issue.input) && issue.code !== "invalid_type";
  return `${cause}${say(", found ", "，实际是 ")}${isCounted ? (issue.input as unknown[]).length : quote(issue.input)}`;
}

/** In Chinese. Our schemas word their own messages in English, so those of ranges are told by their figures. */
export function expectationOf(issue: z.core.$ZodIssue): string {
  const [, whole, least, most] = /^expected a (whole )?number from (\S+) to (\S+)$/.exec(issue.message) ?? [];
  if (least) return `应为 ${least} 到 ${most} 之间的${whole ? "整数" : "数"}`;
  const [, limit] = /^expected a number above 0 and at most (\d+)/.exec(issue.message) ?? [];
  if (limit) return `应为大于 0 且不超过 ${limit} 的数`;
  const worded = (inChinese ??= z.locales.zhCN()).localeError(issue as z.core.$ZodRawIssue);
  return (typeof worded === "string" ? worded : (worded?.message ?? "")).replace(/，实际接收.*/, "");
}

/** A path such as `students[3] ("S4").subjects`: users know entries by id, not by position. */
function placeOf(root: unknown, path: readonly PropertyKey[], say: Say): string {
  let place = "";
  let node = root;
  for (const key of path) {
    node = (node as Record<PropertyKey, unknown> | undefined)?.[key];
    if (typeof key !== "number") place += `${place && "."}${shortened(String(key), 80)}`;
    else place += `[${key}]${isRecord(node) && typeof node.id === "string" ? ` (${quote(node.id)})` : ""}`;
  }
  return place || say("the top level", "顶层");
}
