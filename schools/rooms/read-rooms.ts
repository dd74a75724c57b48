// A school's own list of rooms.
import { LIMITS } from "../../instances/problem/limits.js";
import { groupBy } from "../../instances/support/arrays.js";
import { quote } from "../../instances/support/errors.js";
import { fillDown, isNumber, meansNothing, yesOrNo } from "../tables/cells.js";
import { classInTitle } from "../tables/class-labels.js";
import type { Mention, OwnClasses } from "../tables/class-lists.js";
import { type Column, columnsIn } from "../tables/column.js";
import { type Found, Reading } from "../tables/fields.js";
import { readGrades } from "../tables/grades.js";
import { noteSheets, placedRows, sheetsIn, type TableSource } from "../tables/read-sheets.js";
import type { Place } from "../tables/sheet.js";
import { subjectNamed } from "../tables/subject-names.js";
import { isAside, scoreOf, stack, type TableRow, tableOf } from "../tables/table.js";
import { templatePartOf } from "../tables/template.js";
import type { Voice } from "../tables/voice.js";
import { roomFields, roomKind, ROOMS, seatsIn } from "./columns.js";
import type { RoomColumns, RoomRole } from "./fields.js";
import { isOrdinaryKind, isRestriction, subjectsLeft, subjectsOfKind } from "./uses.js";

export interface ListedRoom {
  readonly place: Place;
  readonly name: string;
  readonly seats?: number;
  /** The class whose own room it is, by the roster's label where the roster has it. */
  readonly home?: string;
  /** Those that it may teach. */
  readonly subjects: readonly string[];
}

export interface RoomContext {
  readonly subjects: readonly string[];
  readonly classes: OwnClasses;
  readonly columns?: RoomColumns;
}

interface Entry extends Omit<ListedRoom, "home"> {
  readonly building: string;
  readonly mention?: Mention;
  readonly grades: readonly string[];
  readonly isUsable: boolean;
}

/** The rooms that can serve the school's grade. */
export async function parseRooms(source: TableSource, context: RoomContext, voice: Voice): Promise<ListedRoom[]> {
  const { classes, columns: named = {} } = context;
  const kind = roomKind(Object.values(named));
  const all = await sheetsIn(source, "--rooms-sheet", kind, voice);
  const likely = all.filter(
    (sheet) =>
      (templatePartOf(sheet) ?? "rooms") === "rooms" &&
      sheet.rows
        .slice(0, 9)
        .some((row) => scoreOf(kind, row) > 1 && /室|座|容|room|seat|capacity/i.test(row.cells.join())),
  );
  const sheets = likely.length > 0 ? likely : all.slice(0, 1);
  noteSheets(all, sheets, "--rooms-sheet", voice);
  const table = stack(
    sheets.map((sheet) =>
      tableOf(sheets.length > 1 ? placedRows(sheet) : sheet.rows, kind, kind.readTitle(sheet.name, false) ?? {}),
    ),
  );
  if (table.rows.length > 2 * LIMITS.rooms) throw voice.tooMany("rows", 2 * LIMITS.rooms);

  const reading = new Reading(columnsIn(ROOMS, table), voice);
  const marks = reading.columns.filter(({ heading }) => subjectNamed(heading) ?? context.subjects.includes(heading));
  reading.take(marks, ["subjects that it may teach", "可上科目"]);
  const found = reading.match(roomFields(context), named);
  reading.account();
  if (!found.name && !found.class)
    throw voice.refusal(
      "cannot find each room's name; expected the headings Room and Seats. --room-columns name=… names the column",
      "找不到教室名称；应有“教室”和“座位数”两列。可用 --room-columns name=… 指定",
    );
  const figures = reading.spare.find(
    (column) => !column.roles.has("unrelated") && !column.isSerial && column.share((cell) => seatsIn(cell) >= 10) > 0.6,
  );
  if (!found.seats && named.seats === undefined && figures)
    throw voice.refusal(
      `${figures.title} could hold the seats; say so with --room-columns seats=…, or say seats=none`,
      `${figures.title} 列可能是座位数；请用 --room-columns seats=… 指定，或写 seats=none`,
    );

  const rows = table.rows.filter((row) => !isAside(row) || voice.passOver(row));
  const read = entryReader(found, marks, reading.spare, table.headings.length, context, voice);
  const entries = classes.ofOwnGrade(rows.flatMap(read), ["rooms", "教室"], voice);
  const rooms = withHomes(usable(withOwnNames(entries, voice), voice), classes, voice);
  voice.requireNoFaults();
  if (rooms.length === 0)
    throw voice.refusal("there are no rooms to teach in under the headings", "表头下没有可用的教室");
  return rooms;
}

