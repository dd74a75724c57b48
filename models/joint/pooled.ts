// Both stages at once. Classes are counted by their kind, whose three courses in slot order are its *row*. Students
// flow from a combination, by an order and the slots in which they stay home, to a partial row, and on to any row that
// completes it. Pooling a kind's classes is a relaxation. With each room a kind of its own and whole flows, it is exact.
import {
  adminPools,
  combinationsOf,
  extraPools,
  type Group,
  type IndexedInstance,
  indexInstance,
  maskOf,
} from "../../instances/indexed/indexed-instance.js";
import type { Placement } from "../../instances/indexed/regrouping.js";
import { type Design, ORDERS, SHUT } from "../../instances/indexed/slotting.js";
import { ALL_SLOTS, type Instance, SLOTS } from "../../instances/problem/instance.js";
import { fixingAtLeast, type FixingTarget } from "../../instances/problem/policies.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { groupBy, range, sum } from "../../instances/support/arrays.js";
import { type Branching, type Formulation, LinearModel, type Term, times } from "../linear/linear-model.js";
import { requireFit } from "../linear/model-size.js";
import { keepLimits, teachRequired } from "../teaching/sections.js";
import {
  classSizes,
  columnsOf,
  type Count,
  countFixedSets,
  countKinds,
  fillRooms,
  keepTarget,
  type Kind,
  kindsOf,
  roundClasses,
  suits,
} from "./kinds.js";

export interface PooledFormulation extends Formulation<Design> {
  readonly branching: Branching;
  /** For each of the given kinds, the column that counts its classes in all six rows. */
  readonly totals: readonly number[];
}

/** About, over its six rows. */
const COEFFICIENTS_PER_KIND = 350;
/** The slots spent at home, as bits. */
const STAYS = range(2 ** SLOTS);
const staysIn = (stays: number, slot: number): boolean => ((stays >> slot) & 1) === 1;

interface Flow {
  readonly stays: number;
  /** The partial row, with the courses that its classes fix. */
  readonly partial: string;
  readonly column: number;
}

interface Inflow extends Flow {
  readonly combination: number;
  readonly order: number;
  /** What their class fixes, as bits. */
  readonly fixed: number;
  /** By slot. */
  readonly taken: readonly number[];
}

interface Row extends Count {
  readonly flows: readonly Flow[];
}

/** A pool of extra rooms, and at `[slot][course]` the column that counts its sections. */
interface Extra {
  readonly rooms: readonly number[];
  readonly x: readonly (readonly number[])[];
}

interface Columns {
  readonly inflows: readonly Inflow[];
  readonly rows: readonly Row[];
  readonly extras: readonly Extra[];
  /** At `[course][slot]`, its sections. */
  readonly cells: readonly (readonly number[])[];
}

/** Over every kind of class. */
export function jointModel(instance: Instance, target = fixingAtLeast()): PooledFormulation {
  const indexed = indexInstance(instance);
  requireFit("joint", COEFFICIENTS_PER_KIND * countKinds(indexed, target).kinds);
  return jointPooledModel(indexed, kindsOf(indexed, target), target);
}

