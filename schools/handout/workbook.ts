import { sectionsOf } from "../../instances/checker/sections.js";
import { courseIn } from "../../instances/problem/courses.js";
import { roomName, roomNames, SLOT_COUNT, type Student } from "../../instances/problem/instance.js";
import { type Cell, number, textOf } from "../../reports/content/table.js";
import type { ShownPlan } from "../../reports/plan/page.js";
import { classTable, sectionTable, teacherTable } from "../../reports/plan/tables.js";
import { entryOf, groupBy, range } from "../../support/arrays.js";
import { type Language, speaking } from "../../support/wording.js";
import type { Duties } from "../formats/staff.js";
import type { PlannedSchool } from "../planning/plan-school.js";
import { balanceGrid } from "./balance.js";
import { changeTable } from "./changes.js";
import { type SchoolLabels, schoolLabelsIn } from "./labels.js";
import { factsOf, type Handout, nameOf, partsOf, staffTables } from "./page.js";
import { type Grid, sheetOf } from "./sheet.js";
import { weekSheets } from "./weeks.js";
import { workbookOf } from "./workbook-file.js";

type Part = ShownPlan & { readonly duties?: Duties };

export function planWorkbook(handout: Handout & Pick<PlannedSchool, "balance">, language: Language): Promise<Buffer> {
  const { timetable, balance, changes } = handout;
  const [labels, say] = [schoolLabelsIn(language), speaking(language)];
  const parts = partsOf(handout, labels);
  const summary = factsOf(handout, labels).map(([label, value]) => [label, value]);
  const sheets = [
    ...(changes ? [sheetOf(labels.changes, changeTable(changes, labels, say))] : []),
    ...parts.flatMap((part) => [
      sheetOf(part.titled(labels.overview), overview(part, labels)),
      sheetOf(part.titled(labels.sections), sectionLists(part, labels)),
      sheetOf(part.titled(labels.students), studentRooms(part, handout.formerClasses, labels)),
    ]),
    sheetOf(labels.classes, classTable(handout.electives.instance, labels)),
    ...(balance ? [sheetOf(labels.balance, balanceGrid(balance, labels))] : []),
    ...parts.map((part) => sheetOf(part.titled(labels.teachers), teacherTable(part.instance, part.plan, labels))),
    ...staffTables(handout, labels).map((table) => sheetOf(table.title, table)),
    ...(timetable?.file ? weekSheets(timetable.file, labels, say) : []),
    sheetOf(labels.summary, {
      columns: [{ head: labels.plan }, { head: nameOf(handout) }],
      rows: summary,
    }),
  ];
  return workbookOf(sheets.map((sheet) => ({ ...sheet, footer: handout.edition })));
}

function overview({ instance, plan, duties }: Part, labels: SchoolLabels): Grid {
  const table = sectionTable(instance, plan, labels, duties);
  const width = (table.columns.length - 1) / SLOT_COUNT;
  const sourcesIn = (row: number, column: number): number =>
    Number(textOf(table.rows[row][width * Math.floor((column - 1) / width) + 3]));
  return {
    ...table,
    notes: [labels.mixedNote, ...table.notes],
    isShaded: (row, column) => column > 0 && sourcesIn(row, column) > 0,
  };
}

/** One row for each student in each section, so that a filter gives any section's register. */
function sectionLists({ instance, plan, duties }: Part, labels: SchoolLabels): Grid {
  const sections = sectionsOf(instance, plan).sort((a, b) => a.slot - b.slot);
  const rows = sections.flatMap(({ room, slot, subject, tier, students }) =>
    [...groupBy(students, (student) => student.class).values()]
      .flat()
      .map((student, i): Cell[] => [
        labels.slot(slot),
        roomName(room),
        labels.courseName({ subject, tier }),
        number(i + 1),
        student.id,
        student.name ?? "",
        student.class!,
        student.class === room.id ? "" : labels.yes,
        ...(duties ? [entryOf(duties, room.id)?.[slot] ?? labels.nobody] : []),
      ]),
  );
  return {
    columns: [
      labels.slotHead,
      labels.room,
      labels.subject,
      labels.serial,
      labels.id,
      labels.name,
      labels.class,
      labels.moved,
      ...(duties ? [labels.teacher] : []),
    ].map((head) => ({ head })),
    rows,
  };
}

function studentRooms(
  { instance, plan }: ShownPlan,
  formerClasses: Handout["formerClasses"],
  labels: SchoolLabels,
): Grid {
  const nameOf = roomNames(instance);
  const heads = [labels.id, labels.name, labels.class, ...(formerClasses ? [labels.formerClass] : [])];
  const rows = instance.students.map((student, i): Cell[] => [
    ...[student.id, student.name ?? "", student.class!, ...(formerClasses ? [formerClasses[i] ?? ""] : [])],
    ...entryOf(plan.assignments, student.id)!.flatMap((room, slot) => [
      labels.courseName(courseIn(plan, room, slot)!),
      nameOf(room),
    ]),
  ]);
  const isAway = ({ id, class: home }: Student, slot: number): boolean => entryOf(plan.assignments, id)![slot] !== home;
  return {
    columns: [
      ...heads.map((head) => ({ head })),
      ...range(SLOT_COUNT).flatMap((slot) =>
        [labels.subject, labels.room].map((head) => ({ head, group: labels.slot(slot) })),
      ),
    ],
    rows,
    isShaded: (row, column) => column >= heads.length && isAway(instance.students[row], (column - heads.length) >> 1),
  };
}
