// A staff list's cells as they are meant: what runs on is joined, and what is written once is carried down.
import { fillDown } from "../tables/cells.js";
import { isClassLabel } from "../tables/class-labels.js";
import { columnsIn } from "../tables/column.js";
import { type Found, Reading } from "../tables/fields.js";
import { isGrade } from "../tables/grades.js";
import { plainHeading } from "../tables/headings.js";
import { mayBeName } from "../tables/person-names.js";
import type { Table } from "../tables/table.js";
import type { Voice } from "../tables/voice.js";
import type { StaffColumns, StaffRole } from "./fields.js";
import { isPerson, isSubject, type Lexicon, STAFF, type StaffColumn } from "./headings.js";

export type Cells = Record<StaffRole, string[]>;

/** By role and row, with what is written once carried down. */
export function filledCells(found: Found<StaffRole>, rows: number, voice: Voice): Cells {
  const own = (role: StaffRole): readonly string[] => found[role]?.cells ?? Array<string>(rows).fill("");
  const filled = (role: StaffRole, mayBeOnce: (stated: readonly string[]) => boolean): string[] =>
    fillDown(own(role), (stated) => {
      if (!mayBeOnce(stated)) return false;
      const { title } = found[role]!;
      voice.note(
        `Each value of ${title} is written once, and holds for the rows below.`,
        `${title} 列的空格视为同上。`,
      );
      return true;
    });
  const isSparse = (stated: readonly string[]): boolean => 2 * stated.length <= rows;
  const grade = filled("grade", isSparse);
  const isFirst = (["name", "subject"] as const).every(
    (role) => (found[role]?.index ?? Infinity) > (found.classes?.index ?? Infinity),
  );
  const classes = filled("classes", (stated) => isFirst && isSparse(stated));
  // A row with nothing but a class goes on with the teacher above.
  const goesOn = (row: number): boolean => row > 0 && !isFirst && classes[row] !== "" && !own("name")[row];
  const carried = (role: StaffRole): string[] =>
    own(role).map((cell, row) => (goesOn(row) && !own("subject")[row] && !cell ? "〃" : cell));
  const subject = fillDown(carried("subject"), (stated) => {
    const written = own("subject").flatMap((cell, row) => (cell ? `${grade[row]}\n${cell}` : []));
    // A few blanks in a list with one teacher a subject are people who teach nothing.
    const isOnce = new Set(written).size === written.length && 4 * stated.length <= 3 * rows;
    if (isOnce) voice.note("Each subject is written once, and holds for the rows below.", "学科列的空格视为同上。");
    return isOnce;
  });
  const [name, id, heads, tiers, most] = (["name", "id", "heads", "tiers", "most"] as const).map((role) =>
    fillDown(role === "name" || role === "id" ? carried(role) : own(role), () => false),
  );
  return { name, subject, classes, heads, most, tiers, grade, id };
}

/** Names or classes that run on into the next columns, as 教师1 and 教师2 or as unquoted commas leave them, go into the first. */
export function withRunsJoined(table: Table, lexicon: Lexicon, named: StaffColumns, voice: Voice): Table {
  const width = table.rows.reduce((most, { cells }) => Math.max(most, cells.length), table.headings.length);
  const headings = Array.from({ length: width }, (_, c) => table.headings[c] ?? "");
  const reading = new Reading(columnsIn(STAFF, { ...table, headings }), voice);
  const kindOf = (column: StaffColumn): string | null => {
    if (column.share((cell) => mayBeName(cell) && !isSubject(lexicon, cell) && !/\d{3}/.test(cell)) > 0.8)
      return column.roles.has("name") || !column.heading || column.share((cell) => isPerson(lexicon, cell)) > 0.6
        ? "name"
        : null;
    return column.share((cell) => lexicon.classes.mentionsIn(cell) !== null) > 0.8 ? "classes" : null;
  };
  const stem = ({ heading }: StaffColumn): string => plainHeading(heading).replace(/[\d一二三四五六]$/, "");
  const runs: StaffColumn[][] = [];
  for (const column of reading.columns.filter(({ filled }) => filled.length > 0)) {
    const [first] = runs.at(-1) ?? [];
    const kind = first && kindOf(first);
    const isOwn =
      kind === "name"
        ? column.heading !== "" || first.roles.has("name") || column.share((cell) => isPerson(lexicon, cell)) > 0.6
        : kind && first.roles.has("classes");
    const isNumbered = column.heading !== first?.heading && first && stem(column) === stem(first);
    if (
      isOwn &&
      kindOf(column) === kind &&
      (!column.heading || isNumbered) &&
      !isClassLabel(column.heading) &&
      !isGrade(column.heading)
    )
      runs.at(-1)!.push(column);
    else runs.push([column]);
  }
  if (named.name?.includes("+")) runs.push(named.name.split("+").map((one) => reading.locate(one, "--staff-columns")));
  const joined = runs.filter(({ length }) => length > 1).map((run) => run.map(({ index }) => index));
  const rows = table.rows.map((row) => {
    const cells = headings.map((_, c) => row.cells[c] ?? "");
    for (const run of joined) {
      const text = run.flatMap((c) => cells[c] || []).join("、");
      run.forEach((c, at) => (cells[c] = at === 0 ? text : ""));
    }
    return { ...row, cells };
  });
  return { headings: headings.map((text, c) => (joined.some((run) => run.indexOf(c) > 0) ? "" : text)), rows };
}
