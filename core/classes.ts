// Solvers choose admin classes by head-counts. This alone says which students those are, and what their classes fix.
import type { Instance } from "../instances/problem/instance.js";
import { type FixingTarget, missOf } from "../instances/problem/policies.js";
import { atOrder } from "../instances/problem/strides.js";
import { groupBy, range, sum } from "../support/arrays.js";
import { combinationsOf, type IndexedInstance, withGroups } from "./indexed-instance.js";
import type { IndexedRoom } from "./rooms.js";
import { ORDER_COUNT } from "./slotting.js";

/** Students of one combination, by its place in `combinationsOf`, who join one class and, where sections are planned too, follow one order. */
export interface Placement {
  readonly combination: number;
  readonly room: number;
  readonly order?: number;
  readonly students: number;
}

/**
 * The classes that the placements form, and their groups' orders. Every student must be placed.
 * @param turns the order in which the rooms take each combination's students.
 */
export function formClasses(
  indexed: IndexedInstance,
  placements: readonly Placement[],
  turns: readonly number[] = range(indexed.rooms.length),
): { indexed: IndexedInstance; orders: Int32Array } {
  const combinations = combinationsOf(indexed);
  const waiting = combinations.map(({ students }) => [...students]);
  const byGroup = groupBy(
    placements.filter(({ students }) => students > 0),
    ({ room, combination }) => room * combinations.length + combination,
  );
  const turnOf = new Map(turns.map((room, turn) => [room, turn]));
  const dealt = [...byGroup]
    .sort(([, [a]], [, [b]]) => turnOf.get(a.room)! - turnOf.get(b.room)!)
    .map(([key, own]) => {
      const [{ room, combination }] = own;
      const size = sum(own.map(({ students }) => students));
      const students = waiting[combination].splice(0, size);
      return { key, own, group: { room, courses: combinations[combination].courses, students, size } };
    })
    .sort((a, b) => a.key - b.key);
  const groups = dealt.map(({ group }) => group);
  const orders = new Int32Array(groups.length * ORDER_COUNT);
  dealt.forEach(({ own }, g) => own.forEach(({ order = 0, students }) => (orders[atOrder(g, order)] += students)));
  if (groups.some(({ students, size }) => students.length !== size) || waiting.some(({ length }) => length > 0))
    throw new Error("the placements do not add up to the students");
  return { indexed: withGroups(indexed, groups), orders };
}

/** The courses that all of a room's students chose. An empty class fixes none. */
export function fixedIn({ demand, size }: IndexedRoom): number[] {
  return [...demand.keys()].filter((k) => size > 0 && demand[k] === size);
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
