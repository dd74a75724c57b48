// Rules of thumb for the rooms and teachers of an instance that does not state them.
import { groupBy } from "../../support/arrays.js";
import { type InputError, inputError } from "../../support/errors.js";
import { type Instance, type Room, SLOT_COUNT, type Student } from "../problem/instance.js";

const USUAL_CLASS_SIZE = 48;
/** Of the mean class. The paper's Guangzhou school seats 35–58 around a mean of 49. */
const USUAL_SHARES = { min: 35 / 49, max: 58 / 49 };
export const NARROW_SHARES = { min: 0.85, max: 1.08 };

export interface SizeRange {
  readonly min: number;
  readonly max: number;
}

export function usualSizes(meanClassSize: number, shares: SizeRange = USUAL_SHARES): SizeRange {
  return { min: Math.floor(meanClassSize * shares.min + 1e-9), max: Math.ceil(meanClassSize * shares.max - 1e-9) };
}

export function invertedRange({ min, max }: SizeRange): InputError {
  return inputError(`the minimum size ${min} is above the maximum size ${max}`, `人数下限 ${min} 大于上限 ${max}`);
}

/** Completes the number of classes and their size range so that the students fit, or says why they cannot. */
export function sizeRangeFor(
  students: number,
  given: Partial<SizeRange & { classes: number }>,
  shares?: SizeRange,
): SizeRange & { classes: number } {
  if (given.min !== undefined && given.max !== undefined && given.min > given.max)
    throw invertedRange(given as SizeRange);
  const usual = Math.min(students, Math.max(3, Math.round(students / USUAL_CLASS_SIZE)));
  const fewest = Math.ceil(students / (given.max ?? students));
  const most = Math.max(1, Math.floor(students / (given.min || 1)));
  const classes = given.classes ?? Math.max(fewest, Math.min(usual, most));
  const sizes = usualSizes(students / classes, shares);
  const min = given.min ?? Math.min(sizes.min, given.max ?? Infinity);
  const max = given.max ?? Math.max(sizes.max, min);
  if (classes * min > students || classes * max < students)
    throw inputError(
      `${classes} classes of ${min}–${max} hold ${classes * min}–${classes * max} students, not ${students}; ` +
        "change the number of classes or the size range",
      `${classes} 个班、每班 ${min}–${max} 人，共可容纳 ${classes * min}–${classes * max} 人，而学生有 ${students} 人；请调整班数或人数范围`,
    );
  return { classes, min, max };
}

/** The fewest teachers who, in three sections of this size each, can teach all who chose the subject. */
export function teachersFor(subject: string, students: readonly Student[], sectionSize: number): number {
  return Math.ceil(students.filter(({ subjects }) => subjects.includes(subject)).length / (SLOT_COUNT * sectionSize));
}

/** One more than could teach the subject in sections of the mean class's size. */
export function usualTeachers(subject: string, students: readonly Student[], classes: number): number {
  return teachersFor(subject, students, students.length / classes) + 1;
}

/** Rooms C1, C2, … or X1, X2, …, skipping ids that are taken. */
export function numberedRooms(
  kind: Room["kind"],
  count: number,
  { min, max }: SizeRange,
  taken: readonly Room[] = [],
): Room[] {
  const ids = new Set(taken.map(({ id }) => id));
  const rooms: Room[] = [];
  for (let n = 1; rooms.length < count; n++) {
    const id = `${kind === "admin" ? "C" : "X"}${n}`;
    if (!ids.has(id)) rooms.push({ id, kind, min, max });
  }
  return rooms;
}

/** An added room has the instance's commonest size range. */
export function usualRoom(instance: Pick<Instance, "rooms">): SizeRange {
  const alike = [...groupBy(instance.rooms, ({ min, max }) => `${min} ${max}`).values()];
  const [{ min, max }] = alike.reduce((most, rooms) => (rooms.length > most.length ? rooms : most));
  return { min, max: Math.max(1, max) };
}

/** The sizes of a class that keeps both its room's range and a limit for classes. A room too small for the least class is filled. */
export function classRange(room: SizeRange, limit: SizeRange = room): SizeRange {
  const max = Math.min(room.max, limit.max);
  return { min: Math.min(max, Math.max(room.min, limit.min)), max };
}
