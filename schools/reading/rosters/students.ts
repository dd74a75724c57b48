// Turns a table's rows into students. Every row becomes a student, a fault or a note: none vanishes.
import { choicesOf } from "../../../instances/problem/courses.js";
import type { Student } from "../../../instances/problem/instance.js";
import { LIMITS } from "../../../instances/problem/limits.js";
import { groupBy, range, sum } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import { fillDown, wholeNumber } from "../tables/cells.js";
import { meansNoClass, unifyLabels } from "../tables/class-labels.js";
import { readGrades } from "../tables/grades.js";
import { isPersonName } from "../tables/person-names.js";
import type { Place } from "../tables/sheet.js";
import { isAside, isTotal, type Table, type Titled } from "../tables/table.js";
import type { Voice } from "../tables/voice.js";
import { type Choice, choiceReader, type Choices, requireThree } from "./choices.js";
import type { Columns } from "./columns.js";
import { settleTiers, type TierOptions } from "./tiers.js";
import { noteUnknown, type Traits, traitsIn } from "./traits.js";

interface Entry extends Place {
  readonly id: string;
  readonly name: string;
  readonly class: string;
  readonly grade: string;
  readonly school: string;
  readonly titled: Titled;
  readonly counts: readonly string[];
  readonly choices: Choices;
  readonly traits: Traits;
}

/** A lone title names a class only above a list no longer than this. */
const LARGEST_CLASS = 100;