/** Over all six rows of each of these kinds. */
export function jointPooledModel(
  indexed: IndexedInstance,
  kinds: readonly Kind[],
  target: FixingTarget,
): PooledFormulation {
  const model = new LinearModel("min", objectiveStep(indexed));
  const inSlots = (kind: Kind): Kind[] =>
    ORDERS.map((order) => ({ ...kind, taught: order.map((at) => kind.taught[at]) }));
  const { rows, extras, cells } = addColumns(model, indexed, kinds.flatMap(inSlots), false);
  const quotas = fillRooms(model, indexed, rows);
  keepTarget(model, rows, target);

  // These add no rule. They give a solver good branches, and ours the slots' symmetry.
  const byKind = kinds.map((_, i) => rows.slice(i * ORDERS.length, (i + 1) * ORDERS.length));
  const totals = byKind.map((own, i) => model.addTotal(`kind_${i}`, columnsOf(own), kinds[i].rooms.length));
  const courses = range(indexed.courseCount).sort((a, b) => indexed.demand[a] - indexed.demand[b]);
  const sections = courses.map((k) => model.addTotal(`m_${k}`, cells[k]));
  const fixedSets = countFixedSets(model, indexed, combinationsOf(indexed), rows);
  const placed = byKind.flatMap((own, i) =>
    kinds[i].taught.map((k) =>
      ALL_SLOTS.map((t) =>
        model.addTotal(
          `at_${i}_${t}_${k}`,
          columnsOf(own.filter(({ kind }) => kind.taught[t] === k)),
          kinds[i].rooms.length,
        ),
      ),
    ),
  );
  const inExtras = extras.flatMap(({ x }) => courses.map((k) => x.map((own) => own[k])));
  const byRarity = courses.map((k) => cells[k]);
  return {
    model,
    totals,
    branching: {
      // A section in an extra room that is spread thinly over the slots is the relaxation's favourite cheat.
      priorities: [fixedSets, sections, totals, inExtras.flat(), [...byRarity, ...placed].flat(), columnsOf(rows), []],
      slotTriples: [...byRarity, ...inExtras, ...placed],
      slotFree: [...fixedSets, ...sections, ...totals],
      quotas,
      decisive: [...inExtras.flat(), ...columnsOf(rows)],
    },
    decode: (values) => designOf(indexed, rows, extras, values),
  };
}

/** The best classes for one design, in whole students. */
export function jointClassModel(
  indexed: IndexedInstance,
  { offerings, fixed }: Design,
): Formulation<Placement[]> & { readonly branching: Branching } {
  const model = new LinearModel("min", objectiveStep(indexed));
  const kinds = adminPools(indexed)
    .flat()
    .map((room): Kind => ({
      rooms: [room],
      taught: [...offerings.subarray(room * SLOTS, (room + 1) * SLOTS)],
      fixed: range(indexed.courseCount).filter((k) => (fixed[room] >> k) & 1),
    }));
  const { inflows, rows, extras } = addColumns(model, indexed, kinds, true);
  for (const { column } of rows) model.lower[column] = 1;
  for (const { rooms, x } of extras)
    x.forEach((own, t) =>
      own.forEach(
        (column, k) =>
          (model.lower[column] = model.upper[column] = rooms.filter((r) => offerings[r * SLOTS + t] === k).length),
      ),
    );
  // Fractions shift freely between like flows, so the loads of cells come first: they decide the shortfall.
  const loads = range(indexed.courseCount).flatMap((k) =>
    ALL_SLOTS.map((t) => model.addTotal(`load_${t}_${k}`, columnsOf(inflows.filter(({ taken }) => taken[t] === k)))),
  );
  const priorities = [loads, columnsOf(rows.flatMap(({ flows }) => flows)), columnsOf(inflows)];
  return { model, branching: { priorities, slotTriples: [] }, decode: (values) => placementsOf(inflows, rows, values) };
}

