// The paper's admin-class model (its section 1.2), with one binary for each student and room.
import { chosenCourses, coursesOf, isSameCourse } from "../../instances/problem/courses.js";
import { adminRooms, type Instance, type Room, SLOT_COUNT } from "../../instances/problem/instance.js";
import { range } from "../../support/arrays.js";
import { type Formulation, LinearModel, times } from "../linear/linear-model.js";
import { requireFit } from "../linear/model-size.js";

export function adminPaperModel(instance: Instance): Formulation<string[]> {
  const { students } = instance;
  const courses = coursesOf(instance);
  const choices = students.map((student) => chosenCourses(instance, student));
  const rooms = adminRooms(instance);
  requireFit("admin", students.length * rooms.length * (3 + 2 * (courses.length - SLOT_COUNT)));

  const model = new LinearModel("max");
  const x = students.map((_, i) => rooms.map((_, j) => model.addVariable(`x_${i}_${j}`, { upper: 1 })));
  oneClassEach(model, x);
  rooms.forEach((room, j) => {
    const members = x.map((variables) => variables[j]);
    const y = range(courses.length).map((k) => model.addVariable(`y_${j}_${k}`, { upper: 1, cost: 1 }));
    classSize(model, room, members);
    atMostThreeFixed(model, room, members, y);
    courses.forEach((course, k) => {
      const dissenters = members.filter((_, i) => !choices[i].some((chosen) => isSameCourse(chosen, course)));
      fixedOnlyIfUnanimous(model, room, dissenters, y[k]);
    });
  });

  const decode = (values: ArrayLike<number>): string[] =>
    x.map((variables) => rooms[variables.findIndex((variable) => values[variable] > 0.5)].id);
  return { model, decode };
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
