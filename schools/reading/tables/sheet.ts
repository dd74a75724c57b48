import { LIMITS } from "../../../instances/problem/limits.js";

export interface Place {
  /** As the user's editor numbers it. */
  readonly line: number;
  /** Where several sheets are read. */
  readonly sheet?: string;
  /** From 1, where several entries stand side by side in a line. */
  readonly block?: number;
}

/** What a workbook says of a cell, beside its text. */
export interface Look {
  readonly isStruck?: boolean;
  /** Equal for cells whose type and background have equal colours. */
  readonly colour?: string;
  readonly comment?: string;
}

export interface Row extends Place {
  readonly cells: readonly string[];
  /** Where cells are merged across, the same with each value in every column that it covers. */
  readonly spread?: readonly string[];
  /** Beside the cells. */
  readonly looks?: readonly (Look | undefined)[];
  readonly hiddenBy?: "hand" | "filter";
}

/** With only these columns, in this order. */
export function picked<T extends Row>(row: T, columns: readonly number[]): T {
  const looks = row.looks && columns.map((column) => row.looks![column]);
  return { ...row, cells: columns.map((column) => row.cells[column] ?? ""), looks };
}

/** A grid of text, from a worksheet or a text file. Empty rows are left out. */
export interface Sheet {
  readonly name: string;
  readonly rows: readonly Row[];
}

/** Room for a row per subject, and for titles and gaps. */
export const MOST_ROWS = 4 * LIMITS.students;
/** The rows of a roster that has one for each student. Reading more could exhaust the memory. */
export const MOST_ENTRIES = 1.2 * LIMITS.students;
/** Up to the last that holds text. A spreadsheet may write empty ones up to its own limit. */
export const MOST_COLUMNS = 1024;
export const MOST_EMPTY_COLUMNS = 16_384;
export const MOST_CELLS = 5_000_000;
/** How far down the headings may stand. */
export const HEADING_DEPTH = 40;

/** Drops what the eye does not see, and the ="0001" and '0001 with which people protect leading zeros. */
export function cleanCell(cell: string): string {
  return cell
    .replace(/[\p{Cf}]|[^\P{Cc}\s]/gu, "")
    .trim()
    .replace(/^="(.*)"$/, "$1")
    .replace(/^'(?=\d+$)/, "");
}

export function nonEmpty(rows: readonly Row[]): Row[] {
  return rows.filter(({ cells }) => cells.some((cell) => cell !== ""));
}
