// The section columns and rows that the per-student and the grouped teaching models have in common.
import { range } from "../instances/arrays.js";
import { SLOTS } from "../instances/instance.js";
import type { School } from "../instances/school.js";
import { SHUT } from "../instances/timetable.js";
import { type LinearModel, times } from "./linear-model.js";

export const ALL_SLOTS: readonly number[] = range(SLOTS);

/** `x[room][slot][subject]` is 1 when that section is open. */
export type SectionColumns = readonly (readonly (readonly number[])[])[];

export function addSections(model: LinearModel, school: School): SectionColumns {
  const x = school.rooms.map((_, r) =>
    ALL_SLOTS.map((t) => range(school.subjectCount).map((k) => model.addColumn(`x_${r}_${t}_${k}`, { upper: 1 }))),
  );
  oneSubjectPerSlot(model, school, x);
  differentSubjects(model, school, x);
  enoughTeachers(model, school, x);
  requiredSubjects(model, school, x);
  return x;
}

/** Σ_k x[r,t,k] = 1 in an admin room, ≤ 1 in an extra room. */
function oneSubjectPerSlot(model: LinearModel, school: School, x: SectionColumns): void {
  school.rooms.forEach((room, r) => {
    for (const t of ALL_SLOTS) model.addRow("slot", times(1, x[r][t]), room.admin ? "=" : "<=", 1);
  });
}

/** Σ_t x[r,t,k] ≤ 1 in an admin room. */
function differentSubjects(model: LinearModel, school: School, x: SectionColumns): void {
  school.rooms.forEach((room, r) => {
    if (room.admin)
      for (const k of range(school.subjectCount)) model.addRow("different", times(1, overSlots(x[r], k)), "<=", 1);
  });
}

/** H3: Σ_r x[r,t,k] ≤ teachers[k]. */
function enoughTeachers(model: LinearModel, school: School, x: SectionColumns): void {
  for (const t of ALL_SLOTS)
    school.teachers.forEach((teachers, k) => model.addRow("teachers", times(1, overRooms(x, t, k)), "<=", teachers));
}

/** H4: Σ_t x[r,t,k] ≥ 1 for a required subject. */
function requiredSubjects(model: LinearModel, school: School, x: SectionColumns): void {
  school.rooms.forEach((room, r) => {
    for (const k of room.required) model.addRow("required", times(1, overSlots(x[r], k)), ">=", 1);
  });
}

export function overSlots(bySlot: readonly (readonly number[])[], index: number): number[] {
  return bySlot.map((columns) => columns[index]);
}

export function overRooms(x: SectionColumns, slot: number, subject: number): number[] {
  return x.map((room) => room[slot][subject]);
}

export function decodeOfferings(x: SectionColumns, values: ArrayLike<number>): Int8Array {
  return Int8Array.from(x.flat(), (subjects) => {
    const subject = subjects.findIndex((column) => values[column] > 0.5);
    return subject < 0 ? SHUT : subject;
  });
}
