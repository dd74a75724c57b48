// Timetables as worksheets that print whole: a class to a page, two teachers or rooms, and eight students.
import type { CellObject } from "write-excel-file/node";
import { textOf } from "../../reports/content/table.js";
import { textWidth } from "../../reports/render/chart.js";
import { groupBy, range, sum } from "../../support/arrays.js";
import type { Say } from "../../support/wording.js";
import type { WeekFile } from "../formats/week-format.js";
import type { SchoolLabels } from "./labels.js";
import { HEADING_SHADE, SHADE, textCell } from "./sheet.js";
import { type Timetable, timetablesOf } from "./timetables.js";
import type { Worksheet } from "./workbook-file.js";

const LAYOUTS = {
  class: { name: "classWeeks", across: 1, down: 1 },
  teacher: { name: "teacherWeeks", across: 1, down: 2 },
  room: { name: "roomWeeks", across: 1, down: 2 },
  student: { name: "studentWeeks", across: 2, down: 4 },
} as const;

/** In points: a line of text, and a column's unit of width at its narrowest. */
const [LINE, UNIT] = [15, 5.25];
/** A4 within its margins, height over width. */
const UPRIGHT = 784 / 538;
/** Widths differ with the fonts at hand. */
const SLACK = 1.06;
const [PERIOD_WIDTH, GAP_WIDTH, WIDEST] = [4, 2, 70];

type Row = { readonly height: number; readonly cells: (CellObject | null)[] };

export function weekSheets(week: WeekFile, labels: SchoolLabels, say: Say): Worksheet[] {
  return [...groupBy(timetablesOf(week, say), ({ kind }) => kind)].map(([kind, timetables]) => {
    const { name, across, down } = LAYOUTS[kind];
    const lines = new Set([...new Set(timetables.map(({ grid }) => grid))].flat(2).flatMap((period) => period.lines));
    const needed = Math.min(
      WIDEST,
      2 + [...lines, ...week.days].reduce((most, line) => Math.max(most, textWidth(line)), 0) / 6.2,
    );
    const pages = chunks(chunks(timetables, across), down).map((page) =>
      page.flatMap((beside) => bandOf(beside, week, needed)),
    );
    // The sheet is printed one page wide, so columns are widened until the tallest page is short enough.
    const tallest = pages.reduce((most, rows) => Math.max(most, sum(rows.map(({ height }) => height))), 0);
    const widthFor = (aspect: number, least: number): number =>
      Math.max(
        needed,
        (Math.max((SLACK * tallest) / aspect / UNIT, least) / across - PERIOD_WIDTH - GAP_WIDTH) / week.days.length,
      );
    const [upright, sideways] = [widthFor(UPRIGHT, 100), widthFor(1 / UPRIGHT, 100 * UPRIGHT)];
    // Whichever way up gives the larger type.
    const isSideways = down === 1 && sideways / UPRIGHT <= upright;
    const width = isSideways ? sideways : upright;
    let rows = 0;
    return {
      sheet: labels[name],
      data: pages.flat().map(({ height, cells }) => cells.with(0, { ...cells[0], height })),
      columns: range(across)
        .flatMap((i) => [...(i > 0 ? [GAP_WIDTH] : []), PERIOD_WIDTH, ...week.days.map(() => width)])
        .map((own) => ({ width: own })),
      orientation: isSideways ? "landscape" : undefined,
      showGridLines: false,
      pageEnds: pages.slice(0, -1).map(({ length }) => (rows += length)),
    };
  });
}

function chunks<T>(items: readonly T[], size: number): T[][] {
  return [...groupBy(items, (_, i) => Math.floor(i / size)).values()];
}

function boxed(lines: readonly string[], backgroundColor?: string, fontWeight?: "bold"): CellObject {
  const box = {
    align: "center",
    alignVertical: "center",
    wrap: true,
    borderStyle: "thin",
    borderColor: "#999999",
  } as const;
  return Object.assign(textCell(lines.map(textOf).join("\n")), box, { backgroundColor, fontWeight });
}

const heading = (text: string): CellObject => boxed([text], HEADING_SHADE, "bold");

/** Timetables side by side, and the row below them. */
function bandOf(timetables: readonly Timetable[], { days, periods }: WeekFile, width: number): Row[] {
  const rowOf = (height: number, cellsOf: (timetable: Timetable) => Row["cells"]): Row => ({
    height,
    cells: timetables.flatMap((timetable, i) => [...(i > 0 ? [null] : []), ...cellsOf(timetable)]),
  });
  const spanning = (cell: CellObject): Row["cells"] => [
    { ...cell, columnSpan: days.length + 1 },
    ...days.map(() => null),
  ];
  const linesIn = (lines: readonly string[], columns = 1): number =>
    sum(lines.map((line) => Math.ceil(textWidth(line) / 6.2 / width / columns)));
  const isCompact = timetables[0].kind === "student";
  return [
    rowOf(LINE + 6, ({ title }) => spanning({ ...textCell(textOf(title)), fontWeight: "bold", fontSize: 13 })),
    rowOf(LINE + 2, () => ["", ...days].map(heading)),
    ...range(periods).map((period) => {
      const most = Math.max(
        isCompact ? 1 : 2,
        ...timetables.flatMap(({ grid }) => grid[period].map(({ lines }) => linesIn(lines))),
      );
      return rowOf(Math.min(400, LINE * most + (isCompact ? 1 : 8)), ({ grid }) => [
        heading(String(period + 1)),
        ...grid[period].map(({ lines, isAway }) => boxed(lines, isAway ? SHADE : undefined)),
      ]);
    }),
    ...range(1 + timetables[0].legend.length).map((i) => {
      const textIn = ({ note, legend }: Timetable): string => textOf(i === 0 ? note : legend[i - 1].join(": "));
      const lines = Math.max(...timetables.map((timetable) => linesIn([textIn(timetable)], days.length)));
      return rowOf(Math.min(400, LINE * lines + (i === timetables[0].legend.length ? LINE / 2 : 0)), (timetable) =>
        spanning({ ...textCell(textIn(timetable)), wrap: true, alignVertical: "top" }),
      );
    }),
  ];
}
