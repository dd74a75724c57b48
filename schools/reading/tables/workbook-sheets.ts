import { type CellObject, read, type WorkSheet } from "@e965/xlsx";
import { strFromU8, unzipSync } from "fflate";
import { InputError, messageOf, quote } from "../../../support/errors.js";
import { INPUT_LIMITS } from "../../../support/input-limits.js";
import { cleanCell, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, nonEmpty, type Sheet } from "./sheet.js";
import type { Voice } from "./voice.js";
import { looksIn, type SheetLooks } from "./workbook-looks.js";

const MOST_UNPACKED_BYTES = 2 * INPUT_LIMITS.fileBytes;
/** The reader holds each as an object, so these are fewer than in a text file. */
const MOST_STORED_CELLS = 2_000_000;
/** A cell's tag or a shared text's, in a workbook's XML or in a page. */
const CELL_TAG = /<(?:\w{1,8}:)?(?:c|si|td|th|cell)[\s/>]/gi;
/** In a page, in Excel's XML and in OpenDocument. */
const STRUCK_OR_HIDDEN =
  /: ?line-through|<(s|strike|del)>|StrikeThrough="1"|line-through-style="solid"|<(ss:)?(tr|row|table:table-row) [^<>]{0,300}(display: ?none|Hidden="1"|visibility="(collapse|filter)")/i;

