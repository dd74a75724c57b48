import type { Student } from "../../instances/problem/instance.js";
import { attempt, quote } from "../../instances/support/errors.js";
import type { Language } from "../../instances/support/wording.js";
import { classInTitle, classKeys } from "./class-labels.js";
import { type ColumnChoice, findColumns } from "./columns.js";
import { unfoldCrosstab } from "./crosstab.js";
import { headingScore } from "./headings.js";
import { type FileOptions, readSheets } from "./read-sheets.js";
import type { Row, Sheet } from "./sheet.js";
import { readStudents } from "./students.js";
import { stack, type Table, tableOf } from "./table.js";
import type { TierOptions } from "./tiers.js";
import type { Traits } from "./traits.js";
import { Voice } from "./voice.js";

export interface RosterOptions extends ColumnChoice, FileOptions, TierOptions {
  readonly lang?: Language;
}

export interface Roster {
  readonly students: readonly Student[];
  /** By student. */
  readonly traits: readonly Traits[];
  /** Whatever was inferred or passed over. */
  readonly notes: readonly string[];
}

export async function parseRoster(bytes: Buffer, path: string, options: RosterOptions = {}): Promise<Roster> {
  const voice = new Voice(path, options.lang);
  const { idColumn, nameColumn, classColumn, countColumn, subjectColumns = [] } = options;
  const named = [idColumn, nameColumn, classColumn, countColumn, ...subjectColumns].filter(
    (name) => name !== undefined,
  );
  const scoreOf = (row: Row): number => headingScore(row, named);
  const sheets = await readSheets(bytes, options, scoreOf, voice);
  const chosen = sheets.length > 1 ? chooseSheets(sheets, scoreOf, options, voice) : sheets;
  const table = stack(chosen.map((sheet) => layOut(sheet, scoreOf, voice, chosen.length > 1)));
  const columns = findColumns(table, options, voice);
  if (columns) return { ...readStudents(table, columns, options, voice), notes: voice.notes };
  throw voice.refusal(
    "cannot find the students' choices; expected combinations such as 物化生, or a column for each subject. --subject-columns names them",
    "找不到学生的选科；应有“物化生”之类的组合，或每个科目一列。可用 --subject-columns 指定",
  );
}

function layOut({ name, rows }: Sheet, scoreOf: (row: Row) => number, voice: Voice, isOneOfMany: boolean): Table {
  const placed = isOneOfMany ? rows.map((row) => ({ ...row, sheet: name })) : rows;
  const table = unfoldCrosstab(placed, voice) ?? tableOf(placed, scoreOf);
  const own = classInTitle(name) ?? (isOneOfMany && /^\d{1,4}$/.test(name) ? name : undefined);
  return { ...table, rows: table.rows.map((row) => ({ ...row, title: row.title ?? own })) };
}

/** The one sheet that is a roster, or all of them if each has classes of its own. */
function chooseSheets(
  sheets: readonly Sheet[],
  scoreOf: (row: Row) => number,
  options: RosterOptions,
  voice: Voice,
): Sheet[] {
  const quiet = new Voice(voice.source);
  const found = sheets.flatMap((sheet) => {
    const table = layOut(sheet, scoreOf, quiet, true);
    const columns = attempt(() => findColumns(table, options, quiet)) ?? attempt(() => findColumns(table, {}, quiet));
    // Where its columns are ambiguous, it is still a roster.
    const isRoster = columns ? table.rows.length > 0 : attempt(() => findColumns(table, {}, quiet) === null) === null;
    const classes = new Set(
      table.rows.flatMap(({ cells, title }) => cells[columns?.class?.index ?? -1] || title || []),
    );
    return isRoster ? { sheet, classes, isCounts: Boolean(columns?.counts.length) } : [];
  });
  // A sheet of totals often stands beside the lists.
  const rosters = found.some(({ isCounts }) => !isCounts) ? found.filter(({ isCounts }) => !isCounts) : found;
  const keyOf = classKeys(rosters.flatMap(({ classes }) => [...classes]));
  const keys = rosters.flatMap(({ classes }) => [...new Set([...classes].map(keyOf))]);
  const names = (some: readonly Sheet[]): string => voice.list(some.map(({ name }) => quote(name)));
  const chosen = rosters.map(({ sheet }) => sheet);
  if (chosen.length > 1 && (rosters.some(({ classes }) => classes.size === 0) || new Set(keys).size < keys.length))
    throw voice.refusal(
      `the sheets ${names(chosen)} all look like rosters, and not one for each class; choose one with --sheet`,
      `工作表 ${names(chosen)} 都像名单，且不是每班一张；请用 --sheet 指定一张`,
    );
  const others = names(sheets.filter((sheet) => !chosen.includes(sheet) && sheet.rows.length > 0));
  voice.note(
    `The roster is read from the sheet${chosen.length > 1 ? "s" : ""} ${names(chosen)}${others && `, and not from ${others}`}.`,
    `名单取自工作表 ${names(chosen)}${others && `，未读取 ${others}`}。`,
  );
  return chosen.length > 0 ? chosen : sheets.slice(0, 1);
}
