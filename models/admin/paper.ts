// The paper's admin-class model (its section 1.2), with one binary for each student and room.
import { chosenCourses, coursesOf, isSameCourse } from "../../instances/problem/courses.js";
import { adminRooms, type Instance, type Room, SLOT_COUNT } from "../../instances/problem/instance.js";
import { forStageOne } from "../../instances/problem/whole.js";
import { groupBy, range } from "../../support/arrays.js";
import { Positions } from "../linear/positions.js";
import { type Fixing, type Formulation, LinearModel, times } from "../linear/linear-model.js";
import { requireFit } from "../linear/model-size.js";
import type { ModelOptions } from "../teaching/sections.js";

/** Each function gives a variable. A solution is the id of each student's room, in the students' order. */
export interface PaperAdminModel extends Formulation<string[]> {
  /** The paper's x: 1 if the student is in the room's class. */
  member(student: string, room: string): number;
  /** Its y: 1 if the room's class fixes the subject. */
  fixes(room: string, subject: string, tier?: string | null): number;
}

const LEGEND = {
  x: ["1 if the student is in the class", "student", "adminRoom"],
  y: ["1 if the class fixes the course", "adminRoom", "course"],
} as const;

/** Stage 1 with variables for each student. It is what `classes --solver mip-paper` solves. */
export function paperAdminModel(instance: Instance, { breakSymmetry = false }: ModelOptions = {}): PaperAdminModel {
  const { students } = forStageOne(instance);
  const courses = coursesOf(instance);
  const choices = students.map((student) => chosenCourses(instance, student));
  const rooms = adminRooms(instance);
  requireFit("admin", students.length * rooms.length * (3 + 2 * (courses.length - SLOT_COUNT)));

  const model = new LinearModel("max", 1);
  const x = students.map((_, i) => rooms.map((_, j) => model.addVariable(`x_${i}_${j}`, { upper: 1 })));
  oneClassEach(model, x);
  const fixes = rooms.map((room, j) => {
    const members = x.map((variables) => variables[j]);
    const y = range(courses.length).map((k) => model.addVariable(`y_${j}_${k}`, { upper: 1, cost: 1 }));
    classSize(model, room, members);
    atMostThreeFixed(model, room, members, y);
    courses.forEach((course, k) => {
      const dissenters = members.filter((_, i) => !choices[i].some((chosen) => isSameCourse(chosen, course)));
      fixedOnlyIfUnanimous(model, room, dissenters, y[k]);
    });
    return y;
  });
  if (breakSymmetry) mostFixedFirst(model, rooms, fixes);

  const decode = (values: ArrayLike<number>): string[] =>
    x.map((variables) => rooms[variables.findIndex((variable) => values[variable] > 0.5)].id);
  const at = new Positions(instance, rooms);
  return {
    model: model.explain(LEGEND),
    decode,
    encode: (homes) => x.flatMap((own, i) => own.map((one, j): Fixing => [one, Number(homes[i] === rooms[j].id)])),
    member: (student, room) => x[at.student(student)][at.room(room)],
    fixes: (room, subject, tier) => fixes[at.room(room)][at.course(subject, tier)],
  };
}

/** Rooms of one size range are interchangeable, so each may fix at least as many subjects as the next. */
function mostFixedFirst(model: LinearModel, rooms: readonly Room[], fixes: readonly number[][]): void {
  for (const like of groupBy(rooms.keys(), (j) => `${rooms[j].min} ${rooms[j].max}`).values())
    for (let i = 1; i < like.length; i++)
      model.addRow("order", [...times(1, fixes[like[i - 1]]), ...times(-1, fixes[like[i]])], ">=", 0);
}

/** (2) Σ_j x[i,j] = 1. */
function oneClassEach(model: LinearModel, x: readonly number[][]): void {
  for (const variables of x) model.addRow("class2", times(1, variables), "=", 1);
}

/** (3) L[j] ≤ Σ_i x[i,j] ≤ U[j]. */
function classSize(model: LinearModel, room: Room, members: readonly number[]): void {
  model.addRow("size3", times(1, members), ">=", room.min);
  model.addRow("size3", times(1, members), "<=", room.max);
}

/** (4) Σ_k y[j,k] ≤ 3, and none in a class that stays empty. */
function atMostThreeFixed(model: LinearModel, room: Room, members: readonly number[], y: readonly number[]): void {
  model.addRow("fixed4", times(1, y), "<=", SLOT_COUNT);
  if (room.min === 0) model.addRow("nonempty", [...times(1, y), ...times(-SLOT_COUNT, members)], "<=", 0);
}

/** (5) and (6): ±Σ_i (1 − S[i,k]) x[i,j] ≤ M (1 − y[j,k]), with M = U[j]. */
function fixedOnlyIfUnanimous(model: LinearModel, room: Room, dissenters: readonly number[], y: number): void {
  model.addRow("link5", [...times(1, dissenters), [room.max, y]], "<=", room.max);
  model.addRow("link6", [...times(-1, dissenters), [room.max, y]], "<=", room.max);
}
