import type { Placement } from "../../core/classes.js";
import { combinationsOf, type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { adminPools, extraPools } from "../../core/rooms.js";
import { type Design, ORDERS } from "../../core/slotting.js";
import { ALL_SLOTS, type Instance, SLOT_COUNT } from "../../instances/problem/instance.js";
import { type Group, maskOf, SHUT } from "../../instances/problem/numbering.js";
import { fixingAtLeast, type FixingTarget } from "../../instances/problem/policies.js";
import { atSlot, lineUpOf } from "../../instances/problem/strides.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { groupBy, range } from "../../support/arrays.js";
import { type Branching, variablesOf, type Formulation, LinearModel, times } from "../linear/linear-model.js";
import { requireFit } from "../linear/model-size.js";
import { priceCell } from "../teaching/cells.js";
import { keepLimits, keepRoomRules } from "../teaching/sections.js";
import {
  classSizes,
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
// Both stages at once. Classes are counted by their kind, whose three courses in slot order are its *line-up*. Students
// flow from a combination, by an order and the slots in which they stay home, to a partial line-up, and on to any line-up that
// completes it. Pooling a kind's classes is a relaxation. With each room a kind of its own and whole flows, it is exact.

export interface PooledFormulation extends Formulation<Design> {
  readonly branching: Branching;
  /** For each of the given kinds, the variable that counts its classes in all six line-ups. */
  readonly totals: readonly number[];
}

/** About, over its six line-ups. */
const COEFFICIENTS_PER_KIND = 350;
/** The slots spent at home, as bits. */
const STAYS = range(2 ** SLOT_COUNT);
const staysIn = (stays: number, slot: number): boolean => ((stays >> slot) & 1) === 1;

interface Flow {
  readonly stays: number;
  /** The partial line-up, with the courses that its classes fix. */
  readonly partial: string;
  readonly variable: number;
}

interface Inflow extends Flow {
  readonly combination: number;
  readonly order: number;
  /** What their class fixes, as bits. */
  readonly fixed: number;
  /** By slot. */
  readonly taken: readonly number[];
}

interface LineUp extends Count {
  readonly flows: readonly Flow[];
}

/** A pool of extra rooms, and at `[slot][course]` the variable that counts its sections. */
interface Extra {
  readonly rooms: readonly number[];
  readonly x: readonly (readonly number[])[];
}

interface Variables {
  readonly inflows: readonly Inflow[];
  readonly lineUps: readonly LineUp[];
  readonly extras: readonly Extra[];
  /** At `[course][slot]`, its sections. */
  readonly cells: readonly (readonly number[])[];
}

const LEGEND = {
  n: ["classes with one line-up"],
  f: ["students of one combination and order who flow to a partial line-up"],
  h: ["students who flow from a partial line-up to a whole one"],
  e: ["sections in the extra rooms that are like this one", "room", "slot", "course"],
  c: ["sections of the course in the slot", "slot", "course"],
  m: ["sections of the course", "course"],
  d: ["seats that stayers leave below the minimum"],
  short: ["shortfall of the course in the slot", "slot", "course"],
  kind: ["classes of one kind, in any order of slots"],
  at: ["classes of one kind that are taught one course in one slot"],
  fix: ["classes that fix one set of courses"],
} as const;

/** Over every kind of class. */
export function jointModel(instance: Instance, target = fixingAtLeast()): PooledFormulation {
  const indexed = indexInstance(instance);
  requireFit("joint", COEFFICIENTS_PER_KIND * countKinds(indexed, target).kinds);
  const pooled = jointPooledModel(indexed, kindsOf(indexed, target), target);
  pooled.model.explain(LEGEND);
  return pooled;
}

/** Over all six line-ups of each of these kinds. */
export function jointPooledModel(
  indexed: IndexedInstance,
  kinds: readonly Kind[],
  target: FixingTarget,
): PooledFormulation {
  const model = new LinearModel("min", objectiveStep(indexed));
  const inSlots = (kind: Kind): Kind[] =>
    ORDERS.map((order) => ({ ...kind, taught: order.map((at) => kind.taught[at]) }));
  const { lineUps, extras, cells } = addVariables(model, indexed, kinds.flatMap(inSlots), false);
  const quotas = fillRooms(model, indexed, lineUps);
  keepTarget(model, lineUps, target);

  // These add no rule. They give a solver good branches, and ours the slots' symmetry.
  const byKind = kinds.map((_, i) => lineUps.slice(i * ORDERS.length, (i + 1) * ORDERS.length));
  const totals = byKind.map((own, i) => model.addTotal(`kind_${i}`, variablesOf(own), kinds[i].rooms.length));
  const courses = range(indexed.courseCount).sort((a, b) => indexed.demand[a] - indexed.demand[b]);
  const sections = courses.map((k) => model.addTotal(`m_${k}`, cells[k]));
  const fixedSets = countFixedSets(model, indexed, combinationsOf(indexed), lineUps);
  const placed = byKind.flatMap((own, i) =>
    kinds[i].taught.map((k) =>
      ALL_SLOTS.map((t) =>
        model.addTotal(
          `at_${i}_${t}_${k}`,
          variablesOf(own.filter(({ kind }) => kind.taught[t] === k)),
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
      priorities: [
        fixedSets,
        sections,
        totals,
        inExtras.flat(),
        [...byRarity, ...placed].flat(),
        variablesOf(lineUps),
        [],
      ],
      slotTriples: [...byRarity, ...inExtras, ...placed],
      slotFree: [...fixedSets, ...sections, ...totals],
      quotas,
      decisive: [...inExtras.flat(), ...variablesOf(lineUps)],
    },
    decode: (values) => designOf(indexed, lineUps, extras, values),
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
      taught: [...lineUpOf(offerings, room)],
      fixed: range(indexed.courseCount).filter((k) => (fixed[room] >> k) & 1),
    }));
  const { inflows, lineUps, extras } = addVariables(model, indexed, kinds, true);
  for (const { variable } of lineUps) model.lower[variable] = 1;
  for (const { rooms, x } of extras)
    x.forEach((own, t) =>
      own.forEach(
        (variable, k) =>
          (model.lower[variable] = model.upper[variable] = rooms.filter((r) => offerings[atSlot(r, t)] === k).length),
      ),
    );
  // Fractions shift freely between like flows, so the loads of cells come first: they decide the shortfall.
  const loads = range(indexed.courseCount).flatMap((k) =>
    ALL_SLOTS.map((t) => model.addTotal(`load_${t}_${k}`, variablesOf(inflows.filter(({ taken }) => taken[t] === k)))),
  );
  const priorities = [loads, variablesOf(lineUps.flatMap(({ flows }) => flows)), variablesOf(inflows)];
  return {
    model,
    branching: { priorities, slotTriples: [] },
    decode: (values) => placementsOf(inflows, lineUps, values),
  };
}

function addVariables(
  model: LinearModel,
  indexed: IndexedInstance,
  kinds: readonly Kind[],
  integer: boolean,
): Variables {
  const combinations = combinationsOf(indexed);
  const partialOf = (fixed: readonly number[], lineUp: readonly number[], stays: number): string =>
    `${fixed} ${lineUp.map((k, t) => (staysIn(stays, t) ? k : ""))}`;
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
            const variable = model.addVariable(`f_${model.variableCount}`, { upper: group.size, cost, integer });
            return { combination, order, taken, fixed: maskOf(fixed), stays, partial, variable };
          });
        }),
      ),
  );
  const wanted = new Set(inflows.map(({ partial }) => partial));
  const lineUps = kinds.map((kind): LineUp => {
    const name = `${kind.rooms[0]}_${kind.taught.join("_")}${kind.fixed.map((k) => `_f${k}`).join("")}`;
    const upper = kind.rooms.length * indexed.rooms[kind.rooms[0]].max;
    const flows = STAYS.flatMap((stays) => {
      const partial = partialOf(kind.fixed, kind.taught, stays);
      return wanted.has(partial)
        ? { stays, partial, variable: model.addVariable(`h_${name}_s${stays}`, { upper, integer }) }
        : [];
    });
    const lineUp = { kind, flows, variable: model.addVariable(`n_${name}`, { upper: kind.rooms.length }) };
    classSizes(model, indexed, lineUp, variablesOf(flows));
    return lineUp;
  });
  everyStudentFlows(model, indexed, combinations, inflows, lineUps);
  completeLineUps(model, inflows, lineUps);
  const extras = extraPools(indexed).map((rooms) => addExtraRooms(model, indexed, rooms));
  const cells = range(indexed.courseCount).map((k) =>
    ALL_SLOTS.map((t) => addCell(model, indexed, { inflows, lineUps, extras }, t, k)),
  );
  keepLimits(model, indexed.limits, (t, k) => [cells[k][t]]);
  return { inflows, lineUps, extras, cells };
}

