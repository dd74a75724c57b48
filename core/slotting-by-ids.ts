// A slotting as users hand it in, in place of a plan. docs/formats.md has the format.
import { z } from "zod";
import { courseIn, courseName, courseNumbers, coursesOf, isSameCourse } from "../instances/problem/courses.js";
import {
  ALL_SLOTS,
  type Instance,
  type Plan,
  SLOT_COUNT,
  type SlottingByIds,
  withClasses,
} from "../instances/problem/instance.js";
import { groupsOf, maskOf, SHUT, withHomes } from "../instances/problem/numbering.js";
import { atOrder } from "../instances/problem/strides.js";
import { entryOf } from "../support/arrays.js";
import { InputError, quote } from "../support/errors.js";
import { isRecord, validate } from "../support/validation.js";
import { seatFreely } from "./free-seating.js";
import { ORDER_COUNT, orderOf } from "./slotting.js";

const bySlot = z.array(z.string().nullable()).length(SLOT_COUNT);
const byRoom = z.record(z.string(), bySlot);
const slottingSchema = z.object({
  offerings: byRoom,
  tiers: byRoom.optional(),
  orders: z.array(
    z.object({
      class: z.string(),
      order: z.array(z.string()).length(SLOT_COUNT),
      tiers: bySlot.optional(),
      students: z.int().min(0),
    }),
  ),
  free: z.record(z.string(), z.array(z.string())).optional(),
});

/** A solver's solution as a plan, if it is a slotting, bare or under `slotting`. Anything else stays as it is. */
export function seatedIfSlotting(instance: Instance, solution: unknown): unknown {
  if (!isRecord(solution) || "assignments" in solution) return solution;
  const slotting = solution.slotting ?? ("orders" in solution ? solution : null);
  return slotting ? seat(instance, slotting as SlottingByIds) : solution;
}

/** The plan with the cheapest seats for a slotting. If the students have no classes yet, the orders form them. */
export function seat(instance: Instance, slotting: SlottingByIds): Plan {
  validate(slottingSchema, slotting, "the slotting");
  const [known, numberOf] = [coursesOf(instance), courseNumbers(instance)];
  const courseAt = (place: string, subject: string, tier: string | null = null): number => {
    if (known.some((course) => isSameCourse(course, { subject, tier }))) return numberOf({ subject, tier });
    throw fault(place, `the instance has no course ${quote(courseName({ subject, tier }))}`);
  };
  const rooms = new Map(instance.rooms.map(({ id }, r) => [id, r]));
  const stranger = Object.keys(slotting.offerings).find((id) => !rooms.has(id));
  if (stranger !== undefined) throw fault("offerings", `the instance has no room ${quote(stranger)}`);
  const offerings = instance.rooms.flatMap(({ id }) =>
    ALL_SLOTS.map((slot) => courseIn({ ...slotting, version: 2, assignments: {} }, id, slot)).map((course) =>
      course ? courseAt(`the offerings of ${quote(id)}`, course.subject, course.tier) : SHUT,
    ),
  );

  // Each entry takes its students from those of its combination who are still waiting: in its class, or in none yet.
  const isJoint = instance.students.every((student) => student.class === undefined);
  const keyOf = (room: number, courses: readonly number[]): string => `${isJoint || room} ${maskOf(courses)}`;
  const waiting = new Map(
    groupsOf(instance).map(({ room, courses, students }) => [keyOf(room, courses), [...students]]),
  );
  const [homes, taken]: [string[], number[][]] = [[], []];
  slotting.orders.forEach(({ class: home, order, tiers, students }, i) => {
    const courses = order.map((subject, slot) => courseAt(`orders[${i}]`, subject, tiers?.[slot]));
    if (instance.rooms[rooms.get(home)!]?.kind !== "admin") throw fault(`orders[${i}]`, `${quote(home)} is no class`);
    const members = waiting.get(keyOf(rooms.get(home)!, courses))?.splice(0, students) ?? [];
    if (members.length < students)
      throw fault(
        `orders[${i}]`,
        `it counts ${students} students of ${quote(home)} who chose ${order.join(", ")}, but only ${members.length} are left`,
      );
    for (const student of members) [homes[student], taken[student]] = [home, courses];
  });
  const left = [...waiting.values()].find(({ length }) => length > 0);
  if (left) {
    const { id, subjects } = instance.students[left[0]];
    throw fault("orders", `they leave out ${left.length} who chose ${subjects.join(", ")}, such as ${quote(id)}`);
  }

  const formed = withClasses(instance, homes);
  const groups = groupsOf(formed);
  const orders = new Int32Array(groups.length * ORDER_COUNT);
  groups.forEach(({ courses, students }, g) => {
    for (const student of students) orders[atOrder(g, orderOf(courses, taken[student]))]++;
  });
  const plan = seatFreely(
    formed,
    { offerings: Int8Array.from(offerings), orders },
    ({ room, subject }) => !!entryOf(slotting.free ?? {}, room.id)?.includes(subject),
  );
  return isJoint ? withHomes(instance, plan, homes) : plan;
}

/** A valid plan without its seats. */
export function slottingIn({ students }: Instance, plan: Plan): SlottingByIds {
  const orders = students.map(({ id, class: home }) => {
    const courses = entryOf(plan.assignments, id)!.map((room, slot) => courseIn(plan, room, slot)!);
    return {
      class: home!,
      order: courses.map(({ subject }) => subject),
      tiers: courses.map(({ tier }) => tier),
      students: 1,
    };
  });
  return { offerings: plan.offerings, tiers: plan.tiers, orders };
}

const fault = (place: string, cause: string): InputError => new InputError(`the slotting: ${place}: ${cause}`);
