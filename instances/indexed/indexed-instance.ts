import { chosenCourses, type Course, courseNumbers, coursesOf, covers, limitsOf } from "../problem/courses.js";
import { type Instance, SLOTS } from "../problem/instance.js";
import { shortfallWeightOf } from "../problem/weight.js";
import { groupBy } from "../support/arrays.js";

/** The students of one class who chose one combination. They are interchangeable in any plan. */
export interface Group {
  readonly room: number;
  /** In ascending order. */
  readonly courses: readonly number[];
  readonly students: readonly number[];
  readonly size: number;
}

export interface IndexedRoom {
  readonly admin: boolean;
  readonly min: number;
  readonly max: number;
  /** For each required subject its courses, of which the room must teach one. */
  readonly required: readonly (readonly number[])[];
  /** The groups that are at home here. */
  readonly groups: readonly number[];
  /** By course, the home students who chose it. */
  readonly demand: readonly number[];
  /** The number of home students. */
  readonly size: number;
}

/** The most sections that some courses may have between them, in one slot and in all three. */
export interface IndexedLimit {
  readonly courses: readonly number[];
  readonly teachers: number;
  readonly sections: number;
}

/** An instance as solvers see it: subjects and tiers replaced by numbered courses, ids by positions, and students gathered into groups. */
export interface IndexedInstance {
  readonly courseCount: number;
  readonly studentCount: number;
  readonly shortfallWeight: number;
  /** As `limitsOf` lists them. */
  readonly limits: readonly IndexedLimit[];
  /** By course, the most sections that its limits allow it alone: in one slot, and in all three. */
  readonly teachers: readonly number[];
  readonly mostSections: readonly number[];
  /** By course, the students who chose it. */
  readonly demand: readonly number[];
  readonly rooms: readonly IndexedRoom[];
  readonly groups: readonly Group[];
}

/** The room of a student who has no class yet. */
const NO_ROOM = -1;

export function indexInstance(instance: Instance): IndexedInstance {
  const [all, numberOf] = [coursesOf(instance), courseNumbers(instance)];
  const roomIndex = new Map<string | undefined, number>(instance.rooms.map(({ id }, r) => [id, r]));
  const coursesIn = (limit: Course): number[] => [...all.keys()].filter((k) => covers(limit, all[k]));
  const limits = limitsOf(instance).map((limit) => ({
    courses: coursesIn(limit),
    teachers: limit.teachers,
    sections: limit.sections,
  }));
  const tightest = (most: (limit: IndexedLimit) => number): number[] =>
    all.map((_, k) => Math.min(...limits.filter(({ courses }) => courses.includes(k)).map(most)));

  const bare = {
    courseCount: all.length,
    studentCount: instance.students.length,
    shortfallWeight: shortfallWeightOf(instance),
    limits,
    teachers: tightest(({ teachers, sections }) => Math.min(teachers, sections)),
    mostSections: tightest(({ teachers, sections }) => Math.min(SLOTS * teachers, sections)),
    rooms: instance.rooms.map(({ kind, min, max, required = [] }) => ({
      admin: kind === "admin",
      min,
      max,
      required: required.map((subject) => coursesIn({ subject, tier: null })).sort((a, b) => a[0] - b[0]),
    })),
  };
  const students = instance.students.map((student, index) => {
    const room = roomIndex.get(student.class) ?? NO_ROOM;
    const courses = chosenCourses(instance, student)
      .map(numberOf)
      .sort((a, b) => a - b);
    return { index, room, courses, key: (room + 1) * 2 ** bare.courseCount + maskOf(courses) };
  });
  const groups = [...groupBy(students, ({ key }) => key)]
    .sort(([a], [b]) => a - b)
    .map(([, members]): Group => {
      const { room, courses } = members[0];
      return { room, courses, students: members.map(({ index }) => index), size: members.length };
    });
  return withGroups(bare, groups);
}

type Bare = Omit<IndexedInstance, "groups" | "demand" | "rooms"> & {
  readonly rooms: readonly Omit<IndexedRoom, "groups" | "demand" | "size">[];
};

/** The same rooms and teachers for these groups, which must come in the order of their rooms. */
export function withGroups(bare: Bare, groups: readonly Group[]): IndexedInstance {
  const demandOf = (among: Iterable<number>): number[] => {
    const demand = new Array(bare.courseCount).fill(0);
    for (const g of among) for (const k of groups[g].courses) demand[k] += groups[g].size;
    return demand;
  };
  const groupsByRoom = groupBy(groups.keys(), (g) => groups[g].room);
  const rooms = bare.rooms.map(({ admin, min, max, required }, r) => {
    const own = groupsByRoom.get(r) ?? [];
    const size = own.reduce((total, g) => total + groups[g].size, 0);
    return { admin, min, max, required, groups: own, demand: demandOf(own), size };
  });
  return { ...bare, demand: demandOf(groups.keys()), rooms, groups };
}

/** The instance's students by combination alone, whatever their classes. */
export function combinationsOf(indexed: IndexedInstance): Group[] {
  return [...groupBy(indexed.groups, (group) => maskOf(group.courses))]
    .sort(([a], [b]) => a - b)
    .map(([, groups]) => {
      const students = groups.flatMap((group) => group.students).sort((a, b) => a - b);
      return { room: NO_ROOM, courses: groups[0].courses, students, size: students.length };
    });
}

export function meetsRequired({ required }: IndexedRoom, taught: { includes(course: number): boolean }): boolean {
  return required.every((courses) => courses.some((k) => taught.includes(k)));
}

/** The limits that several courses share, which `teachers` and `mostSections` cannot express. */
export function sharedLimits({ limits }: IndexedInstance): IndexedLimit[] {
  return limits.filter(({ courses }) => courses.length > 1);
}

/** A set of courses as bits. */
export function maskOf(courses: readonly number[]): number {
  return courses.reduce((mask, k) => mask | (1 << k), 0);
}

/**
 * The rooms, with interchangeable ones together: extra rooms of one size range that require nothing. Any sections
 * fit a pool of m rooms so long as no slot has more than m, so solvers count them and never ask which room is which.
 */
export function roomPools(indexed: IndexedInstance): number[][] {
  const likeness = (r: number): string => {
    const { admin, required, min, max } = indexed.rooms[r];
    return admin || required.length > 0 ? `${r}` : `${min} ${max}`;
  };
  return [...groupBy(indexed.rooms.keys(), likeness).values()];
}

export function extraPools(indexed: IndexedInstance): number[][] {
  return roomPools(indexed).filter(([room]) => !indexed.rooms[room].admin);
}

/** The admin rooms, with those together that are interchangeable while they have no class. */
export function adminPools({ rooms }: IndexedInstance): number[][] {
  const admin = [...rooms.keys()].filter((r) => rooms[r].admin);
  return [...groupBy(admin, (r) => `${rooms[r].min} ${rooms[r].max} ${rooms[r].required}`).values()];
}

/** The courses that all of a room's students chose. An empty class fixes none. */
export function fixedIn({ demand, size }: IndexedRoom): number[] {
  return [...demand.keys()].filter((k) => size > 0 && demand[k] === size);
}
