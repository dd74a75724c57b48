import type { Student } from "../../../instances/problem/instance.js";
import { LIMITS } from "../../../instances/problem/limits.js";
import { range } from "../../../support/arrays.js";
import { attempt } from "../../../support/errors.js";
import type { Language } from "../../../support/wording.js";
import { classKeys } from "../tables/class-labels.js";
import { columnsIn } from "../tables/column.js";
import { noteSheets, placedRows, readSheets, sheetNames, sheetsNamed } from "../tables/read-sheets.js";
import { MOST_ENTRIES, type Sheet } from "../tables/sheet.js";
import { isCombination, subjectCount } from "../tables/subject-names.js";
import { isAside, stack, type Table, type TableKind, tableOf } from "../tables/table.js";
import { type TemplatePart, templatePartOf } from "../tables/template.js";
import type { Answers } from "../tables/verdicts.js";
import { Voice } from "../tables/voice.js";
import { findChoices } from "./choice-columns.js";
import { type ColumnChoice, findColumns } from "./columns.js";
import { unfoldCrosstab } from "./crosstab.js";
import { entriesOf, isRowPerSubject } from "./entries.js";
import { groupedKind, ROSTER, rosterKind } from "./headings.js";
import { withMarksKnown } from "./marks.js";
import { remarksOn } from "./remarks.js";
import { readStudents } from "./students.js";
import type { TierOptions } from "./tiers.js";
import type { Traits } from "./traits.js";

const SAMPLE_ROWS = 900;

export interface RosterOptions extends ColumnChoice, TierOptions, Answers {
  /** A worksheet, by name or by number from 1. */
  readonly sheet?: string;
  readonly encoding?: string;
  readonly lang?: Language;
}

export interface Roster {
  readonly students: readonly Student[];
  /** False where they are numbered in the order of the file. */
  readonly hasIds: boolean;
  /** By student. */
  readonly traits: readonly Traits[];
  /** Those that a column states. */
  readonly grades: readonly string[];
  /** The template's other sheets, where the workbook has them filled in. */
  readonly beside: Partial<Record<TemplatePart, Sheet>>;
  /** Whatever was inferred or passed over. */
  readonly notes: readonly string[];
}

export async function parseRoster(bytes: Buffer, path: string, options: RosterOptions = {}): Promise<Roster> {
  const voice = new Voice(path, options.lang, options);
  const { idColumn, nameColumn, classColumn, countColumn, subjectColumns = [] } = options;
  const kind = rosterKind([idColumn, nameColumn, classColumn, countColumn, ...subjectColumns]);
  const all = await readSheets(bytes, options.encoding, kind, voice);
  const others = all.length > 1 ? all.filter((sheet) => (templatePartOf(sheet) ?? "students") !== "students") : [];
  const sheets = sheetsNamed(all, options.sheet, "--sheet", voice).filter(
    (sheet) => options.sheet !== undefined || !others.includes(sheet),
  );
  const chosen = sheets.length > 1 ? chooseSheets(sheets, kind, options, voice) : sheets;
  const table = withMarksKnown(stack(chosen.map((sheet) => layOut(sheet, kind, voice, chosen.length > 1))), voice);
  requireFewEnough(table, options, voice);
  const columns = findColumns(table, options, voice);
  if (!columns)
    throw voice.refusal(
      "cannot find the students' choices; expected combinations such as 物化生, or a column for each subject. --subject-columns names them",
      "找不到学生的选科；应有“物化生”之类的组合，或每个科目一列。可用 --subject-columns 指定",
    );
  const beside = Object.fromEntries(
    others.flatMap((sheet) => (sheet.rows.length > 1 ? [[templatePartOf(sheet)!, sheet]] : [])),
  );
  const titles = [...(table.titles ?? []), ...all.filter((sheet) => !chosen.includes(sheet)).flatMap(remarksOn)];
  return { ...readStudents({ ...table, titles }, columns, options, voice), beside, notes: voice.notes };
}

/** The first rows show whether a long table has several for each student. */
function requireFewEnough(table: Table, options: RosterOptions, voice: Voice): void {
  if (table.rows.length <= MOST_ENTRIES) return;
  const [start, quiet] = [{ ...table, rows: table.rows.slice(0, SAMPLE_ROWS) }, new Voice(voice.source)];
  const isSpread = attempt(() => isRowPerSubject(entriesOf(start, findColumns(start, options, quiet)!, quiet)));
  if (isSpread && table.rows.length <= 3 * MOST_ENTRIES) return;
  throw voice.refusal(
    `its ${table.rows.length} rows hold more students than the limit of ${LIMITS.students}`,
    `共 ${table.rows.length} 行，学生人数超过上限 ${LIMITS.students}`,
  );
}

