// Files that people write by hand: YAML, and so JSON too.
import { CST, type Document, isCollection, isScalar, Lexer, LineCounter, parseDocument, Parser } from "yaml";
import type { z } from "zod";
import { requireText } from "./encoding.js";
import { inputError, messageOf, shortened } from "./errors.js";
import { readBytes } from "./files.js";
import { INPUT_LIMITS, TOO_DEEP } from "./input-limits.js";
import { validateStored } from "./validation.js";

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
  const bytes = readBytes(path, INPUT_LIMITS.yamlBytes);
  // The parser knows only LF and CRLF, and under any other line end a first comment would swallow the file.
  const stored = requireText(bytes, path, { typed: true, encoding });
  const text = stored.replace(/[\r\n]/.test(stored) ? /\r\n?/g : /[\u0085\u2028\u2029]/g, "\n");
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
    requireModest(text);
    // Keys stay as typed, so that the class 01 does not become 1.
    const document = parseDocument(text, { lineCounter, stringKeys: true, prettyErrors: false, logLevel: "silent" });
    const [fault] = document.errors;
    if (fault) throw new Error(`line ${lineCounter.linePos(fault.pos[0]).line}: ${fault.message}`);
    keepAsTyped(document, schema.safeParse(document.toJS()).error?.issues ?? []);
    value = document.toJS() ?? {};
  } catch (error) {
    const cause = shortened(messageOf(error), 300);
    const chinese = cause.replace(
      /^(?:line (\d+): )?(.*)/s,
      (_, line = "", rest) => `${line && `第 ${line} 行：`}不是有效的 YAML（${rest}）`,
    );
    throw inputError(`${path}: ${cause}`, `${path}: ${chinese}`);
  }
  return validateStored(schema, value, path);
}

/** Building a document is recursive, and quadratic in its keys, so these are counted first. */
function requireModest(text: string): void {
  const parser = new Parser();
  let [line, keys, tokens] = [1, 0, 0];
  for (const lexeme of new Lexer().lex(text)) {
    const type = CST.tokenType(lexeme);
    if (type === "newline") line++;
    else if (type === "map-value-ind" && ++keys > INPUT_LIMITS.yamlKeys)
      throw new Error(`there are more keys than the limit of ${INPUT_LIMITS.yamlKeys}`);
    else if (type !== "space" && type !== "scalar" && ++tokens > INPUT_LIMITS.yamlTokens)
      throw new Error(`there are more words and marks than the limit of ${INPUT_LIMITS.yamlTokens}`);
    Array.from(parser.next(lexeme));
    if (parser.stack.length > INPUT_LIMITS.nesting) throw new Error(`line ${line}: ${TOO_DEEP}`);
  }
}

/** YAML reads 3.10 as a number and `true` as a truth value. Where the format wants text, they are the text as typed. */
function keepAsTyped(document: Document, issues: readonly z.core.$ZodIssue[], above: PropertyKey[] = []): void {
  for (const issue of issues) {
    const path = [...above, ...issue.path];
    if (issue.code === "invalid_union") keepAsTyped(document, issue.errors.flat(), path);
    if (issue.code !== "invalid_type" || issue.expected !== "string") continue;
    // A path may go on past a single value that stands for a list of one.
    const node = path.reduce<unknown>((at, key) => (isCollection(at) ? at.get(key, true) : at), document.contents);
    if (isScalar(node) && node.source) node.value = node.source;
  }
}
