// One table as a worksheet.
import type { CellObject } from "write-excel-file/node";
import { type Cell, figureColumns, groupSpans, NONE, type Table, textOf } from "../content/table.js";
import { textWidth } from "../render/chart.js";
import type { Worksheet } from "./workbook-file.js";

/** The overview's shade for a mixed section, and the students' for a lesson away from home. */
const SHADE = "#FDE3B8";
const LONGEST_CELL = 32_767;
/** In characters. Longer text wraps, so that a sheet prints on one page's width. */
const WIDEST_COLUMN = 70;
/** In points. The default clips Chinese characters. */
const LINE_HEIGHT = 18;

export type Grid = Pick<Table, "columns" | "rows"> &
  Partial<Pick<Table, "notes">> & { isShaded?(row: number, column: number): boolean; endsBlock?(row: number): boolean };

/** Text goes in as text cells, so that 0001 keeps its zeros and =1+1 is no formula. */
function cellOf(cell: Cell): CellObject {
  const text = textOf(cell)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .slice(0, LONGEST_CELL);
  const lines = Math.ceil(textWidth(text) / 6.5 / (WIDEST_COLUMN - 3));
  const box = {
    height: LINE_HEIGHT * Math.min(Math.max(lines, 1), 20),
    wrap: lines > 1,
    alignVertical: "center",
  } as const;
  if (typeof cell === "string") return { ...box, type: String, value: verbatim(text), format: "@" };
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
    backgroundColor: "#E4E7EB",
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
  return {
    sheet: name,
    data: [
      ...heads,
      ...body,
      ...(notes.length > 0
        ? [[], ...notes.map((text) => [{ ...cellOf(text), wrap: false, height: LINE_HEIGHT }])]
        : []),
    ],
    columns: columns.map((_, c) => ({ width: Math.min(WIDEST_COLUMN, 3 + widthOf(c) / 6.5) })),
    stickyRowsCount: heads.length,
    // A long, narrow list takes fewer pages upright.
    ...(rows.length <= 30 && { orientation: "landscape" }),
    repeatedRows: heads.length,
  };
}
