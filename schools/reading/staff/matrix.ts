// The table of classes by subjects (任课表), either way round, and its like without classes: a column of names for each subject.
import { quote } from "../../../support/errors.js";
import { fillDown, isDitto, isNumber, yesOrNo } from "../tables/cells.js";
import { isClassLabel } from "../tables/class-labels.js";
import { columnsIn } from "../tables/column.js";
import { gradeInTitle, isGrade } from "../tables/grades.js";
import { FIRST_HINT, headingWorth, rolesIn } from "../tables/headings.js";
import { siftRows } from "../tables/leftovers.js";
import { mayBeName } from "../tables/person-names.js";
import type { Row } from "../tables/sheet.js";
import { isAside, type Titled } from "../tables/table.js";
import type { Voice } from "../tables/voice.js";
import { AWAY } from "./duties.js";
import { isPerson, isSubject, type Lexicon, STAFF, type StaffColumn } from "./headings.js";
import { isNobody, type Statement } from "./statements.js";

type Axis = "subject" | "classes";

/** Null if the sheet is no such table. It may hold several, one below the other. */
export function matrixStatements(
  rows: readonly Row[],
  titled: Titled,
  lexicon: Lexicon,
  voice: Voice,
): Statement[] | null {
  const starts = [...rows.keys()].filter((at) => axisOf(rows[at], lexicon));
  if (starts.length === 0) return null;
  const above = rows.slice(0, starts[0]);
  if (
    above.some(
      ({ cells }) => cells.some((cell) => isSubject(lexicon, cell)) && cells.some((cell) => isPerson(lexicon, cell)),
    )
  )
    return null;
  let grade = above.flatMap(({ cells }) => cells.flatMap((cell) => gradeInTitle(cell) ?? [])).at(-1) ?? titled.grade;
  const statements: Statement[] = [];
  for (const [i, start] of starts.entries()) {
    const axis = axisOf(rows[start], lexicon)!;
    const body = rows.slice(start + 1, starts[i + 1]);
    const { headings, grades } = headingsOf(rows[start], i === 0 ? above.at(-1) : undefined, body[0]);
    const entries = body.flatMap((row) => {
      const [text, more] = row.cells.filter(Boolean);
      const title = more === undefined && !isClassLabel(text) && !isSubject(lexicon, text) && gradeInTitle(text);
      const [place, remark] = [voice.place(row), row.cells.filter(Boolean).join(" ")];
      if (isAside(row) && AWAY.test(remark))
        voice.doubt(
          `${place} says ${quote(remark)}, but the table is read as it stands`,
          `${place}写着 ${quote(remark)}，但任课表仍按原样读取`,
        );
      else if (isAside(row)) voice.passOver(row);
      return isAside(row) || isSubheadings(row, headings) ? [] : { ...row, cells: row.spread ?? row.cells, title };
    });
    const titledRows = entries.flatMap(({ title, ...row }) =>
      title ? ((grade = title), []) : { ...row, titled: { grade } },
    );
    const width = titledRows.reduce((most, { cells }) => Math.max(most, cells.length), headings.length);
    const columns = columnsIn(STAFF, {
      headings: Array.from({ length: width }, (_, c) => headings[c] ?? ""),
      rows: titledRows,
    });
    const block = blockStatements(axis, columns, titledRows, grades, lexicon, voice);
    if (!block && i === 0) return null;
    if (!block && titledRows.length > 0)
      voice.fault(rows[start], "these headings have no teachers' names under them", "这行表头下面不是教师姓名");
    statements.push(...(block ?? []));
  }
  return statements;
}