function addColumns(model: LinearModel, indexed: IndexedInstance, kinds: readonly Kind[], integer: boolean): Columns {
  const combinations = combinationsOf(indexed);
  const partialOf = (fixed: readonly number[], row: readonly number[], stays: number): string =>
    `${fixed} ${row.map((k, t) => (staysIn(stays, t) ? k : ""))}`;
  const offered = new Set(kinds.flatMap(({ fixed, taught }) => STAYS.map((stays) => partialOf(fixed, taught, stays))));
  const fixedSets = [...groupBy(kinds, ({ fixed }) => fixed.join()).values()].map(([{ fixed }]) => fixed);

  const inflows = combinations.flatMap((group, combination) =>
    fixedSets
      .filter((fixed) => suits(group, fixed))
      .flatMap((fixed) =>
        ORDERS.flatMap((positions, order) => {
          const taken = positions.map((at) => group.courses[at]);
          return STAYS.flatMap((stays): Inflow | [] => {
            const partial = partialOf(fixed, taken, stays);
            if (!offered.has(partial)) return [];
            const cost = ALL_SLOTS.filter((t) => !staysIn(stays, t)).length;
            const column = model.addColumn(`f_${model.columnCount}`, { upper: group.size, cost, integer });
            return { combination, order, taken, fixed: maskOf(fixed), stays, partial, column };
          });
        }),
      ),
  );
  const wanted = new Set(inflows.map(({ partial }) => partial));
  const rows = kinds.map((kind): Row => {
    const name = `${kind.rooms[0]}_${kind.taught.join("_")}${kind.fixed.map((k) => `_f${k}`).join("")}`;
    const upper = kind.rooms.length * indexed.rooms[kind.rooms[0]].max;
    const flows = STAYS.flatMap((stays) => {
      const partial = partialOf(kind.fixed, kind.taught, stays);
      return wanted.has(partial)
        ? { stays, partial, column: model.addColumn(`h_${name}_s${stays}`, { upper, integer }) }
        : [];
    });
    const row = { kind, flows, column: model.addColumn(`n_${name}`, { upper: kind.rooms.length }) };
    classSizes(model, indexed, row, columnsOf(flows));
    return row;
  });
  everyStudentFlows(model, indexed, combinations, inflows, rows);
  completePartialRows(model, inflows, rows);
  const extras = extraPools(indexed).map((rooms) => addExtraRooms(model, indexed, rooms));
  const cells = range(indexed.courseCount).map((k) =>
    ALL_SLOTS.map((t) => priceCell(model, indexed, { inflows, rows, extras }, t, k)),
  );
  keepLimits(model, indexed.limits, (t, k) => [cells[k][t]]);
  return { inflows, rows, extras, cells };
}

/** Σ f = the combination's size. Those who never leave home need classes that teach their courses, and all need classes that fix no others. */
function everyStudentFlows(
  model: LinearModel,
  indexed: IndexedInstance,
  combinations: readonly Group[],
  inflows: readonly Inflow[],
  rows: readonly Row[],
): void {
  const byCombination = groupBy(inflows, ({ combination }) => combination);
  const bySet = groupBy(rows, ({ kind }) => maskOf(kind.taught));
  const byFixed = groupBy(rows, ({ kind }) => maskOf(kind.fixed));
  combinations.forEach(({ size, courses }, c) => {
    const own = byCombination.get(c) ?? [];
    model.addRow("students", times(1, columnsOf(own)), "=", size);
    const atHome = own.filter(({ stays }) => stays === STAYS.at(-1));
    roundClasses(model, indexed, size, columnsOf(atHome), bySet.get(maskOf(courses)) ?? []);
    for (const [fixed, flows] of byFixed.size > 1 ? groupBy(own, (flow) => flow.fixed) : [])
      roundClasses(model, indexed, size, columnsOf(flows), byFixed.get(fixed)!);
  });
}

/** Σ f = Σ h for each partial row. */
function completePartialRows(model: LinearModel, inflows: readonly Inflow[], rows: readonly Row[]): void {
  const onward = groupBy(
    rows.flatMap(({ flows }) => flows),
    ({ partial }) => partial,
  );
  for (const [partial, own] of groupBy(inflows, (flow) => flow.partial))
    model.addRow("partial", [...times(1, columnsOf(own)), ...times(-1, columnsOf(onward.get(partial)!))], "=", 0);
}

/** Σ_k e[t,k] ≤ the rooms of the pool, and Σ_t e[t,k] ≥ 1 for a required subject. */
function addExtraRooms(model: LinearModel, indexed: IndexedInstance, rooms: readonly number[]): Extra {
  const x = ALL_SLOTS.map((t) =>
    range(indexed.courseCount).map((k) => model.addColumn(`e_${rooms[0]}_${t}_${k}`, { upper: rooms.length })),
  );
  for (const own of x) model.addRow("slot", times(1, own), "<=", rooms.length);
  teachRequired(model, indexed.rooms[rooms[0]], x);
  return { rooms, x };
}

