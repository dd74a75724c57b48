import { parse } from "csv-parse/sync";
import { decodeAs, decodeChinese, decodeUnicode } from "../../../support/encoding.js";
import { InputError } from "../../../support/errors.js";
import {
  cleanCell,
  HEADING_DEPTH,
  MOST_CELLS,
  MOST_COLUMNS,
  MOST_EMPTY_COLUMNS,
  MOST_ROWS,
  nonEmpty,
  type Row,
} from "./sheet.js";
import type { Voice } from "./voice.js";

const SEPARATORS = [",", "\t", ";", "|", "，", " "];
/** So many separators at the end of a line are no part of anybody's text. */
const LONG_RUN = 100;

/** Unicode, else GB18030 if that yields a school's words. Almost any bytes decode as GB18030, so decoding proves little. */
export function decodeTable(bytes: Uint8Array, encoding: string | undefined, voice: Voice): string {
  const text = encoding === undefined ? decodeUnicode(bytes) : decodeAs(bytes, encoding);
  if (text !== null) return text;
  if (encoding !== undefined)
    throw voice.refusal(`the text is not valid ${encoding}`, `文本不是有效的 ${encoding} 编码`);
  const chinese = decodeChinese(bytes);
  if (
    chinese === null ||
    !/学号|姓名|班|物理|物化|化学|历史|选科|科目|组合|政史|史政|生地|教师|学科|语文|数学|教室|座位|实验室|机房/.test(
      chinese,
    )
  )
    throw voice.refusal(
      "the text is not UTF-8, UTF-16 or GB18030; save it as UTF-8, or name its encoding, as in --encoding windows-1252",
      "文本不是 UTF-8、UTF-16 或 GB18030 编码；请另存为 UTF-8，或指明编码，如 --encoding big5",
    );
  voice.note("The file is read as GB18030.", "文件按 GB18030 编码读取。");
  return chinese;
}

/** The separator is the one under which the most headings make sense or, with no headings, the rows have most cells. */
export function textRows(text: string, scoreOf: (row: Row) => number, voice: Voice): Row[] {
  const start = text.slice(0, 2 ** 17);
  const trials = SEPARATORS.map((separator) => {
    const rows = splitRows(start, separator, voice, 5 * HEADING_DEPTH).slice(0, HEADING_DEPTH);
    const headings = Math.max(
      0,
      ...rows.filter(({ cells }) => separator !== " " || !/[,\t;]/.test(cells.join(""))).map(scoreOf),
    );
    const cells = Math.min(rows[rows.length >> 1]?.cells.length ?? 0, 99);
    // Spaces also stand within headings and cells, so they separate columns only where nothing else does.
    return {
      separator,
      score: separator === " " ? Math.min(headings, 1.1) + Math.min(cells, 1.5) / 1000 : headings + cells / 1000,
    };
  });
  const { separator } = trials.reduce((best, trial) => (trial.score > best.score ? trial : best));
  return splitRows(withinLimits(text, separator, voice), separator, voice);
}

/** Splitting takes many times the text's size, so this counts first. It drops long runs of empty columns. */
function withinLimits(text: string, separator: string, voice: Voice): string {
  // A quoted cell may hold line ends, so lines are only a rough guard for rows.
  const lines = text.split(/\r\n?|\n/, 4 * MOST_ROWS + 1);
  if (lines.length > 4 * MOST_ROWS) throw voice.tooMany("rows", MOST_ROWS);
  let cells = 0;
  const kept = lines.map((line, i) => {
    let [columns, filledTo] = [1, line.length];
    for (let at = -1; (at = line.indexOf(separator, at + 1)) >= 0;)
      if ((separator !== " " || line[at - 1] !== " ") && ++columns > MOST_EMPTY_COLUMNS)
        throw voice.tooMany("columns", MOST_COLUMNS, { line: i + 1 });
    while (columns > LONG_RUN && line[filledTo - 1] === separator) filledTo--;
    if (line.length - filledTo < LONG_RUN) filledTo = line.length;
    if ((cells += Math.max(1, columns - (line.length - filledTo))) > MOST_CELLS)
      throw voice.tooMany("cells", MOST_CELLS);
    return line.slice(0, filledTo);
  });
  return kept.join("\n");
}

/** `mostRows` reads only the start of the file, and forgives its faults, which suits trying out a separator. */
function splitRows(text: string, separator: string, voice: Voice, mostRows?: number): Row[] {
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
        if (mostRows === undefined && cells.slice(MOST_COLUMNS).some(cleanCell))
          throw voice.tooMany("columns", MOST_COLUMNS, { line: nextLine });
        rows.push({ line: nextLine, cells: cells.slice(0, MOST_COLUMNS).map(cleanCell) });
        nextLine = lastLine + 1;
        // The parser keeps whatever it gets back, and counts it towards `to`.
        return [];
      },
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (mostRows === undefined)
      throw voice.refusal(
        `line ${nextLine}: a quotation mark is opened and not closed`,
        `第 ${nextLine} 行：引号没有闭合`,
      );
  }
  if (rows.length > MOST_ROWS) throw voice.tooMany("rows", MOST_ROWS);
  return nonEmpty(rows);
}
