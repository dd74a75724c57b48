// Instances and plans as whitespace-separated integers, for solvers without a JSON library. docs/formats.md has the layout.
import { createHash } from "node:crypto";
import { entryOf, groupBy } from "../../support/arrays.js";
import { InputError, quote } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/input-limits.js";
import { coursesOf, limitsOf, versionNeeded } from "../problem/courses.js";
import {
  ALL_SLOTS,
  hasFreeSections,
  type Instance,
  type JointPlan,
  type Plan,
  SLOT_COUNT,
  type SlottingByIds,
} from "../problem/instance.js";
import { coursesUnder, forbiddenCourses, fromPlan, groupsOf, SHUT, toPlan, withHomes } from "../problem/numbering.js";
import { atSlot } from "../problem/strides.js";
import { exactWeight, type Fraction, roundedWeight } from "../problem/weight.js";

const NONE = -1;

/** Where no student has a class, each route of a plan begins with the home room. */
function choosesClasses({ students }: Instance): boolean {
  return students.every((student) => student.class === undefined);
}

/** A solver that got a rounded weight would solve another problem. */
export function plainWeight(instance: Instance): Fraction {
  const weight = exactWeight(instance);
  if (weight) return weight;
  throw new InputError(
    `${instance.name ?? "the instance"}: the plain format states the shortfall weight as a fraction of 32-bit integers, and ${instance.shortfallWeight} is none; round it, or use JSON`,
  );
}

export function toPlainInstance(instance: Instance, weight = plainWeight(instance)): string {
  const [limits, groups, version] = [limitsOf(instance), groupsOf(instance), versionNeeded(instance)];
  const stated = (most: number): number => (most < Infinity ? most : NONE);
  const counted = (numbers: readonly number[]): number[] => [numbers.length, ...numbers];
  // In version 1 each subject has the one limit at its own place.
  const limitsFor = (subjects: readonly string[] = []): number[] =>
    subjects.map((id) => limits.findIndex(({ subject }) => subject === id)).sort((a, b) => a - b);
  const lines = [
    [
      version,
      coursesOf(instance).length,
      instance.rooms.length,
      groups.length,
      ...(version > 1 ? [limits.length] : []),
      ...(version > 3 ? [Number(hasFreeSections(instance))] : []),
    ],
    weight,
    ...(version > 1
      ? limits.map(({ subject, tier, teachers, sections }) => [
          stated(teachers),
          stated(sections),
          ...counted(coursesUnder(instance, subject, tier)),
        ])
      : [limits.map(({ teachers }) => teachers)]),
    ...instance.rooms.map((room) => [
      Number(room.kind === "admin"),
      room.min,
      room.max,
      ...ALL_SLOTS.map((i) => limitsFor(room.required)[i] ?? NONE),
      ...(version > 2 ? counted(forbiddenCourses(instance, room)) : []),
      ...(version > 3 ? counted(limitsFor(room.whole)) : []),
    ]),
    ...groups.map(({ room, size, courses }) => [room, size, ...courses]),
  ];
  return lines.map((line) => `${line.join(" ")}\n`).join("");
}

/** For a valid plan. Students of a group who take the same rooms share a route. */
export function toPlainPlan(instance: Instance, plan: Plan): string {
  const rooms = new Map(instance.rooms.map(({ id }, r) => [id, r]));
  const classes = choosesClasses(instance) ? (plan as JointPlan).classes : {};
  const routeOf = (student: number): string => {
    const { id } = instance.students[student];
    return [entryOf(classes, id) ?? [], entryOf(plan.assignments, id)!]
      .flat()
      .map((room) => rooms.get(room))
      .join(" ");
  };
  const routes = groupsOf(instance).flatMap(({ students }, g) =>
    [...groupBy(students, routeOf)].map(([route, { length }]) => `${g} ${length} ${route}`),
  );
  return [...fromPlan(instance, plan).offerings, ...routes].join(" ");
}

/** Some students of one group, with a room or a course for each slot. */
interface Route {
  readonly students: readonly number[];
  /** A room's id. */
  readonly home: string;
  readonly bySlot: readonly number[];
}

