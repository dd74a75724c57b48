// The model that `exact` branches on: the grouped model with the seating's closed form in place of room loads, like
// extra rooms counted together, and only those sections that a plan below the cut-off could use.
import { fewestSections, type IndexedInstance } from "../../core/indexed-instance.js";
import { roomPools } from "../../core/rooms.js";
import type { Slotting } from "../../core/slotting.js";
import { ALL_SLOTS, SLOT_COUNT } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot } from "../../instances/problem/strides.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { range } from "../../support/arrays.js";
import {
  type Branching,
  type Fixing,
  type Formulation,
  LinearModel,
  type Term,
  times,
} from "../linear/linear-model.js";
import { priceCell } from "./cells.js";
import { addOrderTable, addStayers, decodeOrders, type OrderTable, takers } from "./order-tables.js";
import { keepLimits, overSlots } from "./sections.js";

export interface ReducedFormulation extends Formulation<Slotting> {
  readonly branching: Branching;
  fixLayout(offerings: Int8Array): Fixing[];
}

/** One course in one pool of rooms. */
interface PoolCourse {
  readonly rooms: readonly number[];
  readonly course: number;
  /** By slot, the number of its sections. */
  readonly x: readonly number[];
  /** Their sum over slots. */
  readonly u: number;
  /** By slot, the variables that count its home students who stay. */
  readonly stayers: number[][];
}

/** @param isOpen false for a room and course that the caller has ruled out. */
export function teachingReducedModel(
  indexed: IndexedInstance,
  isOpen: (room: number, course: number) => boolean,
): ReducedFormulation {
  const model = new LinearModel("min", objectiveStep(indexed));
  const taught = roomPools(indexed).flatMap((rooms) => addPool(model, indexed, rooms, isOpen));
  const tables = indexed.groups.map((group, g) => addOrderTable(model, group, g, 1));
  for (const one of taught) countStayers(model, indexed, tables, one);
  const totals = range(indexed.courseCount).map((k) => {
    const ofCourse = taught.filter(({ course }) => course === k);
    for (const t of ALL_SLOTS) addCell(model, indexed, ofCourse, t, takers(indexed.groups, tables, t, k));
    return countSections(model, indexed, ofCourse, k);
  });

  keepLimits(model, indexed.limits, (t, k) => taught.filter(({ course }) => course === k).map(({ x }) => x[t]));

  const sectionsIn = (offerings: Int8Array, { rooms, course }: PoolCourse, slots: readonly number[]): number =>
    rooms.flatMap((r) => slots.filter((t) => offerings[atSlot(r, t)] === course)).length;
  return {
    model,
    branching: {
      // Menus before slots, and rooms' slots before head-counts: the bound rises fastest in that order.
      priorities: [totals, taught.map(({ u }) => u), taught.flatMap(({ x }) => x), tables.flat(2)],
      slotTriples: [
        ...taught.map(({ x }) => x),
        ...tables.flatMap((table) => table[0].map((_, position) => overSlots(table, position))),
      ],
      slotFree: [...totals, ...taught.map(({ u }) => u)],
    },
    fixLayout: (offerings) =>
      taught.flatMap((one) => ALL_SLOTS.map((t): Fixing => [one.x[t], sectionsIn(offerings, one, [t])])),
    decode: (values) => ({ offerings: decodeSections(indexed, taught, values), orders: decodeOrders(tables, values) }),
  };
}

/** Σ_k x[p,t,k] = 1 in an admin room and ≤ m in a pool of m; u[p,k] = Σ_t x[p,t,k], at most 1 in an admin room. */
function addPool(
  model: LinearModel,
  indexed: IndexedInstance,
  rooms: readonly number[],
  isOpen: (room: number, course: number) => boolean,
): PoolCourse[] {
  const { admin, required, teachable } = indexed.rooms[rooms[0]];
  const courses = teachable.filter((k) => required.flat().includes(k) || rooms.some((r) => isOpen(r, k)));
  const taught = courses.map((course): PoolCourse => {
    const x = ALL_SLOTS.map((t) => model.addVariable(`x_${rooms[0]}_${t}_${course}`, { upper: rooms.length }));
    const limits = { upper: admin ? 1 : SLOT_COUNT * rooms.length };
    const u = model.addVariable(`u_${rooms[0]}_${course}`, limits);
    model.addRow("menu", [[-1, u], ...times(1, x)], "=", 0);
    return { rooms, course, x, u, stayers: [[], [], []] };
  });
  const inSlot = (t: number): Term[] => taught.map(({ x }) => [1, x[t]]);
  for (const t of ALL_SLOTS) model.addRow("slot", inSlot(t), admin ? "=" : "<=", rooms.length);
  for (const tiers of required) {
    const meeting = taught.filter(({ course }) => tiers.includes(course)).map(({ u }) => u);
    model.addRow("required", times(1, meeting), ">=", 1);
  }
  return taught;
}

/** Each group's stayers, who are at most max where a class is larger. */
function countStayers(
  model: LinearModel,
  indexed: IndexedInstance,
  tables: readonly OrderTable[],
  { rooms, course, x, stayers }: PoolCourse,
): void {
  const { groups, demand, max } = indexed.rooms[rooms[0]];
  for (const t of ALL_SLOTS) {
    for (const g of groups) {
      const { courses, size } = indexed.groups[g];
      if (!courses.includes(course)) continue;
      stayers[t].push(addStayers(model, `s_${g}_${t}_${course}`, size, tables[g][t][courses.indexOf(course)], x[t]));
    }
    if (demand[course] > max) model.addRow("crowded", [...times(1, stayers[t]), [-max, x[t]]], "<=", 0);
  }
}

function addCell(
  model: LinearModel,
  indexed: IndexedInstance,
  taught: readonly PoolCourse[],
  t: number,
  load: readonly number[],
): void {
  const sections = taught.map(({ rooms, course, x, stayers }) => {
    const room = indexed.rooms[rooms[0]];
    return { room, variable: x[t], stayers: room.demand[course] > room.min ? stayers[t] : null };
  });
  const staying = sections.flatMap(({ stayers }) => stayers ?? []);
  priceCell(model, indexed, `${model.variableCount}`, sections, {
    load,
    movers: [...times(1, load), ...times(-1, staying)],
  });
}

/** m[k] = Σ_p u[p,k], which must be enough for the largest rooms to seat the course. */
function countSections(model: LinearModel, indexed: IndexedInstance, taught: readonly PoolCourse[], k: number): number {
  const m = model.addTotal(
    `m_${k}`,
    taught.map(({ u }) => u),
    indexed.mostSections[k],
  );
  model.addRow("fewest", [[1, m]], ">=", fewestSections(indexed, k));
  return m;
}

function decodeSections(indexed: IndexedInstance, taught: readonly PoolCourse[], values: ArrayLike<number>): Int8Array {
  const offerings = new Int8Array(indexed.rooms.length * SLOT_COUNT).fill(SHUT);
  for (const { rooms, course, x } of taught)
    for (const t of ALL_SLOTS) {
      const free = rooms.filter((r) => offerings[atSlot(r, t)] === SHUT);
      for (const r of free.slice(0, Math.round(values[x[t]]))) offerings[atSlot(r, t)] = course;
    }
  return offerings;
}
