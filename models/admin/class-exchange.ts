// With every section and every class's fixed subjects given, who should be in which class? Exact, slots included.
import { combinationsOf, objectiveStep, type IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { ORDERS } from "../../instances/indexed/slotting.js";
import { ALL_SLOTS, SLOTS } from "../../instances/problem/instance.js";
import { groupBy, range, sum } from "../../instances/support/arrays.js";
import { type Formulation, LinearModel, type Term, times } from "../linear/linear-model.js";
import { type FormedClass, leastSize } from "./grouped.js";

/** Students of one combination who join one class and take their subjects in one order. */
interface Flow {
  readonly room: number;
  readonly students: readonly number[];
  /** By slot. */
  readonly taken: readonly number[];
  readonly column: number;
}

export function classExchangeModel(
  indexed: IndexedInstance,
  classes: readonly FormedClass[],
  offerings: Int8Array,
): Formulation<FormedClass[]> {
  const model = new LinearModel("min", objectiveStep(indexed));
  const combinations = combinationsOf(indexed);
  const flows = classes.flatMap(({ room, kind }) =>
    combinations
      .filter(({ subjects }) => kind.fixed.every((k) => subjects.includes(k)))
      .flatMap(({ subjects, students, size }) =>
        ORDERS.map((order): Flow => {
          const taken = order.map((position) => subjects[position]);
          const cost = taken.filter((k, t) => offerings[room * SLOTS + t] !== k).length;
          return { room, students, taken, column: model.addColumn(`f_${model.columnCount}`, { upper: size, cost }) };
        }),
      ),
  );
  const byRoom = groupBy(flows, ({ room }) => room);
  for (const [students, own] of groupBy(flows, (flow) => flow.students))
    model.addRow("students", total(own), "=", students.length);
  for (const { room, kind } of classes) {
    model.addRow("least", total(byRoom.get(room)!), ">=", leastSize(indexed, room, kind));
    model.addRow("most", total(byRoom.get(room)!), "<=", indexed.rooms[room].max);
  }
  for (const t of ALL_SLOTS)
    for (const k of range(indexed.subjectCount)) {
      const rooms = range(indexed.rooms.length).filter((r) => offerings[r * SLOTS + t] === k);
      priceCell(
        model,
        indexed,
        rooms,
        flows.filter(({ taken }) => taken[t] === k),
      );
    }

  const decode = (values: ArrayLike<number>): FormedClass[] => {
    const waiting = new Map(combinations.map(({ students }) => [students, [...students]]));
    const draw = ({ students, column }: Flow): number[] => waiting.get(students)!.splice(0, Math.round(values[column]));
    return classes.map((formed) => ({ ...formed, students: byRoom.get(formed.room)!.flatMap(draw) }));
  };
  return { model, decode };
}

const total = (flows: readonly Flow[]): Term[] => flows.map(({ column }) => [1, column]);

/** load ≤ Σ max; each section's deficit is met by movers, by students pulled from elsewhere, or not at all. */
function priceCell(
  model: LinearModel,
  indexed: IndexedInstance,
  rooms: readonly number[],
  takers: readonly Flow[],
): void {
  const { shortfallWeight: weight } = indexed;
  const floor = sum(rooms.map((r) => indexed.rooms[r].min));
  const slack = (cost: number): number =>
    model.addColumn(`d_${model.columnCount}`, { upper: floor, cost, integer: false });
  const deficits = rooms.map((r) => {
    const deficit = slack(0);
    model.addRow(
      "deficit",
      [[1, deficit], ...total(takers.filter(({ room }) => room === r))],
      ">=",
      indexed.rooms[r].min,
    );
    return deficit;
  });
  const movers = takers.filter(({ room }) => !rooms.includes(room));
  model.addRow("capacity", total(takers), "<=", sum(rooms.map((r) => indexed.rooms[r].max)));
  model.addRow("unfilled", [[1, slack(Math.min(weight, 1))], ...total(movers), ...times(-1, deficits)], ">=", 0);
  model.addRow("short", [[1, slack(Math.max(weight - 1, 0))], ...total(takers)], ">=", floor);
}
