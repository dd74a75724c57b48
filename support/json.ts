import { type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import { requireText } from "./encoding.js";
import { attempt, InputError } from "./errors.js";
import { readBytes } from "./files.js";
import { INPUT_LIMITS, TOO_DEEP } from "./input-limits.js";

export function readJson(path: string): unknown {
  return parseJson(readBytes(path), path);
}

export function parseJson(bytes: Uint8Array, source: string): unknown {
  const text = requireText(bytes, source);
  if (text.trim() === "") throw new InputError(`${source}: the file is empty`);
  requireModestJson(text, source);
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError(`${source}: malformed JSON${locateSyntaxError(text)}`);
  }
}

/** Refuses, without building anything, a text that would exhaust the heap or the stack. It need not be well formed. */
export function requireModestJson(text: string, source: string): void {
  const { nesting, jsonKeys, values: mostValues } = INPUT_LIMITS;
  const refusal = (at: number, cause: string): InputError => {
    let line = 1;
    for (let end = -1; (end = text.indexOf("\n", end + 1)) >= 0 && end < at;) line++;
    return new InputError(`${source}: ${line > 1 ? `line ${line}: ` : ""}${cause}`);
  };
  // Those of each open list or object.
  const keys = [0];
  for (let at = 0, values = 0; at < text.length; at++) {
    const mark = text[at];
    if (mark === '"') while (++at < text.length && text[at] !== '"') at += text[at] === "\\" ? 1 : 0;
    else if (mark === ":" && ++keys[keys.length - 1] > jsonKeys)
      throw refusal(at, `an object has more keys than the limit of ${jsonKeys}`);
    else if ((mark === "]" || mark === "}") && keys.length > 1) keys.pop();
    else if (mark === "," || mark === "[" || mark === "{") {
      if (mark !== "," && keys.push(0) > nesting + 1) throw refusal(at, TOO_DEEP);
      if (++values > mostValues) throw refusal(at, `there are more values than the limit of ${mostValues}`);
    }
  }
}

/** JSON.parse names no line on Node 20, so a second parser finds the place. */
function locateSyntaxError(text: string): string {
  let place = "";
  const onError: JSONVisitor["onError"] = (code, _offset, _length, line, column) => {
    const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
    place = ` at line ${line + 1}, column ${column + 1}: ${cause.toLowerCase()}`;
    // It would go on to find every other fault.
    throw new Error(place);
  };
  attempt(() => visit(text, { onError }, { disallowComments: true }));
  return place;
}

/** JSON with one entry of each top-level list or map on a line, which keeps big instances readable and diffable. */
export function formatJson(value: object): string {
  const fields = Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .map(([key, field]) => `  ${JSON.stringify(key)}: ${formatField(field)}`);
  return `{\n${fields.join(",\n")}\n}\n`;
}

function formatField(field: unknown): string {
  if (typeof field !== "object" || field === null) return JSON.stringify(field);
  const isList = Array.isArray(field);
  const lines = Object.entries(field)
    .filter(([, entry]) => entry !== undefined)
    .map(([key, entry]) => `    ${isList ? "" : `${JSON.stringify(key)}: `}${JSON.stringify(entry)}`);
  const body = lines.length > 0 ? `\n${lines.join(",\n")}\n  ` : "";
  return isList ? `[${body}]` : `{${body}}`;
}
