// A staff list with a row for each teacher, each lesson or each subject.
import { groupBy } from "../../instances/support/arrays.js";
import { fillDown, isDitto, isNumber, meansNothing, wholeNumber, yesOrNo } from "../tables/cells.js";
import { classInTitle, isClassLabel } from "../tables/class-labels.js";
import { type Column, columnsIn } from "../tables/column.js";
import { type Field, type Fit, fitBy, type Found, Reading } from "../tables/fields.js";
import { isGrade, withoutGrades } from "../tables/grades.js";
import { plainHeading } from "../tables/headings.js";
import { mayBeName, namesIn } from "../tables/person-names.js";
import { isAside, type Table } from "../tables/table.js";
import { cellTiers } from "../tables/tier-names.js";
import type { Voice } from "../tables/voice.js";
import { hasLeft, isNotTeaching } from "./duties.js";
import { STAFF_FIELDS, type StaffColumns, type StaffRole } from "./fields.js";
import { isPerson, isSubject, type Lexicon, STAFF } from "./headings.js";
import { isNobody, type Statement } from "./statements.js";

type StaffColumn = Column<StaffRole>;

/** A teacher has three sections of an elective at most, so a load that is mostly larger counts lessons. */
const USUAL_MOST = 3;

export function listStatements(given: Table, lexicon: Lexicon, named: StaffColumns, voice: Voice): Statement[] {
  const table = withRunsJoined(given, lexicon, named, voice);
  const reading = new Reading(columnsIn(STAFF, table), voice);
  const ticked = (isOwn: (heading: string) => boolean, name: Field<StaffRole>["name"]): StaffColumn[] => {
    const columns = reading.spare.filter(({ heading }) => heading && isOwn(heading));
    reading.take(columns.length > 1 ? columns : [], name);
    return columns.length > 1 ? columns : [];
  };
  const byClass = ticked(isClassLabel, STAFF_FIELDS.classes);
  const bySubject = ticked((heading) => isSubject(lexicon, heading), STAFF_FIELDS.subject);
  const found = reading.match(fieldsFor(lexicon, table.headings), { ...named, name: named.name?.split("+")[0] });
  const rows = table.rows.filter((row) => !isAside(row) || voice.passOver(row));

  const hasSubjects =
    found.subject ??
    (bySubject.length > 0 ||
      rows.some(({ titled }) => titled?.subject) ||
      byClass.some((column) => column.share((cell) => isSubject(lexicon, cell)) > 0.5));
  for (const role of ["name", "subject"] as const)
    if (!(role === "name" ? found.name : hasSubjects))
      throw voice.refusal(
        `cannot find each teacher's ${role}; expected the headings Name and Subject, or a table of classes by subjects. --staff-columns ${role}=… names the column`,
        `找不到教师的${STAFF_FIELDS[role][1]}；应有“姓名”和“学科”两列，或是按班级和学科排列的任课表。可用 --staff-columns ${role}=… 指定`,
      );
  const cells = filledCells(found, rows.length, voice);
  for (const role of ["id", "classes"] as const) {
    const doubt = named[role] === undefined && found[role] && DOUBTS[role](found[role], cells, found);
    if (!doubt) continue;
    voice.note(
      `${found[role]!.title} ${doubt[0]}, so it is not read as the ${STAFF_FIELDS[role][0]}; --staff-columns ${role}=… insists.`,
      `${found[role]!.title} 列${doubt[1]}，故不作为${STAFF_FIELDS[role][1]}；可用 --staff-columns ${role}=… 指定。`,
    );
    reading.release(found[role]!);
    cells[role] = rows.map(() => "");
  }
  reading.account();
  if (named.name === undefined) requireNoOtherNames(reading.spare, cells.name, lexicon, voice);

  const headsIn = headReader(found.heads, cells, lexicon);
  const isOneName = found.name!.share((cell) => /^[\p{Script=Latin} .'-]+, ?[\p{Script=Latin}.'-]+$/u.test(cell)) > 0.8;
  const hasRowPerLesson = new Set(cells.name).size < 0.7 * rows.length;
  return rows.flatMap((row, i): Statement[] => {
    const [names, titled] = [cells.name[i], row.titled ?? {}];
    const common = { place: row, grade: cells.grade[i], titledGrade: titled.grade, isOneName };
    const isMarked = ({ cells: own }: StaffColumn): boolean => !meansNothing(own[i]) && yesOrNo(own[i]) !== false;
    const classes = [cells.classes[i] || titled.class, ...byClass.filter(isMarked).map(({ heading }) => heading)]
      .filter(Boolean)
      .join("、");
    const [heads, headName] = headsIn(i);
    const head = headName ? [{ ...common, names: headName, subject: "班主任", classes }] : [];
    const isVacant = names ? isNobody(names) : !cells.subject[i] || (hasRowPerLesson && classes !== "");
    if (isVacant) {
      voice.passOver(row);
      return head;
    }

    const person = { ...common, names, id: cells.id[i], tiers: cells.tiers[i], most: cells.most[i], heads };
    // Under a subject's heading stands a tick or weekly lessons, or else the classes.
    const taught = bySubject.filter(isMarked).map(({ heading, cells: own }) => ({
      subject: heading,
      classes: classes || (/班|\d\D+\d/.test(own[i]) ? own[i] : ""),
    }));
    const isIdle = !found.subject?.cells[i] && row.cells.some(isNotTeaching);
    const underClass = byClass.map((column) => column.cells[i]).find((cell) => isSubject(lexicon, cell));
    const subject = isIdle || row.cells.some(hasLeft) ? "无" : cells.subject[i] || (underClass ?? titled.subject ?? "");
    const duties = taught.length > 0 && !subject ? taught : [{ subject, classes }];
    return [...duties.map((duty) => ({ ...person, ...duty })), ...head];
  });
}