/** Σ f = the combination's size. Those who never leave home need classes that teach their courses, and all need classes that fix no others. */
function everyStudentFlows(
  model: LinearModel,
  indexed: IndexedInstance,
  combinations: readonly Group[],
  inflows: readonly Inflow[],
  lineUps: readonly LineUp[],
): void {
  const byCombination = groupBy(inflows, ({ combination }) => combination);
  const bySet = groupBy(lineUps, ({ kind }) => maskOf(kind.taught));
  const byFixed = groupBy(lineUps, ({ kind }) => maskOf(kind.fixed));
  combinations.forEach(({ size, courses }, c) => {
    const own = byCombination.get(c) ?? [];
    model.addRow("students", times(1, variablesOf(own)), "=", size);
    const atHome = own.filter(({ stays }) => stays === STAYS.at(-1));
    roundClasses(model, indexed, size, variablesOf(atHome), bySet.get(maskOf(courses)) ?? []);
    for (const [fixed, flows] of byFixed.size > 1 ? groupBy(own, (flow) => flow.fixed) : [])
      roundClasses(model, indexed, size, variablesOf(flows), byFixed.get(fixed)!);
  });
}

/** Σ f = Σ h for each partial line-up. */
function completeLineUps(model: LinearModel, inflows: readonly Inflow[], lineUps: readonly LineUp[]): void {
  const onward = groupBy(
    lineUps.flatMap(({ flows }) => flows),
    ({ partial }) => partial,
  );
  for (const [partial, own] of groupBy(inflows, (flow) => flow.partial))
    model.addRow("partial", [...times(1, variablesOf(own)), ...times(-1, variablesOf(onward.get(partial)!))], "=", 0);
}

