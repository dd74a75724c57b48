// The section variables and rows that the per-student and the grouped teaching models have in common.
import { withSlotsFrom } from "../../core/from-plan.js";
import type { IndexedInstance, IndexedLimit } from "../../core/indexed-instance.js";
import type { IndexedRoom } from "../../core/rooms.js";
import { ALL_SLOTS, type Instance, type Plan } from "../../instances/problem/instance.js";
import { fromPlan, SHUT } from "../../instances/problem/numbering.js";
import { lineUpOf } from "../../instances/problem/strides.js";
import { range } from "../../support/arrays.js";
import { type Fixing, type LinearModel, type Term, times } from "../linear/linear-model.js";

/** `x[room][slot][course]` is 1 when that section is open. */
export type SectionVariables = readonly (readonly (readonly number[])[])[];

export interface ModelOptions {
  /** Adds rows that leave one of each set of like solutions. By default only `groupedModel` does. */
  readonly breakSymmetry?: boolean;
}

export const SECTION_LEGEND = { x: ["1 if the section is open", "room", "slot", "course"] } as const;

export function addSections(model: LinearModel, indexed: IndexedInstance): SectionVariables {
  const x = indexed.rooms.map((_, r) =>
    ALL_SLOTS.map((t) => range(indexed.courseCount).map((k) => model.addVariable(`x_${r}_${t}_${k}`, { upper: 1 }))),
  );
  oneCoursePerSlot(model, indexed, x);
  differentCourses(model, indexed, x);
  keepLimits(model, indexed.limits, (t, k) => overRooms(x, t, k));
  indexed.rooms.forEach((room, r) => keepRoomRules(model, room, x[r]));
  return x;
}

/** Σ_k x[r,t,k] = 1 in an admin room, ≤ 1 in an extra room. */
function oneCoursePerSlot(model: LinearModel, indexed: IndexedInstance, x: SectionVariables): void {
  indexed.rooms.forEach((room, r) => {
    for (const t of ALL_SLOTS) model.addRow("slot", times(1, x[r][t]), room.admin ? "=" : "<=", 1);
  });
}

/** Σ_t x[r,t,k] ≤ 1 in an admin room. */
function differentCourses(model: LinearModel, indexed: IndexedInstance, x: SectionVariables): void {
  indexed.rooms.forEach((room, r) => {
    if (room.admin)
      for (const k of range(indexed.courseCount)) model.addRow("different", times(1, overSlots(x[r], k)), "<=", 1);
  });
}

/** H3: in each slot a subject or a tier has at most its teachers' sections, and in all three at most its cap. */
export function keepLimits(
  model: LinearModel,
  limits: readonly IndexedLimit[],
  sectionsOf: (slot: number, course: number) => readonly number[],
): void {
  const terms = ({ courses }: IndexedLimit, t: number): Term[] => courses.flatMap((k) => times(1, sectionsOf(t, k)));
  for (const t of ALL_SLOTS)
    for (const limit of limits)
      if (limit.teachers < Infinity) model.addRow("teachers", terms(limit, t), "<=", limit.teachers);
  for (const limit of limits) {
    const inAllSlots = ALL_SLOTS.flatMap((t) => terms(limit, t));
    if (limit.sections < Infinity) model.addRow("sections", inAllSlots, "<=", limit.sections);
  }
}

/** H4: Σ_t x[t,k] ≥ `rooms` over the courses of each required subject; and x[t,k] = 0 for what these like rooms may not teach. */
export function keepRoomRules(
  model: LinearModel,
  { required, teachable }: IndexedRoom,
  x: readonly (readonly number[])[],
  rooms = 1,
): void {
  const sectionsOf = (k: number): number[] => overSlots(x, k);
  for (const courses of required) model.addRow("required", times(1, courses.flatMap(sectionsOf)), ">=", rooms);
  for (const k of x[0].keys())
    if (!teachable.includes(k)) for (const variable of sectionsOf(k)) model.upper[variable] = 0;
}

export function overSlots(bySlot: readonly (readonly number[])[], index: number): number[] {
  return bySlot.map((variables) => variables[index]);
}

export function overRooms(x: SectionVariables, slot: number, course: number): number[] {
  return x.map((room) => room[slot][course]);
}

export function encodeOfferings(x: SectionVariables, offerings: Int8Array): Fixing[] {
  return x
    .flat()
    .flatMap((courses, at) => courses.map((variable, k): Fixing => [variable, Number(offerings[at] === k)]));
}

export function decodeOfferings(x: SectionVariables, values: ArrayLike<number>): Int8Array {
  return Int8Array.from(x.flat(), (courses) => {
    const course = courses.findIndex((variable) => values[variable] > 0.5);
    return course < 0 ? SHUT : course;
  });
}

/**
 * Slots are interchangeable, so the first admin room may teach its courses in ascending order: if slot t + 1 teaches
 * one of the first k + 1 courses, slot t teaches one of the first k. Returns a way to put any plan's slots in that order.
 */
export function pinOneRoom(model: LinearModel, instance: Instance, x: SectionVariables): (plan: Plan) => Plan {
  const pinned = instance.rooms.findIndex(({ kind }) => kind === "admin");
  const room = x[pinned];
  for (const t of [0, 1])
    for (const k of room[t].keys())
      model.addRow("pin", [...times(1, room[t + 1].slice(0, k + 1)), ...times(-1, room[t].slice(0, k))], "<=", 0);
  return (plan) => {
    const taught = lineUpOf(fromPlan(instance, plan).offerings, pinned);
    return withSlotsFrom(
      plan,
      ALL_SLOTS.toSorted((a, b) => taught[a] - taught[b]),
    );
  };
}
