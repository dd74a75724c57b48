// Positions in place of ids, as the plain format and the solvers both count them.
import { entryOf, groupBy } from "../../support/arrays.js";
import { chosenCourses, courseIn, courseNumbers, coursesOf, covers } from "./courses.js";
import { ALL_SLOTS, forbiddenIn, type Instance, type JointPlan, type Plan, type Room, SLOT_COUNT } from "./instance.js";
import { atSlot } from "./strides.js";

/** In place of a course, for an extra room that is closed in a slot. */
export const SHUT = -1;
/** The room of a student who has no class yet. */
export const NO_ROOM = -1;

/** The students of one class who chose one combination. They are interchangeable in any plan. */
export interface Group {
  readonly room: number;
  /** In ascending order. */
  readonly courses: readonly number[];
  readonly students: readonly number[];
  readonly size: number;
}

/** By room, and then by their courses as bits. */
export function groupsOf(instance: Instance): Group[] {
  const [roomKey, numberOf] = [2 ** coursesOf(instance).length, courseNumbers(instance)];
  const roomIndex = new Map<string | undefined, number>(instance.rooms.map(({ id }, r) => [id, r]));
  const students = instance.students.map((student, index) => ({
    index,
    room: roomIndex.get(student.class) ?? NO_ROOM,
    courses: chosenCourses(instance, student)
      .map(numberOf)
      .sort((a, b) => a - b),
  }));
  return [...groupBy(students, ({ room, courses }) => room * roomKey + maskOf(courses))]
    .sort(([a], [b]) => a - b)
    .map(([, members]) => {
      const { room, courses } = members[0];
      return { room, courses, students: members.map(({ index }) => index), size: members.length };
    });
}

/** By student, the position of their group. */
export function groupsByStudent(groups: readonly Group[]): number[] {
  const positions: number[] = [];
  groups.forEach(({ students }, g) => students.forEach((i) => (positions[i] = g)));
  return positions;
}

/** The courses of a subject, or that of one tier. */
export function coursesUnder(instance: Instance, subject: string, tier: string | null = null): number[] {
  return coursesOf(instance).flatMap((course, k) => (covers({ subject, tier }, course) ? k : []));
}

/** In ascending order. */
export function forbiddenCourses(instance: Instance, room: Room): number[] {
  return coursesOf(instance).flatMap(({ subject }, k) => (forbiddenIn(instance, room).includes(subject) ? k : []));
}

/** A set of courses as bits. */
export function maskOf(courses: readonly number[]): number {
  return courses.reduce((mask, k) => mask | (1 << k), 0);
}

/** The stored form of offerings and of seats, which hold each student's room at `student * 3 + slot`. */
export function toPlan(instance: Instance, offerings: Int8Array, seats: Int32Array): Plan {
  const courses = coursesOf(instance);
  const roomIdAt = (at: number): string => instance.rooms[seats[at]].id;
  const bySlot = <T>(i: number, read: (at: number) => T): T[] => [
    read(i * SLOT_COUNT),
    read(atSlot(i, 1)),
    read(atSlot(i, 2)),
  ];
  const byRoom = (field: "subject" | "tier"): Plan["offerings"] =>
    Object.fromEntries(
      instance.rooms.map(({ id }, r) => [id, bySlot(r, (at) => courses[offerings[at]]?.[field] ?? null)]),
    );
  const hasTiers = offerings.some((k) => k !== SHUT && courses[k].tier !== null);
  return {
    version: hasTiers ? 2 : 1,
    offerings: byRoom("subject"),
    ...(hasTiers && { tiers: byRoom("tier") }),
    assignments: Object.fromEntries(instance.students.map(({ id }, i) => [id, bySlot(i, roomIdAt)])),
  };
}

/** The inverse, for a valid plan. */
export function fromPlan(instance: Instance, plan: Plan): { offerings: Int8Array; seats: Int32Array } {
  const [numberOf, rooms] = [courseNumbers(instance), new Map(instance.rooms.map(({ id }, r) => [id, r]))];
  const courses = instance.rooms.flatMap(({ id }) => ALL_SLOTS.map((slot) => courseIn(plan, id, slot)));
  return {
    offerings: Int8Array.from(courses, (course) => (course ? numberOf(course) : SHUT)),
    seats: Int32Array.from(
      instance.students.flatMap(({ id }) => entryOf(plan.assignments, id)!),
      (id) => rooms.get(id)!,
    ),
  };
}

/** `homes` holds each student's room id, in the students' order. */
export function withHomes({ students }: Instance, plan: Plan, homes: readonly string[]): JointPlan {
  return { ...plan, classes: Object.fromEntries(students.map(({ id }, i) => [id, homes[i]])) };
}