export function readStudents(
  table: Table,
  columns: Columns,
  options: TierOptions & { readonly classColumn?: string },
  voice: Voice,
): { students: Student[]; traits: Traits[]; grades: string[]; hasIds: boolean } {
  let entries = entriesOf(table, columns, voice);
  const isCounted = columns.counts.length > 0;
  if (isRowPerSubject(entries) && !isCounted && (columns.id ?? columns.name))
    entries = joinRows(entries, columns.id !== undefined, voice);

  const labels = options.classColumn === "none" ? [] : classesOf(entries, voice);
  const ids = columns.id && idsOf(entries, labels, voice);
  const rows = entries.flatMap((entry, i) => {
    const choices = requireThree(entry.choices, voice);
    // Of a count for boys and one for girls, either may be blank.
    const copies = isCounted
      ? sum(entry.counts.map((cell) => wholeNumber(cell || (entry.counts.some(Boolean) ? "0" : ""))))
      : 1;
    const count = quote(entry.counts.join("+"));
    if (Number.isNaN(copies)) voice.fault(entry, `the count ${count} is not a whole number`, `人数 ${count} 不是整数`);
    if (typeof choices !== "string") return { ...entry, id: ids?.[i], class: labels[i], choices, copies };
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

export function isRowPerSubject(entries: readonly Entry[]): boolean {
  return (
    entries.filter(({ choices }) => typeof choices !== "string" && choices.length === 1).length > entries.length / 2
  );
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

export function entriesOf({ headings, rows }: Table, columns: Columns, voice: Voice): Entry[] {
  const readChoices = choiceReader(columns.choices, headings.findLastIndex(Boolean), voice);
  const people = columns.spare.filter((column) => column.tellsRowsApart && column.share(isPersonName) > 0.5);
  return rows.flatMap((row) => {
    const { line, sheet, cells, titled = {} } = row;
    const [id, name, label, grade, school, ...counts] = [
      ...[columns.id, columns.name, columns.class, columns.grade, columns.school],
      ...columns.counts,
    ].map((column) => cells[column?.index ?? -1] ?? "");
    const choices = readChoices(row);
    const isFilled =
      id || name || counts.some(Boolean) || choices.length > 0 || people.some(({ index }) => cells[index]);
    if (isFilled && !(isAside(row) && typeof requireThree(choices, voice) === "string")) {
      const traits = traitsIn(cells, columns.traits);
      return { line, sheet, id, name, class: label, grade, school, titled, counts, choices, traits };
    }
    voice.passOver(row);
    return [];
  });
}

/** For files with a row for each subject. A row that names nobody continues the one above. */
function joinRows(entries: readonly Entry[], byId: boolean, voice: Voice): Entry[] {
  let last = "";
  const keyOf = (entry: Entry): string =>
    entry.id || entry.name
      ? (last = `${entry.titled.class}\n${entry.school}\n${byId ? entry.id : `${entry.class}\n${entry.name}`}`)
      : last;
  return [...groupBy(entries, keyOf).values()].flatMap((rows) => {
    const bad = rows.filter(({ choices }) => typeof choices === "string");
    for (const row of bad) voice.fault(row, row.choices as string);
    const stated = (field: "name" | "class", chinese: string): string => {
      const source = rows.find((row) => row[field]) ?? rows[0];
      for (const row of rows.filter((other) => other[field] && other[field] !== source[field])) {
        const [own, first, place] = [quote(row[field]), quote(source[field]), voice.place(source)];
        voice.fault(
          row,

          `the ${field} ${own} differs from ${first} on ${place}, for the same student`,
          `同一学生的${chinese} ${own} 与${place}的 ${first} 不同`,
        );
      }
      return source[field];
    };
    const joined = { ...rows[0], name: stated("name", "姓名"), class: stated("class", "班级") };
    return bad.length > 0 ? [] : { ...joined, choices: rows.flatMap(({ choices }) => choices as Choice[]) };
  });
}

/** By entry; blank for no class. */
function classesOf(entries: readonly Entry[], voice: Voice): string[] {
  const titles = new Set(entries.flatMap(({ titled }) => titled.class ?? []));
  const isTitled =
    titles.size > 0 && entries.every((entry) => !entry.class) && (titles.size > 1 || entries.length <= LARGEST_CLASS);
  if (isTitled)
    voice.note("The classes are read from the titles, or the names of the sheets.", "班级取自标题或工作表名称。");
  const filled = (field: "class" | "grade" | "school"): string[] =>
    fillDown(
      entries.map((entry) => entry[field]),
      (stated) => {
        const isOnce = new Set(stated).size > 1 && 2 * stated.length <= entries.length;
        if (isOnce && field === "class")
          voice.note(
            "Each class is written once, and is taken to hold for the rows below it.",
            "每个班级只写了一次，其下各行视为同一个班。",
          );
        return isOnce;
      },
    );
  const stated = isTitled ? entries.map(({ titled }) => titled.class ?? "") : filled("class");
  const labels = unifyLabels(
    stated.map((label) => (meansNoClass(label) ? "" : label)),
    voice,
  );

  const varying = [
    filled("school"),
    filled("grade").map((grade, i) => grade || (entries[i].titled.grade ?? "")),
  ].filter((values) => new Set(values.filter(Boolean)).size > 1);
  if (varying.length === 0) return labels;
  const parts = entries.map((_, i) => varying.map((values) => values[i]).join(""));
  const names = voice.list([...new Set(parts)].filter(Boolean).map(quote));
  voice.note(
    `The file holds the grades or schools ${names}. Their classes are kept apart, but they are planned together.`,
    `文件含有年级或学校 ${names}。各自的班级分开保留，但合在一起排课。`,
  );
  const isShared = [...groupBy(labels.keys(), (i) => labels[i])].some(
    ([label, own]) => label && new Set(own.map((i) => parts[i])).size > 1,
  );
  return isShared ? labels.map((label, i) => label && parts[i] + (/\w$/.test(parts[i]) ? "-" : "") + label) : labels;
}

function idsOf(entries: readonly Entry[], labels: readonly string[], voice: Voice): string[] {
  const qualified = entries.map(({ id }, i) => id && `${labels[i] ?? ""}-${id}`);
  const [own, withClass] = [entries.map(({ id }) => id), qualified].map((ids) => new Set(ids).size);
  // One repeated id is a slip, but many are seat numbers.
  const areSeats =
    labels.every(Boolean) &&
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
