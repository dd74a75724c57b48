// The independent judge. It counts student by student from the stored formats and shares no code with any solver.
import { entryOf } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import {
  choicesOf,
  chosenCourses,
  type Course,
  courseIn,
  courseName,
  coursesOf,
  covers,
  isSameCourse,
  limitsOf,
} from "../problem/courses.js";
import {
  adminRooms,
  ALL_SLOTS,
  DEFAULT_SHORTFALL_WEIGHT,
  forbiddenIn,
  hasFreeSections,
  type Instance,
  type Plan,
  SLOT_COUNT,
  wholeIn,
} from "../problem/instance.js";

export interface ClassesCheck {
  readonly valid: boolean;
  readonly fixedSubjects: number;
  /** By admin room, in order, the subjects that all its students chose, in one tier where they have tiers. */
  readonly classes: readonly {
    readonly id: string;
    readonly size: number;
    readonly fixed: readonly string[];
    readonly tiers?: Readonly<Record<string, string>>;
  }[];
  readonly errors: readonly string[];
}

export interface PlanCheck {
  /** Whether the plan keeps every rule. */
  readonly valid: boolean;
  /** Null, like `moves` and `shortfall`, when the plan breaks a rule. */
  readonly objective: number | null;
  /** The lessons that students take outside their home rooms. */
  readonly moves: number | null;
  /** The seats by which sections fall below their rooms' `min`, in all. */
  readonly shortfall: number | null;
  /** Each broken rule, as a sentence. */
  readonly errors: readonly string[];
}

/** Stage 1: everybody has an admin class, and every class is within its size range. */
export function checkClasses(instance: Instance): ClassesCheck {
  const errors: string[] = [];
  const members = new Map(adminRooms(instance).map((room) => [room.id, [] as Course[][]]));
  for (const student of instance.students) {
    const classmates = student.class === undefined ? undefined : members.get(student.class);
    if (classmates) classmates.push(chosenCourses(instance, student));
    else errors.push(`student ${quote(student.id)} has no admin class`);
  }
  const classes = adminRooms(instance).map(({ id, min, max }) => {
    const choices = members.get(id)!;
    if (choices.length < min || choices.length > max)
      errors.push(`class ${quote(id)} has ${choices.length} students, outside ${min}–${max}`);
    const shared = (choices[0] ?? []).filter((course) => choices.every((chosen) => includes(chosen, course)));
    const { subjects: fixed, ...tiers } = choicesOf(shared);
    return { id, size: choices.length, fixed, ...tiers };
  });
  const fixedSubjects = classes.reduce((sum, { fixed }) => sum + fixed.length, 0);
  return { valid: errors.length === 0, fixedSubjects, classes, errors };
}

/** Stage 2: every hard rule, then the objective. */
export function checkPlan(instance: Instance, plan: Plan): PlanCheck {
  const errors = [...strangerErrors(instance, plan), ...offeringErrors(instance, plan)];
  const sizes = new Map(instance.rooms.map((room) => [room.id, [0, 0, 0]]));
  let moves = 0;
  for (const student of instance.students) {
    const rooms = entryOf(plan.assignments, student.id);
    const who = (): string => `student ${quote(student.id)}`;
    if (student.class === undefined) errors.push(`${who()} has no admin class`);
    if (rooms?.length !== SLOT_COUNT) {
      errors.push(`${who()} needs a room in each of three slots`);
      continue;
    }
    const taken = rooms.map((room, slot) => {
      const size = sizes.get(room);
      if (size) size[slot]++;
      else errors.push(`${who()} is sent to the unknown room ${quote(room)}`);
      if (room !== student.class) moves++;
      return courseIn(plan, room, slot);
    });
    const missed = chosenCourses(instance, student).filter((course) => !includes(taken, course));
    if (missed.length > 0) errors.push(`${who()} does not take ${missed.map(quoted).join(" or ")}`);
  }

  let shortfall = 0;
  for (const room of instance.rooms)
    sizes.get(room.id)!.forEach((size, slot) => {
      if (courseIn(plan, room.id, slot) === null) return;
      if (size > room.max)
        errors.push(`room ${quote(room.id)} holds ${size} students in slot ${slot + 1}, above its max of ${room.max}`);
      shortfall += Math.max(0, room.min - size);
    });

  if (errors.length > 0) return { valid: false, objective: null, moves: null, shortfall: null, errors };
  const objective = (instance.shortfallWeight ?? DEFAULT_SHORTFALL_WEIGHT) * shortfall + moves;
  return { valid: true, objective, moves, shortfall, errors };
}

