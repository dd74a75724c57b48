// Files that people write by hand: YAML, and so JSON too.
import { LineCounter, parseDocument } from "yaml";
import type { z } from "zod";
import { requireText } from "./encoding.js";
import { InputError, messageOf } from "./errors.js";
import { readBytes } from "./files.js";
import { requireVersion, validate } from "./validation.js";

/** What a Chinese keyboard types in place of YAML's punctuation. */
const FULL_WIDTH: Readonly<Record<string, string>> = {
  "：": ": ",
  "，": ", ",
  "【": "[",
  "】": "]",
  "｛": "{",
  "｝": "}",
  "\u3000": "  ",
};
const QUOTED_OR_FULL_WIDTH = new RegExp(`"[^"\\n]*"|'[^'\\n]*'|[${Object.keys(FULL_WIDTH).join("")}]`, "g");

/** For a format whose newest version is 1. */
export function readYaml<T>(path: string, schema: z.ZodType<T>, encoding?: string): T {
  const text = requireText(readBytes(path), path, { typed: true, encoding });
  try {
    return parseYaml(text, schema, path);
  } catch (error) {
    // A name may hold such marks, so they count as punctuation only in a file that makes no sense otherwise.
    const narrowed = text.replace(QUOTED_OR_FULL_WIDTH, (mark) => FULL_WIDTH[mark] ?? mark);
    if (narrowed === text) throw error;
    return parseYaml(narrowed, schema, path);
  }
}

function parseYaml<T>(text: string, schema: z.ZodType<T>, path: string): T {
  const lineCounter = new LineCounter();
  let value: unknown;
  try {
    // Keys stay as typed, so that the class 01 does not become 1.
    const document = parseDocument(text, { lineCounter, stringKeys: true, prettyErrors: false, logLevel: "silent" });
    const [fault] = document.errors;
    if (fault) throw new Error(`line ${lineCounter.linePos(fault.pos[0]).line}: ${fault.message}`);
    value = document.toJS() ?? {};
  } catch (error) {
    throw new InputError(`${path}: ${messageOf(error)}`);
  }
  requireVersion(value, 1, path);
  return validate(schema, value, path);
}
