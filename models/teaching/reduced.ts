// The model that `exact` branches on: the grouped model with the seating's closed form in place of room loads, like
// extra rooms counted together, and only those sections that a plan below the cut-off could use.
import { objectiveStep, roomPools, type IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { SHUT, type Slotting } from "../../instances/indexed/slotting.js";
import { ALL_SLOTS, SLOTS } from "../../instances/problem/instance.js";
import { range } from "../../instances/support/arrays.js";
import {
  type Branching,
  type Fixing,
  type Formulation,
  LinearModel,
  type Term,
  times,
} from "../linear/linear-model.js";
import { addOrderTable, decodeOrders, type OrderTable, takers } from "./order-tables.js";
import { overSlots } from "./sections.js";

export interface ReducedFormulation extends Formulation<Slotting> {
  readonly branching: Branching;
  fixLayout(offerings: Int8Array): Fixing[];
}

/** One subject in one pool of rooms. */
interface Course {
  readonly rooms: readonly number[];
  readonly subject: number;
  /** By slot, the number of its sections. */
  readonly x: readonly number[];
  /** Their sum over slots. */
  readonly u: number;
  /** By slot, the columns that count its home students who stay. */
  readonly stayers: number[][];
}

/** @param mayTeach false for a room and subject that the caller has ruled out. */
export function teachingReducedModel(
  indexed: IndexedInstance,
  mayTeach: (room: number, subject: number) => boolean,
): ReducedFormulation {
  const model = new LinearModel("min", objectiveStep(indexed));
  const courses = roomPools(indexed).flatMap((rooms) => addCourses(model, indexed, rooms, mayTeach));
  const tables = indexed.groups.map((group, g) => addOrderTable(model, group, g, 1));
  for (const course of courses) addStayers(model, indexed, tables, course);
  const totals = range(indexed.subjectCount).map((k) => {
    const ofSubject = courses.filter(({ subject }) => subject === k);
    for (const t of ALL_SLOTS) priceCell(model, indexed, ofSubject, t, takers(indexed.groups, tables, t, k));
    return countSections(model, indexed, ofSubject, k);
  });

  const taught = (offerings: Int8Array, { rooms, subject }: Course, slots: readonly number[]): number =>
    rooms.flatMap((r) => slots.filter((t) => offerings[r * SLOTS + t] === subject)).length;
  return {
    model,
    branching: {
      // Menus before slots, and rooms' slots before head-counts: the bound rises fastest in that order.
      priorities: [totals, courses.map(({ u }) => u), courses.flatMap(({ x }) => x), tables.flat(2)],
      slotTriples: [
        ...courses.map(({ x }) => x),
        ...tables.flatMap((table) => table[0].map((_, position) => overSlots(table, position))),
      ],
      slotFree: [...totals, ...courses.map(({ u }) => u)],
    },
    fixLayout: (offerings) =>
      courses.flatMap((course) => ALL_SLOTS.map((t): Fixing => [course.x[t], taught(offerings, course, [t])])),
    decode: (values) => ({ offerings: decodeCourses(indexed, courses, values), orders: decodeOrders(tables, values) }),
  };
}

/** Σ_k x[p,t,k] = 1 in an admin room and ≤ m in a pool of m; u[p,k] = Σ_t x[p,t,k], at most 1 in an admin room. */
function addCourses(
  model: LinearModel,
  indexed: IndexedInstance,
  rooms: readonly number[],
  mayTeach: (room: number, subject: number) => boolean,
): Course[] {
  const { admin, required } = indexed.rooms[rooms[0]];
  const subjects = range(indexed.subjectCount).filter((k) => required.includes(k) || rooms.some((r) => mayTeach(r, k)));
  const courses = subjects.map((subject): Course => {
    const x = ALL_SLOTS.map((t) => model.addColumn(`x_${rooms[0]}_${t}_${subject}`, { upper: rooms.length }));
    const limits = { lower: required.includes(subject) ? 1 : 0, upper: admin ? 1 : SLOTS * rooms.length };
    const u = model.addColumn(`u_${rooms[0]}_${subject}`, limits);
    model.addRow("menu", [[-1, u], ...times(1, x)], "=", 0);
    return { rooms, subject, x, u, stayers: [[], [], []] };
  });
  for (const t of ALL_SLOTS)
    model.addRow(
      "slot",
      courses.map(({ x }) => [1, x[t]]),
      admin ? "=" : "<=",
      rooms.length,
    );
  return courses;
}

/** s[g,t,k] ≤ a[g,t,k] and s[g,t,k] ≤ size[g] · x[home,t,k]; stayers are at most max where a class is larger. */
function addStayers(
  model: LinearModel,
  indexed: IndexedInstance,
  tables: readonly OrderTable[],
  { rooms, subject, x, stayers }: Course,
): void {
  const { groups, demand, max } = indexed.rooms[rooms[0]];
  for (const t of ALL_SLOTS) {
    for (const g of groups) {
      const { subjects, size } = indexed.groups[g];
      if (!subjects.includes(subject)) continue;
      const s = model.addColumn(`s_${g}_${t}_${subject}`, { upper: size, cost: -1, integer: false });
      model.addRow(
        "stay",
        [
          [1, s],
          [-1, tables[g][t][subjects.indexOf(subject)]],
        ],
        "<=",
        0,
      );
      model.addRow(
        "home",
        [
          [1, s],
          [-size, x[t]],
        ],
        "<=",
        0,
      );
      stayers[t].push(s);
    }
    if (demand[subject] > max) model.addRow("crowded", [...times(1, stayers[t]), [-max, x[t]]], "<=", 0);
  }
}

/**
 * Movers may sit anywhere, so a cell needs only  load ≤ Σ max · x  and  shortfall ≥ Σ (min · x − stayers)⁺ − movers.
 * Where home takers cannot exceed min the bracket is never negative, and needs no column of its own.
 */
function priceCell(
  model: LinearModel,
  indexed: IndexedInstance,
  courses: readonly Course[],
  t: number,
  load: readonly number[],
): void {
  const capacity = times(1, load);
  const filling = times(1, load);
  let floor = 0;
  for (const { rooms, subject, x, stayers } of courses) {
    const { min, max, demand } = indexed.rooms[rooms[0]];
    floor += min * rooms.length;
    capacity.push([-max, x[t]]);
    if (demand[subject] <= min) filling.push([-min, x[t]]);
    else {
      const deficit = model.addColumn(`d_${rooms[0]}_${t}_${subject}`, { upper: min, integer: false });
      model.addRow("deficit", [[1, deficit], ...times(1, stayers[t]), [-min, x[t]]], ">=", 0);
      filling.push([-1, deficit], ...times(-1, stayers[t]));
    }
  }
  const shortfall = model.addColumn(`short_${model.columnCount}`, {
    upper: floor,
    cost: indexed.shortfallWeight,
    integer: false,
  });
  model.addRow("capacity", capacity, "<=", 0);
  model.addRow("shortfall", [...filling, [1, shortfall]], ">=", 0);
}

/** H3 in each slot, and m[k] = Σ_p u[p,k], which must be enough for the largest rooms to seat the subject. */
function countSections(model: LinearModel, indexed: IndexedInstance, courses: readonly Course[], k: number): number {
  for (const t of ALL_SLOTS)
    model.addRow(
      "teachers",
      courses.map(({ x }): Term => [1, x[t]]),
      "<=",
      indexed.teachers[k],
    );
  const m = model.addColumn(`m_${k}`, { upper: SLOTS * indexed.teachers[k] });
  model.addRow("total", [[-1, m], ...courses.map(({ u }): Term => [1, u])], "=", 0);
  model.addRow(
    "fewest",
    [[1, m]],
    ">=",
    Math.ceil(indexed.demand[k] / Math.max(1, ...indexed.rooms.map(({ max }) => max))),
  );
  return m;
}

function decodeCourses(indexed: IndexedInstance, courses: readonly Course[], values: ArrayLike<number>): Int8Array {
  const offerings = new Int8Array(indexed.rooms.length * SLOTS).fill(SHUT);
  for (const { rooms, subject, x } of courses)
    for (const t of ALL_SLOTS) {
      const free = rooms.filter((r) => offerings[r * SLOTS + t] === SHUT);
      for (const r of free.slice(0, Math.round(values[x[t]]))) offerings[r * SLOTS + t] = subject;
    }
  return offerings;
}
