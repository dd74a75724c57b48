// The slot-free relaxation of instances/relaxations/menus.ts as an integer program, for instances with too many menus to list.
import { objectiveStep, type IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { SHUT } from "../../instances/indexed/slotting.js";
import { SLOTS } from "../../instances/problem/instance.js";
import { range } from "../../instances/support/arrays.js";
import { type Formulation, LinearModel, type Term, times } from "../linear/linear-model.js";

/** Its solution is a menu: offerings in arbitrary slots. */
export function slotFreeModel(indexed: IndexedInstance): Formulation<Int8Array> {
  const model = new LinearModel("min", objectiveStep(indexed));
  const lessons = SLOTS * indexed.studentCount;
  model.addColumn("lessons", { lower: lessons, upper: lessons, cost: 1 });
  const u = indexed.rooms.map(({ admin, max, demand, required }, r) => {
    const columns = demand.map((home, k) =>
      model.addColumn(`u_${r}_${k}`, {
        lower: required.includes(k) ? 1 : 0,
        upper: admin ? 1 : SLOTS,
        cost: -Math.min(home, max),
      }),
    );
    model.addRow("room", times(1, columns), admin ? "=" : "<=", SLOTS);
    return columns;
  });
  for (const k of range(indexed.subjectCount))
    priceSubject(
      model,
      indexed,
      k,
      u.map((columns) => columns[k]),
    );

  const sectionsOf = (columns: number[], values: ArrayLike<number>): number[] =>
    [...columns.flatMap((column, k) => range(Math.round(values[column])).map(() => k)), SHUT, SHUT, SHUT].slice(
      0,
      SLOTS,
    );
  return { model, decode: (values) => Int8Array.from(u.flatMap((columns) => sectionsOf(columns, values))) };
}

/** Teachers and seats over all three slots, and the two penalties of the closed form. */
function priceSubject(model: LinearModel, indexed: IndexedInstance, k: number, sections: readonly number[]): void {
  const { rooms, demand, shortfallWeight: weight } = indexed;
  const weighted = (valueOf: (room: IndexedInstance["rooms"][number]) => number): Term[] =>
    sections.map((column, r) => [valueOf(rooms[r]), column]);
  const excessOver = (name: string, cost: number, terms: Term[]): void => {
    const upper = SLOTS * terms.reduce((total, [value]) => total + value, 0);
    model.addRow(
      name,
      [...terms, [-1, model.addColumn(`${name}_${k}`, { upper, cost, integer: false })]],
      "<=",
      demand[k],
    );
  };
  const count = model.addColumn(`m_${k}`, { upper: SLOTS * indexed.teachers[k] });
  model.addRow("total", [[-1, count], ...times(1, sections)], "=", 0);
  model.addRow(
    "seats",
    weighted(({ max }) => max),
    ">=",
    demand[k],
  );
  excessOver(
    "unfilled",
    Math.min(weight, 1),
    weighted((room) => Math.max(room.min, Math.min(room.demand[k], room.max))),
  );
  excessOver(
    "short",
    Math.max(weight - 1, 0),
    weighted(({ min }) => min),
  );
}
