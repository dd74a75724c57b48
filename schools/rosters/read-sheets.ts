import { quote } from "../../instances/support/errors.js";
import type { Row, Sheet } from "./sheet.js";
import { decodeTable, textRows } from "./text-sheet.js";
import type { Voice } from "./voice.js";

export interface FileOptions {
  /** A worksheet, by name or by number from 1. */
  readonly sheet?: string;
  readonly encoding?: string;
}

const WORKBOOK_SIGNATURES = ["504b0304", "d0cf11e0"];
const MARKUP = /^\s*<[^]*<(\w+:)?table[\s>]/i;

/**
 * Reads CSV, TSV, a workbook, or the HTML or XML that school systems save as one, telling them apart by content and not
 * by name. `scoreOf` says how much a row looks like headings.
 */
export async function readSheets(
  bytes: Buffer,
  options: FileOptions,
  scoreOf: (row: Row) => number,
  voice: Voice,
): Promise<Sheet[]> {
  if (bytes.length === 0) throw voice.refusal("the file is empty", "文件是空的");
  const text = WORKBOOK_SIGNATURES.includes(bytes.toString("hex", 0, 4))
    ? null
    : decodeTable(bytes, options.encoding, voice);
  if (text !== null && !MARKUP.test(text)) {
    if (options.sheet !== undefined)
      throw voice.refusal("--sheet is for workbooks, and this is a text file", "--sheet 只用于工作簿，而这是文本文件");
    return [{ name: "", rows: textRows(text, scoreOf, voice) }];
  }
  const sheets = (await import("./workbook-sheets.js")).workbookSheets(text?.trimStart() ?? bytes, voice);
  if (options.sheet === undefined) return sheets;
  const sheet = sheets.find(({ name }) => name === options.sheet) ?? sheets[Number(options.sheet) - 1];
  if (sheet) return [sheet];
  const [wanted, names] = [quote(options.sheet), voice.list(sheets.map(({ name }) => quote(name)))];
  throw voice.refusal(`no sheet ${wanted}; it has ${names}`, `没有工作表 ${wanted}；现有 ${names}`);
}
