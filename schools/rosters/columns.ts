// Finds a sheet's heading row, and which column holds what.
import type { StandardSubject } from "../../instances/problem/subjects.js";
import { InputError, quote } from "../../instances/support/errors.js";
import { plainHeading, type Role, rolesOf } from "./headings.js";
import { readMark } from "./marks.js";
import type { Row } from "./sheet.js";
import { readSubjects, subjectNamed } from "./subject-names.js";

/** Columns that the user names, each by its heading, its letter or its number from 1. */
export interface ColumnChoice {
  readonly idColumn?: string;
  readonly nameColumn?: string;
  readonly classColumn?: string;
  readonly countColumn?: string;
  readonly subjectColumns?: readonly string[];
}

export interface Columns {
  readonly headings: readonly string[];
  readonly body: readonly Row[];
  readonly id?: number;
  readonly name?: number;
  readonly class?: number;
  readonly count?: number;
  /** Each entry is one statement of the choices: a combination, or the columns that spell one out together. */
  readonly lists: readonly (readonly number[])[];
  /** Columns with a mark under one subject. */
  readonly marks: readonly (readonly [column: number, subject: StandardSubject])[];
  readonly notes: readonly string[];
}

/** How far down the headings may stand. */
export const HEADING_DEPTH = 40;
/** A student's row names three subjects, so more than that must be headings. */
const LEAST_MARK_COLUMNS = 4;

const isCombination = (cell: string): boolean => {
  const { subjects, unknown } = readSubjects(cell);
  return unknown === null && subjects.length === 3;
};

function columnsWith(headings: readonly string[], role: Role): number[] {
  const columns = [...headings.keys()].filter((column) => rolesOf(headings[column]).has(role));
  return role === "mark" && columns.length < LEAST_MARK_COLUMNS ? [] : columns;
}

/** How much a row looks like headings: the number of its cells that we, or the user, can name. */
export function headingScore({ cells }: Row, choice: ColumnChoice): number {
  const named = [
    choice.idColumn,
    choice.nameColumn,
    choice.classColumn,
    choice.countColumn,
    ...(choice.subjectColumns ?? []),
  ];
  const wanted = named
    .flatMap((name) => (name === undefined ? [] : plainHeading(name)))
    .filter((name) => !/^\d*$/.test(name));
  const marks = columnsWith(cells, "mark");
  const isKnown = (cell: string, column: number): boolean =>
    wanted.includes(plainHeading(cell)) ||
    marks.includes(column) ||
    [...rolesOf(cell).keys()].some((role) => role !== "mark");
  // A row that holds a whole combination is a student's, whatever else stands in it.
  return cells.some(isCombination) ? 0 : cells.filter(isKnown).length;
}

