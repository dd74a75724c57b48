// The paper's teaching-class model (its section 1.4), with one set of variables for each student.
import { type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { requireClasses } from "../../instances/formats/instance-format.js";
import { ALL_SLOTS, type Instance, type Plan, SLOT_COUNT } from "../../instances/problem/instance.js";
import { fromPlan, type Group, groupsByStudent, toPlan } from "../../instances/problem/numbering.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { range } from "../../support/arrays.js";
import { type BySection, Positions } from "../linear/positions.js";
import { type Fixing, type Formulation, LinearModel, type Term, times } from "../linear/linear-model.js";
import { requireFit } from "../linear/model-size.js";
import {
  addSections,
  decodeOfferings,
  encodeOfferings,
  type ModelOptions,
  overSlots,
  pinOneRoom,
  SECTION_LEGEND,
  type SectionVariables,
} from "./sections.js";

interface StudentVariables {
  readonly group: Group;
  /** `y[slot][room]`: the student sits there. */
  readonly y: readonly (readonly number[])[];
  /** `z[slot][course]`: the student takes it then. */
  readonly z: readonly (readonly number[])[];
  /** `p[slot]`: the student is away from home. */
  readonly p: readonly number[];
}

/** Each function gives a variable. Slots count from 0, and a tiered subject needs its tier. */
export interface PaperModel extends Formulation<Plan> {
  /** The paper's x: 1 if the room teaches the subject in the slot. */
  readonly section: BySection;
  /** Its y: 1 if the student sits in the room in the slot. */
  sits(student: string, slot: number, room: string): number;
  /** Its z: 1 if the student takes the subject in the slot. */
  takes(student: string, slot: number, subject: string, tier?: string | null): number;
  /** Its p: 1 if the student is away from home in the slot. */
  moves(student: string, slot: number): number;
  /** Its d: the seats by which the room falls below its `min` in the slot. */
  shortfall(room: string, slot: number): number;
}

const LEGEND = {
  ...SECTION_LEGEND,
  y: ["1 if the student sits in the room", "student", "slot", "room"],
  z: ["1 if the student takes the course", "student", "slot", "course"],
  p: ["1 if the student is away from home", "student", "slot"],
  d: ["shortfall of the room", "room", "slot"],
} as const;

/** Stage 2 with variables for each student. It is what `mip-paper` solves. */
export function paperModel(instance: Instance, { breakSymmetry = false }: ModelOptions = {}): PaperModel {
  requireClasses(instance, "the instance");
  const indexed = indexInstance(instance);
  // Rows (16) and (17) dwarf the rest.
  requireFit("teaching", 2 * 3 * indexed.studentCount * SLOT_COUNT * indexed.rooms.length * indexed.courseCount);

  const model = new LinearModel("min", objectiveStep(indexed));
  const x = addSections(model, indexed);
  const students = addStudents(model, indexed);
  for (const student of students) {
    oneRoomPerSlot(model, student);
    chosenCoursesOnce(model, indexed, student);
    roomTeachesCourse(model, x, student);
    countMoves(model, student);
  }
  const shortfalls = sectionSizes(model, indexed, x, students);
  const inOrder = breakSymmetry ? pinOneRoom(model, instance, x) : (plan: Plan) => plan;

  const decode = (values: ArrayLike<number>): Plan => {
    const seats = students.flatMap(({ y }) => y.map((rooms) => rooms.findIndex((variable) => values[variable] > 0.5)));
    return toPlan(instance, decodeOfferings(x, values), Int32Array.from(seats));
  };
  const encode = (plan: Plan): Fixing[] => {
    const { offerings, seats } = fromPlan(instance, inOrder(plan));
    const seating = students
      .flatMap(({ y }) => y)
      .flatMap((rooms, at) => rooms.map((variable, j): Fixing => [variable, Number(seats[at] === j)]));
    return [...encodeOfferings(x, offerings), ...seating];
  };
  const at = new Positions(instance);
  const own = (student: string): StudentVariables => students[at.student(student)];
  return {
    model: model.explain(LEGEND),
    decode,
    encode,
    section: at.bySection(x),
    sits: (student, slot, room) => own(student).y[at.slot(slot)][at.room(room)],
    takes: (student, slot, subject, tier) => own(student).z[at.slot(slot)][at.course(subject, tier)],
    moves: (student, slot) => own(student).p[at.slot(slot)],
    shortfall: (room, slot) => shortfalls[at.room(room)][at.slot(slot)],
  };
}

function addStudents(model: LinearModel, indexed: IndexedInstance): StudentVariables[] {
  const binaries = (name: string, count: number): number[] =>
    range(count).map((index) => model.addVariable(`${name}_${index}`, { upper: 1 }));
  return groupsByStudent(indexed.groups).map((g, i) => ({
    group: indexed.groups[g],
    y: ALL_SLOTS.map((t) => binaries(`y_${i}_${t}`, indexed.rooms.length)),
    z: ALL_SLOTS.map((t) => binaries(`z_${i}_${t}`, indexed.courseCount)),
    p: ALL_SLOTS.map((t) => model.addVariable(`p_${i}_${t}`, { upper: 1, cost: 1 })),
  }));
}

/** Σ_j y[i,t,j] = 1. */
function oneRoomPerSlot(model: LinearModel, { y }: StudentVariables): void {
  for (const rooms of y) model.addRow("room", times(1, rooms), "=", 1);
}

/** Σ_k z[i,t,k] = 1 and Σ_t z[i,t,k] = S[i,k]. */
function chosenCoursesOnce(model: LinearModel, indexed: IndexedInstance, { group, z }: StudentVariables): void {
  for (const courses of z) model.addRow("lesson", times(1, courses), "=", 1);
  for (const k of range(indexed.courseCount))
    model.addRow("choice", times(1, overSlots(z, k)), "=", group.courses.includes(k) ? 1 : 0);
}

/** (16) x + y − 1 ≤ z and (17) y + z − 1 ≤ x. */
function roomTeachesCourse(model: LinearModel, x: SectionVariables, { y, z }: StudentVariables): void {
  const imply = (family: string, a: number, b: number, consequence: number): void =>
    model.addRow(family, [...times(1, [a, b]), [-1, consequence]], "<=", 1);
  x.forEach((room, j) =>
    room.forEach((courses, t) =>
      courses.forEach((section, k) => {
        imply("link16", section, y[t][j], z[t][k]);
        imply("link17", y[t][j], z[t][k], section);
      }),
    ),
  );
}

/** (18) p[i,t] ≥ y[i,t,j] − B[i,j]. */
function countMoves(model: LinearModel, { group, y, p }: StudentVariables): void {
  for (const t of ALL_SLOTS)
    y[t].forEach((seat, j) =>
      model.addRow("move18", [...times(1, [seat]), [-1, p[t]]], "<=", Number(j === group.room)),
    );
}

/** H1: Σ_i y[i,t,j] ≤ U[j], and d[j,t] ≥ L[j] Σ_k x[j,t,k] − Σ_i y[i,t,j]. */
function sectionSizes(
  model: LinearModel,
  indexed: IndexedInstance,
  x: SectionVariables,
  students: StudentVariables[],
): number[][] {
  return indexed.rooms.map(({ min, max }, j) =>
    ALL_SLOTS.map((t) => {
      const size = students.map(({ y }): Term => [1, y[t][j]]);
      const d = model.addVariable(`d_${j}_${t}`, { upper: min, cost: indexed.shortfallWeight });
      model.addRow("capacity", size, "<=", max);
      model.addRow("shortfall", [...size, [1, d], ...times(-min, x[j][t])], ">=", 0);
      return d;
    }),
  );
}
