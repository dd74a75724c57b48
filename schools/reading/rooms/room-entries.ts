// One row of a list of rooms, read.
import { LIMITS } from "../../../instances/problem/limits.js";
import { quote } from "../../../support/errors.js";
import { fillDown, isNumber, meansNothing, yesOrNo } from "../tables/cells.js";
import { classInTitle } from "../tables/class-labels.js";
import type { Mention, OwnClasses } from "../tables/class-lists.js";
import type { Column } from "../tables/column.js";
import type { Found } from "../tables/fields.js";
import { readGrades } from "../tables/grades.js";
import type { Place } from "../tables/sheet.js";
import { subjectNamed } from "../tables/subject-names.js";
import type { TableRow } from "../tables/table.js";
import type { Voice } from "../tables/voice.js";
import { seatsIn } from "./columns.js";
import type { RoomColumns, RoomRole } from "./fields.js";
import { isOrdinaryKind, isOtherPlace, isRestriction, subjectsByKind, subjectsLeft } from "./uses.js";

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

export interface Entry extends Omit<ListedRoom, "home"> {
  readonly building: string;
  readonly mention?: Mention;
  readonly grades: readonly string[];
  readonly isUsable: boolean;
  readonly type: string;
  /** Its type or, without one, its name is not that of a classroom, nor of any room that we know. */
  readonly isOdd: boolean;
}

export function entryReader(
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
  const statedLimits = limitReader(found, marks, spare, width, subjects);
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

    const limits = statedLimits(row, i, fault);
    const remark = spare.map(({ cells }) => cells[i]).find((text) => /^\S{0,6}(实验室|机房)$/.test(text));
    const type = cell("type") || (remark ?? "");
    // Where the list states what rooms teach, a blank means anything, whatever the room is called.
    const telling = !type && (found.may ?? found.not ?? marks[0]) ? "" : name;
    const byKind = limits.length > 0 || mention ? undefined : subjectsByKind(type, telling, subjects);
    const isOpen = limits.length === 0 && !mention && !byKind;
    const isOdd = isOpen && !meansNothing(type) && !isOrdinaryKind(type) && !isNumber(type);
    if (byKind && byKind.length > 0) {
      const own = voice.list(byKind.map((id) => voice.course(id)));
      voice.note(
        `By its kind, ${quote(name)} is taken to teach only ${own}; a column May teach overrides that.`,
        `按教室类型，${quote(name)} 视为只能上${own}；可在“可上科目”一列另行写明。`,
      );
    }
    const left = (byKind ?? subjects).filter((id) => limits.every((own) => own.includes(id)));
    const isUsable = yesOrNo(cell("usable")) !== false && seats !== 0;
    const grades = mention?.grade ? [mention.grade] : stated.slice(0, readGrades(cell("grade")).length || 1);
    return [
      {
        place: row,
        name,
        seats,
        subjects: left,
        building: cell("building"),
        mention,
        grades,
        isUsable,
        type,
        isOdd: isOdd || (isOpen && !type && isOtherPlace(telling)),
      },
    ];
  };
}

/** For each statement in a row of what its room may teach, the subjects that this leaves. */
function limitReader(
  found: Found<RoomRole>,
  marks: readonly Column<RoomRole>[],
  spare: readonly Column<RoomRole>[],
  width: number,
  subjects: readonly string[],
): (row: TableRow, i: number, fault: (english: string, chinese: string) => void) => (readonly string[])[] {
  const isTicked = marks.some(({ filled }) => filled.some((cell) => yesOrNo(cell)));
  const lists = (["may", "not"] as const).flatMap((role) => {
    const column = found[role];
    return column ? { role, isLast: column.index === width - 1, cells: fillDown(column.cells, () => false) } : [];
  });
  return (row, i, fault) => {
    const listed = lists.map(({ role, isLast, cells }) => {
      // Subjects joined by unquoted commas spill past the last heading.
      const text = [cells[i], ...(isLast ? row.cells.slice(width) : [])].join(" ").trim();
      const left = subjectsLeft(text, role === "not", subjects);
      if (left === null) fault(`${quote(text)} is not a list of subjects`, `${quote(text)} 不是可识别的科目`);
      return left;
    });
    const remarks = spare
      .map(({ cells }) => cells[i])
      .filter((text) => isRestriction(text) && yesOrNo(text) === undefined)
      .map((text) => subjectsLeft(text, false, subjects));
    for (const { cells, title } of marks)
      if (!meansNothing(cells[i]) && yesOrNo(cells[i]) === undefined)
        fault(
          `${quote(cells[i])} under ${title} is not a mark such as √ or ×`,
          `${title} 下的 ${quote(cells[i])} 不是 √ 或 × 之类的标记`,
        );
    // A blank among ticks is a no, unless the whole row is blank.
    const barred = marks
      .filter(({ cells }) => !(yesOrNo(cells[i]) ?? (cells[i] === "" && !isTicked)))
      .map(({ heading }) => subjectNamed(heading) ?? heading);
    const marked = marks.some(({ cells }) => cells[i] !== "") ? subjects.filter((id) => !barred.includes(id)) : null;
    return [...listed, ...remarks, marked].flatMap((left) => (left ? [left] : []));
  };
}
