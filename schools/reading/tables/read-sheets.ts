import { quote } from "../../../support/errors.js";
import type { Sheet } from "./sheet.js";
import { scoreOf, type TableKind, tableOf, type Titled } from "./table.js";
import { decodeTable, textRows } from "./text-sheet.js";
import type { Voice } from "./voice.js";

/** The rows of a list of teachers or of rooms. */
const MOST_LISTED = 20_000;
const WORKBOOK_SIGNATURES = ["504b0304", "d0cf11e0"];
const MARKUP = /^\s*<[^]*<(\w+:)?table[\s>]/i;

/**
 * Reads CSV, TSV, a workbook, or the HTML or XML that school systems save as one, telling them apart by content and not
 * by name.
 */
export async function readSheets(
  bytes: Buffer,
  encoding: string | undefined,
  kind: TableKind,
  voice: Voice,
): Promise<Sheet[]> {
  if (bytes.length === 0) throw voice.refusal("the file is empty", "文件是空的");
  const text = WORKBOOK_SIGNATURES.includes(bytes.toString("hex", 0, 4)) ? null : decodeTable(bytes, encoding, voice);
  if (text !== null && !MARKUP.test(text))
    return [{ name: "", rows: textRows(text, (row) => scoreOf(kind, row), voice) }];
  return (await import("./workbook-sheets.js")).workbookSheets(text?.trimStart() ?? bytes, voice);
}

/** The one that the user names, or numbers from 1; otherwise all. */
export function sheetsNamed(sheets: readonly Sheet[], given: string | undefined, flag: string, voice: Voice): Sheet[] {
  if (given === undefined) return [...sheets];
  if (sheets[0]?.name === "")
    throw voice.refusal(`${flag} is for workbooks, and this is a text file`, `${flag} 只用于工作簿，而这是文本文件`);
  const sheet = sheets.find(({ name }) => name === given) ?? sheets[Number(given) - 1];
  if (sheet) return [sheet];
  const [wanted, names] = [quote(given), sheetNames(sheets, voice)];
  throw voice.refusal(`no sheet ${wanted}; it has ${names}`, `没有工作表 ${wanted}；现有 ${names}`);
}

export function sheetNames(sheets: readonly Sheet[], voice: Voice): string {
  return voice.list(sheets.map(({ name }) => quote(name)));
}

/** With each row saying which sheet it is on. */
export function placedRows({ name, rows }: Sheet): Sheet["rows"] {
  return rows.map((row) => ({ ...row, sheet: name }));
}

export function noteSheets(all: readonly Sheet[], chosen: readonly Sheet[], flag: string, voice: Voice): void {
  const unread = all.filter((sheet) => !chosen.includes(sheet) && sheet.rows.length > 0);
  const [read, others] = [chosen, unread].map((sheets) => sheetNames(sheets, voice));
  if (chosen.length + unread.length > 1)
    voice.note(
      `The sheet${chosen.length > 1 ? `s ${read} are` : ` ${read} is`} read${others && `, and not ${others} (${flag})`}.`,
      `已读取工作表 ${read}${others && `，未读取 ${others}（${flag}）`}。`,
    );
}

/** A file, with the worksheet that the user names; or a sheet that is read already. */
export type TableSource = { readonly bytes: Buffer; readonly encoding?: string; readonly sheet?: string } | Sheet;

/** The sheets that are likely to hold this kind of table, or else the first. Each comes with its rows and what its name says. */
export async function likelySheets(
  source: TableSource,
  { flag, kind, isLikely }: { flag: string; kind: TableKind; isLikely(sheet: Sheet): boolean },
  voice: Voice,
): Promise<(Sheet & { readonly titled: Titled })[]> {
  const all =
    "rows" in source
      ? [source]
      : sheetsNamed(await readSheets(source.bytes, source.encoding, kind, voice), source.sheet, flag, voice);
  const likely = all.length > 1 ? all.filter(isLikely) : all;
  const sheets = likely.length > 0 ? likely : all.slice(0, 1);
  if (sheets.flatMap(({ rows }) => rows).length > MOST_LISTED) throw voice.tooMany("rows", MOST_LISTED);
  noteSheets(all, sheets, flag, voice);
  const isBare = ({ rows }: Sheet): boolean => rows.length === 0 || scoreOf(kind, rows.at(-1)!) > 1;
  if (sheets.every((sheet) => isBare(sheet) && tableOf(sheet.rows, kind).rows.length === 0))
    throw voice.refusal("there are no rows under the headings", "表头下没有内容");
  return sheets.map((sheet) => ({
    name: sheet.name,
    rows: sheets.length > 1 ? placedRows(sheet) : sheet.rows,
    titled: kind.readTitle(sheet.name, false) ?? {},
  }));
}
