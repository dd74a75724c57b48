// Turns a table's rows into students. Every row becomes a student, a fault or a note: none vanishes.
import { choicesOf } from "../../instances/problem/courses.js";
import type { Student } from "../../instances/problem/instance.js";
import { LIMITS } from "../../instances/problem/limits.js";
import { groupBy, range, sum } from "../../instances/support/arrays.js";
import { quote } from "../../instances/support/errors.js";
import { type Choice, choiceReader, type Choices, requireThree } from "./choices.js";
import { fillDown, meansNoClass, unifyLabels } from "./class-labels.js";
import type { Columns } from "./columns.js";
import { headCount } from "./head-counts.js";
import type { Place } from "./sheet.js";
import { isAside, type Table } from "./table.js";
import { settleTiers, type TierOptions } from "./tiers.js";
import { noteUnknown, type Traits, traitsIn } from "./traits.js";
import type { Voice } from "./voice.js";

interface Entry extends Place {
  readonly id: string;
  readonly name: string;
  readonly class: string;
  readonly grade: string;
  readonly title: string;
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
): { students: Student[]; traits: Traits[] } {
  let entries = entriesOf(table, columns, voice);
  const isCounted = columns.counts.length > 0;
  const isRowPerSubject =
    entries.filter(({ choices }) => typeof choices !== "string" && choices.length === 1).length > entries.length / 2;
  if (isRowPerSubject && !isCounted && (columns.id ?? columns.name))
    entries = joinRows(entries, columns.id !== undefined, voice);

  const labels = options.classColumn === "none" ? [] : classesOf(entries, voice);
  const ids = columns.id && idsOf(entries, labels, voice);
  const rows = entries.flatMap((entry, i) => {
    const choices = requireThree(entry.choices, voice);
    // Of a count for boys and one for girls, either may be blank.
    const copies = isCounted
      ? sum(entry.counts.map((cell) => headCount(cell || (entry.counts.some(Boolean) ? "0" : ""))))
      : 1;
    const count = quote(entry.counts.join("+"));
    if (Number.isNaN(copies))
      voice.fault(entry, voice.say(`the count ${count} is not a whole number`, `人数 ${count} 不是整数`));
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
  return { students, traits };
}

function entriesOf({ headings, rows }: Table, columns: Columns, voice: Voice): Entry[] {
  const readChoices = choiceReader(columns.choices, headings.findLastIndex(Boolean), voice);
  return rows.flatMap((row) => {
    const { line, sheet, cells, title = "" } = row;
    const [id, name, label, grade, ...counts] = [
      columns.id,
      columns.name,
      columns.class,
      columns.grade,
      ...columns.counts,
    ].map((column) => cells[column?.index ?? -1] ?? "");
    const choices = readChoices(row);
    const isUnfilled = !id && !name && !counts.some(Boolean) && choices.length === 0;
    if (!isUnfilled && !(isAside(row) && typeof requireThree(choices, voice) === "string"))
      return {
        line,
        sheet,
        id,
        name,
        class: label,
        grade,
        title,
        counts,
        choices,
        traits: traitsIn(cells, columns.traits),
      };
    const [place, text] = [voice.place(row), quote(cells.filter(Boolean).join(" "))];
    voice.note(
      `${place[0].toUpperCase()}${place.slice(1)} (${text}) names no student, and is passed over.`,
      `${place}（${text}）不是学生，已跳过。`,
    );
    return [];
  });
}

/** For files with a row for each subject. A row that names nobody continues the one above. */
function joinRows(entries: readonly Entry[], byId: boolean, voice: Voice): Entry[] {
  let last = "";
  const keyOf = (entry: Entry): string =>
    entry.id || entry.name ? (last = `${entry.title}\n${byId ? entry.id : `${entry.class}\n${entry.name}`}`) : last;
  return [...groupBy(entries, keyOf).values()].flatMap((rows) => {
    const bad = rows.filter(({ choices }) => typeof choices === "string");
    for (const row of bad) voice.fault(row, row.choices as string);
    const stated = (field: "name" | "class", chinese: string): string => {
      const source = rows.find((row) => row[field]) ?? rows[0];
      for (const row of rows.filter((other) => other[field] && other[field] !== source[field])) {
        const [own, first, place] = [quote(row[field]), quote(source[field]), voice.place(source)];
        voice.fault(
          row,
          voice.say(
            `the ${field} ${own} differs from ${first} on ${place}, for the same student`,
            `同一学生的${chinese} ${own} 与${place}的 ${first} 不同`,
          ),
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
  const titles = new Set(entries.flatMap(({ title }) => title || []));
  const isTitled =
    titles.size > 0 && entries.every((entry) => !entry.class) && (titles.size > 1 || entries.length <= LARGEST_CLASS);
  if (isTitled)
    voice.note("The classes are read from the titles, or the names of the sheets.", "班级取自标题或工作表名称。");
  const stated = isTitled
    ? entries.map(({ title }) => title)
    : fillDown(
        entries.map((entry) => entry.class),
        voice,
      );
  const labels = unifyLabels(
    stated.map((label) => (meansNoClass(label) ? "" : label)),
    voice,
  );

  const grades = fillDown(
    entries.map(({ grade }) => grade),
    voice,
  );
  const names = voice.list([...new Set(grades)].filter(Boolean).map(quote));
  if (!names) return labels;
  voice.note(
    `The file holds the grades ${names}. Their classes are kept apart, but they are planned as one school.`,
    `文件含有年级 ${names}。各年级的班级分开保留，但合在一起排课。`,
  );
  const isShared = [...groupBy(labels.keys(), (i) => labels[i])].some(
    ([label, own]) => label && new Set(own.map((i) => grades[i])).size > 1,
  );
  return isShared ? labels.map((label, i) => label && grades[i] + (/\d$/.test(grades[i]) ? "-" : "") + label) : labels;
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
    if (id === "") voice.fault(entry, voice.say("no student id", "没有学号"));
    else if (/^\d([.,]\d+)?e\+\d+$/i.test(id))
      voice.fault(
        entry,
        voice.say(
          `a spreadsheet has rounded the id to ${id}; format the column as text and enter it again`,
          `学号已被表格软件舍入为 ${id}；请把该列设为文本后重新输入`,
        ),
      );
    else if (earlier)
      voice.fault(
        entry,
        voice.say(`the id ${quote(id)} repeats that of ${earlier}`, `学号 ${quote(id)} 与${earlier}重复`),
      );
    else first.set(id, entry);
    return id;
  });
}
