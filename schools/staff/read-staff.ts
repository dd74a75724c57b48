// A school's list of teachers, read as its roster is.
import type { Teacher } from "../../instances/problem/staff.js";
import { COMPULSORY_SUBJECTS } from "../../instances/problem/subjects.js";
import { groupBy, range } from "../../instances/support/arrays.js";
import { quote } from "../../instances/support/errors.js";
import { cellTiers } from "../rosters/choice-columns.js";
import { classKeys, meansNoClass } from "../rosters/class-labels.js";
import { accountFor, bestHeaded, type Column, columnsIn } from "../rosters/contents.js";
import { headCount } from "../rosters/head-counts.js";
import { rolesIn, type Vocabulary } from "../rosters/headings.js";
import { readSheets } from "../rosters/read-sheets.js";
import type { Place, Row } from "../rosters/sheet.js";
import { compulsoryNamed, readSubjects, subjectCount } from "../rosters/subject-names.js";
import { isAside, splitHeadings, stack } from "../rosters/table.js";
import type { Voice } from "../rosters/voice.js";

const MOST_TEACHERS = 2000;

const MEANINGS = {
  id: ["id", "工号"],
  heads: ["class headed", "班主任"],
  most: ["most sections", "最多班数"],
  tiers: ["tiers", "层次"],
  subject: ["subject", "学科"],
  teaches: ["classes taught now", "现任教班级"],
  name: ["name", "姓名"],
} as const;
type Meaning = keyof typeof MEANINGS;
type StaffColumn = Column<Meaning | "unrelated">;

const STAFF: Vocabulary<Meaning | "unrelated"> = {
  patterns: [],
  hints: [
    // 周课时 counts lessons and not sections, and a cell such as 1班 is no heading.
    ["unrelated", /课时|lessons|hours|periods|\d/],
    ["id", /工号|教师(编号|id)|^编号$|^(teacher|staff)?(id|no|number)$/],
    ["heads", /班主任|head|homeroom|tutor/],
    ["most", /最多|上限|最大|班数|工作量|课量|^(max|most)|load|limit|^sections$/],
    ["tiers", /层|等级|tier|level/],
    ["subject", /科目|学科|课程|subject|course/],
    ["teaches", /班|class|teaches|teaching/],
    ["name", /姓名|名字|^(任课|授课)?(教师|老师)$|name|^teacher$/],
  ],
};

function scoreOf({ cells }: Row): number {
  const roles = cells.flatMap((cell) => [...rolesIn(STAFF, cell).keys()]).filter((role) => role !== "unrelated");
  return cells.filter(Boolean).length > 1 ? new Set(roles).size : 0;
}

export interface StaffContext {
  /** The ids of the school's subjects, and the labels of its classes, old and new. */
  readonly subjects: readonly string[];
  readonly classes: readonly string[];
  readonly encoding?: string;
}

