// The grouped teaching model: the optimum of the paper's, with head-counts in place of students.
// Only sections and order tables are integer: given those, seating is a flow, whose optimum is whole.
import { slottingOf } from "../../core/from-plan.js";
import { type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { seatStudents } from "../../core/seating.js";
import { requireClasses } from "../../instances/formats/instance-format.js";
import { ALL_SLOTS, type Instance, type Plan } from "../../instances/problem/instance.js";
import { groupsByStudent } from "../../instances/problem/numbering.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { relaxedOf } from "../../instances/problem/whole.js";
import { range } from "../../support/arrays.js";
import { Positions } from "../linear/positions.js";
import { LinearModel, times } from "../linear/linear-model.js";
import type { GroupedModel } from "./grouped-model.js";
import { addOrderTable, addStayers, decodeOrders, encodeOrders, type OrderTable, takers } from "./order-tables.js";
import {
  addSections,
  decodeOfferings,
  encodeOfferings,
  type ModelOptions,
  overRooms,
  pinOneRoom,
  SECTION_LEGEND,
  type SectionVariables,
} from "./sections.js";
import { withWholeRules } from "./whole.js";

const LEGEND = {
  ...SECTION_LEGEND,
  a: ["students of the group who take the course then", "group", "slot", "course"],
  s: ["students of the group who take the course then, at home", "group", "slot", "course"],
  n: ["students in the section", "room", "slot", "course"],
  d: ["shortfall of the section", "room", "slot", "course"],
  c: ["sections of the course in the slot", "slot", "course"],
  m: ["sections of the course", "course"],
} as const;

/** Stage 2 with head-counts in place of students. It is what `mip` solves. */
export function groupedModel(instance: Instance, { breakSymmetry = true }: ModelOptions = {}): GroupedModel {
  requireClasses(instance, "the instance");
  if (instance.version > 3) return withWholeRules(groupedModel(relaxedOf(instance), { breakSymmetry }), instance);
  const indexed = indexInstance(instance);
  const model = new LinearModel("min", objectiveStep(indexed));
  const x = addSections(model, indexed);
  // Every lesson costs a move, and every stayer earns it back.
  const tables = indexed.groups.map((group, g) => addOrderTable(model, group, g, 1));
  const stayers = stayersByGroup(model, indexed, x, tables);
  const { loads, shortfalls } = addLoads(model, indexed, x, stayers);
  seatEverybody(model, indexed, tables, loads);
  const counts = countSections(model, indexed, x);
  const inOrder = breakSymmetry ? pinOneRoom(model, instance, x) : (plan: Plan) => plan;

  const at = new Positions(instance);
  const groupOf = groupsByStudent(indexed.groups);
  const byGroup =
    (variables: readonly OrderTable[]): GroupedModel["takers"] =>
    (student, slot, subject) => {
      const g = groupOf[at.student(student)];
      return variables[g][at.slot(slot)][indexed.groups[g].courses.indexOf(at.choice(student, subject))];
    };
  return {
    model: model.explain(LEGEND),
    groups: indexed.groups.map(({ students }) => students.map((i) => instance.students[i])),
    section: at.bySection(x),
    load: at.bySection(loads),
    shortfall: at.bySection(shortfalls),
    free: () => null,
    takers: byGroup(tables),
    stayers: byGroup(stayers),
    sectionsIn: (slot, subject, tier) => counts[at.course(subject, tier)].bySlot[at.slot(slot)],
    sectionsOf: (subject, tier) => counts[at.course(subject, tier)].total,
    decode: (values) =>
      seatStudents(instance, indexed, { offerings: decodeOfferings(x, values), orders: decodeOrders(tables, values) }),
    encode(plan) {
      const { offerings, orders } = slottingOf(instance, indexed, inOrder(plan));
      return [...encodeOfferings(x, offerings), ...encodeOrders(tables, orders)];
    },
  };
}

/** For each group, a table like that of its orders. */
function stayersByGroup(
  model: LinearModel,
  indexed: IndexedInstance,
  x: SectionVariables,
  tables: readonly OrderTable[],
): OrderTable[] {
  return indexed.groups.map(({ room, courses, size }, g) =>
    ALL_SLOTS.map((t) =>
      courses.map((k, position) => addStayers(model, `s_${g}_${t}_${k}`, size, tables[g][t][position], x[room][t][k])),
    ),
  );
}

/** H1: Σ_g s[g,t,k] ≤ n[r,t,k] ≤ max[r] · x[r,t,k], and d[r,t,k] ≥ min[r] · x[r,t,k] − n[r,t,k]. */
function addLoads(
  model: LinearModel,
  indexed: IndexedInstance,
  x: SectionVariables,
  stayers: readonly OrderTable[],
): { loads: SectionVariables; shortfalls: SectionVariables } {
  const pairs = indexed.rooms.map(({ min, max, groups }, r) =>
    ALL_SLOTS.map((t) =>
      x[r][t].map((section, k) => {
        const n = model.addVariable(`n_${r}_${t}_${k}`, { upper: max, integer: false });
        const d = model.addVariable(`d_${r}_${t}_${k}`, { upper: min, cost: indexed.shortfallWeight, integer: false });
        const home = groups.flatMap((g) => stayers[g][t][indexed.groups[g].courses.indexOf(k)] ?? []);
        if (home.length > 0) model.addRow("load", [[1, n], ...times(-1, home)], ">=", 0);
        model.addCap("capacity", n, max, section);
        model.addRow("shortfall", [...times(1, [n, d]), [-min, section]], ">=", 0);
        return [n, d];
      }),
    ),
  );
  const [loads, shortfalls] = [0, 1].map((i) => pairs.map((room) => room.map((slot) => slot.map((pair) => pair[i]))));
  return { loads, shortfalls };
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
function countSections(
  model: LinearModel,
  indexed: IndexedInstance,
  x: SectionVariables,
): { bySlot: number[]; total: number }[] {
  return indexed.teachers.map((teachers, k) => {
    const bySlot = ALL_SLOTS.map((t) => model.addTotal(`c_${t}_${k}`, overRooms(x, t, k), teachers));
    return { bySlot, total: model.addTotal(`m_${k}`, bySlot, indexed.mostSections[k]) };
  });
}