function entryReader(
  found: Found<RoomRole>,
  marks: readonly Column<RoomRole>[],
  spare: readonly Column<RoomRole>[],
  width: number,
  { subjects, classes }: RoomContext,
  voice: Voice,
): (row: TableRow, i: number) => Entry[] {
  const filled = new Map(
    Object.entries(found).map(([role, { cells }]) => [
      role,
      fillDown(cells, (stated) => (role === "building" || role === "grade") && 2 * stated.length <= cells.length),
    ]),
  );
  const isTicked = marks.some(({ filled: own }) => own.some((cell) => yesOrNo(cell)));
  return (row, i) => {
    const cell = (role: RoomRole): string => filled.get(role)?.[i] ?? "";
    const fault = (english: string, chinese: string): undefined => void voice.fault(row, english, chinese);
    const name = found.name ? cell("name") : cell("class");
    if (!name && !cell("seats") && !cell("class")) return (voice.passOver(row), []);
    if (!name) fault("no name", "没有教室名称");
    const seats = found.seats && seatsIn(cell("seats"));
    if (seats !== undefined && !(seats <= LIMITS.seats))
      fault(
        cell("seats") ? `the seats ${quote(cell("seats"))} are not a whole number up to ${LIMITS.seats}` : "no seats",
        cell("seats") ? `座位数 ${quote(cell("seats"))} 不是 ${LIMITS.seats} 以内的整数` : "没有座位数",
      );

    // With no column for it, a room may be called after its class.
    const home = found.class ? cell("class") : (classInTitle(name) ?? "");
    const isShared =
      /^(机动|备用|走班|公[用共]|空[闲余]|spare|extra|shared)(教室| room)?$/i.test(home) || yesOrNo(home) === false;
    const mentions = isShared ? [] : classes.mentionsIn(home);
    if (!mentions || mentions.length > 1)
      fault(`${quote(home)} is not one class such as 1 or 高二(1)班`, `${quote(home)} 不是一个班级，如 1 或 高二(1)班`);
    const stated = [...readGrades(cell("grade")), ...[row.titled?.grade ?? []].flat()];
    const mention = mentions?.[0] && { grade: mentions[0].grade ?? stated[0], label: mentions[0].label };

    const listed = (["may", "not"] as const).map((role) => {
      // Subjects joined by unquoted commas spill past the last heading.
      const text = [cell(role), ...(found[role]?.index === width - 1 ? row.cells.slice(width) : [])].join(" ").trim();
      return [text, subjectsLeft(text, role === "not", subjects)] as const;
    });
    const remarks = spare
      .map(({ cells }) => cells[i])
      .filter((text) => isRestriction(text) && yesOrNo(text) === undefined)
      .map((text) => [text, subjectsLeft(text, false, subjects) ?? undefined] as const);
    for (const [text, left] of listed)
      if (left === null) fault(`${quote(text)} is not a list of subjects`, `${quote(text)} 不是可识别的科目`);
    for (const { cells, title } of marks)
      if (!meansNothing(cells[i]) && yesOrNo(cells[i]) === undefined)
        fault(
          `${quote(cells[i])} under ${title} is not a mark such as √ or ×`,
          `${title} 下的 ${quote(cells[i])} 不是 √ 或 × 之类的标记`,
        );
    // A blank among ticks is a no, unless the whole row is blank.
    const isMarked = marks.some(({ cells }) => cells[i] !== "");
    const barred = marks
      .filter(({ cells }) => !(yesOrNo(cells[i]) ?? (cells[i] === "" && !isTicked)))
      .map(({ heading }) => subjectNamed(heading) ?? heading);
    const limits = [
      ...[...listed, ...remarks].flatMap(([, left]) => (left ? [left] : [])),
      ...(isMarked ? [subjects.filter((id) => !barred.includes(id))] : []),
    ];

    const type = cell("type");
    const byKind =
      limits.length > 0 || mention
        ? undefined
        : (subjectsOfKind(type, subjects) ??
          (type && isOrdinaryKind(type) && !/专用/.test(type) ? undefined : subjectsOfKind(name, subjects)));
    const refined = byKind && /实验室|lab/i.test(type) ? (subjectsOfKind(name, subjects) ?? byKind) : byKind;
    if (limits.length === 0 && !mention && !byKind && !meansNothing(type) && !isOrdinaryKind(type) && !isNumber(type))
      fault(
        `cannot tell what a room of the type ${quote(type)} may teach; state it under the heading May teach, or say --room-columns type=none`,
        `不清楚 ${quote(type)} 类型的教室能上哪些科目；请在“可上科目”一列写明，或加 --room-columns type=none`,
      );
    if (refined && refined.length > 0) {
      const own = voice.list(refined.map((id) => voice.course(id)));
      voice.note(
        `By its kind, ${quote(name)} is taken to teach only ${own}; a column May teach overrides that.`,
        `按教室类型，${quote(name)} 视为只能上${own}；可在“可上科目”一列另行写明。`,
      );
    }
    const left = (refined ?? subjects).filter((id) => limits.every((own) => own.includes(id)));
    const isUsable =
      (yesOrNo(cell("usable")) ?? !/停用|维修|不可|占用|关闭|closed|unavailable/i.test(cell("usable"))) && seats !== 0;
    const grades = mention?.grade ? [mention.grade] : stated.slice(0, readGrades(cell("grade")).length || 1);
    return [{ place: row, name, seats, subjects: left, building: cell("building"), mention, grades, isUsable }];
  };
}

