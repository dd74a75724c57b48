import { coursesOf, limitsOf } from "../instances/problem/courses.js";
import { type Instance, SLOT_COUNT } from "../instances/problem/instance.js";
import { coursesUnder, type Group, groupsOf, maskOf, NO_ROOM } from "../instances/problem/numbering.js";
import { shortfallWeightOf } from "../instances/problem/weight.js";
import { refuseWholeRules } from "../instances/problem/whole.js";
import { groupBy, range } from "../support/arrays.js";
import { type Home, type IndexedRoom, rulesOf } from "./rooms.js";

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
  /** By course, the seats of the largest room that may teach it, and the students who chose it. */
  readonly largest: readonly number[];
  readonly demand: readonly number[];
  readonly rooms: readonly IndexedRoom[];
  readonly groups: readonly Group[];
}

/** It has no place for the rules of version 4, so whatever works on it must not be given them. */
export function indexInstance(instance: Instance): IndexedInstance {
  refuseWholeRules(instance, "this model or search does");
  const courses = range(coursesOf(instance).length);
  const limits = limitsOf(instance).map(({ subject, tier, teachers, sections }) => ({
    courses: coursesUnder(instance, subject, tier),
    teachers,
    sections,
  }));
  const tightest = (most: (limit: IndexedLimit) => number): number[] =>
    courses.map((k) => Math.min(...limits.filter((limit) => limit.courses.includes(k)).map(most)));
  const rooms = instance.rooms.map((room) => rulesOf(instance, room));
  const bare = {
    courseCount: courses.length,
    studentCount: instance.students.length,
    shortfallWeight: shortfallWeightOf(instance),
    limits,
    teachers: tightest(({ teachers, sections }) => Math.min(teachers, sections)),
    mostSections: tightest(sectionsAllowed),
    largest: courses.map((k) => Math.max(1, ...rooms.map(({ teachable, max }) => (teachable.includes(k) ? max : 0)))),
    rooms,
  };
  return withGroups(bare, groupsOf(instance));
}

type Bare = Omit<IndexedInstance, "groups" | "demand" | "rooms"> & {
  readonly rooms: readonly Omit<IndexedRoom, keyof Home>[];
};

/** The same rooms and teachers for these groups, which must come in the order of their rooms. */
export function withGroups(bare: Bare, groups: readonly Group[]): IndexedInstance {
  const demandOf = (among: Iterable<number>): number[] => {
    const demand = new Array(bare.courseCount).fill(0);
    for (const g of among) for (const k of groups[g].courses) demand[k] += groups[g].size;
    return demand;
  };
  const groupsByRoom = groupBy(groups.keys(), (g) => groups[g].room);
  // No spreading here: V8 would give each copy a shape of its own, and the searches would take up to twice as long.
  const rooms = bare.rooms.map(({ admin, min, max, required, forbidden, teachable }, r): IndexedRoom => {
    const own = groupsByRoom.get(r) ?? [];
    const size = own.reduce((total, g) => total + groups[g].size, 0);
    return { admin, min, max, required, forbidden, teachable, groups: own, demand: demandOf(own), size };
  });
  return Object.assign({}, bare, { demand: demandOf(groups.keys()), rooms, groups });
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

/** Over all three slots. */
export function sectionsAllowed({ teachers, sections }: IndexedLimit): number {
  return Math.min(SLOT_COUNT * teachers, sections);
}

export function fewestSections({ demand, largest }: IndexedInstance, course: number): number {
  return Math.ceil(demand[course] / largest[course]);
}

/** The limits that several courses share, which `teachers` and `mostSections` cannot express. */
export function sharedLimits({ limits }: IndexedInstance): IndexedLimit[] {
  return limits.filter(({ courses }) => courses.length > 1);
}