/** Plans and slottings differ only in what their routes give for each slot. It refuses what is neither, and leaves the rules to the checker. */
function routeReader(
  instance: Instance,
  of: "room" | "subject",
): (text: string, source: string) => { offerings: Int8Array; routes: Route[] } {
  const [{ rooms }, groups, courseCount] = [instance, groupsOf(instance), coursesOf(instance).length];
  const isJoint = choosesClasses(instance);
  // A group, a head-count, and the rooms.
  const routeLength = 2 + Number(isJoint) + SLOT_COUNT;
  const sections = rooms.length * SLOT_COUNT;
  return (text, source) => {
    const words = text
      .trim()
      .replace(/^(plan|slotting)\s+/, "")
      .split(/\s+/, INPUT_LIMITS.values + 1);
    if (words.length > INPUT_LIMITS.values)
      throw new InputError(`${source}: there are more numbers than the limit of ${INPUT_LIMITS.values}`);
    if (words.length < sections || (words.length - sections) % routeLength !== 0)
      throw new InputError(
        `${source}: expected ${sections} subjects and then ${routeLength} numbers for each route, found ${words.length} numbers`,
      );
    let at = 0;
    const next = (meaning: string, least: number, most: number): number => {
      const word = words[at++];
      if (/^-?\d+$/.test(word) && Number(word) >= least && Number(word) <= most) return Number(word);
      throw new InputError(
        `${source}: number ${at}: expected ${meaning} from ${least} to ${most}, found ${quote(word)}`,
      );
    };

    const offerings = Int8Array.from({ length: sections }, () => next("a subject", SHUT, courseCount - 1));
    const routes: Route[] = [];
    const waiting = groups.map(({ students }) => [...students]);
    while (at < words.length) {
      const g = next("a group", 0, groups.length - 1);
      const students = waiting[g].splice(0, next(`a head-count of group ${g}`, 0, waiting[g].length));
      const home = rooms[isJoint ? next("a home room", 0, rooms.length - 1) : groups[g].room]?.id;
      const bySlot = ALL_SLOTS.map(() => next(`a ${of}`, 0, (of === "room" ? rooms.length : courseCount) - 1));
      routes.push({ students, home, bySlot });
    }
    const unseated = waiting.findIndex(({ length }) => length > 0);
    if (unseated >= 0)
      throw new InputError(
        `${source}: group ${unseated} has no route for ${waiting[unseated].length} of its ${groups[unseated].size} students`,
      );
    return { offerings, routes };
  };
}

export function plainPlanReader(instance: Instance): (text: string, source: string) => Plan {
  const read = routeReader(instance, "room");
  return (text, source) => {
    const { offerings, routes } = read(text, source);
    const [seats, homes] = [new Int32Array(instance.students.length * SLOT_COUNT), [] as string[]];
    for (const { students, home, bySlot } of routes)
      for (const student of students) {
        homes[student] = home;
        seats.set(bySlot, atSlot(student, 0));
      }
    const plan = toPlan(instance, offerings, seats);
    return choosesClasses(instance) ? withHomes(instance, plan, homes) : plan;
  };
}

export function plainSlottingReader(instance: Instance): (text: string, source: string) => SlottingByIds {
  const [read, courses] = [routeReader(instance, "subject"), coursesOf(instance)];
  return (text, source) => {
    const { offerings, routes } = read(text, source);
    const orders = routes.map(({ students, home, bySlot }) => ({
      class: home,
      order: bySlot.map((k) => courses[k].subject),
      tiers: bySlot.map((k) => courses[k].tier),
      students: students.length,
    }));
    return { ...toPlan({ ...instance, students: [] }, offerings, new Int32Array()), orders };
  };
}

/** The same for any ids, names and order of students, since none of them changes the problem. It is stored, and so keeps its rounded weight. */
export function contentOf(instance: Instance): string {
  return createHash("sha256")
    .update(toPlainInstance(instance, roundedWeight(instance)))
    .digest("hex")
    .slice(0, 20);
}
