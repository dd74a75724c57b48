import { parse } from "csv-parse/sync";
import { decodeAs, decodeChinese, decodeUnicode } from "../../instances/support/encoding.js";
import { InputError } from "../../instances/support/errors.js";
import { cleanCell, MOST_COLUMNS, MOST_ROWS, nonEmpty, type Row } from "./sheet.js";

export const SEPARATORS = [",", "\t", ";", "|", "，", " "];

/** Unicode, else GB18030 if that yields a roster's words. Almost any bytes decode as GB18030, so decoding proves little. */
export function decodeRoster(bytes: Uint8Array, path: string, encoding: string | undefined, notes: string[]): string {
  const text = encoding === undefined ? decodeUnicode(bytes) : decodeAs(bytes, encoding);
  if (text !== null) return text;
  if (encoding !== undefined) throw new InputError(`${path}: the text is not valid ${encoding}`);
  const chinese = decodeChinese(bytes);
  if (chinese === null || !/学号|姓名|班|物理|物化|历史|选科|科目|组合|政史|生地/.test(chinese))
    throw new InputError(
      `${path}: the text is not UTF-8, UTF-16 or GB18030; save it as UTF-8, or name its encoding, as in --encoding windows-1252`,
    );
  notes.push("The file is read as GB18030.");
  return chinese;
}

/** `mostRows` reads only the start of the file, and forgives its faults, which suits trying out a separator. */
export function splitRows(text: string, separator: string, path: string, mostRows?: number): Row[] {
  const lines = text.replace(/\r\n?/g, "\n");
  const rows: Row[] = [];
  let nextLine = 1;
  try {
    parse(separator === " " ? lines.replace(/[ \u3000]+/g, " ") : lines, {
      delimiter: separator,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: separator !== "\t",
      to: mostRows ?? MOST_ROWS + 1,
      on_record(cells: string[], { lines: lastLine }) {
        rows.push({ line: nextLine, cells: cells.slice(0, MOST_COLUMNS).map(cleanCell) });
        nextLine = lastLine + 1;
        return cells;
      },
    });
  } catch {
    if (mostRows === undefined)
      throw new InputError(`${path}: line ${nextLine}: a quotation mark is opened and not closed`);
  }
  if (rows.length > MOST_ROWS) throw new InputError(`${path}: more rows than the limit of ${MOST_ROWS}`);
  return nonEmpty(rows);
}