/** What a row of headings runs through, if it is one. */
function axisOf({ cells }: Row, lexicon: Lexicon): Axis | null {
  const filled = [...new Set(cells.filter(Boolean))];
  const subjects = filled.filter((cell) => isSubject(lexicon, cell));
  const people = filled.filter((cell) => isPerson(lexicon, cell));
  const isPlanned = (cell: string): boolean => lexicon.dutyIn(cell)!.subjects.length > 0;
  const distinct = new Set(subjects.filter(isPlanned).map((cell) => lexicon.dutyIn(cell)!.subjects.join()));
  if (distinct.size > 1) return 2 * people.length < subjects.length && !filled.some(isClassLabel) ? "subject" : null;
  if (subjects.length > 0 || people.length > 0) return null;
  if (filled.filter(isGrade).length > 1 && filled.some((cell) => rolesIn(STAFF, cell).has("subject"))) return "classes";
  if (
    filled.filter((cell) => isClassLabel(cell) || (lexicon.classes.labels.includes(cell) && !isNumber(cell))).length > 1
  )
    return filled.some(
      (cell) => mayBeName(cell) && !isClass(cell, lexicon) && headingWorth(STAFF, cell) === 0 && cell !== filled[0],
    )
      ? null
      : "classes";
  // Bare numbers are classes only beside a corner that says so, or none, and only if they rise.
  const numbers = cells.filter(isNumber).map(Number);
  const isCorner = (cell: string): boolean => /班|科|class|subject/i.test(cell) && !/人数|课时/.test(cell);
  const isRising = numbers.length > 1 && numbers.every((one, i) => i === 0 || one > numbers[i - 1]);
  return isRising && !isNumber(cells[0]) && (cells[0] === "" || cells.some(isCorner)) ? "classes" : null;
}

const isClass = (cell: string, { classes }: Lexicon): boolean =>
  !isGrade(cell) && classes.mentionsIn(cell)?.length === 1;

/** A blank heading takes the one above or below it. A row of grades above the classes gives each column its own. */
function headingsOf(row: Row, above?: Row, below?: Row): { headings: string[]; grades: (string | undefined)[] } {
  const own = row.spread ?? row.cells;
  const isHeading = (cell = ""): boolean => headingWorth(STAFF, cell) >= 1;
  const upper = above && above.cells.filter(Boolean).length > 1 ? above.cells : [];
  const width = Math.max(own.length, upper.length);
  const headings = Array.from(
    { length: width },
    (_, c) =>
      own[c] ||
      (isNameHeading(below?.cells[c]) && own[c - 1]) ||
      [upper[c], below?.cells[c]].find((cell) => isHeading(cell) && !isNameHeading(cell)) ||
      "",
  );
  const hasGrades = upper.filter(isGrade).length > 1;
  return {
    headings,
    grades: headings.map((_, c) => (hasGrades ? upper.slice(0, c + 1).findLast(isGrade) : undefined)),
  };
}

const isNameHeading = (cell = ""): boolean => (rolesIn(STAFF, cell).get("name") ?? Infinity) < FIRST_HINT;

/** 教师 and 课时 under each subject. */
function isSubheadings({ cells }: Row, headings: readonly string[]): boolean {
  return (
    cells.filter(isNameHeading).length > 1 &&
    cells.every((cell, c) => !cell || cell === headings[c] || headingWorth(STAFF, cell) > 0)
  );
}

