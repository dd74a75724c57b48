// A staff list with a row for each teacher, each lesson or each subject.
import { meansNothing, yesOrNo } from "../tables/cells.js";
import { isClassLabel } from "../tables/class-labels.js";
import { columnsIn } from "../tables/column.js";
import { type Field, Reading } from "../tables/fields.js";
import { askAbout, type Leftovers, siftRows } from "../tables/leftovers.js";
import { namesIn } from "../tables/person-names.js";
import { isAside, type Table } from "../tables/table.js";
import type { Voice } from "../tables/voice.js";
import { AWAY, isOfficeWork, roundIn } from "./duties.js";
import { STAFF_FIELDS, type StaffColumns, type StaffRole } from "./fields.js";
import { headReader } from "./head-column.js";
import { isPerson, isSubject, type Lexicon, STAFF, type StaffColumn } from "./headings.js";
import { filledCells, withRunsJoined } from "./list-cells.js";
import { DOUBTS, fieldsFor } from "./list-fields.js";
import { isNobody, type Statement } from "./statements.js";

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

  const { isUsed, spare } = reading;
  const who = found.name!.index;
  const roundOf = (text: string): Statement["round"] =>
    text.length <= 8 && !/不/.test(text) ? roundIn(text) : undefined;
  const judge: Leftovers["judge"] = ({ text, heading, source, isRare }) => {
    if (text === "0" && isRare && /课时|节数|hours|lessons/i.test(heading)) return askAbout(source, text);
    return roundOf(text) || isOfficeWork(text) ? null : undefined;
  };
  const out = siftRows(table, { isUsed, who, gone: AWAY, exempt: [who], judge }, voice);

  const headsIn = headReader(found.heads, cells, lexicon);
  const isOneName = found.name!.share((cell) => /^[\p{Script=Latin} .'-]+, ?[\p{Script=Latin}.'-]+$/u.test(cell)) > 0.8;
  const hasRowPerLesson = new Set(cells.name).size < 0.7 * rows.length;
  return rows.flatMap((row, i): Statement[] => {
    if (out.has(row)) return [];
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

    const round = spare.map((column) => roundOf(column.cells[i])).find(Boolean);
    const person = { ...common, round, names, id: cells.id[i], tiers: cells.tiers[i], most: cells.most[i], heads };
    // Under a subject's heading stands a tick or weekly lessons, or else the classes.
    const taught = bySubject.filter(isMarked).map(({ heading, cells: own }) => ({
      subject: heading,
      classes: classes || (/班|\d\D+\d/.test(own[i]) ? own[i] : ""),
    }));
    const isIdle = !found.subject?.cells[i] && row.cells.some(isOfficeWork);
    const underClass = byClass.map((column) => column.cells[i]).find((cell) => isSubject(lexicon, cell));
    const subject = isIdle ? "无" : cells.subject[i] || (underClass ?? titled.subject ?? "");
    const duties = taught.length > 0 && !subject ? taught : [{ subject, classes }];
    return [...duties.map((duty) => ({ ...person, ...duty })), ...head];
  });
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
