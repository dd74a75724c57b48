import { printParseErrorCode, visit } from "jsonc-parser";
import { requireText } from "./encoding.js";
import { InputError } from "./errors.js";
import { readBytes } from "./files.js";

export function readJson(path: string): unknown {
  return parseJson(readBytes(path), path);
}

export function parseJson(bytes: Uint8Array, source: string): unknown {
  const text = requireText(bytes, source);
  if (text.trim() === "") throw new InputError(`${source}: the file is empty`);
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError(`${source}: malformed JSON${locateSyntaxError(text)}`);
  }
}

/** JSON.parse names no line on Node 20, so a second parser finds the place. */
function locateSyntaxError(text: string): string {
  let place = "";
  try {
    visit(
      text,
      {
        onError(code, _offset, _length, line, column) {
          const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
          place ||= ` at line ${line + 1}, column ${column + 1}: ${cause.toLowerCase()}`;
        },
      },
      { disallowComments: true },
    );
  } catch {
    // Nesting too deep for the recursive parser: report the fault without a place.
  }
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
