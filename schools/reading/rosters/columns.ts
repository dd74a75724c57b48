// Which of a roster's columns holds what.
import { groupBy } from "../../../support/arrays.js";
import { isNumber, withoutContacts } from "../tables/cells.js";
import { columnsIn } from "../tables/column.js";
import { type Field, type Fields, type Fit, fitBy, type Found, Reading } from "../tables/fields.js";
import { isGrade } from "../tables/grades.js";
import { isPersonName } from "../tables/person-names.js";
import { halfNamed, subjectCount } from "../tables/subject-names.js";
import type { Table } from "../tables/table.js";
import type { Voice } from "../tables/voice.js";
import { type ChoiceColumns, findChoices } from "./choice-columns.js";
import { findCounts } from "./head-counts.js";
import { type Role, ROSTER, type RosterColumn } from "./headings.js";
import { findTraits, type TraitChoice, type TraitColumns } from "./traits.js";

/** Columns that the user names, each by its heading, its letter or its number from 1, or as `none`. */
export interface ColumnChoice extends TraitChoice {
  readonly idColumn?: string;
  readonly nameColumn?: string;
  readonly classColumn?: string;
  readonly gradeColumn?: string;
  readonly schoolColumn?: string;
  readonly countColumn?: string;
  readonly subjectColumns?: readonly string[];
}

type Key = "id" | "name" | "class" | "grade" | "school";

export interface Columns extends Readonly<Found<Role, Key>> {
  /** Their sum is the number of students in a row. With none, it is one. */
  readonly counts: readonly RosterColumn[];
  readonly choices: ChoiceColumns;
  readonly traits: TraitColumns;
  /** Those that state the choices, and those with no use. */
  readonly stating: readonly RosterColumn[];
  readonly spare: readonly RosterColumn[];
  isUsed(index: number): boolean;
}

const holdsNames = (column: RosterColumn): boolean =>
  column.tellsRowsApart &&
  column.share((cell) => /^\p{Script=Han}[\p{Script=Han}·]{1,5}\d{0,4}$|^\p{Lu}\p{Ll}+( \p{Lu}\p{L}+)+$/u.test(cell)) >
    0.8 &&
  !column.holdsClassLabels;

/** A school's own numbers have one length and mostly one beginning, which those of telephones and identity cards need not. */
const holdsNumbering = (column: RosterColumn): boolean =>
  column.tellsRowsApart &&
  column.filled.length === column.cells.length &&
  column.share((cell) => cell.length === column.filled[0].length && cell.startsWith(column.filled[0].slice(0, 2))) >
    0.8 &&
  column.share(
    (cell) =>
      /^[a-z]{0,3}\d{3,}$/i.test(cell) &&
      /.{5}/.test(cell) &&
      !/^\d{17}[\dx]$/i.test(cell) &&
      withoutContacts(cell) !== "",
  ) > 0.9;

const holdsSchools = (column: RosterColumn): boolean =>
  column.distinct <= 12 && column.share((cell) => /(校区?|中学|高中|.中|[本学分]部|school|campus)$/i.test(cell)) > 0.8;
const isInRuns = ({ cells, distinct }: RosterColumn): boolean =>
  cells.filter((cell, row) => cell && cell !== cells[row - 1]).length === distinct;

const FIELDS: Readonly<Record<Key, Field<Role>>> = {
  id: {
    name: ["id", "学号"],
    flag: "--id-column",
    // 学号 may be a seat number that starts again in each class. A column that tells all students apart then comes first.
    fit: (column) =>
      fitBy(
        column.tellsRowsApart &&
          (column.roles.has("id") || column.share((cell) => /^([a-z]+\d+|0\d+|\d{5,})$/i.test(cell)) > 0.8),
        !column.holdsClassLabels,
      ),
  },
  name: {
    name: ["name", "姓名"],
    flag: "--name-column",
    isDispensable: true,
    fit(column) {
      const isAllowed =
        (column.share(isNumber) <= 0.5 || (column.isHeaded("name") && column.isSerial)) &&
        !column.holdsClassLabels &&
        (column.distinct > 1 || column.isHeaded("name"));
      return fitBy(isAllowed && (column.isHeaded("name") || holdsNames(column)), isAllowed);
    },
  },
  class: {
    name: ["class", "班级"],
    flag: "--class-column",
    fit(column) {
      if (column.filled.length > 3 && column.tellsRowsApart && column.share(isPersonName) > 0.8) return "denies";
      // A heading that merely mentions classes needs contents that could be classes.
      const isShort = column.roles.has("class") && column.share((cell) => /^\w{1,6}$/.test(cell)) > 0.8;
      return fitBy(column.isHeaded("class") || column.holdsClassLabels || isShort, false);
    },
  },
  grade: {
    name: ["grade", "年级"],
    flag: "--grade-column",
    fit: (column) => fitBy(column.share(isGrade) > 0.8, true),
  },
  school: {
    name: ["school", "学校"],
    flag: "--school-column",
    // Scattered through the list, they may as well be the schools that students came from.
    fit: (column) => fitBy(holdsSchools(column) && isInRuns(column), true),
  },
};