/** Σ_k e[t,k] ≤ the rooms of the pool, and Σ_t e[t,k] ≥ 1 for a required subject. */
function addExtraRooms(model: LinearModel, indexed: IndexedInstance, rooms: readonly number[]): Extra {
  const x = ALL_SLOTS.map((t) =>
    range(indexed.courseCount).map((k) => model.addVariable(`e_${rooms[0]}_${t}_${k}`, { upper: rooms.length })),
  );
  for (const own of x) model.addRow("slot", times(1, own), "<=", rooms.length);
  keepRoomRules(model, indexed.rooms[rooms[0]], x);
  return { rooms, x };
}

/** Returns the cell's count of sections. */
function addCell(
  model: LinearModel,
  indexed: IndexedInstance,
  { inflows, lineUps, extras }: Omit<Variables, "cells">,
  t: number,
  k: number,
): number {
  const takers = inflows.filter(({ taken }) => taken[t] === k);
  const staying = (flows: readonly Flow[], stay: boolean): number[] =>
    variablesOf(flows.filter(({ stays }) => staysIn(stays, t) === stay));
  const sections = [
    ...lineUps
      .filter(({ kind }) => kind.taught[t] === k)
      .map(({ kind, variable, flows }) => ({
        room: indexed.rooms[kind.rooms[0]],
        variable,
        stayers: staying(flows, true),
      })),
    ...extras.map(({ rooms, x }) => ({ room: indexed.rooms[rooms[0]], variable: x[t][k], stayers: null })),
  ];
  priceCell(model, indexed, `${t}_${k}`, sections, {
    load: variablesOf(takers),
    movers: times(1, staying(takers, false)),
  });
  return model.addTotal(`c_${t}_${k}`, variablesOf(sections), Math.min(indexed.teachers[k], indexed.rooms.length));
}

function designOf(
  indexed: IndexedInstance,
  lineUps: readonly LineUp[],
  extras: readonly Extra[],
  values: ArrayLike<number>,
): Design {
  const offerings = new Int8Array(indexed.rooms.length * SLOT_COUNT).fill(SHUT);
  const fixed = new Int32Array(indexed.rooms.length);
  const free = (rooms: readonly number[], slot: number, variable: number): number[] =>
    rooms.filter((room) => offerings[atSlot(room, slot)] === SHUT).slice(0, Math.round(values[variable]));
  for (const { kind, variable } of lineUps)
    for (const room of free(kind.rooms, 0, variable)) {
      offerings.set(kind.taught, atSlot(room, 0));
      fixed[room] = maskOf(kind.fixed);
    }
  for (const { rooms, x } of extras)
    x.forEach((own, t) =>
      own.forEach((variable, k) => free(rooms, t, variable).forEach((room) => (offerings[atSlot(room, t)] = k))),
    );
  return { offerings, fixed };
}

/** Pairs the students who enter each partial line-up with the places that leave it. */
function placementsOf(inflows: readonly Inflow[], lineUps: readonly LineUp[], values: ArrayLike<number>): Placement[] {
  const places = groupBy(
    lineUps.flatMap(({ kind, flows }) =>
      flows.map(({ partial, variable }) => ({ partial, room: kind.rooms[0], left: Math.round(values[variable]) })),
    ),
    ({ partial }) => partial,
  );
  return inflows.flatMap(({ combination, order, partial, variable }) => {
    let waiting = Math.round(values[variable]);
    return places.get(partial)!.map((place) => {
      const students = Math.min(waiting, place.left);
      waiting -= students;
      place.left -= students;
      return { combination, order, room: place.room, students };
    });
  });
}
