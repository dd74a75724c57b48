// A school's own list of rooms.
import { LIMITS } from "../../../instances/problem/limits.js";
import { groupBy } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import { yesOrNo } from "../tables/cells.js";
import { classInTitle } from "../tables/class-labels.js";
import type { Mention, OwnClasses } from "../tables/class-lists.js";
import { columnsIn } from "../tables/column.js";
import { Reading } from "../tables/fields.js";
import { siftRows } from "../tables/leftovers.js";
import { likelySheets, type TableSource } from "../tables/read-sheets.js";
import type { Sheet } from "../tables/sheet.js";
import { subjectCount, subjectNamed } from "../tables/subject-names.js";
import { isAside, scoreOf, stack, tableOf } from "../tables/table.js";
import { templatePartOf } from "../tables/template.js";
import type { Voice } from "../tables/voice.js";
import { roomFields, roomKind, ROOMS, seatsIn } from "./columns.js";
import { classrooms, leftoversOf } from "./remarks.js";
import { type Entry, entryReader, type ListedRoom, type RoomContext } from "./room-entries.js";

/** The rooms that can serve the school's grade. */
export async function parseRooms(source: TableSource, context: RoomContext, voice: Voice): Promise<ListedRoom[]> {
  const { classes, columns: named = {} } = context;
  const kind = roomKind(Object.values(named));
  const isLikely = (sheet: Sheet): boolean =>
    (templatePartOf(sheet) ?? "rooms") === "rooms" &&
    sheet.rows
      .slice(0, 9)
      .some((row) => scoreOf(kind, row) > 1 && /室|座|容|room|seat|capacity/i.test(row.cells.join()));
  const sheets = await likelySheets(source, { flag: "--rooms-sheet", kind, isLikely }, voice);
  const table = stack(sheets.map(({ rows, titled }) => tableOf(rows, kind, titled)));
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

  // A figure that only classes' own rooms have, under a heading that says nothing of seats, may count their students.
  const [{ seats }, homes] = [found, found.class ?? found.name!];
  const isHome = (cell: string): boolean => (found.class ? !!classes.mentionsIn(cell)?.length : !!classInTitle(cell));
  if (
    seats &&
    named.seats === undefined &&
    !seats.isHeaded("seats") &&
    /人数|size/i.test(seats.heading) &&
    !/座|容|限|最[大多]|max/i.test(seats.heading) &&
    seats.cells.every((cell, i) => !cell || isHome(homes.cells[i]))
  )
    throw voice.refusal(
      `${seats.title} could be each class's students or its room's seats; say --room-columns seats=${seats.index + 1} if it is the seats, or seats=none to have them assumed`,
      `${seats.title} 列可能是各班人数，也可能是座位数；若是座位数请加 --room-columns seats=${seats.index + 1}，否则写 seats=none，座位数将按默认值计`,
    );

  const telling = reading.spare.find(
    (column) =>
      !column.roles.has("unrelated") &&
      (column.share((cell) => subjectCount(cell) > 0) > 0.5 ||
        (/实验|机房|专用|\blab/i.test(column.heading) && column.filled.some((cell) => yesOrNo(cell)))),
  );
  if (telling && [named.may, named.not, named.type].every((name) => name === undefined))
    throw voice.refusal(
      `${telling.title} seems to limit what rooms teach; if it lists subjects, say so with --room-columns may=… or not=…, and otherwise add a column May teach or say may=none`,
      `${telling.title} 列似乎限制了教室能上的科目；若该列写的是科目，请用 --room-columns may=… 或 not=… 指明，否则请加“可上科目”一列，或写 may=none`,
    );

  const rows = table.rows.filter((row) => !isAside(row) || voice.passOver(row));
  const read = entryReader(found, marks, reading.spare, table.headings.length, context, voice);
  const out = siftRows(table, leftoversOf(reading, found, classes), voice);
  const listed = rows.flatMap((row, i) => (out.has(row) ? [] : read(row, i)));
  const entries = classrooms(classes.ofOwnGrade(listed, ["rooms", "教室"], voice), voice);
  voice.verdicts.settle();
  const rooms = withHomes(usable(withOwnNames(entries, voice), voice), classes, voice);
  voice.requireNoFaults();
  if (rooms.length === 0)
    throw voice.refusal("there are no rooms to teach in under the headings", "表头下没有可用的教室");
  return rooms;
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