function layOut(sheet: Sheet, kind: TableKind, voice: Voice, isOneOfMany: boolean): Table {
  const rows = isOneOfMany ? placedRows(sheet) : sheet.rows;
  const titled =
    isOneOfMany && /^\d{1,4}$/.test(sheet.name) ? { class: sheet.name } : kind.readTitle(sheet.name, false);
  const grouped = byCombination({ name: sheet.name, rows }, groupedKind(kind), voice);
  if (grouped) return grouped;
  const crosstab = unfoldCrosstab(rows, voice);
  if (!crosstab) return tableOf(rows, kind, titled ?? {});
  return { ...crosstab, rows: crosstab.rows.map((row) => ({ ...row, titled: titled ?? {} })) };
}

/** With a column for the combination that each row stands under. Null unless titles are all that state the choices. */
function byCombination({ name, rows }: Sheet, kind: TableKind, voice: Voice): Table | null {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const stating = sample.filter(({ cells }) => cells.some((cell) => subjectCount(cell) > 0));
  if (2 * stating.length > sample.length) return null;
  const table = tableOf(rows, kind, kind.readTitle(name, false) ?? {});
  if (table.rows.length === 0 || !table.rows.every(({ titled }) => titled?.subject)) return null;
  if (attempt(() => findChoices(columnsIn(ROSTER, table), undefined, voice) === null) !== true) return null;
  voice.note("The choices are read from the titles, or the names of the sheets.", "选科取自标题或工作表名称。");
  const width = table.rows.reduce((most, { cells }) => Math.max(most, cells.length), table.headings.length);
  const widened = (cells: readonly string[], last: string): string[] => [
    ...range(width).map((c) => cells[c] ?? ""),
    last,
  ];
  return {
    ...table,
    headings: widened(table.headings, voice.say("Combination", "选科组合")),
    rows: table.rows.map((row) => (isAside(row) ? row : { ...row, cells: widened(row.cells, row.titled!.subject!) })),
  };
}

/** The one sheet that is a roster, or all of them if each has classes or a combination of its own. */
function chooseSheets(sheets: readonly Sheet[], kind: TableKind, options: RosterOptions, voice: Voice): Sheet[] {
  const quiet = new Voice(voice.source);
  const found = sheets.flatMap((sheet) => {
    const table = layOut(sheet, kind, quiet, true);
    const columns = attempt(() => findColumns(table, options, quiet)) ?? attempt(() => findColumns(table, {}, quiet));
    // Where its columns are ambiguous, it is still a roster.
    const isRoster = columns ? table.rows.length > 0 : attempt(() => findColumns(table, {}, quiet) === null) === null;
    const classes = new Set(
      table.rows.flatMap(({ cells, titled }) => {
        const label = cells[columns?.class?.index ?? -1] || titled?.class;
        return titled?.subject || isCombination(sheet.name) ? `${titled?.subject ?? sheet.name} ${label}` : label || [];
      }),
    );
    const isStaff =
      table.headings.some((heading) => /^(任课)?教师|^任教|^工号|^teacher/i.test(heading)) && !columns?.id;
    return isRoster ? { sheet, classes, isBeside: Boolean(columns?.counts.length) || isStaff } : [];
  });
  // A sheet of totals or of teachers often stands beside the lists.
  const rosters = found.some(({ isBeside }) => !isBeside) ? found.filter(({ isBeside }) => !isBeside) : found;
  const keyOf = classKeys(rosters.flatMap(({ classes }) => [...classes]));
  const keys = rosters.flatMap(({ classes }) => [...new Set([...classes].map(keyOf))]);
  const chosen = rosters.map(({ sheet }) => sheet);
  const names = sheetNames(chosen, voice);
  if (chosen.length > 1 && (rosters.some(({ classes }) => classes.size === 0) || new Set(keys).size < keys.length))
    throw voice.refusal(
      `the sheets ${names} all look like rosters, and not one for each class or combination; choose one with --sheet`,
      `工作表 ${names} 都像名单，且不是每班或每个组合一张；请用 --sheet 指定一张`,
    );
  if (chosen.length === 0) return sheets.slice(0, 1);
  noteSheets(sheets, chosen, "--sheet", voice);
  return chosen;
}