export async function parseStaff(bytes: Buffer, context: StaffContext, voice: Voice): Promise<Teacher[]> {
  const sheets = (await readSheets(bytes, context, scoreOf, voice)).map(({ name, rows }) => ({
    name,
    ...splitHeadings(rows, scoreOf),
  }));
  const lists =
    sheets.length === 1 ? sheets : sheets.filter(({ headings }) => scoreOf({ line: 0, cells: headings }) > 1);
  const table = stack(
    lists.map(({ name, headings, body }) => ({
      headings,
      rows: body
        .filter(({ cells }) => cells.join() !== headings.join())
        .map((row) => (lists.length > 1 ? { ...row, sheet: name } : row)),
    })),
  );
  const columns = findColumns(columnsIn(STAFF, table), context, voice);
  const classesIn = classReader(context.classes, voice);

  let lastSubject = "";
  const rows = table.rows.flatMap((row) => {
    const cell = (meaning: Meaning): string => row.cells[columns.get(meaning)?.index ?? -1] ?? "";
    if (isAside(row) || (!cell("name") && !cell("subject"))) {
      voice.note(
        `The teachers' ${voice.place(row)} names nobody, and is passed over.`,
        `教师表${voice.place(row)}不是教师，已跳过。`,
      );
      return [];
    }
    const fault = (english: string, chinese: string): void => voice.fault(row, voice.say(english, chinese));
    // A subject is often written once, beside its first teacher.
    const written = (lastSubject = cell("subject") || lastSubject);
    const { subjects, tiers: suffixes } =
      subjectCount(written) > 0 ? readSubjects(written) : { subjects: [], tiers: [] };
    const subject = context.subjects.includes(written) ? written : (subjects[0] ?? compulsoryNamed(written));
    const tiers = /^(|全部|不限|均可|any|all)$/i.test(cell("tiers")) ? [] : cellTiers(cell("tiers"));
    const most = /^(|不限|[-–—/])$/.test(cell("most")) ? undefined : headCount(cell("most").replace(/个?班$/, ""));
    // Classes joined by unquoted commas spill past the last heading.
    const spill =
      columns.get("teaches")?.index === table.headings.length - 1 ? row.cells.slice(table.headings.length) : [];
    const teaches = classesIn([cell("teaches"), ...spill].join());
    const isHead = /^(是|√|✓|y|yes|班主任)$/i.test(cell("heads"));
    const heads = isHead ? teaches : classesIn(/^(否|n|no)$/i.test(cell("heads")) ? "" : cell("heads"));

    if (!cell("name")) fault("no name", "没有姓名");
    if (!written) fault("no subject", "没有学科");
    if (new Set(subjects).size > 1)
      fault(
        `${quote(written)} is more than one subject; a teacher has one`,
        `${quote(written)} 不止一门学科；每位教师只能有一门`,
      );
    if (!tiers)
      fault(
        `${quote(cell("tiers"))} is not a list of tiers such as A or A,B`,
        `${quote(cell("tiers"))} 不是 A 或 A,B 之类的层次`,
      );
    if (Number.isNaN(most))
      fault(
        `the most sections ${quote(cell("most"))} is not a whole number`,
        `最多班数 ${quote(cell("most"))} 不是整数`,
      );
    if (heads.length > 1 || (isHead && heads.length === 0))
      fault(
        `${quote(cell("heads"))} does not say which one class they head`,
        `${quote(cell("heads"))} 没有指明是哪一个班的班主任`,
      );
    return {
      row,
      id: cell("id"),
      name: cell("name"),
      subject,
      tiers: [...(tiers ?? []), ...suffixes.flatMap((tier) => tier ?? [])],
      most,
      heads: heads[0],
      teaches,
    };
  });
  const teachers = joinTeachers(rows, voice);
  voice.requireNoFaults();
  if (teachers.length === 0) throw voice.refusal("there are no teachers under the headings", "表头下没有教师");
  if (teachers.length > MOST_TEACHERS)
    throw voice.refusal(
      `${teachers.length} teachers is past the limit of ${MOST_TEACHERS}`,
      `教师人数 ${teachers.length} 超过上限 ${MOST_TEACHERS}`,
    );
  return teachers;
}

function findColumns(all: readonly StaffColumn[], { subjects }: StaffContext, voice: Voice): Map<Meaning, StaffColumn> {
  const filled = all.filter(({ filled }) => filled.length > 0);
  const found = (Object.keys(MEANINGS) as Meaning[]).flatMap((meaning) => {
    const column = bestHeaded(meaning, MEANINGS[meaning], filled, voice);
    return column ? [[meaning, column] as const] : [];
  });
  const columns = new Map(found.sort(([, a], [, b]) => a.index - b.index));
  const isSubject = (cell: string): boolean =>
    subjectCount(cell) > 0 || subjects.includes(cell) || compulsoryNamed(cell) in COMPULSORY_SUBJECTS;
  const guess = (meaning: Meaning, test: (column: StaffColumn) => boolean): void => {
    const column = columns.get(meaning) ?? all.find((one) => ![...columns.values()].includes(one) && test(one));
    if (!column)
      throw voice.refusal(
        `cannot find each teacher's ${meaning}; expected the headings 姓名 and 学科, or Name and Subject`,
        `找不到教师的${MEANINGS[meaning][1]}；应有“姓名”和“学科”两列`,
      );
    columns.set(meaning, column);
  };
  guess("subject", (column) => column.share(isSubject) > 0.5);
  guess(
    "name",
    (column) => column.distinct > 0.8 * column.cells.length && column.share((cell) => /\p{L}/u.test(cell)) > 0.8,
  );
  accountFor(
    all,
    [...columns].map(([meaning, column]) => [voice.say(MEANINGS[meaning][0], MEANINGS[meaning][1]), [column]]),
    voice,
  );
  return columns;
}