/** Null if the sheet has no choices that we can find. `source` names it in messages. */
export function findColumns(rows: readonly Row[], choice: ColumnChoice, source: string): Columns | null {
  const { headings, body } = splitHeadings(rows, choice);
  const notes: string[] = [];
  const locate = (flag: string, name: string): number => locateColumn(headings, name, `${source}: --${flag}`);
  const filled = (column: number): string[] => body.map(({ cells }) => cells[column] ?? "").filter(Boolean);
  const share = (column: number, test: (cell: string) => boolean): number => {
    const sample = filled(column).slice(0, 200);
    return sample.filter(test).length / Math.max(1, sample.length);
  };

  const single = (role: Role, given: string | undefined, taken?: number): number | undefined => {
    if (given !== undefined) return given === "none" ? undefined : locate(`${role}-column`, given);
    const rankOf = (column: number): number => rolesOf(headings[column]).get(role)!;
    const found = columnsWith(headings, role).filter((column) => column !== taken);
    const used = found.filter((column) => filled(column).length > 0);
    const [best, ...rivals] = (used.length > 0 ? used : role === "count" ? found : []).sort(
      (a, b) => rankOf(a) - rankOf(b),
    );
    const differing = rivals.filter((rival) => filled(rival).join("\n") !== filled(best).join("\n"));
    const tied = differing.find((rival) => rankOf(rival) === rankOf(best));
    if (tied !== undefined)
      throw new InputError(
        `${source}: columns ${best + 1} (${quote(headings[best])}) and ${tied + 1} (${quote(headings[tied])}) could both be the ${role}; choose one with --${role}-column`,
      );
    if (differing.length > 0)
      notes.push(
        `The ${role} is read from ${quote(headings[best])}, not ${quote(headings[differing[0]])}; --${role}-column changes that.`,
      );
    return best;
  };

  let markColumns = columnsWith(headings, "mark");
  let lists = [...columnsWith(headings, "combination").map((column) => [column]), columnsWith(headings, "part")];
  if (choice.subjectColumns) {
    const given = choice.subjectColumns.map((name) => locate("subject-columns", name));
    const areMarks = given.length > 3 && given.every((column) => subjectNamed(headings[column] ?? ""));
    [markColumns, lists] = areMarks ? [given, []] : [[], [given]];
  } else {
    // Headings can mislead: 考生类型 may hold 应届, and 物理 may hold exam scores.
    const real = lists.filter((list) =>
      list.some((column) => share(column, (cell) => readSubjects(cell).subjects.length > 0) > 0),
    );
    if (
      real.length > 0 &&
      markColumns.some(
        (column) => share(column, (cell) => readMark(cell, subjectNamed(headings[column])!) === "unknown") > 0.5,
      )
    ) {
      notes.push("The columns headed by subjects hold no marks of choice, and are ignored.");
      markColumns = [];
    }
    lists = real.length > 0 || markColumns.length > 0 ? real : lists.filter((list) => list.length > 0);
    if (lists.length === 0 && markColumns.length === 0) {
      const likely = [...headings.keys()].filter((column) => share(column, isCombination) > 0.5);
      if (likely.length > 1)
        throw new InputError(
          `${source}: ${likely.map((column) => quote(headings[column])).join(" and ")} all hold combinations; choose one with --subject-columns`,
        );
      if (likely.length === 0) return null;
      notes.push(`The choices are read from ${quote(headings[likely[0]])}, the only column that holds any.`);
      lists = [likely];
    }
  }

  const id = single("id", choice.idColumn);
  const name = single("name", choice.nameColumn, id);
  const count =
    choice.countColumn !== undefined || (id ?? name) === undefined ? single("count", choice.countColumn) : undefined;
  const marks = markColumns.map((column) => [column, subjectNamed(headings[column])!] as const);
  return { headings, body, id, name, class: single("class", choice.classColumn), count, lists, marks, notes };
}

/** Rows above the headings are titles. A second row of headings, under a merged one, takes its place. */
function splitHeadings(rows: readonly Row[], choice: ColumnChoice): Pick<Columns, "headings" | "body"> {
  const top = rows.slice(0, HEADING_DEPTH);
  const firstStudent = top.findIndex(({ cells }) => cells.some(isCombination) && cells.filter(Boolean).length > 1);
  const scores = top.map((row, i) => (firstStudent >= 0 && i >= firstStudent ? 0 : headingScore(row, choice)));
  const best = Math.max(0, ...scores);
  if (best === 0) return { headings: [], body: rows };
  const isPartner = (i: number): boolean =>
    scores[i] > 1 && rows[i].cells.join() !== rows[scores.indexOf(best)].cells.join();
  const at = scores.indexOf(best);
  const [upper, lower] = isPartner(at + 1)
    ? [at, at + 1]
    : isPartner(at - 1) && rows[at].cells[0] === ""
      ? [at - 1, at]
      : [at, at];
  const width = Math.max(rows[upper].cells.length, rows[lower].cells.length);
  return {
    headings: Array.from(
      { length: width },
      (_, column) => rows[lower].cells[column] || (rows[upper].cells[column] ?? ""),
    ),
    body: rows.slice(lower + 1),
  };
}

function locateColumn(headings: readonly string[], name: string, place: string): number {
  const exact = headings.indexOf(name);
  const byHeading =
    exact >= 0
      ? exact
      : headings.findIndex((heading) => plainHeading(name) !== "" && plainHeading(heading) === plainHeading(name));
  if (byHeading >= 0) return byHeading;
  const position = /^[A-Z]$/i.test(name) ? parseInt(name, 36) - 10 : /^\d{1,3}$/.test(name) ? Number(name) - 1 : -1;
  if (position >= 0 && (headings.length === 0 || position < headings.length)) return position;
  throw new InputError(
    `${place}: no column ${quote(name)}; the headings are ${headings.map(quote).join(", ") || "missing, so give a letter or number"}`,
  );
}
