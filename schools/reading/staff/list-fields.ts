// What each column of a staff list must hold.
import { groupBy } from "../../../support/arrays.js";
import { isDitto, isNumber, wholeNumber } from "../tables/cells.js";
import { type Field, type Fit, fitBy, type Found } from "../tables/fields.js";
import { isGrade } from "../tables/grades.js";
import { mayBeName, namesIn } from "../tables/person-names.js";
import { subjectSpelled } from "../tables/subject-names.js";
import { cellTiers } from "../tables/tier-names.js";
import { STAFF_FIELDS, type StaffRole } from "./fields.js";
import { HEAD_POST } from "./head-column.js";
import { isPerson, isSubject, type Lexicon, type StaffColumn } from "./headings.js";
import type { Cells } from "./list-cells.js";

/** A teacher has three sections of an elective at most, so a load that is mostly larger counts lessons. */
const USUAL_MOST = 3;

export function fieldsFor(lexicon: Lexicon, headings: readonly string[]): Record<StaffRole, Field<StaffRole>> {
  const share = (column: StaffColumn, test: (cell: string) => boolean): number =>
    column.share((cell) => test(cell) || (isDitto(cell) && column.filled.some(test)));
  const isClassList = (cell: string): boolean => lexicon.classes.mentionsIn(cell) !== null;
  const holdsPeople = (column: StaffColumn): boolean => share(column, (cell) => isPerson(lexicon, cell)) > 0.6;
  const holdsSubjects = (column: StaffColumn): boolean => share(column, (cell) => isSubject(lexicon, cell)) > 0.5;
  const fits: Record<StaffRole, (column: StaffColumn) => Fit> = {
    name(column) {
      // 物理1 and 物理2 may be made-up names, where a heading says so.
      const areSubjects = column.isHeaded("name")
        ? column.share((cell) => !!subjectSpelled(cell)) > 0.5
        : holdsSubjects(column);
      const isAllowed = share(column, mayBeName) > 0.5 && !areSubjects && !(share(column, isGrade) > 0.5);
      // Without headings, made-up names are told by being words that differ from row to row.
      const isApart = !column.heading && column.tellsRowsApart && column.share((cell) => /\d{3}/.test(cell)) < 0.5;
      return fitBy(isAllowed && (holdsPeople(column) || isApart), isAllowed);
    },
    subject: (column) =>
      fitBy(holdsSubjects(column), column.isHeaded("subject") && !holdsPeople(column) && column.share(isNumber) < 0.5),
    classes: (column) =>
      fitBy(
        share(column, (cell) => isClassList(cell) && !isGrade(cell) && /班|class|高.*\d|\d[、,]\d/i.test(cell)) > 0.5 &&
          !/\d个班/.test(column.filled[0]),
        (share(column, isClassList) > 0.5 && !/\d个班/.test(column.filled[0]) && !isCounting(column.heading)) ||
          (column.isHeaded("classes") && column.share((cell) => /\d月|\d{2}\/|^\d+-[a-z]{3}$/i.test(cell)) > 0),
      ),
    heads: (column) =>
      fitBy(
        /班主任|head|homeroom|tutor/i.test(column.heading) || column.filled.some((cell) => HEAD_POST.test(cell)),
        false,
      ),
    most(column) {
      const isWhole = column.share((cell) => wholeNumber(cell.replace(/个?班$|个$/, "")) >= 0 || cell === "不限") > 0.5;
      const isSmall = column.share((cell) => !(parseFloat(cell) > USUAL_MOST)) >= 0.5;
      const countsLessons = /课时|节|lesson|hour|period/i.test(column.heading);
      return fitBy(false, !countsLessons && (column.isHeaded("most") || (isWhole && isSmall)));
    },
    tiers: (column) =>
      fitBy(false, column.isHeaded("tiers") || share(column, (cell) => cellTiers(cell) !== null) > 0.5),
    grade: (column) =>
      fitBy(
        share(column, isGrade) > (column.roles.has("grade") ? 0 : 0.6),
        column.isHeaded("grade") && !holdsPeople(column) && !holdsSubjects(column) && !column.holdsClassLabels,
      ),
    id: (column) => fitBy(false, !holdsPeople(column)),
  };
  return Object.fromEntries(
    (Object.keys(fits) as StaffRole[]).map((role): [StaffRole, Field<StaffRole>] => [
      role,
      {
        name: STAFF_FIELDS[role],
        flag: `--staff-columns ${role}=…`,
        fit: fits[role],
        isDispensable:
          role === "id" ||
          role === "most" ||
          (role === "classes" && headings.some((one) => /班|class/i.test(one) && isCounting(one))),
        needsHeading: role === "heads",
      },
    ]),
  ) as Record<StaffRole, Field<StaffRole>>;
}

/** plainHeading drops a remark in brackets, which may be what says that the figures are counts. */
const isCounting = (heading: string): boolean => /数|个|number|count/i.test(heading);
/** Readings that only the other columns can refute. */
export const DOUBTS = {
  id(column: StaffColumn, { name, subject, id }: Cells, found: Found<StaffRole>): [string, string] | false {
    const people = [...groupBy(id, (_, row) => `${namesIn(name[row]).join()}\n${subject[row]}`).values()];
    const split = people.filter((ids) => new Set(ids.filter(Boolean)).size > 1).length;
    // Namesakes in one subject are rare, and a row number gives each of a teacher's rows another id.
    const allowed = column.isSerial && found.classes && !column.isHeaded("id") ? 0 : Math.max(1, people.length / 20);
    return split > allowed && ["numbers the rows", "只是行号"];
  },
  classes(column: StaffColumn, { name, subject, classes, grade }: Cells): [string, string] | false {
    const posts = groupBy(classes.keys(), (row) => `${grade[row]}\n${subject[row]}\n${classes[row]}`);
    const shared = [...posts.values()].filter(
      (rows) => classes[rows[0]] && new Set(rows.map((row) => name[row])).size > 1,
    );
    const areFigures = column.share((cell) => wholeNumber(cell) < 30) > 0.9;
    return (
      areFigures &&
      shared.flat().length > Math.max(2, column.filled.length / 2) && [
        "gives the teachers of a subject the same figure",
        "里同一学科的教师数字相同",
      ]
    );
  },
};