function blockStatements(
  axis: Axis,
  columns: readonly StaffColumn[],
  rows: readonly (Row & { titled: Titled })[],
  grades: readonly (string | undefined)[],
  lexicon: Lexicon,
  voice: Voice,
): Statement[] | null {
  const isName = (cell: string): boolean =>
    mayBeName(cell) &&
    yesOrNo(cell) === undefined &&
    !isSubject(lexicon, cell) &&
    !isGrade(cell) &&
    !/^\d/.test(cell) &&
    !/\d班/.test(cell.replace(/[(（].*/, ""));
  const holdsNames = (column: StaffColumn): boolean =>
    column.share((cell) => isName(cell) || isDitto(cell) || isNobody(cell)) > 0.4;
  const isOnAxis = ({ heading }: StaffColumn): boolean =>
    axis === "subject"
      ? lexicon.dutyIn(heading) !== undefined
      : heading !== "" && (isClass(heading, lexicon) || isGrade(heading));
  const main = columns.filter((column) => isOnAxis(column) && !lexicon.dutyIn(column.heading)?.heading);
  if (!main.some((column) => column.filled.some(isName) && holdsNames(column))) return null;

  const others = columns.filter((column) => !isOnAxis(column) && column.filled.length > 0);
  const sides = others.filter((column) =>
    axis === "classes"
      ? column.share((cell) => lexicon.dutyIn(cell) !== undefined && !isNobody(cell)) > 0.4 &&
        column.roles.get("unrelated") === undefined
      : column.share((cell) => lexicon.classes.mentionsIn(cell) !== null && !isGrade(cell)) >
          (column.isHeaded("classes") ? 0 : 0.6) &&
        (column.isHeaded("classes") ||
          column.holdsClassLabels ||
          (/[\\/]|班/.test(column.heading) && !column.roles.has("unrelated")) ||
          (column.index === 0 && !column.heading)),
  );
  if (axis === "classes" && sides.length === 0) return null;
  const gradeColumns = others.filter(
    (column) => !sides.includes(column) && (column.isHeaded("grade") || column.share(isGrade) > 0.6),
  );
  const filled = new Map([...sides, ...gradeColumns].map((column) => [column, fillDown(column.cells, () => true)]));
  const nearest = (some: readonly StaffColumn[], to: StaffColumn, row: number): string =>
    filled.get(some.findLast(({ index }) => index < to.index) ?? some[0])?.[row] ?? "";

  // A column of names under a heading that we cannot place is a subject too, which the user must then explain.
  const named = columns.filter(
    (column) =>
      isOnAxis(column) ||
      (others.includes(column) &&
        !filled.has(column) &&
        !column.roles.has("unrelated") &&
        (column.heading ? column.share((cell) => isPerson(lexicon, cell)) > 0.6 : holdsNames(column))),
  );
  const ignored = voice.list(
    others.filter((column) => !filled.has(column) && !named.includes(column)).map(({ title }) => title),
  );
  voice.note(
    `This is a table of teachers with a ${axis === "subject" ? "column" : "row"} for each subject.${ignored && ` Ignored: ${ignored}.`}`,
    `这是任课表，每${axis === "subject" ? "列" : "行"}一门学科。${ignored && `已忽略：${ignored}。`}`,
  );

  const isUsed = (c: number): boolean => named.includes(columns[c]) || filled.has(columns[c]);
  const leftovers = {
    isUsed,
    who: sides[0]?.index,
    gone: AWAY,
    exempt: named.map(({ index }) => index),
    isShared: true,
  };
  const out = siftRows({ headings: columns.map(({ heading }) => heading), rows }, leftovers, voice);

  return named.flatMap((column) => {
    // Weekly lessons stand under the same merged heading as the names.
    if (column.share(isNumber) > 0.5) return [];
    const heading = column.heading || (named.findLast((one) => one.index < column.index && one.heading)?.heading ?? "");
    const written = axis === "subject" ? fillDown(column.cells, () => false) : column.cells;
    // 王芳1 may be one of two namesakes, but not where everybody has a figure.
    const hasHours = column.share((cell) => /[^师\d\s]\d{1,2}$/.test(cell) && isPerson(lexicon, cell)) > 0.8;
    const cells = hasHours ? written.map((cell) => cell.replace(/\d+$/, "")) : written;
    return cells.flatMap((cell, r): Statement[] => {
      const names = isDitto(cell)
        ? (rows[r].cells.slice(0, column.index).findLast((one) => one && !isDitto(one)) ?? "")
        : cell;
      const side = nearest(sides, column, r);
      const [subject, label] = axis === "subject" ? [heading, side] : [side, heading];
      const classes = isGrade(label) || /组长|负责/.test(label) ? "" : label;
      const isAbout = axis === "classes" && !lexicon.dutyIn(side) && rolesIn(STAFF, side).has("unrelated");
      // A label that is merged across the row.
      const isSpilt = sides.some((one) => one.cells[r] === names);
      if (out.has(rows[r]) || isNobody(names) || isNumber(names) || isAbout || isSpilt) return [];
      const grade = isGrade(label) ? label : nearest(gradeColumns, column, r) || grades[column.index];
      return [{ place: rows[r], names, subject, classes, grade, titledGrade: rows[r].titled.grade, hasHours: true }];
    });
  });
}
