// Head-counts with the combinations along one side and the classes along the other.
import { quote } from "../../../support/errors.js";
import { wholeNumber } from "../tables/cells.js";
import { isClassLabel } from "../tables/class-labels.js";
import { HEADING_DEPTH, type Row } from "../tables/sheet.js";
import { isCombination, readSubjects } from "../tables/subject-names.js";
import { isAside, isTotal, type Table, type TableRow } from "../tables/table.js";
import type { Voice } from "../tables/voice.js";
import { rolesOf } from "./headings.js";

const isCount = (cell = ""): boolean => /^[-–—/]?$/.test(cell) || wholeNumber(cell) < 1e5;

/** As a table with a row for each class and combination; null if the sheet is no such thing. */
export function unfoldCrosstab(rows: readonly Row[], voice: Voice): Table | null {
  const at = rows.slice(0, HEADING_DEPTH).findIndex(({ cells }) => cells.some(isCombination));
  if (at < 0) return null;
  const isAcross = rows[at].cells.filter(isCombination).length > 1;
  const [head, body] = isAcross ? [rows[at], rows.slice(at + 1)] : [rows[at - 1], rows.slice(at)];
  // A mistyped combination must become a fault, and not a column that is passed over.
  const isEntry = isAcross
    ? (cell: string) => readSubjects(cell).subjects.length > 0
    : (cell: string) => isClassLabel(cell) || /^\d{1,4}$/.test(cell);
  const columns = [...(head?.cells.keys() ?? [])].filter((column) => isEntry(head.cells[column]));
  const counted = body.filter((row) => !columns.some((column) => /%$/.test(row.cells[column] ?? "")));
  // Most is enough, so that a mistyped count becomes a fault too.
  const sample = counted.slice(0, HEADING_DEPTH);
  const holdsCounts = (column: number): boolean =>
    2 * sample.filter(({ cells }) => isCount(cells[column])).length > sample.length;
  if (columns.length < 2 || !columns.every(holdsCounts)) return null;
  const others = [...head.cells.keys()].filter((column) => !columns.includes(column));
  const side = isAcross
    ? others.find((column) => rolesOf(head.cells[column]).has("class") || isClassLabel(body[0].cells[column] ?? ""))
    : rows[at].cells.findIndex(isCombination);
  if (!isAcross && !isRowOfClasses(head, side!, columns)) return null;

  const entries =
    counted.length > 1 ? counted.filter((row) => !isAside(row) && !isTotal(row.cells[side ?? -1] ?? "")) : counted;
  const ignored = others
    .filter((column) => column !== side && head.cells[column])
    .map((column) => quote(head.cells[column]));
  const passed = body.filter((row) => !entries.includes(row)).map((row) => voice.place(row));
  voice.note(
    `The file is a table of head-counts, with a ${isAcross ? "column" : "row"} for each combination.${[...ignored, ...passed].length > 0 ? ` Ignored: ${voice.list([...ignored, ...passed])}.` : ""}`,
    `文件是人数统计表，每${isAcross ? "列" : "行"}一个组合。${[...ignored, ...passed].length > 0 ? `已忽略：${voice.list([...ignored, ...passed])}。` : ""}`,
  );
  const unfolded = entries.flatMap((row) =>
    columns.map((column): TableRow => {
      const [label, heading, count = ""] = [row.cells[side ?? -1] ?? "", head.cells[column], row.cells[column]];
      return {
        ...row,
        looks: [undefined, undefined, row.looks?.[column]],
        cells: [...(isAcross ? [label, heading] : [heading, label]), /^[-–—/]?$/.test(count) ? "0" : count],
      };
    }),
  );
  return { headings: voice.say("class,combination,count", "班级,组合,人数").split(","), rows: unfolded };
}

/** Above an entry may stand another, whose combination is mistyped and whose numbers look like classes. */
function isRowOfClasses({ cells }: Row, side: number, columns: readonly number[]): boolean {
  const corner = cells[side] ?? "";
  if (!corner) return side < columns[0];
  const areNumbers = columns.every((column) => /^\d+$/.test(cells[column]));
  return readSubjects(corner).subjects.length === 0 && (!areNumbers || rolesOf(corner).size > 0);
}
