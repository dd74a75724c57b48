import { type CellObject, read, type WorkSheet } from "@e965/xlsx";
import { unzipSync } from "fflate";
import { InputError, messageOf } from "../../instances/support/errors.js";
import { MOST_FILE_BYTES } from "../../instances/support/files.js";
import { cleanCell, MOST_COLUMNS, MOST_ROWS, nonEmpty, type Sheet } from "./sheet.js";
import type { Voice } from "./voice.js";

const MOST_UNPACKED_BYTES = 4 * MOST_FILE_BYTES;

/** The visible worksheets, with each cell as the spreadsheet shows it: the number 1 in the format 0000 is "0001". Text is HTML or XML. */
export function workbookSheets(content: Buffer | string, voice: Voice): Sheet[] {
  try {
    if (typeof content !== "string") requireModestSize(content, voice);
    const { SheetNames, Sheets, Workbook } = read(content, {
      // Without `raw`, a page's 007 would become 7 and its class 1-2 a date.
      ...(typeof content === "string" && { type: "string", raw: true }),
      dense: true,
      cellNF: true,
      cellFormula: false,
      sheetRows: MOST_ROWS + 1,
    });
    return SheetNames.filter((_, i) => !Workbook?.Sheets?.[i]?.Hidden).map((name) => ({
      name,
      rows: rowsOf(Sheets[name], voice),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw voice.refusal(
      `cannot read it as a workbook; it may be damaged or protected by a password (${messageOf(error)})`,
      `无法作为工作簿读取，文件可能已损坏或设有密码（${messageOf(error)}）`,
    );
  }
}

function requireModestSize(bytes: Buffer, voice: Voice): void {
  if (bytes[0] !== "P".charCodeAt(0)) return;
  let unpacked = 0;
  unzipSync(bytes, { filter: ({ originalSize }) => ((unpacked += originalSize), false) });
  if (unpacked > MOST_UNPACKED_BYTES)
    throw voice.refusal(
      `the workbook unpacks to more than the limit of ${MOST_UNPACKED_BYTES / 2 ** 20} MiB`,
      `工作簿解压后超过上限 ${MOST_UNPACKED_BYTES / 2 ** 20} MiB`,
    );
}

function rowsOf(sheet: WorkSheet, voice: Voice): Sheet["rows"] {
  const data: (CellObject[] | undefined)[] = sheet["!data"] ?? [];
  if (data[MOST_ROWS]?.some((cell) => textOf(cell) !== "")) throw voice.tooManyRows();
  const grid = Array.from(data, (cells = []) => Array.from(cells.slice(0, MOST_COLUMNS), textOf));
  // A class merged down a column belongs to each of those rows. A title merged across one stays a single cell.
  for (const { s: first, e: last } of sheet["!merges"] ?? [])
    for (let r = first.r + 1; r <= last.r && r < grid.length && first.c < MOST_COLUMNS; r++)
      grid[r][first.c] = grid[first.r][first.c] ?? "";
  return nonEmpty(grid.map((cells, r) => ({ line: r + 1, cells: Array.from(cells, (cell = "") => cell) })));
}

function textOf(cell: CellObject | undefined): string {
  // The General format shows a long number as 2.02401E+11, though it holds 15 digits exactly.
  const isPlainWhole = cell?.t === "n" && Number.isInteger(cell.v) && (cell.z ?? "General") === "General";
  if (isPlainWhole) return Math.abs(cell.v as number) < 1e15 ? String(cell.v) : (cell.v as number).toExponential();
  return cleanCell(String(cell?.w ?? cell?.v ?? ""));
}
