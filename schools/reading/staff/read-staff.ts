// A school's teachers, from a list or from a table of classes by subjects.
import { groupBy } from "../../../support/arrays.js";
import type { Teacher } from "../../formats/staff.js";
import { withoutContacts } from "../tables/cells.js";
import type { OwnClasses } from "../tables/class-lists.js";
import { rolesIn } from "../tables/headings.js";
import { sheetNames, likelySheets, type TableSource } from "../tables/read-sheets.js";
import type { Sheet } from "../tables/sheet.js";
import { isCombination } from "../tables/subject-names.js";
import { tableOf } from "../tables/table.js";
import { templatePartOf } from "../tables/template.js";
import type { Voice } from "../tables/voice.js";
import { dutyReader } from "./duties.js";
import type { StaffColumns } from "./fields.js";
import { isPerson, isSubject, type Lexicon, STAFF, staffKind } from "./headings.js";
import { listStatements } from "./list.js";
import { matrixStatements } from "./matrix.js";
import { entriesOf, type Entry } from "./statements.js";
import { teachersOf } from "./teachers.js";

const MOST_TEACHERS = 2000;

export interface StaffContext {
  /** The ids of the subjects that are planned, compulsory ones included. */
  readonly subjects: readonly string[];
  readonly classes: OwnClasses;
  readonly columns?: StaffColumns;
  readonly ignoreSubjects?: readonly string[];
}

export async function parseStaff(source: TableSource, context: StaffContext, voice: Voice): Promise<Teacher[]> {
  const { classes, columns = {} } = context;
  const lexicon = { classes, dutyIn: dutyReader(context.subjects, context.ignoreSubjects) };
  const kind = staffKind(lexicon, Object.values(columns));
  const isLikely = (sheet: Sheet): boolean => listsTeachers(sheet, lexicon);
  const sheets = await likelySheets(source, { flag: "--staff-sheet", kind, isLikely }, voice);
  const statements = sheets.flatMap(({ titled, ...sheet }) => {
    const bare = (cells?: readonly string[]): string[] | undefined =>
      cells?.map((cell) => withoutContacts(cell) || cell);
    const rows = sheet.rows.map((row) => ({ ...row, cells: bare(row.cells)!, spread: bare(row.spread) }));
    return (
      (columns.name === undefined && matrixStatements(rows, titled, lexicon, voice)) ||
      listStatements(tableOf(rows, kind, titled), lexicon, columns, voice)
    );
  });
  const listed = statements.flatMap((statement) => entriesOf(statement, lexicon, voice));
  voice.verdicts.settle();
  const entries = classes.ofOwnGrade(listed, ["teachers", "教师"], voice);
  requireOneTerm(entries, sheets, classes, voice);
  for (const { place, faults } of entries) for (const cause of faults) voice.fault(place, cause);
  const teachers = teachersOf(
    entries.filter(({ name }) => name),
    classes,
    voice,
  );
  voice.requireNoFaults();
  if (teachers.length === 0)
    throw voice.refusal(
      "there are no teachers of the school's subjects under the headings",
      "表头下没有本校所排科目的教师",
    );
  if (teachers.length > MOST_TEACHERS)
    throw voice.refusal(
      `${teachers.length} teachers is past the limit of ${MOST_TEACHERS}`,
      `教师人数 ${teachers.length} 超过上限 ${MOST_TEACHERS}`,
    );
  return teachers;
}

/** Any sheet with both subjects and people counts, so that one which we cannot read is refused and not skipped. */
function listsTeachers(sheet: Sheet, lexicon: Lexicon): boolean {
  const part = templatePartOf(sheet);
  const cells = sheet.rows.slice(0, 200).flatMap((row) => row.cells.filter(Boolean));
  if (part) return part === "staff" && sheet.rows.length > 1;
  if (cells.some((cell) => /^(学号|学籍号|考号|student ?id)$/i.test(cell) || isCombination(cell))) return false;
  return (
    [sheet.name, ...cells].some((cell) => isSubject(lexicon, cell)) &&
    cells.some((cell) => isPerson(lexicon, cell) || (cell.length < 9 && rolesIn(STAFF, cell).has("name")))
  );
}

/** Sheets that staff the same classes differently, or that list the same people, are versions of one list. */
function requireOneTerm(entries: readonly Entry[], sheets: readonly Sheet[], classes: OwnClasses, voice: Voice): void {
  const taught = entries.filter(({ subject }) => subject);
  const postsOf = ({ subject, round, name, classes: own }: Entry): string[] =>
    (own.length > 0 ? own.map((one) => classes.find(one) ?? one.label) : [name]).map(
      (post) => `${subject} ${round === "others"} ${post}`,
    );
  const bySheet = [...groupBy(taught, ({ place }) => place.sheet).values()].map((own) => ({
    posts: new Set(own.flatMap(postsOf)),
    names: new Set(own.map(({ name }) => name)),
  }));
  const areRivals = bySheet.some((one, i) =>
    bySheet.slice(0, i).some((other) => {
      const shared = [...one.posts].filter((post) => other.posts.has(post)).length;
      const isSame = one.names.size === other.names.size && [...one.names].every((name) => other.names.has(name));
      return !isSame && 2 * shared > Math.min(one.posts.size, other.posts.size);
    }),
  );
  if (areRivals)
    throw voice.refusal(
      `the sheets ${sheetNames(sheets, voice)} look like versions of one list; choose one with --staff-sheet`,
      `工作表 ${sheetNames(sheets, voice)} 像是同一张表的不同版本；请用 --staff-sheet 指定一张`,
    );
}
