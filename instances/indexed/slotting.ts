import { coursesOf } from "../problem/courses.js";
import { type Instance, type JointPlan, type Plan, SLOTS } from "../problem/instance.js";
import { type IndexedInstance, meetsRequired } from "./indexed-instance.js";

/** In place of a course, for an extra room that is closed in a slot. */
export const SHUT = -1;

/** The six orders in which three courses can be taken: `ORDERS[order][slot]` is a position in the combination. */
export const ORDERS: readonly (readonly number[])[] = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];
export const ORDER_COUNT = 6;

/** The three pairs of slots; pair `p` leaves out slot `2 - p`. */
export const SLOT_PAIRS: readonly (readonly [number, number])[] = [
  [0, 1],
  [0, 2],
  [1, 2],
];

/** `SWAPPED_ORDER[pair][order]` is that order with the pair's slots exchanged. */
export const SWAPPED_ORDER: readonly (readonly number[])[] = SLOT_PAIRS.map(([a, b]) =>
  ORDERS.map((order) => ORDERS.findIndex((other) => other[a] === order[b] && other[b] === order[a])),
);

/** What searches and grouped models decide. The best seats follow from it in closed form: see seating.ts. */
export interface Slotting {
  /** At `room * 3 + slot`, the course taught, or SHUT. */
  readonly offerings: Int8Array;
  /** At `group * 6 + order`, how many of the group's students follow that order. */
  readonly orders: Int32Array;
}

/** What is decided of both stages before any student is placed. The best classes and orders follow from it. */
export interface Design {
  readonly offerings: Int8Array;
  /** By room, the courses that its class must fix, as bits. */
  readonly fixed: Int32Array;
}

/** Whether every room teaches its required subjects and, if an admin room, three different ones. */
export function keepsRoomRules({ rooms }: IndexedInstance, offerings: Int8Array): boolean {
  return rooms.every((room, r) => {
    const taught = offerings.subarray(r * SLOTS, (r + 1) * SLOTS);
    return meetsRequired(room, taught) && (!room.admin || (new Set(taught).size === SLOTS && !taught.includes(SHUT)));
  });
}

/** The stored form of offerings and of seats, which hold each student's room at `student * 3 + slot`. */
export function toPlan(instance: Instance, offerings: Int8Array, seats: Int32Array): Plan {
  const courses = coursesOf(instance);
  const roomAt = (at: number): string => instance.rooms[seats[at]].id;
  const bySlot = <T>(i: number, read: (at: number) => T): T[] => [
    read(i * SLOTS),
    read(i * SLOTS + 1),
    read(i * SLOTS + 2),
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
    assignments: Object.fromEntries(instance.students.map(({ id }, i) => [id, bySlot(i, roomAt)])),
  };
}

/** `homes` holds each student's room id, in the students' order. */
export function withHomes({ students }: Instance, plan: Plan, homes: readonly string[]): JointPlan {
  return { ...plan, classes: Object.fromEntries(students.map(({ id }, i) => [id, homes[i]])) };
}
