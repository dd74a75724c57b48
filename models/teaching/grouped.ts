// The grouped teaching model: the optimum of the paper's, with head-counts in place of students.
// Only sections and order tables are integer: given those, seating is a flow, whose optimum is whole.
import { slottingOf, withSlotsFrom } from "../../core/from-plan.js";
import { type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { seatStudents } from "../../core/seating.js";
import { ALL_SLOTS, type Instance, type Plan, SLOT_COUNT } from "../../instances/problem/instance.js";
import { fromPlan } from "../../instances/problem/numbering.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { range } from "../../support/arrays.js";
import { type Fixing, type Formulation, LinearModel, times } from "../linear/linear-model.js";
import { addOrderTable, addStayers, decodeOrders, encodeOrders, type OrderTable, takers } from "./order-tables.js";
import { addSections, decodeOfferings, encodeOfferings, overRooms, type SectionVariables } from "./sections.js";

/** `stayers[room][slot][course]` lists the variables that count home students in that section. */
type Stayers = readonly (readonly (readonly number[][])[])[];

export function teachingGroupedModel(instance: Instance): Formulation<Plan> {
  const indexed = indexInstance(instance);
  const model = new LinearModel("min", objectiveStep(indexed));
  const x = addSections(model, indexed);
  // Every lesson costs a move, and every stayer earns it back.
  const tables = indexed.groups.map((group, g) => addOrderTable(model, group, g, 1));
  const stayers = stayersBySection(model, indexed, x, tables);
  const loads = addLoads(model, indexed, x, stayers);
  seatEverybody(model, indexed, tables, loads);
  countSections(model, indexed, x);
  pinOneRoom(model, indexed, x);

  const decode = (values: ArrayLike<number>): Plan =>
    seatStudents(instance, indexed, { offerings: decodeOfferings(x, values), orders: decodeOrders(tables, values) });
  const encode = (plan: Plan): Fixing[] => {
    const pinned = fromPlan(instance, plan).offerings.subarray(SLOT_COUNT * pinnedRoom(indexed));
    const ascending = withSlotsFrom(
      plan,
      ALL_SLOTS.toSorted((a, b) => pinned[a] - pinned[b]),
    );
    const { offerings, orders } = slottingOf(instance, indexed, ascending);
    return [...encodeOfferings(x, offerings), ...encodeOrders(tables, orders)];
  };
  return { model, decode, encode };
}

function stayersBySection(
  model: LinearModel,
  indexed: IndexedInstance,
  x: SectionVariables,
  tables: readonly OrderTable[],
): Stayers {
  const stayers = x.map((room) => room.map((courses) => courses.map((): number[] => [])));
  indexed.groups.forEach(({ room, courses, size }, g) => {
    for (const t of ALL_SLOTS)
      courses.forEach((k, position) =>
        stayers[room][t][k].push(addStayers(model, `s_${g}_${t}_${k}`, size, tables[g][t][position], x[room][t][k])),
      );
  });
  return stayers;
}

/** H1: Σ_g s[g,t,k] ≤ n[r,t,k] ≤ max[r] · x[r,t,k], and d[r,t,k] ≥ min[r] · x[r,t,k] − n[r,t,k]. */
function addLoads(
  model: LinearModel,
  indexed: IndexedInstance,
  x: SectionVariables,
  stayers: Stayers,
): SectionVariables {
  return indexed.rooms.map(({ min, max }, r) =>
    ALL_SLOTS.map((t) =>
      x[r][t].map((section, k) => {
        const n = model.addVariable(`n_${r}_${t}_${k}`, { upper: max, integer: false });
        const d = model.addVariable(`d_${r}_${t}_${k}`, { upper: min, cost: indexed.shortfallWeight, integer: false });
        if (stayers[r][t][k].length > 0) model.addRow("load", [[1, n], ...times(-1, stayers[r][t][k])], ">=", 0);
        model.addCap("capacity", n, max, section);
        model.addRow("shortfall", [...times(1, [n, d]), [-min, section]], ">=", 0);
        return n;
      }),
    ),
  );
}

/** Σ_r n[r,t,k] = Σ_g a[g,t,k]. */
function seatEverybody(
  model: LinearModel,
  indexed: IndexedInstance,
  tables: readonly OrderTable[],
  loads: SectionVariables,
): void {
  for (const t of ALL_SLOTS)
    for (const k of range(indexed.courseCount)) {
      const students = takers(indexed.groups, tables, t, k);
      model.addRow("pool", [...times(1, overRooms(loads, t, k)), ...times(-1, students)], "=", 0);
    }
}

/** c[t,k] = Σ_r x[r,t,k] and m[k] = Σ_t c[t,k]. They add no rule; they give the solver good branches. */
function countSections(model: LinearModel, indexed: IndexedInstance, x: SectionVariables): void {
  indexed.teachers.forEach((teachers, k) => {
    const counts = ALL_SLOTS.map((t) => {
      const c = model.addVariable(`c_${t}_${k}`, { upper: teachers });
      model.addRow("count", [[-1, c], ...times(1, overRooms(x, t, k))], "=", 0);
      return c;
    });
    const m = model.addVariable(`m_${k}`, { upper: indexed.mostSections[k] });
    model.addRow("total", [[-1, m], ...times(1, counts)], "=", 0);
  });
}

/**
 * Slots are interchangeable, so the first admin room may teach its courses in ascending order: if slot t + 1 teaches
 * one of the first k + 1 courses, slot t teaches one of the first k.
 */
function pinOneRoom(model: LinearModel, indexed: IndexedInstance, x: SectionVariables): void {
  const room = x[pinnedRoom(indexed)];
  for (const t of [0, 1])
    for (const k of range(indexed.courseCount))
      model.addRow("pin", [...times(1, room[t + 1].slice(0, k + 1)), ...times(-1, room[t].slice(0, k))], "<=", 0);
}

function pinnedRoom({ rooms }: IndexedInstance): number {
  return rooms.findIndex(({ admin }) => admin);
}
