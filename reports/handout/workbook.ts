import writeXlsxFile, { type CellObject, type Sheet } from "write-excel-file/node";
import { sectionsOf } from "../../instances/checker/sections.js";
import { courseIn } from "../../instances/problem/courses.js";
import { entryOf, SLOTS } from "../../instances/problem/instance.js";
import { groupBy, range } from "../../instances/support/arrays.js";
import { type Cell, figureColumns, groupSpans, NONE, number, type Table, textOf } from "../content/table.js";
import { type Labels, labelsIn, type Language } from "../plan/labels.js";
import { factsOf, type Handout, partsOf, type ShownPlan } from "../plan/page.js";
import { classTable, sectionTable, teacherTable } from "../plan/tables.js";
import { textWidth } from "../render/chart.js";

/** The overview's shade for a mixed section, and the students' for a lesson away from home. */
const SHADE = "#FDE3B8";
const LONGEST_CELL = 32_767;
/** In characters. Longer text wraps, so that a sheet prints on one page's width. */
const WIDEST_COLUMN = 70;
/** In points. The default clips Chinese characters. */
const LINE_HEIGHT = 18;

type Grid = Pick<Table, "columns" | "rows"> &
  Partial<Pick<Table, "notes">> & { isShaded?(row: number, column: number): boolean };

export function planWorkbook(handout: Handout, language: Language): Promise<Buffer> {
  const labels = labelsIn(language);
  const parts = partsOf(handout, labels);
  const summary = factsOf(handout, labels).map(([label, value]) => [label, value]);
  const sheets = [
    ...parts.flatMap((part) => [
      sheetOf(part.titled(labels.overview), overview(part, labels)),
      sheetOf(part.titled(labels.sections), sectionLists(part, labels)),
      sheetOf(part.titled(labels.students), studentRooms(part, handout.formerClasses, labels)),
    ]),
    sheetOf(labels.classes, classTable(handout.electives.instance, labels)),
    ...parts.map((part) => sheetOf(part.titled(labels.teachers), teacherTable(part.instance, part.plan, labels))),
    sheetOf(labels.summary, {
      columns: [{ head: labels.plan }, { head: handout.electives.instance.name ?? "" }],
      rows: summary,
    }),
  ];
  return writeXlsxFile(sheets, { fontFamily: "Calibri", fontSize: 11 }).toBuffer();
}

function overview({ instance, plan }: ShownPlan, labels: Labels): Grid {
  const table = sectionTable(instance, plan, labels);
  const sourcesIn = (row: number, column: number): number => Number(textOf(table.rows[row][3 * Math.ceil(column / 3)]));
  return {
    ...table,
    notes: [labels.mixedNote, ...table.notes],
    isShaded: (row, column) => column > 0 && sourcesIn(row, column) > 0,
  };
}

/** One row for each student in each section, so that a filter gives any section's register. */
function sectionLists({ instance, plan }: ShownPlan, labels: Labels): Grid {
  const sections = sectionsOf(instance, plan).sort((a, b) => a.slot - b.slot);
  const rows = sections.flatMap(({ room, slot, subject, tier, students }) =>
    [...groupBy(students, (student) => student.class).values()]
      .flat()
      .map((student, i): Cell[] => [
        labels.slot(slot),
        room.id,
        labels.courseName({ subject, tier }),
        number(i + 1),
        student.id,
        student.name ?? "",
        student.class!,
        student.class === room.id ? "" : labels.yes,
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
    ].map((head) => ({ head })),
    rows,
  };
}

function studentRooms({ instance, plan }: ShownPlan, formerClasses: Handout["formerClasses"], labels: Labels): Grid {
  const heads = [labels.id, labels.name, labels.class, ...(formerClasses ? [labels.formerClass] : [])];
  const rows = instance.students.map((student, i): Cell[] => [
    ...[student.id, student.name ?? "", student.class!, ...(formerClasses ? [formerClasses[i] ?? ""] : [])],
    ...entryOf(plan.assignments, student.id)!.flatMap((room, slot) => [
      labels.courseName(courseIn(plan, room, slot)!),
      room,
    ]),
  ]);
  const roomColumn = (column: number): number => heads.length + 2 * Math.floor((column - heads.length) / 2) + 1;
  return {
    columns: [
      ...heads.map((head) => ({ head })),
      ...range(SLOTS).flatMap((slot) =>
        [labels.subject, labels.room].map((head) => ({ head, group: labels.slot(slot) })),
      ),
    ],
    rows,
    isShaded: (row, column) => column >= heads.length && rows[row][roomColumn(column)] !== instance.students[row].class,
  };
}

/** Text goes in as text cells, so that 0001 keeps its zeros and =1+1 is no formula. */
function cellOf(cell: Cell): CellObject {
  const text = textOf(cell)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .slice(0, LONGEST_CELL);
  const lines = Math.ceil(textWidth(text) / 6.5 / (WIDEST_COLUMN - 3));
  const box = {
    height: LINE_HEIGHT * Math.min(Math.max(lines, 1), 20),
    wrap: lines > 1,
    alignVertical: "center",
  } as const;
  if (typeof cell === "string") return { ...box, type: String, value: text, format: "@" };
  return cell.figure === NONE.figure
    ? { ...box, type: String, value: text, align: "center" }
    : { ...box, type: Number, value: Number(text), align: "center" };
}

function sheetOf(name: string, grid: Grid): Sheet<Buffer> {
  const { columns, rows, notes = [], isShaded } = grid;
  const figures = figureColumns(grid);
  const heading = (text: string): CellObject => ({
    ...cellOf(text),
    fontWeight: "bold",
    backgroundColor: "#E4E7EB",
    bottomBorderStyle: "thin",
  });
  const groups = groupSpans(grid).flatMap(({ group, span }) => [
    { ...heading(group), columnSpan: span, align: "center" as const },
    ...Array<null>(span - 1).fill(null),
  ]);
  const heads = [
    ...(columns.some(({ group }) => group) ? [groups] : []),
    columns.map(({ head }, c): CellObject => ({ ...heading(head), align: figures[c] ? "center" : "left" })),
  ];
  const body = rows.map((cells, r) =>
    cells.map((cell, c) => ({ ...cellOf(cell), ...(isShaded?.(r, c) && { backgroundColor: SHADE }) })),
  );
  const widthOf = (c: number): number =>
    rows.reduce((widest, cells) => Math.max(widest, textWidth(textOf(cells[c]))), textWidth(columns[c].head));
  return {
    sheet: name,
    data: [
      ...heads,
      ...body,
      ...(notes.length > 0
        ? [[], ...notes.map((text) => [{ ...cellOf(text), wrap: false, height: LINE_HEIGHT }])]
        : []),
    ],
    columns: columns.map((_, c) => ({ width: Math.min(WIDEST_COLUMN, 3 + widthOf(c) / 6.5) })),
    stickyRowsCount: heads.length,
    orientation: "landscape",
  };
}
