// The model that `exact` branches on: the grouped model with the seating's closed form in place of room loads, like
// extra rooms counted together, and only those sections that a plan below the cut-off could use.
import { roomPools, type IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { SHUT, type Slotting } from "../../instances/indexed/slotting.js";
import { ALL_SLOTS, SLOTS } from "../../instances/problem/instance.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { range } from "../../instances/support/arrays.js";
import {
  type Branching,
  type Fixing,
  type Formulation,
  LinearModel,
  type Term,
  times,
} from "../linear/linear-model.js";
import { addOrderTable, addStayers, decodeOrders, type OrderTable, takers } from "./order-tables.js";
import { keepLimits, overSlots } from "./sections.js";

export interface ReducedFormulation extends Formulation<Slotting> {
  readonly branching: Branching;
  fixLayout(offerings: Int8Array): Fixing[];
}

/** One course in one pool of rooms. */
interface Offer {
  readonly rooms: readonly number[];
  readonly course: number;
  /** By slot, the number of its sections. */
  readonly x: readonly number[];
  /** Their sum over slots. */
  readonly u: number;
  /** By slot, the columns that count its home students who stay. */
  readonly stayers: number[][];
}

/** @param mayTeach false for a room and course that the caller has ruled out. */
export function teachingReducedModel(
  indexed: IndexedInstance,
  mayTeach: (room: number, course: number) => boolean,
): ReducedFormulation {
  const model = new LinearModel("min", objectiveStep(indexed));
  const offers = roomPools(indexed).flatMap((rooms) => addOffers(model, indexed, rooms, mayTeach));
  const tables = indexed.groups.map((group, g) => addOrderTable(model, group, g, 1));
  for (const offer of offers) countStayers(model, indexed, tables, offer);
  const totals = range(indexed.courseCount).map((k) => {
    const ofCourse = offers.filter(({ course }) => course === k);
    for (const t of ALL_SLOTS) priceCell(model, indexed, ofCourse, t, takers(indexed.groups, tables, t, k));
    return countSections(model, indexed, ofCourse, k);
  });

  keepLimits(model, indexed.limits, (t, k) => offers.filter(({ course }) => course === k).map(({ x }) => x[t]));

  const taught = (offerings: Int8Array, { rooms, course }: Offer, slots: readonly number[]): number =>
    rooms.flatMap((r) => slots.filter((t) => offerings[r * SLOTS + t] === course)).length;
  return {
    model,
    branching: {
      // Menus before slots, and rooms' slots before head-counts: the bound rises fastest in that order.
      priorities: [totals, offers.map(({ u }) => u), offers.flatMap(({ x }) => x), tables.flat(2)],
      slotTriples: [
        ...offers.map(({ x }) => x),
        ...tables.flatMap((table) => table[0].map((_, position) => overSlots(table, position))),
      ],
      slotFree: [...totals, ...offers.map(({ u }) => u)],
    },
    fixLayout: (offerings) =>
      offers.flatMap((offer) => ALL_SLOTS.map((t): Fixing => [offer.x[t], taught(offerings, offer, [t])])),
    decode: (values) => ({ offerings: decodeOffers(indexed, offers, values), orders: decodeOrders(tables, values) }),
  };
}

/** Σ_k x[p,t,k] = 1 in an admin room and ≤ m in a pool of m; u[p,k] = Σ_t x[p,t,k], at most 1 in an admin room. */
function addOffers(
  model: LinearModel,
  indexed: IndexedInstance,
  rooms: readonly number[],
  mayTeach: (room: number, course: number) => boolean,
): Offer[] {
  const { admin, required } = indexed.rooms[rooms[0]];
  const courses = range(indexed.courseCount).filter(
    (k) => required.flat().includes(k) || rooms.some((r) => mayTeach(r, k)),
  );
  const offers = courses.map((course): Offer => {
    const x = ALL_SLOTS.map((t) => model.addColumn(`x_${rooms[0]}_${t}_${course}`, { upper: rooms.length }));
    const limits = { upper: admin ? 1 : SLOTS * rooms.length };
    const u = model.addColumn(`u_${rooms[0]}_${course}`, limits);
    model.addRow("menu", [[-1, u], ...times(1, x)], "=", 0);
    return { rooms, course, x, u, stayers: [[], [], []] };
  });
  for (const t of ALL_SLOTS)
    model.addRow(
      "slot",
      offers.map(({ x }) => [1, x[t]]),
      admin ? "=" : "<=",
      rooms.length,
    );
  for (const tiers of required)
    model.addRow(
      "required",
      offers.filter(({ course }) => tiers.includes(course)).map(({ u }) => [1, u]),
      ">=",
      1,
    );
  return offers;
}

/** Each group's stayers, who are at most max where a class is larger. */
function countStayers(
  model: LinearModel,
  indexed: IndexedInstance,
  tables: readonly OrderTable[],
  { rooms, course, x, stayers }: Offer,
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

/**
 * Movers may sit anywhere, so a cell needs only  load ≤ Σ max · x  and  shortfall ≥ Σ (min · x − stayers)⁺ − movers.
 * Where home takers cannot exceed min the bracket is never negative, and needs no column of its own.
 */
function priceCell(
  model: LinearModel,
  indexed: IndexedInstance,
  offers: readonly Offer[],
  t: number,
  load: readonly number[],
): void {
  const capacity = times(1, load);
  const filling = times(1, load);
  let floor = 0;
  for (const { rooms, course, x, stayers } of offers) {
    const { min, max, demand } = indexed.rooms[rooms[0]];
    floor += min * rooms.length;
    capacity.push([-max, x[t]]);
    if (demand[course] <= min) filling.push([-min, x[t]]);
    else {
      const deficit = model.addColumn(`d_${rooms[0]}_${t}_${course}`, { upper: min, integer: false });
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

/** m[k] = Σ_p u[p,k], which must be enough for the largest rooms to seat the course. */
function countSections(model: LinearModel, indexed: IndexedInstance, offers: readonly Offer[], k: number): number {
  const m = model.addColumn(`m_${k}`, { upper: indexed.mostSections[k] });
  model.addRow("total", [[-1, m], ...offers.map(({ u }): Term => [1, u])], "=", 0);
  model.addRow(
    "fewest",
    [[1, m]],
    ">=",
    Math.ceil(indexed.demand[k] / Math.max(1, ...indexed.rooms.map(({ max }) => max))),
  );
  return m;
}

function decodeOffers(indexed: IndexedInstance, offers: readonly Offer[], values: ArrayLike<number>): Int8Array {
  const offerings = new Int8Array(indexed.rooms.length * SLOTS).fill(SHUT);
  for (const { rooms, course, x } of offers)
    for (const t of ALL_SLOTS) {
      const free = rooms.filter((r) => offerings[r * SLOTS + t] === SHUT);
      for (const r of free.slice(0, Math.round(values[x[t]]))) offerings[r * SLOTS + t] = course;
    }
  return offerings;
}