/** Reads `1,2`, `高一(1)(2)班` or `1-3班` as the school's own labels. A teacher's classes in other grades are left out. */
function classReader(known: readonly string[], voice: Voice): (cell: string) => string[] {
  const keyOf = classKeys(known);
  const labels = new Map(known.map((label) => [keyOf(label), label]));
  const labelOf = (text: string): string | undefined =>
    known.find((label) => label === text) ?? labels.get(keyOf(text));
  return (cell) => {
    const parts = labelOf(cell)
      ? [cell]
      : cell
          .normalize("NFKC")
          .replaceAll(")(", "),(")
          .replace(/(?<=class) +/gi, "")
          .split(/[,、;/+&\s]+/);
    return parts
      .filter((part) => part && !meansNoClass(part))
      .flatMap((part) => {
        const [, first, last] = (!labelOf(part) && /^(\d{1,2})[-–~至到](\d{1,2})班?$/.exec(part)?.map(Number)) || [];
        return last > first ? range(last - first + 1).map((i) => String(first + i)) : part;
      })
      .flatMap((part) => {
        if (!labelOf(part))
          voice.note(
            `The teachers' class ${quote(part)} is not in this school, and is left out.`,
            `教师表中的班级 ${quote(part)} 不在名单中，已略去。`,
          );
        return labelOf(part) ?? [];
      });
  };
}

interface Entry {
  readonly row: Place;
  readonly id: string;
  readonly name: string;
  readonly subject: string;
  readonly tiers: readonly string[];
  readonly most?: number;
  readonly heads?: string;
  readonly teaches: readonly string[];
}

/** A teacher may have a row for each class or tier. Namesakes are told apart by their ids. */
function joinTeachers(entries: readonly Entry[], voice: Voice): Teacher[] {
  const headed = new Map<string, Entry>();
  return [...groupBy(entries, ({ name }) => name)].flatMap(([name, namesakes]) => {
    const people = [...groupBy(namesakes, ({ id }) => id)];
    return people.map(([id, rows]): Teacher => {
      const stated = <K extends "subject" | "most" | "heads">(field: K): Entry[K] => {
        const [first, other] = [
          ...groupBy(
            rows.filter((entry) => entry[field] !== undefined),
            (entry) => entry[field],
          ).values(),
        ];
        const [who, place] = [quote(name), first && voice.place(first[0].row)];
        if (other)
          voice.fault(
            other[0].row,
            voice.say(
              `${who} has another ${MEANINGS[field][0]} on ${place}; if they are two people, tell them apart by name or id`,
              `${who} 在${place}的${MEANINGS[field][1]}不同；若是两个人，请用姓名或工号区分`,
            ),
          );
        return first?.[0][field];
      };
      const heads = stated("heads");
      const rival = heads === undefined ? undefined : headed.get(heads);
      if (rival)
        voice.fault(
          rows[0].row,
          voice.say(
            `${quote(heads)} is headed by ${quote(rival.name)} already`,
            `${quote(heads)} 的班主任已是 ${quote(rival.name)}`,
          ),
        );
      if (heads !== undefined) headed.set(heads, rows[0]);
      if (rows.length > 1)
        voice.note(
          `The ${rows.length} rows of ${quote(name)} are taken for one teacher.`,
          `${quote(name)} 的 ${rows.length} 行视为同一位教师。`,
        );
      const [tiers, teaches] = (["tiers", "teaches"] as const).map((field) => [
        ...new Set(rows.flatMap((entry) => entry[field])),
      ]);
      return {
        name: people.length > 1 ? `${name} (${id})` : name,
        subject: stated("subject"),
        ...(rows.every((entry) => entry.tiers.length > 0) && { tiers }),
        mostSections: stated("most"),
        heads,
        ...(teaches.length > 0 && { teaches }),
      };
    });
  });
}
