// Head-counts with the combinations along one side and the classes along the other.
import { quote } from "../../instances/support/errors.js";
import { isClassLabel } from "./class-labels.js";
import { rolesOf } from "./headings.js";
import { HEADING_DEPTH, type Row } from "./sheet.js";
import { isCombination, readSubjects } from "./subject-names.js";
import { isAside, type Table, type TableRow } from "./table.js";
import type { Voice } from "./voice.js";

const isCount = (cell = ""): boolean => /^(\d{0,5}|[-–—/])$/.test(cell);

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
  if (columns.length < 2 || body.length === 0 || !columns.every((column) => isCount(body[0].cells[column])))
    return null;
  const others = [...head.cells.keys()].filter((column) => !columns.includes(column));
  const side = isAcross
    ? others.find((column) => rolesOf(head.cells[column]).has("class") || isClassLabel(body[0].cells[column] ?? ""))
    : rows[at].cells.findIndex(isCombination);
  // Above a student stands another, perhaps with a fault, and not a row of classes.
  if (
    !isAcross &&
    (readSubjects(head.cells[side!] ?? "").subjects.length > 0 || (!head.cells[side!] && side! > columns[0]))
  )
    return null;

  const counted = body.filter((row) => !columns.some((column) => /%$/.test(row.cells[column] ?? "")));
  const entries = counted.length > 1 ? counted.filter((row) => !isAside(row)) : counted;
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
        cells: [...(isAcross ? [label, heading] : [heading, label]), /^[-–—/]?$/.test(count) ? "0" : count],
      };
    }),
  );
  return { headings: voice.say("class,combination,count", "班级,组合,人数").split(","), rows: unfolded };
}
