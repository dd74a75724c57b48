// Turns a sheet's rows into students. Every row becomes a student, a fault or a note: none vanishes.
import type { Student } from "../../instances/problem/instance.js";
import { LIMITS } from "../../instances/problem/limits.js";
import { groupBy, range, sum } from "../../instances/support/arrays.js";
import { faultsIn, InputError, quote } from "../../instances/support/errors.js";
import { choiceReader, type Choices, requireThree } from "./choices.js";
import type { Columns } from "./columns.js";
import type { Row } from "./sheet.js";

interface Entry {
  readonly line: number;
  readonly id: string;
  readonly name: string;
  readonly class: string;
  readonly count: string;
  readonly choices: Choices;
}

type Fault = readonly [line: number, cause: string];

const NO_CLASS = /^(未分班|未分配?|待分班?|待定|暂无|无|none|n\/a|na|null|unassigned|[-–—/]+)$/i;
const TOTAL = /^(合\s*计|总\s*计|小\s*计|总人数|共计?|(sub|grand )?totals?)(?!\p{L})/iu;
const REMARK =
  /^(#|(备注|注|说明|制表人?|填表人?|填报人|审核人?|班主任|日期|打印时间|导出时间|notes?|source|generated|exported)(\s*[:：]|\s))/i;

/** Adds to `notes` whatever it passes over or makes up. */
export function readStudents(columns: Columns, source: string, notes: string[]): Student[] {
  const faults: Fault[] = [];
  let entries = entriesOf(columns, notes);
  const isRowPerSubject =
    entries.filter(({ choices }) => typeof choices !== "string" && choices.length === 1).length > entries.length / 2;
  if (isRowPerSubject && columns.count === undefined && (columns.id ?? columns.name) !== undefined)
    entries = joinRows(entries, columns.id !== undefined, faults);

  const checked = entries.map((entry) => ({
    ...entry,
    choices: requireThree(entry.choices),
    copies: columns.count === undefined ? 1 : headCount(entry.count),
  }));
  for (const { line, choices, copies, count } of checked) {
    if (typeof choices === "string") faults.push([line, choices]);
    if (Number.isNaN(copies)) faults.push([line, `the count ${quote(count)} is not a whole number`]);
  }
  const hasIds = columns.id !== undefined && columns.count === undefined;
  if (hasIds) faults.push(...idFaults(entries));
  if (faults.length > 0) {
    const lines = faults.sort(([a], [b]) => a - b).map(([line, cause]) => `line ${line}: ${cause}`);
    throw faultsIn(source, lines, Infinity);
  }

  const total = sum(checked.map(({ copies }) => copies));
  if (total === 0) throw new InputError(`${source}: there are no students under the headings`);
  if (total > LIMITS.students)
    throw new InputError(`${source}: ${total} students is past the limit of ${LIMITS.students}`);
  if (!hasIds) notes.push(`The file has no student ids, so students are numbered S1 to S${total} in its order.`);
  const labelOf = classLabels(entries, notes);
  return checked
    .flatMap((entry) => range(entry.copies).map(() => entry))
    .map(({ id, name, class: label, choices }, i) => ({
      id: hasIds ? id : `S${i + 1}`,
      ...(name && { name }),
      ...(label && { class: labelOf(label) }),
      subjects: choices as readonly string[],
    }));
}

function entriesOf(columns: Columns, notes: string[]): Entry[] {
  const readChoices = choiceReader(columns);
  const headings = columns.headings.filter(Boolean).join();
  const entryOf = (row: Row): Entry => {
    const [id, name, label, count] = [columns.id, columns.name, columns.class, columns.count].map(
      (column) => row.cells[column ?? -1] ?? "",
    );
    return { line: row.line, id, name, class: NO_CLASS.test(label) ? "" : label, count, choices: readChoices(row) };
  };
  return columns.body.flatMap((row) => {
    const filled = row.cells.filter(Boolean);
    const entry = entryOf(row);
    const hasThree = typeof requireThree(entry.choices) !== "string";
    const isAside = !hasThree && (TOTAL.test(filled[0]) || REMARK.test(filled[0]));
    const isUnfilled = !entry.id && !entry.name && !entry.count && entry.choices.length === 0;
    // Printed lists repeat their headings on every page.
    if (filled.join() === headings) return [];
    if (!isAside && !isUnfilled) return entry;
    notes.push(`Line ${row.line} (${quote(filled.join(" "))}) names no student, and is passed over.`);
    return [];
  });
}

/** For files with a row for each subject. A row that names nobody continues the one above. */
function joinRows(entries: readonly Entry[], byId: boolean, faults: Fault[]): Entry[] {
  let last = "";
  const keyOf = (entry: Entry): string =>
    entry.id || entry.name ? (last = byId ? entry.id : `${entry.class}\n${entry.name}`) : last;
  return [...groupBy(entries, keyOf).values()].flatMap(([first, ...rest]) => {
    const rows = [first, ...rest];
    const bad = rows.filter(({ choices }) => typeof choices === "string");
    faults.push(...bad.map(({ line, choices }): Fault => [line, choices as string]));
    const stated = (field: "name" | "class"): string => {
      const source = rows.find((row) => row[field]) ?? first;
      for (const row of rest)
        if (row[field] && row[field] !== source[field])
          faults.push([
            row.line,
            `the ${field} ${quote(row[field])} differs from ${quote(source[field])} on line ${source.line}, for the same student`,
          ]);
      return source[field];
    };
    const joined = { ...first, name: stated("name"), class: stated("class") };
    return bad.length > 0
      ? []
      : { ...joined, choices: rows.flatMap(({ choices }) => choices as Exclude<Choices, string>) };
  });
}

function headCount(cell: string): number {
  const match = /^(\d{1,3}(?:,\d{3})+|\d+|\d(?:\.\d+)?e\+\d+)(?:[.,]0{1,2})?\s*人?$/i.exec(cell.normalize("NFKC"));
  const count = match ? Number(match[1].replaceAll(",", "")) : NaN;
  return Number.isInteger(count) ? count : NaN;
}

function idFaults(entries: readonly Entry[]): Fault[] {
  const firstLine = new Map<string, number>();
  return entries.flatMap(({ line, id }): Fault[] => {
    if (id === "") return [[line, "no student id"]];
    if (/^\d([.,]\d+)?e\+\d+$/i.test(id))
      return [[line, `a spreadsheet has rounded the id to ${id}; format the column as text and enter it again`]];
    if (firstLine.has(id)) return [[line, `the id ${quote(id)} repeats that of line ${firstLine.get(id)}`]];
    firstLine.set(id, line);
    return [];
  });
}

/** Labels that differ only in spaces or in the width of their characters are one class, under its first spelling. */
function classLabels(entries: readonly Entry[], notes: string[]): (label: string) => string {
  const plain = (label: string): string => label.normalize("NFKC").replace(/\s/g, "");
  const spellings = groupBy(new Set(entries.map((entry) => entry.class)), plain);
  for (const labels of spellings.values())
    if (labels.length > 1) notes.push(`${labels.map(quote).join(" and ")} are taken for one class.`);
  return (label) => spellings.get(plain(label))![0];
}
