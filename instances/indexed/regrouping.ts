// Plans that bring their own admin classes, as solvers hold them.
import type { Instance, JointPlan } from "../problem/instance.js";
import { type FixingTarget, missOf } from "../problem/policies.js";
import { groupBy, sum } from "../support/arrays.js";
import { combinationsOf, fixedIn, type Group, type IndexedInstance, withGroups } from "./indexed-instance.js";
import { Ledger } from "./ledger.js";
import { seatStudents } from "./seating.js";
import { ORDER_COUNT, type Slotting, withHomes } from "./slotting.js";

/** Students of one combination, by its place in `combinationsOf`, who join one class and follow one order. */
export interface Placement {
  readonly combination: number;
  readonly room: number;
  readonly order: number;
  readonly students: number;
}

/** New classes, and a valid slotting for them. */
export interface Regrouping extends Slotting {
  readonly indexed: IndexedInstance;
  readonly cost: number;
}

/** The classes that the placements form, and their groups' orders. Every student must be placed. */
export function formClasses(
  indexed: IndexedInstance,
  placements: readonly Placement[],
): Pick<Regrouping, "indexed" | "orders"> {
  const combinations = combinationsOf(indexed);
  const waiting = combinations.map(({ students }) => [...students]);
  const byGroup = groupBy(
    placements.filter(({ students }) => students > 0),
    ({ room, combination }) => room * combinations.length + combination,
  );
  const orders = new Int32Array(byGroup.size * ORDER_COUNT);
  const groups = [...byGroup]
    .sort(([a], [b]) => a - b)
    .map(([, own], g): Group => {
      for (const { order, students } of own) orders[g * ORDER_COUNT + order] += students;
      const [{ room, combination }] = own;
      const size = sum(own.map(({ students }) => students));
      return {
        room,
        courses: combinations[combination].courses,
        students: waiting[combination].splice(0, size),
        size,
      };
    });
  if (groups.some(({ students, size }) => students.length !== size) || waiting.some(({ length }) => length > 0))
    throw new Error("the placements do not add up to the students");
  return { indexed: withGroups(indexed, groups), orders };
}

/** Null if a class is outside its size range, or a student or a section is left without a seat or a teacher. */
export function regroupingOf(
  indexed: IndexedInstance,
  offerings: Int8Array,
  placements: readonly Placement[],
): Regrouping | null {
  const formed = { ...formClasses(indexed, placements), offerings: offerings.slice() };
  const ledger = new Ledger(formed.indexed, 0, 0);
  ledger.load(formed);
  return ledger.fits && hasValidClasses(formed.indexed) ? { ...formed, cost: ledger.cost } : null;
}

export function hasValidClasses({ rooms, studentCount }: IndexedInstance): boolean {
  return (
    sum(rooms.map(({ size }) => size)) === studentCount &&
    rooms.every(({ admin, size, min, max }) => !admin || (size >= min && size <= max))
  );
}

/** By class, the number of courses that it fixes. */
export function fixedCounts({ rooms }: IndexedInstance): number[] {
  return rooms.filter(({ admin }) => admin).map((room) => fixedIn(room).length);
}

export function meetsTarget(indexed: IndexedInstance, target: FixingTarget): boolean {
  return hasValidClasses(indexed) && missOf(target, fixedCounts(indexed)) === 0;
}

/** Each student's room id, in the students' order. */
export function classIdsOf(instance: Instance, { groups }: IndexedInstance): string[] {
  const ids: string[] = new Array(instance.students.length);
  for (const { room, students } of groups) for (const i of students) ids[i] = instance.rooms[room].id;
  return ids;
}

export function toJointPlan(instance: Instance, found: Regrouping): JointPlan {
  return withHomes(instance, seatStudents(instance, found.indexed, found), classIdsOf(instance, found.indexed));
}
