// The independent judge. It counts student by student from the stored formats and shares no code with any solver.
import { adminRooms, DEFAULT_SHORTFALL_WEIGHT, entryOf, type Instance, type Plan, SLOTS } from "../problem/instance.js";
import { quote } from "../support/errors.js";

export interface ClassesCheck {
  readonly valid: boolean;
  readonly fixedSubjects: number;
  /** By admin room, in order, the subjects that all its students chose. */
  readonly classes: readonly { readonly id: string; readonly size: number; readonly fixed: readonly string[] }[];
  readonly errors: readonly string[];
}

export interface PlanCheck {
  readonly valid: boolean;
  /** Null, like `moves` and `shortfall`, when the plan breaks a rule. */
  readonly objective: number | null;
  readonly moves: number | null;
  readonly shortfall: number | null;
  readonly errors: readonly string[];
}

/** Stage 1: everybody has an admin class, and every class is within its size range. */
export function checkClasses(instance: Instance): ClassesCheck {
  const errors: string[] = [];
  const members = new Map(adminRooms(instance).map((room) => [room.id, [] as (readonly string[])[]]));
  for (const student of instance.students) {
    const classmates = student.class === undefined ? undefined : members.get(student.class);
    if (classmates) classmates.push(student.subjects);
    else errors.push(`student ${quote(student.id)} has no admin class`);
  }
  const classes = adminRooms(instance).map(({ id, min, max }) => {
    const choices = members.get(id)!;
    if (choices.length < min || choices.length > max)
      errors.push(`class ${quote(id)} has ${choices.length} students, outside ${min}–${max}`);
    const fixed = (choices[0] ?? []).filter((subject) => choices.every((chosen) => chosen.includes(subject)));
    return { id, size: choices.length, fixed };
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
    if (rooms?.length !== SLOTS) {
      errors.push(`${who()} needs a room in each of three slots`);
      continue;
    }
    const taken = rooms.map((room, slot) => {
      const size = sizes.get(room);
      if (size) size[slot]++;
      else errors.push(`${who()} is sent to the unknown room ${quote(room)}`);
      if (room !== student.class) moves++;
      return taughtIn(plan, room, slot);
    });
    const missed = student.subjects.filter((subject) => !taken.includes(subject));
    if (missed.length > 0) errors.push(`${who()} does not take ${missed.map(quote).join(" or ")}`);
  }

  let shortfall = 0;
  for (const room of instance.rooms)
    sizes.get(room.id)!.forEach((size, slot) => {
      if (taughtIn(plan, room.id, slot) === null) return;
      if (size > room.max)
        errors.push(`room ${quote(room.id)} holds ${size} students in slot ${slot + 1}, above its max of ${room.max}`);
      shortfall += Math.max(0, room.min - size);
    });

  if (errors.length > 0) return { valid: false, objective: null, moves: null, shortfall: null, errors };
  const objective = (instance.shortfallWeight ?? DEFAULT_SHORTFALL_WEIGHT) * shortfall + moves;
  return { valid: true, objective, moves, shortfall, errors };
}

function taughtIn(plan: Plan, room: string, slot: number): string | null {
  return entryOf(plan.offerings, room)?.[slot] ?? null;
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
    ...strangers("student", plan.assignments, instance.students),
  ];
}

function offeringErrors(instance: Instance, plan: Plan): string[] {
  const errors: string[] = [];
  for (const room of instance.rooms) {
    const where = `room ${quote(room.id)}`;
    const offered = entryOf(plan.offerings, room.id) ?? [null, null, null];
    const taught = offered.filter((subject) => subject !== null);
    if (offered.length !== SLOTS) errors.push(`${where} lists ${offered.length} slots, not three`);
    else if (room.kind === "admin" && new Set(taught).size < SLOTS)
      errors.push(`${where} must teach three different subjects`);
    for (const subject of taught)
      if (!instance.subjects.some(({ id }) => id === subject))
        errors.push(`${where} teaches the unknown subject ${quote(subject)}`);
    for (const subject of room.required ?? [])
      if (!taught.includes(subject)) errors.push(`${where} must teach ${quote(subject)}`);
  }
  for (const { id, teachers } of instance.subjects)
    for (let slot = 0; slot < SLOTS; slot++) {
      const sections = instance.rooms.filter((room) => taughtIn(plan, room.id, slot) === id).length;
      if (sections > teachers)
        errors.push(`${quote(id)} has ${sections} sections in slot ${slot + 1}, but only ${teachers} teachers`);
    }
  return errors;
}
