import { LIMITS } from "../../instances/problem/limits.js";

export interface Row {
  /** As the user's editor numbers it. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** A grid of text, from a worksheet or a text file. Empty rows are left out. */
export interface Sheet {
  readonly name: string;
  readonly rows: readonly Row[];
}

/** Room for a row per subject, and for titles and gaps. */
export const MOST_ROWS = 4 * LIMITS.students;
export const MOST_COLUMNS = 256;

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
