// Whether an instance has any plan, and the fewest teachers and rooms that would give it one. Costs play no part, so
// classes do not matter and like rooms are only counted: the model stays tiny at any size.
import { combinationsOf, type IndexedInstance, type IndexedRoom } from "../../instances/indexed/indexed-instance.js";
import { ALL_SLOTS } from "../../instances/problem/instance.js";
import { groupBy, range, sum } from "../../instances/support/arrays.js";
import { type Formulation, LinearModel, type Term, times } from "../linear/linear-model.js";
import { addOrderTable, takers } from "./order-tables.js";
import { overRooms, overSlots } from "./sections.js";

/** What may be added, each with its price. */
export interface Allowance {
  /** By course; null where the number of teachers is settled. */
  readonly teacherPrices?: readonly (number | null)[];
  readonly room?: { readonly price: number; readonly max: number };
}

export interface Additions {
  /** By course. */
  readonly teachers: readonly number[];
  readonly rooms: number;
}

type Counts = readonly (readonly number[])[];

export function resourcesModel(indexed: IndexedInstance, allowance: Allowance = {}): Formulation<Additions> {
  const model = new LinearModel("min");
  const likeRooms = [...groupBy(indexed.rooms, likenessOf).values()];
  const counts = likeRooms.map((rooms, q) => addLikeRooms(model, indexed, rooms, q));
  const seats = likeRooms.map(([room]) => room.max);

  // Enough rooms to teach every course to all its students in any one slot.
  const mostRooms = allowance.room
    ? sum(indexed.demand.map((students) => Math.ceil(students / allowance.room!.max)))
    : 0;
  const rooms = model.addColumn("rooms", { upper: mostRooms, cost: allowance.room?.price });
  const added = addCounts(model, indexed, "added", mostRooms);
  for (const t of ALL_SLOTS) model.addRow("slot", [...times(1, added[t]), [-1, rooms]], "<=", 0);
  counts.push(added);
  seats.push(allowance.room?.max ?? 0);

  const teachers = indexed.teachers.map((_, k) => {
    const price = allowance.teacherPrices?.[k] ?? null;
    return model.addColumn(`teachers_${k}`, {
      upper: price === null ? 0 : indexed.rooms.length + mostRooms,
      cost: price ?? 0,
    });
  });
  const combinations = combinationsOf(indexed);
  const tables = combinations.map((combination, c) => addOrderTable(model, combination, c));
  for (const t of ALL_SLOTS)
    indexed.teachers.forEach((available, k) => {
      const sections = overRooms(counts, t, k);
      const capacity = sections.map((column, q): Term => [-seats[q], column]);
      model.addRow("teachers", [...times(1, sections), [-1, teachers[k]]], "<=", available);
      model.addRow("capacity", [...times(1, takers(combinations, tables, t, k)), ...capacity], "<=", 0);
    });

  const decode = (values: ArrayLike<number>): Additions => ({
    teachers: teachers.map((column) => Math.round(values[column])),
    rooms: Math.round(values[rooms]),
  });
  return { model, decode };
}

/** An extra room with required subjects stands alone: a count could not say that each such room teaches them. */
function likenessOf({ admin, max, required }: IndexedRoom, index: number): string {
  return !admin && required.length > 0 ? `${index}` : `${admin} ${max} ${required}`;
}

function addCounts(model: LinearModel, indexed: IndexedInstance, name: string, upper: number): Counts {
  return ALL_SLOTS.map((t) => range(indexed.courseCount).map((k) => model.addColumn(`${name}_${t}_${k}`, { upper })));
}

/**
 * Counts for m like admin rooms need only m sections in each slot and at most m of each course (exactly m if it is
 * required). By König's theorem they then split into m rooms of three different courses.
 */
function addLikeRooms(model: LinearModel, indexed: IndexedInstance, rooms: readonly IndexedRoom[], q: number): Counts {
  const { admin, required } = rooms[0];
  const counts = addCounts(model, indexed, `c_${q}`, rooms.length);
  for (const t of ALL_SLOTS) model.addRow("slot", times(1, counts[t]), admin ? "=" : "<=", rooms.length);
  for (const k of range(indexed.courseCount)) {
    if (admin) model.addRow("different", times(1, overSlots(counts, k)), "<=", rooms.length);
    if (required.includes(k)) model.addRow("required", times(1, overSlots(counts, k)), ">=", rooms.length);
  }
  return counts;
}