/** load ≤ Σ max · n  and  shortfall ≥ Σ (min · n − stayers)⁺ − movers. Returns the cell's count of sections. */
function priceCell(
  model: LinearModel,
  indexed: IndexedInstance,
  { inflows, rows, extras }: Omit<Columns, "cells">,
  t: number,
  k: number,
): number {
  const takers = inflows.filter(({ taken }) => taken[t] === k);
  const teaching = rows.filter(({ kind }) => kind.taught[t] === k);
  const sections = [
    ...teaching.map(({ kind, column }) => ({ ...indexed.rooms[kind.rooms[0]], column })),
    ...extras.map(({ rooms, x }) => ({ ...indexed.rooms[rooms[0]], column: x[t][k] })),
  ];
  const floor = sum(indexed.rooms.map(({ min }) => min));
  const deficits = sections.map(({ admin, min, column }, i): Term => {
    if (!admin) return [-min, column];
    const deficit = model.addColumn(`d_${model.columnCount}`, { upper: floor, integer: false });
    const stayers = columnsOf(teaching[i].flows.filter(({ stays }) => staysIn(stays, t)));
    model.addRow("deficit", [[1, deficit], ...times(1, stayers), [-min, column]], ">=", 0);
    return [-1, deficit];
  });
  const shortfall = model.addColumn(`short_${t}_${k}`, { upper: floor, cost: indexed.shortfallWeight, integer: false });
  const movers = columnsOf(takers.filter(({ stays }) => !staysIn(stays, t)));
  model.addRow(
    "capacity",
    [...times(1, columnsOf(takers)), ...sections.map(({ max, column }): Term => [-max, column])],
    "<=",
    0,
  );
  model.addRow("shortfall", [[1, shortfall], ...times(1, movers), ...deficits], ">=", 0);
  return model.addTotal(`c_${t}_${k}`, columnsOf(sections), Math.min(indexed.teachers[k], indexed.rooms.length));
}

function designOf(
  indexed: IndexedInstance,
  rows: readonly Row[],
  extras: readonly Extra[],
  values: ArrayLike<number>,
): Design {
  const offerings = new Int8Array(indexed.rooms.length * SLOTS).fill(SHUT);
  const fixed = new Int32Array(indexed.rooms.length);
  const free = (rooms: readonly number[], slot: number, column: number): number[] =>
    rooms.filter((room) => offerings[room * SLOTS + slot] === SHUT).slice(0, Math.round(values[column]));
  for (const { kind, column } of rows)
    for (const room of free(kind.rooms, 0, column)) {
      offerings.set(kind.taught, room * SLOTS);
      fixed[room] = maskOf(kind.fixed);
    }
  for (const { rooms, x } of extras)
    x.forEach((own, t) =>
      own.forEach((column, k) => free(rooms, t, column).forEach((room) => (offerings[room * SLOTS + t] = k))),
    );
  return { offerings, fixed };
}

/** Pairs the students who enter each partial row with the places that leave it. */
function placementsOf(inflows: readonly Inflow[], rows: readonly Row[], values: ArrayLike<number>): Placement[] {
  const places = groupBy(
    rows.flatMap(({ kind, flows }) =>
      flows.map(({ partial, column }) => ({ partial, room: kind.rooms[0], left: Math.round(values[column]) })),
    ),
    ({ partial }) => partial,
  );
  return inflows.flatMap(({ combination, order, partial, column }) => {
    let waiting = Math.round(values[column]);
    return places.get(partial)!.map((place) => {
      const students = Math.min(waiting, place.left);
      waiting -= students;
      place.left -= students;
      return { combination, order, room: place.room, students };
    });
  });
}
