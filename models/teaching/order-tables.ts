// A group's course orders as a 3×3 table of head-counts, by slot and by position in the combination.
import { ORDERS } from "../../core/slotting.js";
import { ALL_SLOTS } from "../../instances/problem/instance.js";
import type { Group } from "../../instances/problem/numbering.js";
import { atOrder } from "../../instances/problem/strides.js";
import { sum } from "../../support/arrays.js";
import { type Fixing, type LinearModel, times } from "../linear/linear-model.js";
import { overSlots } from "./sections.js";

export type OrderTable = readonly (readonly number[])[];

/** Every row and variable of the table sums to the group's size. `cost` is paid for each student in each slot. */
export function addOrderTable(model: LinearModel, group: Group, g: number, cost = 0): OrderTable {
  const table = ALL_SLOTS.map((t) =>
    group.courses.map((k) => model.addVariable(`a_${g}_${t}_${k}`, { upper: group.size, cost })),
  );
  for (const i of ALL_SLOTS) {
    model.addRow("lesson", times(1, table[i]), "=", group.size);
    model.addRow("choice", times(1, overSlots(table, i)), "=", group.size);
  }
  return table;
}

/** s ≤ a[t,k] and s ≤ size · x[home,t,k]: the group's students who stay home for one lesson, and earn its move back. */
export function addStayers(model: LinearModel, name: string, size: number, takers: number, section: number): number {
  const s = model.addVariable(name, { upper: size, cost: -1, integer: false });
  model.addCap("stay", s, 1, takers);
  model.addCap("home", s, size, section);
  return s;
}

/** The variables that count who takes a course in a slot. `tables` runs parallel to `groups`. */
export function takers(
  groups: readonly Group[],
  tables: readonly OrderTable[],
  slot: number,
  course: number,
): number[] {
  return groups.flatMap(({ courses }, g) => tables[g][slot][courses.indexOf(course)] ?? []);
}

export function encodeOrders(tables: readonly OrderTable[], orders: Int32Array): Fixing[] {
  const takersOf = (g: number, t: number, position: number): number =>
    sum(ORDERS.map((order, o) => (order[t] === position ? orders[atOrder(g, o)] : 0)));
  return tables.flatMap((table, g) =>
    table.flatMap((row, t) => row.map((variable, at): Fixing => [variable, takersOf(g, t, at)])),
  );
}

/**
 * Splits each table into orders. What is left after taking as many students as possible in one order still has
 * equal row and variable sums, so by Birkhoff's theorem one pass over the six orders empties it.
 */
export function decodeOrders(tables: readonly OrderTable[], values: ArrayLike<number>): Int32Array {
  const counts = tables.flatMap((table) => {
    const left = table.map((row) => row.map((variable) => Math.round(values[variable])));
    return ORDERS.map((order) => {
      const students = Math.min(...order.map((position, t) => left[t][position]));
      order.forEach((position, t) => (left[t][position] -= students));
      return students;
    });
  });
  return Int32Array.from(counts);
}