/** Null if the table has no choices that we can find. */
export function findColumns(table: Table, given: ColumnChoice, voice: Voice): Columns | null {
  const reading = new Reading(columnsIn(ROSTER, table), voice);
  const named = given.subjectColumns?.map((name) => reading.locate(name, "--subject-columns"));
  const choices = findChoices(reading.columns, named, voice);
  if (!choices) return null;
  const stating = [
    ...new Set([
      ...choices.lists.flat(),
      ...choices.marks.map(({ column }) => column),
      ...choices.bySubject.flatMap(({ column }) =>
        choices.marks.length > 0 && halfNamed(column.heading) ? column : [],
      ),
      ...(choices.changed ? [choices.changed] : []),
    ]),
  ];
  reading.take(
    [...choices.bySubject.map(({ column }) => column), ...choices.tiers.values()],
    ["tiers or scores, for --tiers", "层次或成绩（用于 --tiers）"],
  );
  reading.take(stating, ["choices", "选科"]);
  const { countColumn } = given;
  let counts =
    countColumn === undefined || countColumn === "none" ? [] : [reading.locate(countColumn, "--count-column")];
  reading.take(counts, ["head-count", "人数"]);

  // Beside an id or a name that is headed as such, a column that only looks like one is somebody else's.
  const isIdentified =
    counts.length > 0 ||
    [given.idColumn, given.nameColumn].some((name) => name !== undefined && name !== "none") ||
    ((["id", "name"] as const).some((role) => reading.spare.some((column) => isHeadedAndFits(column, role))) &&
      !reading.spare.some((column) => column.isHeaded("name") && !isHeadedAndFits(column, "name")));
  const fields: Fields<Role, Key> = {
    ...FIELDS,
    id: { ...FIELDS.id, needsHeading: isIdentified },
    name: { ...FIELDS.name, needsHeading: isIdentified },
  };
  const found = reading.match(fields, {
    id: given.idColumn,
    name: given.nameColumn,
    class: given.classColumn,
    grade: given.gradeColumn,
    school: given.schoolColumn,
  });

  if (countColumn === undefined) {
    const keys = [...stating, found.class, found.grade, found.school].filter((column) => column !== undefined);
    // 编号 and ID number the rows of a table of head-counts as readily as they do students.
    const hasStudents =
      found.name !== undefined ||
      given.idColumn !== undefined ||
      (found.id !== undefined && /学|學|考|student|pupil/i.test(found.id.heading));
    counts = findCounts(reading.spare, keys, { hasStudents, id: found.id, rows: table.rows }, voice);
    reading.take(counts, ["head-count", "人数"]);
  }
  if (counts.length > 0 && found.id) reading.release(found.id);
  if (counts.length === 0 && !found.id && given.idColumn === undefined) {
    const fit = (column: RosterColumn): Fit => fitBy(holdsNumbering(column), false);
    found.id = reading.match({ id: { ...FIELDS.id, fit, mayStayOpen: true, isDispensable: true } }).id;
  }
  const traits = findTraits(reading, given, voice);
  reading.account();
  if (!found.class && given.classColumn === undefined && !table.rows.some(({ titled }) => titled?.class))
    doubtMissingClasses(reading.spare, voice);
  if (found.class && !found.grade && !found.school && (given.gradeColumn ?? given.schoolColumn) === undefined)
    doubtSharedLabels(found.class, reading.spare, voice);
  const { spare, isUsed } = reading;
  return { ...found, id: counts.length > 0 ? undefined : found.id, counts, choices, traits, stating, spare, isUsed };
}

function isHeadedAndFits(column: RosterColumn, role: Key): boolean {
  return column.filled.length > 0 && column.roles.has(role) && FIELDS[role].fit(column) !== "denies";
}

function doubtMissingClasses(columns: readonly RosterColumn[], voice: Voice): void {
  const likely = columns.find(
    (column) =>
      !(["unrelated", "sex", "score"] as const).some((role) => column.roles.has(role)) &&
      column.dividesRows &&
      column.share((cell) => /\d/.test(cell) && cell.length <= 12) > 0.8,
  );
  if (!likely) return;
  const english = `the column ${likely.title} could hold classes; name it with --class-column, or say none`;
  const chinese = `${likely.title} 列可能是班级；请用 --class-column 指定，或写 none`;
  // With no heading to go by, there is no telling.
  if (!likely.heading) throw voice.refusal(english, chinese);
  voice.note(`No classes are read, but ${english}.`, `没有读到班级，但 ${chinese}。`);
}

/** A column that cuts the list into runs, in each of which the same classes come again, may tell two schools apart. */
function doubtSharedLabels(classes: RosterColumn, columns: readonly RosterColumn[], voice: Voice): void {
  const divider = columns.find((column) => {
    const { cells, filled, distinct, roles } = column;
    const isKnown = (cell: string): boolean =>
      /^([男女]生?|[mf]|(fe)?male|[是否])$/i.test(cell) || subjectCount(cell) > 0;
    if (roles.size > 0 || !column.dividesRows || filled.length < cells.length || column.share(isKnown) > 0.5)
      return false;
    const byClass = [...groupBy(cells, (_, row) => classes.cells[row]).values()];
    const shared = byClass.filter((own) => new Set(own).size > 1).length;
    return holdsSchools(column) ? shared > 0 : isInRuns(column) && shared >= Math.max(2, distinct);
  });
  if (divider)
    throw voice.refusal(
      `the same classes come again under each value of ${divider.title}; if it holds schools or grades, name it with --school-column, and otherwise say --school-column none`,
      `${divider.title} 列的每个取值下都有同名的班级；若该列是学校或年级，请用 --school-column 指定，否则写 --school-column none`,
    );
}
