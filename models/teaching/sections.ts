// The section columns and rows that the per-student and the grouped teaching models have in common.
import type { IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { SHUT } from "../../instances/indexed/slotting.js";
import { ALL_SLOTS } from "../../instances/problem/instance.js";
import { range } from "../../instances/support/arrays.js";
import { type LinearModel, times } from "../linear/linear-model.js";

/** `x[room][slot][course]` is 1 when that section is open. */
export type SectionColumns = readonly (readonly (readonly number[])[])[];

export function addSections(model: LinearModel, indexed: IndexedInstance): SectionColumns {
  const x = indexed.rooms.map((_, r) =>
    ALL_SLOTS.map((t) => range(indexed.courseCount).map((k) => model.addColumn(`x_${r}_${t}_${k}`, { upper: 1 }))),
  );
  oneCoursePerSlot(model, indexed, x);
  differentCourses(model, indexed, x);
  enoughTeachers(model, indexed, x);
  requiredSubjects(model, indexed, x);
  return x;
}

/** Σ_k x[r,t,k] = 1 in an admin room, ≤ 1 in an extra room. */
function oneCoursePerSlot(model: LinearModel, indexed: IndexedInstance, x: SectionColumns): void {
  indexed.rooms.forEach((room, r) => {
    for (const t of ALL_SLOTS) model.addRow("slot", times(1, x[r][t]), room.admin ? "=" : "<=", 1);
  });
}

/** Σ_t x[r,t,k] ≤ 1 in an admin room. */
function differentCourses(model: LinearModel, indexed: IndexedInstance, x: SectionColumns): void {
  indexed.rooms.forEach((room, r) => {
    if (room.admin)
      for (const k of range(indexed.courseCount)) model.addRow("different", times(1, overSlots(x[r], k)), "<=", 1);
  });
}

/** H3: Σ_r x[r,t,k] ≤ teachers[k]. */
function enoughTeachers(model: LinearModel, indexed: IndexedInstance, x: SectionColumns): void {
  for (const t of ALL_SLOTS)
    indexed.teachers.forEach((teachers, k) => model.addRow("teachers", times(1, overRooms(x, t, k)), "<=", teachers));
}

/** H4: Σ_t x[r,t,k] ≥ 1 for a required subject. */
function requiredSubjects(model: LinearModel, indexed: IndexedInstance, x: SectionColumns): void {
  indexed.rooms.forEach((room, r) => {
    for (const k of room.required) model.addRow("required", times(1, overSlots(x[r], k)), ">=", 1);
  });
}

export function overSlots(bySlot: readonly (readonly number[])[], index: number): number[] {
  return bySlot.map((columns) => columns[index]);
}

export function overRooms(x: SectionColumns, slot: number, course: number): number[] {
  return x.map((room) => room[slot][course]);
}

export function decodeOfferings(x: SectionColumns, values: ArrayLike<number>): Int8Array {
  return Int8Array.from(x.flat(), (courses) => {
    const course = courses.findIndex((column) => values[column] > 0.5);
    return course < 0 ? SHUT : course;
  });
}
