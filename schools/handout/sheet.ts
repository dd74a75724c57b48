// One table as a worksheet.
import type { CellObject } from "write-excel-file/node";
import { type Cell, figureColumns, groupSpans, NONE, type Table, textOf } from "../../reports/content/table.js";
import { textWidth } from "../../reports/render/chart.js";
import { sum } from "../../support/arrays.js";
import type { Worksheet } from "./workbook-file.js";

/** The overview's shade for a mixed section, and the students' for a lesson away from home. */
export const SHADE = "#FDE3B8";
export const HEADING_SHADE = "#E4E7EB";
const LONGEST_CELL = 32_767;
/** In characters. Longer text wraps, so that a sheet prints on one page's width. */
const WIDEST_COLUMN = 70;
/** A sheet that is no wider prints upright, which takes fewer pages. */
const WIDEST_UPRIGHT = 135;
/** A long, narrow list prints smaller than it could, to save paper. */
const LONG_LIST = { rows: 100, width: 105, scale: 70 };
/** In points. The default clips Chinese characters. */
const LINE_HEIGHT = 16;

export type Grid = Pick<Table, "columns" | "rows"> &
  Partial<Pick<Table, "notes">> & { isShaded?(row: number, column: number): boolean; endsBlock?(row: number): boolean };

/** Text goes in as text cells, so that 0001 keeps its zeros and =1+1 is no formula. */
export function textCell(text: string): CellObject {
  return {
    type: String,
    value: verbatim(text.replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd").slice(0, LONGEST_CELL)),
    format: "@",
  };
}

function cellOf(cell: Cell): CellObject {
  const text = textOf(cell);
  const lines = Math.ceil(textWidth(text) / 6.5 / (WIDEST_COLUMN - 3));
  const box = {
    height: LINE_HEIGHT * Math.min(Math.max(lines, 1), 20),
    wrap: lines > 1,
    alignVertical: "center",
  } as const;
  if (typeof cell === "string") return Object.assign(textCell(text), box);
  return cell.figure === NONE.figure
    ? { ...box, type: String, value: text, align: "center" }
    : { ...box, type: Number, value: Number(text), align: "center" };
}

/**
 * A workbook reads _x000D_ as a character's code, unless its underscore is itself given so. And the writer looks each
 * text up in a plain object, where "constructor" is taken; a control character, which it then drops, avoids that.
 */
function verbatim(text: string): string {
  return text in {} ? `${text}\u0001` : text.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_");
}

export function sheetOf(name: string, grid: Grid): Worksheet {
  const { columns, rows, notes = [], isShaded, endsBlock } = grid;
  const figures = figureColumns(grid);
  const heading = (text: string): CellObject => ({
    ...cellOf(text),
    fontWeight: "bold",
    backgroundColor: HEADING_SHADE,
    bottomBorderStyle: "thin",
  });
  const groups = groupSpans(grid).flatMap(({ group, span }) => [
    { ...heading(group), columnSpan: span, align: "center" as const },
    ...Array<null>(span - 1).fill(null),
  ]);
  const heads = [
    ...(columns.some(({ group }) => group) ? [groups] : []),
    columns.map(({ head }, c): CellObject => ({ ...heading(head), align: figures[c] ? "center" : "left" })),
  ];
  const body = rows.map((cells, r) =>
    cells.map((cell, c) => ({
      ...cellOf(cell),
      ...(isShaded?.(r, c) && { backgroundColor: SHADE }),
      ...(endsBlock?.(r) && { bottomBorderStyle: "thin" as const }),
    })),
  );
  const widthOf = (c: number): number =>
    rows.reduce((widest, cells) => Math.max(widest, textWidth(textOf(cells[c]))), textWidth(columns[c].head));
  const widths = columns.map((_, c) => Math.min(WIDEST_COLUMN, 3 + widthOf(c) / 6.5));
  return {
    sheet: name,
    data: [
      ...heads,
      ...body,
      ...(notes.length > 0
        ? [[], ...notes.map((text) => [{ ...cellOf(text), wrap: false, height: LINE_HEIGHT }])]
        : []),
    ],
    columns: widths.map((width) => ({ width })),
    stickyRowsCount: heads.length,
    ...(sum(widths) > WIDEST_UPRIGHT && { orientation: "landscape" }),
    ...(rows.length > LONG_LIST.rows && sum(widths) < LONG_LIST.width && { printScale: LONG_LIST.scale }),
    repeatedRows: heads.length,
  };
}