/** The visible worksheets, with each cell as the spreadsheet shows it: the number 1 in the format 0000 is "0001". Text is HTML or XML. */
export function workbookSheets(content: Buffer | string, voice: Voice): Sheet[] {
  try {
    requireModestSize(content, voice);
    const book = read(content, {
      // Without `raw`, a page's 007 would become 7 and its class 1-2 a date.
      ...(typeof content === "string" && { type: "string", raw: true }),
      dense: true,
      cellNF: true,
      cellFormula: false,
      sheetRows: MOST_ROWS + 1,
    });
    const [budget, looks] = [{ cells: MOST_CELLS }, looksIn(content, book)];
    if (!looks && STRUCK_OR_HIDDEN.test(markupOf(content)))
      voice.doubt(
        "some of it is struck through or hidden, and in this format we cannot tell what; save it as xlsx",
        "其中有加删除线或被隐藏的内容，但这种格式无法判断是哪些；请另存为 xlsx",
      );
    return book.SheetNames.flatMap((name, i) => {
      if (!book.Workbook?.Sheets?.[i]?.Hidden)
        return { name, rows: rowsOf(book.Sheets[name], looks?.[i], budget, voice) };
      voice.note(`The hidden sheet ${quote(name)} is not read.`, `未读取隐藏的工作表 ${quote(name)}。`);
      return [];
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw voice.refusal(
      `cannot read it as a workbook; it may be damaged or protected by a password (${messageOf(error)})`,
      `无法作为工作簿读取，文件可能已损坏或设有密码（${messageOf(error)}）`,
    );
  }
}

function markupOf(content: Buffer | string): string {
  if (typeof content === "string") return content;
  const isZipped = content[0] === "P".charCodeAt(0);
  return isZipped
    ? Object.values(unzipSync(content, { filter: ({ name }) => name === "content.xml" }))
        .map((part) => strFromU8(part))
        .join("")
    : "";
}

function requireModestSize(content: Buffer | string, voice: Voice): void {
  let cells = 0;
  const count = (markup: string): void => {
    for (const tags = markup.matchAll(CELL_TAG); !tags.next().done;)
      if (++cells > MOST_STORED_CELLS) throw voice.tooMany("cells", MOST_STORED_CELLS);
  };
  if (typeof content === "string") return count(content);
  if (content[0] !== "P".charCodeAt(0)) return;
  let unpacked = 0;
  unzipSync(content, { filter: ({ originalSize }) => ((unpacked += originalSize), false) });
  if (unpacked > MOST_UNPACKED_BYTES)
    throw voice.refusal(
      `the workbook unpacks to more than the limit of ${MOST_UNPACKED_BYTES / 2 ** 20} MiB`,
      `工作簿解压后超过上限 ${MOST_UNPACKED_BYTES / 2 ** 20} MiB`,
    );
  // A tag takes four bytes at least.
  if (unpacked < 4 * MOST_STORED_CELLS) return;
  for (const part of Object.values(unzipSync(content, { filter: ({ name }) => name.endsWith(".xml") })))
    count(Buffer.from(part.buffer, part.byteOffset, part.length).toString("latin1"));
}

/** `budget` holds the cells that may still be laid out, empty ones between the others included. */
function rowsOf(
  sheet: WorkSheet,
  styled: SheetLooks | undefined,
  budget: { cells: number },
  voice: Voice,
): Sheet["rows"] {
  const data: (CellObject[] | undefined)[] = sheet["!data"] ?? [];
  const spend = (cells: number): void => {
    if ((budget.cells -= cells) < 0) throw voice.tooMany("cells", MOST_CELLS);
  };
  if (data[MOST_ROWS]?.some((cell) => textOf(cell) !== "")) throw voice.tooMany("rows", MOST_ROWS);
  const grid = Array.from(data, (cells = [], r) => {
    const width = cells.length > MOST_COLUMNS ? cells.findLastIndex((cell) => cell && textOf(cell)) + 1 : cells.length;
    if (width > MOST_COLUMNS) throw voice.tooMany("columns", MOST_COLUMNS, { line: r + 1 });
    spend(width);
    return Array.from(cells.slice(0, width), textOf);
  });
  // A class merged down a column belongs to each of those rows. A title merged across one stays a single cell.
  for (const { s: first, e: last } of sheet["!merges"] ?? [])
    for (let r = first.r + 1; r <= last.r && r < grid.length && first.c < MOST_COLUMNS; r++) {
      spend(Math.max(1, first.c + 1 - grid[r].length));
      grid[r][first.c] = grid[first.r][first.c] ?? "";
    }
  const rows = grid.map((cells, r) => {
    const { looks = [], hiddenBy } = styled?.get(r) ?? {};
    data[r]?.slice(0, MOST_COLUMNS).forEach((cell, c) => {
      // A text may carry its own fonts.
      const isStruck = /<(\w+:)?strike(?! val=.(0|false))/.test(cell?.r ?? "") || looks[c]?.isStruck;
      const comment = cleanCell(cell?.c?.map(({ t }) => t).join(" ") ?? "");
      if (isStruck || comment) looks[c] = { ...looks[c], isStruck, comment };
    });
    return { line: r + 1, cells: Array.from(cells, (cell = "") => cell), hiddenBy, ...(looks.length > 0 && { looks }) };
  });
  const spreads = new Map<number, string[]>();
  for (const { s: first, e: last } of sheet["!merges"] ?? [])
    for (let r = first.r; r <= last.r && r < rows.length && last.c > first.c && last.c < MOST_COLUMNS; r++) {
      const spread = spreads.get(r) ?? spreads.set(r, [...rows[r].cells]).get(r)!;
      spend(last.c + 1 - Math.min(first.c, spread.length));
      while (spread.length <= last.c) spread.push("");
      spread.fill(spread[first.c], first.c, last.c + 1);
    }
  return nonEmpty(rows.map((row, r) => (spreads.has(r) ? { ...row, spread: spreads.get(r) } : row)));
}

function textOf(cell: CellObject | undefined): string {
  // The General format shows a long number as 2.02401E+11, though it holds 15 digits exactly.
  const isPlainWhole = cell?.t === "n" && Number.isInteger(cell.v) && (cell.z ?? "General") === "General";
  if (isPlainWhole) return Math.abs(cell.v as number) < 1e15 ? String(cell.v) : (cell.v as number).toExponential();
  return cleanCell(String(cell?.w ?? cell?.v ?? ""));
}