/** Where buildings repeat each other's numbers, each room has its building put in front. */
function withOwnNames(entries: readonly Entry[], voice: Voice): Entry[] {
  const isRepeated = new Set(entries.map(({ name }) => name)).size < entries.length;
  const named = entries.map((entry) =>
    isRepeated && entry.building ? { ...entry, name: `${entry.building} ${entry.name}` } : entry,
  );
  for (const [name, [first, ...others]] of groupBy(named, (entry) => entry.name))
    for (const { place } of name ? others : [])
      voice.fault(
        place,
        `the name ${quote(name)} repeats that of ${voice.place(first.place)}`,
        `教室名称 ${quote(name)} 与${voice.place(first.place)}重复`,
      );
  return named;
}

function usable(entries: readonly Entry[], voice: Voice): Entry[] {
  const kept = entries.filter(({ isUsable, subjects }) => isUsable && subjects.length > 0);
  const left = voice.list(entries.filter((entry) => !kept.includes(entry)).map(({ name }) => quote(name)));
  if (left)
    voice.note(
      `These rooms are out of use or teach none of the school's subjects, and are left out: ${left}.`,
      `以下教室不可用，或不能上本校的任何选考科目，已略去：${left}。`,
    );
  return kept;
}

/** A room that is home to a class which the roster lacks is taken, so it is left out. */
function withHomes(entries: readonly Entry[], classes: OwnClasses, voice: Voice): ListedRoom[] {
  const [homes, taken] = [new Map<string, Entry>(), [] as Entry[]];
  const rooms = entries.flatMap((entry): ListedRoom[] => {
    const { place, name, seats, subjects, mention } = entry;
    if (!mention) return [{ place, name, seats, subjects }];
    const home = classes.labels.length > 0 ? classes.find(mention) : newLabel(mention);
    if (home === undefined) return (taken.push(entry), []);
    const rival = homes.get(home);
    if (rival)
      voice.fault(
        place,
        `the class ${quote(home)} is at home in ${quote(rival.name)} already`,
        `班级 ${quote(home)} 的教室已是 ${quote(rival.name)}`,
      );
    homes.set(home, entry);
    return [{ place, name, seats, subjects, home }];
  });
  const names = voice.list(taken.map(({ name, mention }) => `${quote(name)} (${newLabel(mention!)})`));
  if (taken.length > 0 && homes.size < classes.labels.length)
    throw voice.refusal(
      `these rooms are home to classes that the roster lacks: ${names}. Write the classes as the roster does, or say --room-columns class=none`,
      `以下教室所属的班级不在学生名单中：${names}。请按名单的写法填写班级，或加 --room-columns class=none`,
    );
  if (names)
    voice.note(
      `These rooms are home to classes that the roster lacks, and are left out: ${names}.`,
      `以下教室属于名单以外的班级，已略去：${names}。`,
    );
  return rooms;
}

function newLabel({ grade, label }: Mention): string {
  return grade && /^\d+$/.test(label) ? `${grade}(${label})班` : label;
}
