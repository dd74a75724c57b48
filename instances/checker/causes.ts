// Reasons for having no plan that a head teacher can verify by counting. Each one is a proof of infeasibility.
import { adminRooms, type Instance, SLOTS } from "../problem/instance.js";
import { sum } from "../support/arrays.js";
import { plural } from "../support/wording.js";

export function countingCauses(instance: Instance): string[] {
  const sizes = instance.rooms.map(({ max }) => max).sort((a, b) => b - a);
  const demand = new Map(instance.subjects.map(({ id }) => [id, 0]));
  for (const { subjects } of instance.students) for (const id of subjects) demand.set(id, demand.get(id)! + 1);
  const seats = tooFewSeats(instance, sizes);
  return [
    ...tooFewTeachers(instance, sizes, demand),
    ...idleRooms(instance),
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

function tooFewTeachers(instance: Instance, sizes: readonly number[], demand: ReadonlyMap<string, number>): string[] {
  return instance.subjects.flatMap(({ id, teachers }) => {
    const staff = `its ${plural(teachers, "teacher")}`;
    const reach = SLOTS * sum(sizes.slice(0, teachers));
    const requiring = instance.rooms.filter(({ required }) => required?.includes(id)).length;
    const chose = `${plural(demand.get(id)!, "student")} chose ${id}`;
    if (teachers === 0 && demand.get(id)! > 0) return `${chose}, but it has no teacher.`;
    if (demand.get(id)! > reach && teachers < sizes.length)
      return `${chose}, but in three slots ${staff} can teach at most ${reach}.`;
    if (requiring > SLOTS * teachers)
      return `${plural(requiring, "room")} must teach ${id}, but in three slots ${staff} can take only ${SLOTS * teachers} sections.`;
    return [];
  });
}

/** A subject fills at most one slot of each admin room, and at most three slots for each of its teachers. */
function idleRooms(instance: Instance): string[] {
  const classes = adminRooms(instance).length;
  const staffed = sum(instance.subjects.map(({ teachers }) => Math.min(classes, SLOTS * teachers)));
  if (staffed >= SLOTS * classes) return [];
  return [
    `${plural(classes, "class", "classes")} must each be taught three different subjects, which makes ` +
      `${SLOTS * classes} sections, but the teachers can take only ${staffed} of them.`,
  ];
}

function tooFewSeats(instance: Instance, sizes: readonly number[]): string[] {
  const students = instance.students.length;
  return sum(sizes) >= students
    ? []
    : [`All ${students} students need a seat in every slot, but the rooms have only ${sum(sizes)}.`];
}

function tooFewSections(instance: Instance, sizes: readonly number[], demand: ReadonlyMap<string, number>): string[] {
  const needs = [...demand]
    .filter(([, students]) => students > 0)
    .map(([id, students]) => [id, Math.ceil(students / sizes[0])] as const);
  const needed = sum(needs.map(([, sections]) => sections));
  if (needed <= SLOTS * sizes.length) return [];
  return [
    `With at most ${sizes[0]} students in a section, the choices need ${needed} sections ` +
      `(${needs.map(([id, sections]) => `${id} ${sections}`).join(", ")}), ` +
      `but ${plural(instance.rooms.length, "room")} in three slots can hold only ${SLOTS * sizes.length}.`,
  ];
}