function fieldsFor(lexicon: Lexicon, headings: readonly string[]): Record<StaffRole, Field<StaffRole>> {
  const share = (column: StaffColumn, test: (cell: string) => boolean): number =>
    column.share((cell) => test(cell) || (isDitto(cell) && column.filled.some(test)));
  const isClassList = (cell: string): boolean => lexicon.classes.mentionsIn(cell) !== null;
  const holdsPeople = (column: StaffColumn): boolean => share(column, (cell) => isPerson(lexicon, cell)) > 0.6;
  const holdsSubjects = (column: StaffColumn): boolean => share(column, (cell) => isSubject(lexicon, cell)) > 0.5;
  const fits: Record<StaffRole, (column: StaffColumn) => Fit> = {
    name(column) {
      const isAllowed = share(column, mayBeName) > 0.5 && !holdsSubjects(column) && !(share(column, isGrade) > 0.5);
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
const HEAD_POST = /(?<!副|非|不是|不任)班主任|^(head|homeroom|form) ?(teacher|tutor)/i;

type Cells = Record<StaffRole, string[]>;

/** By role and row, with what is written once carried down. */
function filledCells(found: Found<StaffRole>, rows: number, voice: Voice): Cells {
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

/** Readings that only the other columns can refute. */
const DOUBTS = {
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

/** A column of 班主任 holds the class, a yes or no, a post, or the head teacher's name. Gives what a row says of its teacher, and any such name. */
function headReader(
  column: StaffColumn | undefined,
  { heads, name, classes }: Cells,
  lexicon: Lexicon,
): (row: number) => [heads: string | boolean, name?: string] {
  if (!column) return () => [false];
  const ones = [...heads.keys()].filter((row) => yesOrNo(heads[row]) === true && isNumber(heads[row]));
  const teachesOne = (row: number): boolean =>
    lexicon.classes.mentionsIn(classes[row] || "1")?.some(({ label }) => /^\D*0*1\D*$/.test(withoutGrades(label))) ??
    true;
  // A 1 is a tick if it cannot be the class 1.
  const isFlag =
    column.filled.every((cell) => yesOrNo(cell) !== undefined || meansNothing(cell)) &&
    (/是否|^is|\?/i.test(column.heading) ||
      heads.includes("0") ||
      new Set(ones.map((row) => name[row])).size > 1 ||
      !ones.every(teachesOne));
  const isPost = !/班主任|head|homeroom|tutor/i.test(column.heading);
  return (row) => {
    const cell = heads[row];
    if (HEAD_POST.test(cell)) return [classInTitle(cell.replace(/(?<!班)班主任/, "班")) ?? true];
    if (isPost || meansNothing(cell) || /副|非|不/.test(cell)) return [false];
    if (yesOrNo(cell) !== undefined && (isFlag || !ones.includes(row))) return [yesOrNo(cell)!];
    const rest = cell.replace(/^是[,，:：]?/, "");
    return lexicon.classes.mentionsIn(rest) === null && mayBeName(cell) && !/\d/.test(cell) ? [false, cell] : [rest];
  };
}

function requireNoOtherNames(
  spare: readonly StaffColumn[],
  names: readonly string[],
  lexicon: Lexicon,
  voice: Voice,
): void {
  const read = new Set(names.flatMap(namesIn));
  const missed = spare.find(
    (column) =>
      !column.roles.has("unrelated") &&
      column.share((cell) => isPerson(lexicon, cell) && !namesIn(cell).every((name) => read.has(name))) > 0.6 &&
      column.distinct > 1,
  );
  if (missed)
    throw voice.refusal(
      `${missed.title} holds names too; say which columns hold the teachers, as in --staff-columns name=B or name=B+C`,
      `${missed.title} 列也是姓名；请指明哪些列是教师，如 --staff-columns name=B 或 name=B+C`,
    );
}

/** Names or classes that run on into the next columns, as 教师1 and 教师2 or as unquoted commas leave them, go into the first. */
function withRunsJoined(table: Table, lexicon: Lexicon, named: StaffColumns, voice: Voice): Table {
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
