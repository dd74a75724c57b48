import type { Student } from "../../instances/problem/instance.js";
import { InputError, quote } from "../../instances/support/errors.js";
import { type ColumnChoice, type Columns, findColumns, HEADING_DEPTH, headingScore } from "./columns.js";
import type { Sheet } from "./sheet.js";
import { readStudents } from "./students.js";
import { decodeRoster, SEPARATORS, splitRows } from "./text-sheet.js";

export interface RosterOptions extends ColumnChoice {
  /** A worksheet, by name or by number from 1. */
  readonly sheet?: string;
  readonly encoding?: string;
}

export interface Roster {
  readonly students: readonly Student[];
  /** Whatever was inferred or passed over. */
  readonly notes: readonly string[];
}

const NO_CHOICES =
  "cannot find the students' choices; expected a heading such as 选科, 科目组合, 首选 or Subjects, or a column for each subject. " +
  "--subject-columns names them";

/** Reads CSV, TSV or a workbook, telling them apart by content and not by name. */
export async function parseRoster(bytes: Buffer, path: string, options: RosterOptions = {}): Promise<Roster> {
  if (bytes.length === 0) throw new InputError(`${path}: the file is empty`);
  const notes: string[] = [];
  const isWorkbook = ["504b0304", "d0cf11e0"].includes(bytes.toString("hex", 0, 4));
  const { columns, source } = isWorkbook
    ? chooseSheet((await import("./workbook-sheets.js")).workbookSheets(bytes, path), path, options, notes)
    : textColumns(decodeRoster(bytes, path, options.encoding, notes), path, options);
  if (!columns) throw new InputError(`${source}: ${NO_CHOICES}`);
  notes.push(...columns.notes);
  return { students: readStudents(columns, source, notes), notes };
}

interface Located {
  readonly columns: Columns | null;
  readonly source: string;
}

/** The separator is the one under which the most headings make sense or, with no headings, the rows have most cells. */
function textColumns(text: string, path: string, options: RosterOptions): Located {
  if (options.sheet !== undefined) throw new InputError(`${path}: --sheet is for workbooks, and this is a text file`);
  const start = text.slice(0, 2 ** 17);
  const trials = SEPARATORS.map((separator) => {
    const rows = splitRows(start, separator, path, 5 * HEADING_DEPTH).slice(0, HEADING_DEPTH);
    // Spaces also stand within headings, so they separate columns only where nothing else does.
    const headings = Math.max(0, ...rows.map((row) => headingScore(row, options)));
    return {
      separator,
      score:
        separator === " " ? Math.min(headings, 1.5) : headings + Math.min(rows.at(-1)?.cells.length ?? 0, 99) / 1000,
    };
  });
  const { separator } = trials.reduce((best, trial) => (trial.score > best.score ? trial : best));
  return { columns: findColumns(splitRows(text, separator, path), options, path), source: path };
}

function chooseSheet(sheets: readonly Sheet[], path: string, options: RosterOptions, notes: string[]): Located {
  const names = (among: readonly Sheet[]): string => among.map(({ name }) => quote(name)).join(", ");
  const locate = (sheet: Sheet): Located => {
    const source = sheets.length > 1 ? `${path}, sheet ${quote(sheet.name)}` : path;
    return { columns: findColumns(sheet.rows, options, source), source };
  };
  if (options.sheet !== undefined) {
    const sheet = sheets.find(({ name }) => name === options.sheet) ?? sheets[Number(options.sheet) - 1];
    if (!sheet) throw new InputError(`${path}: no sheet ${quote(options.sheet)}; it has ${names(sheets)}`);
    return locate(sheet);
  }
  if (sheets.length === 1) return locate(sheets[0]);
  const rosters = sheets.filter((sheet) => {
    try {
      return (findColumns(sheet.rows, {}, path) ?? findColumns(sheet.rows, options, path))?.body.length;
    } catch {
      // Its headings are ambiguous, or lack a column that the user named. It counts if it has headings at all.
      return sheet.rows.slice(0, HEADING_DEPTH).some((row) => headingScore(row, options) > 1);
    }
  });
  if (rosters.length > 1)
    throw new InputError(`${path}: the sheets ${names(rosters)} all look like rosters; choose one with --sheet`);
  if (rosters.length === 0) return { columns: null, source: path };
  notes.push(`The roster is read from the sheet ${names(rosters)}.`);
  return locate(rosters[0]);
}