function includes(courses: readonly (Course | null)[], course: Course): boolean {
  return courses.some((other) => isSameCourse(course, other));
}

function quoted(course: Course): string {
  return quote(courseName(course));
}

function strangerErrors(instance: Instance, plan: Plan): string[] {
  const strangers = (kind: string, named: object, known: readonly { id: string }[]): string[] => {
    const ids = new Set(known.map((entry) => entry.id));
    return Object.keys(named)
      .filter((id) => !ids.has(id))
      .map((id) => `the plan names the unknown ${kind} ${quote(id)}`);
  };
  return [
    ...strangers("room", plan.offerings, instance.rooms),
    ...strangers("room", (plan.version > 1 && plan.tiers) || {}, instance.rooms),
    ...strangers("student", plan.assignments, instance.students),
  ];
}

/** Tells whether a room's section in a slot is free: its students are the room's own class, all of it and nobody else. */
export function freeTest({ students }: Instance, plan: Plan): (room: string, slot: number) => boolean {
  const free = ALL_SLOTS.map((slot) => {
    const rooms = new Set(students.map((student) => student.class));
    for (const { id, class: home } of students) {
      const room = entryOf(plan.assignments, id)?.[slot];
      if (room !== home) for (const mixed of [room, home]) rooms.delete(mixed);
    }
    return rooms;
  });
  return (room, slot) => free[slot].has(room);
}

function offeringErrors(instance: Instance, plan: Plan): string[] {
  const errors: string[] = [];
  const isFree = instance.version > 3 ? freeTest(instance, plan) : () => false;
  const courses = coursesOf(instance);
  for (const room of instance.rooms) {
    const where = `room ${quote(room.id)}`;
    const lengths = [plan.offerings, (plan.version > 1 && plan.tiers) || {}].map(
      (map) => entryOf(map, room.id)?.length ?? SLOT_COUNT,
    );
    const taught = ALL_SLOTS.flatMap((slot) => courseIn(plan, room.id, slot) ?? []);
    if (lengths.some((length) => length !== SLOT_COUNT))
      errors.push(`${where} lists ${lengths.find((length) => length !== SLOT_COUNT)} slots, not three`);
    else if (
      room.kind === "admin" &&
      taught.filter((course, i) => !includes(taught.slice(0, i), course)).length < SLOT_COUNT
    )
      errors.push(
        `${where} must teach three different ${courses.length > instance.subjects.length ? "courses" : "subjects"}`,
      );
    for (const { subject, tier } of taught.filter((course) => !includes(courses, course)))
      if (!instance.subjects.some(({ id }) => id === subject))
        errors.push(`${where} teaches the unknown subject ${quote(subject)}`);
      else
        errors.push(
          `${where} teaches ${quote(subject)} ${tier === null ? "without a tier" : `in the unknown tier ${quote(tier)}`}`,
        );
    for (const required of room.required ?? [])
      if (!taught.some(({ subject }) => subject === required)) errors.push(`${where} must teach ${quote(required)}`);
    for (const forbidden of forbiddenIn(instance, room))
      if (taught.some(({ subject }) => subject === forbidden))
        errors.push(`${where} may not teach ${quote(forbidden)}`);
    for (const whole of wholeIn(instance, room))
      if (!ALL_SLOTS.some((slot) => courseIn(plan, room.id, slot)?.subject === whole && isFree(room.id, slot)))
        errors.push(`class ${quote(room.id)} must take ${quote(whole)} whole, in its own room and with nobody else`);
  }
  const bySlot = ALL_SLOTS.map((slot) => instance.rooms.map(({ id }) => ({ id, course: courseIn(plan, id, slot) })));
  for (const limit of limitsOf(instance)) {
    const mayLeave = hasFreeSections(instance) && limit.teachers > 0;
    let total = 0;
    for (const slot of ALL_SLOTS) {
      const rooms = bySlot[slot].filter(({ course }) => course !== null && covers(limit, course));
      const { length } = rooms.filter(({ id }) => !(mayLeave && isFree(id, slot)));
      if (length > limit.teachers)
        errors.push(
          `${quoted(limit)} has ${length} sections in slot ${slot + 1}${mayLeave ? " that are not free" : ""}, but only ${limit.teachers} teachers`,
        );
      total += rooms.length;
    }
    if (total > limit.sections)
      errors.push(`${quoted(limit)} has ${total} sections, but may have only ${limit.sections}`);
  }
  return errors;
}
