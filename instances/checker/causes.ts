// Reasons for having no plan that a head teacher can verify by counting. Each one is a proof of infeasibility.
import {
  chosenCourses,
  type Course,
  courseName,
  courseNumbers,
  coursesOf,
  covers,
  type Limit,
  limitsOf,
} from "../problem/courses.js";
import { adminRooms, forbiddenIn, type Instance, type Room, SLOTS } from "../problem/instance.js";
import { sum } from "../support/arrays.js";
import { quote } from "../support/errors.js";
import { plural } from "../support/wording.js";

type Demand = readonly (Course & { readonly students: number })[];

export function countingCauses(instance: Instance): string[] {
  const sizes = instance.rooms.map(({ max }) => max).sort((a, b) => b - a);
  const demand = coursesOf(instance).map((course) => ({ ...course, students: 0 }));
  const numberOf = courseNumbers(instance);
  for (const student of instance.students)
    for (const course of chosenCourses(instance, student)) demand[numberOf(course)].students++;
  const seats = tooFewSeats(instance, sizes);
  return [
    ...tooFewTeachers(instance, sizes, demand),
    ...idleRooms(instance),
    ...tooFewSpecialRooms(instance, demand),
    ...(seats.length > 0 ? seats : tooFewSections(instance, sizes, demand)),
  ];
}

/** The one way in which admin classes without a policy can be impossible. */
export function classCauses(instance: Instance): string[] {
  const rooms = adminRooms(instance);
  const [least, most] = [sum(rooms.map(({ min }) => min)), sum(rooms.map(({ max }) => max))];
  const students = instance.students.length;
  if (least <= students && students <= most) return [];
  return [
    `The ${plural(rooms.length, "admin class", "admin classes")} must hold ${least}–${most} students in all, but there are ${students}.`,
  ];
}

export function jointCauses(instance: Instance): string[] {
  return [...classCauses(instance), ...countingCauses(instance)];
}

function tooFewTeachers(instance: Instance, sizes: readonly number[], demand: Demand): string[] {
  return limitsOf(instance).flatMap((limit) => {
    const { subject, tier, teachers, sections } = limit;
    const [name, own] = [courseName(limit), demand.filter((course) => covers(limit, course))];
    const students = sum(own.map((course) => course.students));
    const staff = `its ${plural(teachers, "teacher")}`;
    const reach = SLOTS * sum(sizes.slice(0, teachers));
    const requiring = instance.rooms.filter(({ required }) => tier === null && required?.includes(subject)).length;
    const chose = `${plural(students, "student")} chose ${name}`;
    if (teachers === 0 && students > 0) return `${chose}, but it has no teacher.`;
    if (students > reach && teachers < sizes.length)
      return `${chose}, but in three slots ${staff} can teach at most ${reach}.`;
    if (requiring > SLOTS * teachers)
      return `${plural(requiring, "room")} must teach ${name}, but in three slots ${staff} can take only ${SLOTS * teachers} sections.`;

    const filled = sum(own.map((course) => Math.ceil(course.students / Math.max(1, sizes[0]))));
    const lacking = Math.max(filled, requiring) - Math.min(sections, own.length > 1 ? SLOTS * teachers : Infinity);
    if (lacking <= 0) return [];
    const need =
      requiring > filled
        ? `${plural(requiring, "room")} must teach it`
        : `its ${plural(students, "student")}${own.length > 1 ? ", tier by tier," : ""} fill at least ${filled}`;
    const cap =
      sections <= SLOTS * teachers
        ? `it may have only ${sections}`
        : `in three slots ${staff} can take only ${SLOTS * teachers}`;
    return `${name} needs ${lacking === 1 ? "one more section" : `${lacking} more sections`}: ${need}, but ${cap}.`;
  });
}

/** A course fills at most one slot of each admin room, and a subject at most three slots for each of its teachers. */
function idleRooms(instance: Instance): string[] {
  const classes = adminRooms(instance).length;
  const limits = limitsOf(instance);
  const most = ({ teachers, sections }: Limit): number => Math.min(SLOTS * teachers, sections);
  const staffed = sum(
    limits
      .filter(({ tier }) => tier === null)
      .map((limit) => {
        const tiers = limits.filter((other) => other !== limit && covers(limit, other));
        return Math.min(
          most(limit),
          tiers.length > 0 ? sum(tiers.map((tier) => Math.min(classes, most(tier)))) : classes,
        );
      }),
  );
  if (staffed >= SLOTS * classes) return [];
  return [
    `${plural(classes, "class", "classes")} must each be taught three different ${limits.length > instance.subjects.length ? "courses" : "subjects"}, which makes ` +
      `${SLOTS * classes} sections, but the teachers can take only ${staffed} of them.`,
  ];
}

function tooFewSpecialRooms(instance: Instance, demand: Demand): string[] {
  const mayTeach = (room: Room, subject: string): boolean => !forbiddenIn(instance, room).includes(subject);
  const bare = adminRooms(instance).flatMap((room) => {
    const { length } = demand.filter(({ subject }) => mayTeach(room, subject));
    return length < SLOTS
      ? `The admin room ${quote(room.id)} must teach three different courses, but may teach only ${length}.`
      : [];
  });
  const cramped = instance.subjects.flatMap(({ id }) => {
    const rooms = instance.rooms.filter((room) => mayTeach(room, id));
    const own = demand.filter(({ subject }) => subject === id);
    const students = sum(own.map((course) => course.students));
    const seats = sum(rooms.map(({ kind, max }) => max * Math.min(SLOTS, kind === "admin" ? own.length : SLOTS)));
    if (rooms.length === instance.rooms.length || students <= seats) return [];
    const reach = `the ${plural(rooms.length, "room")} that may teach it can seat at most ${seats} in three slots`;
    return `${plural(students, "student")} chose ${id}, but ${rooms.length > 0 ? reach : "no room may teach it"}.`;
  });
  return [...bare, ...cramped];
}

function tooFewSeats(instance: Instance, sizes: readonly number[]): string[] {
  const students = instance.students.length;
  return sum(sizes) >= students
    ? []
    : [`All ${students} students need a seat in every slot, but the rooms have only ${sum(sizes)}.`];
}

function tooFewSections(instance: Instance, sizes: readonly number[], demand: Demand): string[] {
  const needs = demand
    .filter(({ students }) => students > 0)
    .map((course) => [courseName(course), Math.ceil(course.students / sizes[0])] as const);
  const needed = sum(needs.map(([, sections]) => sections));
  if (needed <= SLOTS * sizes.length) return [];
  return [
    `With at most ${sizes[0]} students in a section, the choices need ${needed} sections ` +
      `(${needs.map(([id, sections]) => `${id} ${sections}`).join(", ")}), ` +
      `but ${plural(instance.rooms.length, "room")} in three slots can hold only ${SLOTS * sizes.length}.`,
  ];
}
