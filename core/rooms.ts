// What a room may teach, and when two rooms are alike. Every model, search and bound asks here.
import { coursesOf } from "../instances/problem/courses.js";
import { type Instance, type Room, SLOT_COUNT } from "../instances/problem/instance.js";
import { coursesUnder, forbiddenCourses, maskOf, SHUT } from "../instances/problem/numbering.js";
import { subsetsOf } from "../instances/problem/subjects.js";
import { groupBy, range } from "../support/arrays.js";

export interface RoomRules {
  readonly admin: boolean;
  readonly min: number;
  readonly max: number;
  /** For each required subject its courses, of which the room must teach one. */
  readonly required: readonly (readonly number[])[];
  /** The courses that it never teaches, as bits. */
  readonly forbidden: number;
}

/** A room's admin class. An extra room has an empty one. */
export interface Home {
  readonly groups: readonly number[];
  /** By course, the students who chose it. */
  readonly demand: readonly number[];
  readonly size: number;
}

export interface IndexedRoom extends RoomRules, Home {
  /** The courses that `mayTeach` allows it in any company. */
  readonly teachable: readonly number[];
}

type Rooms = { readonly rooms: readonly IndexedRoom[] };

export function rulesOf(instance: Instance, room: Room): Omit<IndexedRoom, keyof Home> {
  const { kind, min, max, required = [] } = room;
  const rules: RoomRules = {
    admin: kind === "admin",
    min,
    max,
    required: required.map((subject) => coursesUnder(instance, subject)).sort((a, b) => a[0] - b[0]),
    forbidden: maskOf(forbiddenCourses(instance, room)),
  };
  const courses = range(coursesOf(instance).length);
  const company = [...courses, SHUT];
  return {
    ...rules,
    teachable: courses.filter((a) => company.some((b) => company.some((c) => mayTeach(rules, a, b, c)))),
  };
}

/** Whether a room may teach these three, in any order. Each may be SHUT. */
export function mayTeach({ admin, required, forbidden }: RoomRules, a: number, b: number, c: number): boolean {
  // SHUT shifts to the sign bit, which is no course's.
  if (forbidden & ((1 << a) | (1 << b) | (1 << c))) return false;
  if (admin && (a === SHUT || b === SHUT || c === SHUT || a === b || a === c || b === c)) return false;
  for (let i = 0; i < required.length; i++)
    if (!required[i].includes(a) && !required[i].includes(b) && !required[i].includes(c)) return false;
  return true;
}

/** Whether it may teach `course` in place of `offerings[at]`, beside what it has in its other slots. */
export function mayChange(room: RoomRules, offerings: Int8Array, at: number, course: number): boolean {
  const first = at - (at % SLOT_COUNT);
  return mayTeach(room, course, offerings[first + ((at + 1) % SLOT_COUNT)], offerings[first + ((at + 2) % SLOT_COUNT)]);
}

export function keepsRoomRules({ rooms }: Rooms, offerings: Int8Array): boolean {
  return rooms.every((room, r) => mayChange(room, offerings, r * SLOT_COUNT, offerings[r * SLOT_COUNT]));
}

/** All that an admin room may teach, each set in ascending order. */
export function courseSetsOf(room: IndexedRoom): number[][] {
  return subsetsOf(room.teachable, SLOT_COUNT).filter(([a, b, c]) => mayTeach(room, a, b, c));
}

/** Three courses to start a search with: one of each required subject, and in an admin room the first of `liked` that it may teach. */
export function startingCourses(
  { admin, teachable }: IndexedRoom,
  required: readonly number[],
  liked: readonly number[],
): number[] {
  const filling = admin ? [...liked, ...teachable].filter((k) => teachable.includes(k)) : [];
  return [...new Set([...required, ...filling]), SHUT, SHUT, SHUT].slice(0, SLOT_COUNT);
}

/** The same for rooms under the same rules, whichever rules there are, and whatever their classes. */
export function likenessOf(room: IndexedRoom): string {
  const nobody: Home = { groups: [], demand: [], size: 0 };
  return JSON.stringify({ ...room, ...nobody });
}

/**
 * The rooms, with interchangeable ones together: like extra rooms that require nothing. Any teachable sections fit a pool
 * of m rooms so long as no slot has more than m, so solvers count them and never ask which room is which.
 */
export function roomPools({ rooms }: Rooms): number[][] {
  const standsAlone = ({ admin, required }: IndexedRoom): boolean => admin || required.length > 0;
  return [...groupBy(rooms.keys(), (r) => (standsAlone(rooms[r]) ? r : likenessOf(rooms[r]))).values()];
}

export function extraPools(indexed: Rooms): number[][] {
  return roomPools(indexed).filter(([room]) => !indexed.rooms[room].admin);
}

/** The admin rooms, with those together that are interchangeable while they have no class. */
export function adminPools({ rooms }: Rooms): number[][] {
  const admin = [...rooms.keys()].filter((r) => rooms[r].admin);
  return [...groupBy(admin, (r) => likenessOf(rooms[r])).values()];
}
