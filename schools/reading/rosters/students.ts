// Turns a table's rows into students. Every row becomes a student, a fault or a note: none vanishes.
import { choicesOf } from "../../../instances/problem/courses.js";
import type { Student } from "../../../instances/problem/instance.js";
import { LIMITS } from "../../../instances/problem/limits.js";
import { range, sum } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import { wholeNumber } from "../tables/cells.js";
import { readGrades } from "../tables/grades.js";
import type { Place } from "../tables/sheet.js";
import { isTotal, type Table } from "../tables/table.js";
import type { Voice } from "../tables/voice.js";
import { requireThree } from "./choices.js";
import type { Columns } from "./columns.js";
import { classesOf, entriesOf, type Entry, isRowPerSubject, joinRows } from "./entries.js";
import { siftRoster } from "./remarks.js";
import { settleTiers, type TierOptions } from "./tiers.js";
import { noteUnknown, type Traits } from "./traits.js";
import { withoutTwins } from "./twins.js";

export function readStudents(
  table: Table,
  columns: Columns,
  options: TierOptions & { readonly classColumn?: string },
  voice: Voice,
): { students: Student[]; traits: Traits[]; grades: string[]; hasIds: boolean } {
  let all = entriesOf(table, columns, voice);
  const [isCounted, out] = [columns.counts.length > 0, siftRoster(table, columns, all, voice)];
  if (isRowPerSubject(all) && !isCounted && (columns.id ?? columns.name))
    all = joinRows(all, columns.id !== undefined, out, voice);

  // A class that is written once may stand in a row that is left out.
  const labels = options.classColumn === "none" ? [] : classesOf(all, voice);
  const present = all.flatMap((entry, i) => (out.has(entry.row) ? [] : { ...entry, class: labels[i] ?? "" }));
  const entries = isCounted ? present : withoutTwins(present, columns, voice);
  voice.verdicts.settle();
  const ids = columns.id && idsOf(entries, voice);
  const rows = entries.flatMap((entry, i) => {
    const choices = requireThree(entry.choices, voice);
    // Of a count for boys and one for girls, either may be blank.
    const copies = isCounted
      ? sum(entry.counts.map((cell) => wholeNumber(cell || (entry.counts.some(Boolean) ? "0" : ""))))
      : 1;
    const count = quote(entry.counts.join("+"));
    if (Number.isNaN(copies)) voice.fault(entry, `the count ${count} is not a whole number`, `人数 ${count} 不是整数`);
    if (typeof choices !== "string") return { ...entry, id: ids?.[i], choices, copies };
    voice.fault(entry, choices);
    return [];
  });
  const courses = settleTiers(rows, options, voice);
  voice.requireNoFaults();

  const total = sum(rows.map(({ copies }) => copies));
  if (total === 0) throw voice.refusal("there are no students under the headings", "表头下没有学生");
  if (total > LIMITS.students)
    throw voice.refusal(
      `${total} students is past the limit of ${LIMITS.students}`,
      `学生人数 ${total} 超过上限 ${LIMITS.students}`,
    );
  doubtTotal(table, columns, total, voice);
  if (!ids)
    voice.note(
      `The file has no student ids, so students are numbered S1 to S${total} in its order.`,
      `文件没有学号，按顺序编为 S1 至 S${total}。`,
    );
  const homeless = sum(rows.map((row) => (row.class ? 0 : row.copies)));
  if (homeless > 0 && homeless < total)
    voice.note(`${homeless} of the ${total} students have no class.`, `${total} 名学生中有 ${homeless} 名没有班级。`);
  const traits = rows.flatMap((row) => range(row.copies).map(() => row.traits));
  noteUnknown(traits, columns.traits, voice);
  const students = rows
    .flatMap((row, i) => range(row.copies).map(() => ({ ...row, ...choicesOf(courses[i]) })))
    .map(({ id, name, class: label, subjects, tiers }, i) => ({
      id: id ?? `S${i + 1}`,
      ...(name && { name }),
      ...(label && { class: label }),
      subjects,
      ...(tiers && { tiers }),
    }));
  return {
    students,
    traits,
    hasIds: Boolean(ids),
    grades: [...new Set(entries.map(({ grade }) => grade))].flatMap(readGrades),
  };
}

/** The file's own total is a second witness. Subtotals are smaller, so only a larger figure tells of students who are lost. */
function doubtTotal({ rows }: Table, { counts }: Columns, total: number, voice: Voice): void {
  const row = rows.findLast(({ cells }) => cells.some(isTotal));
  const stated = row && counts.length === 1 ? wholeNumber(row.cells[counts[0].index] ?? "") : NaN;
  if (stated > total)
    voice.note(
      `The rows hold ${total} students, but the total on ${voice.place(row!)} says ${stated}. Is a row missing?`,
      `各行共 ${total} 名学生，但${voice.place(row!)}的合计是 ${stated}。是否漏了一行？`,
    );
}

function idsOf(entries: readonly Entry[], voice: Voice): string[] {
  const qualified = entries.map(({ id, class: label }) => id && `${label}-${id}`);
  const [own, withClass] = [entries.map(({ id }) => id), qualified].map((ids) => new Set(ids).size);
  // One repeated id is a slip, but many are seat numbers.
  const areSeats =
    entries.every((entry) => entry.class) &&
    withClass - own > Math.max(1, 0.2 * entries.length) &&
    entries.every(({ id }) => /^\d{0,3}$/.test(id));
  if (areSeats)
    voice.note(
      "The ids start again in each class, so each has its class put in front.",
      "各班学号重复，已在学号前加上班级。",
    );
  const first = new Map<string, Place>();
  return entries.map((entry, i) => {
    const id = areSeats ? qualified[i] : entry.id;
    const earlier = first.get(id) && voice.place(first.get(id)!);
    if (id === "") voice.fault(entry, "no student id", "没有学号");
    else if (/^\d([.,]\d+)?e\+\d+$/i.test(id))
      voice.fault(
        entry,
        `a spreadsheet has rounded the id to ${id}; format the column as text and enter it again`,
        `学号已被表格软件舍入为 ${id}；请把该列设为文本后重新输入`,
      );
    else if (earlier)
      voice.fault(entry, `the id ${quote(id)} repeats that of ${earlier}`, `学号 ${quote(id)} 与${earlier}重复`);
    else first.set(id, entry);
    return id;
  });
}
