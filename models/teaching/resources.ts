// Whether an instance has any plan, and the fewest teachers, sections and rooms that would give it one. Costs play no part, so
// like rooms are only counted, and only a class that could have a free section stands apart: the model stays tiny. The order of
// its rows and variables decides which of equal additions HiGHS picks, and so the bytes of generated instances.
import { combinationsOf, type IndexedInstance, type IndexedLimit, indexInstance } from "../../core/indexed-instance.js";
import { type IndexedRoom, likenessOf } from "../../core/rooms.js";
import { courseNumbers } from "../../instances/problem/courses.js";
import { ALL_SLOTS, hasFreeSections, type Instance, SLOT_COUNT, wholeIn } from "../../instances/problem/instance.js";
import type { Group } from "../../instances/problem/numbering.js";
import { ruledCandidates, withoutWholeRules } from "../../instances/problem/whole.js";
import { groupBy, range, sum } from "../../support/arrays.js";
import { type Branching, type Formulation, LinearModel, type Term, times } from "../linear/linear-model.js";
import { addOrderTable, type OrderTable, takers } from "./order-tables.js";
import { keepRoomRules, overRooms, overSlots } from "./sections.js";

/** What may be added, each with its price. */
export interface Allowance {
  /** By limit; null where the figure is settled. */
  readonly teacherPrices?: readonly (number | null)[];
  readonly sectionPrices?: readonly (number | null)[];
  readonly room?: { readonly price: number; readonly max: number; readonly forbidden: readonly number[] };
  /** Leaves out the rows that only speed up a proof, since they would change the generator's choice among equal additions. */
  readonly isBare?: boolean;
}

/** The rules of version 4, in positions. */
interface WholeRules {
  readonly hasFreeSections: boolean;
  /** The sections that could be free, and whether each must be. */
  readonly candidates: readonly { readonly room: number; readonly course: number; readonly isWhole: boolean }[];
}

export interface Additions {
  /** By limit. */
  readonly teachers: readonly number[];
  readonly sections: readonly number[];
  readonly rooms: number;
}

type Counts = readonly (readonly number[])[];

/** For an instance of any version. */
export function resourcesOf(instance: Instance, allowance?: Allowance): ReturnType<typeof resourcesModel> {
  const numberOf = courseNumbers(instance);
  const candidates = ruledCandidates(instance).map((one) => ({
    room: instance.rooms.indexOf(one.room),
    course: numberOf(one),
    isWhole: one.isWhole,
  }));
  const rules = { hasFreeSections: hasFreeSections(instance), candidates };
  const formulation = resourcesModel(indexInstance(withoutWholeRules(instance)), allowance, rules);
  // Nothing that could be added helps a class that cannot take a whole subject together.
  const wanted = sum(instance.rooms.map((room) => wholeIn(instance, room).length));
  if (candidates.filter(({ isWhole }) => isWhole).length < wanted) formulation.model.addRow("whole", [], "=", 1);
  return formulation;
}

export function resourcesModel(
  indexed: IndexedInstance,
  allowance: Allowance = {},
  { hasFreeSections, candidates }: WholeRules = { hasFreeSections: false, candidates: [] },
): Formulation<Additions> & { readonly branching: Branching } {
  const model = new LinearModel("min", 1);
  const apart = new Set(candidates.map(({ room }) => room));
  const likeRooms = [...groupBy(indexed.rooms, (room, r) => (apart.has(r) ? r : kindOf(room, r))).values()];
  const counts = likeRooms.map((rooms, q) => addLikeRooms(model, indexed, rooms, q));
  const seats = likeRooms.map(([room]) => room.max);

  // Enough rooms to teach every course to all its students in any one slot.
  const mostRooms = allowance.room
    ? sum(indexed.demand.map((students) => Math.ceil(students / allowance.room!.max)))
    : 0;
  const rooms = model.addVariable("rooms", { upper: mostRooms, cost: allowance.room?.price });
  const added = addCounts(model, indexed, "added", mostRooms);
  for (const t of ALL_SLOTS) model.addRow("slot", [...times(1, added[t]), [-1, rooms]], "<=", 0);
  for (const k of allowance.room?.forbidden ?? [])
    for (const variable of overSlots(added, k)) model.upper[variable] = 0;
  counts.push(added);
  seats.push(allowance.room?.max ?? 0);

  const addition = (name: string, slots: number, price: number | null = null): number =>
    model.addVariable(name, {
      upper: price === null ? 0 : slots * (indexed.rooms.length + mostRooms),
      cost: price ?? 0,
    });
  const teachers = indexed.limits.map((_, l) => addition(`teachers_${l}`, 1, allowance.teacherPrices?.[l]));
  const combinations = [
    ...combinationsOf({ ...indexed, groups: indexed.groups.filter(({ room }) => !apart.has(room)) }),
    ...indexed.groups.filter(({ room }) => apart.has(room)),
  ];
  const tables = combinations.map((combination, c) => addOrderTable(model, combination, c));
  const free = candidates.map(({ room, course, isWhole }) => {
    const own = counts[likeRooms.findIndex(([first]) => first === indexed.rooms[room])];
    const f = ALL_SLOTS.map((t) => model.addVariable(`f_${room}_${t}_${course}`, { upper: 1 }));
    const { size, max } = indexed.rooms[room];
    for (const t of ALL_SLOTS) {
      const members = combinations.flatMap((group, c) =>
        group.room === room ? takers([group], [tables[c]], t, course) : [],
      );
      model.addCap("free", f[t], 1, own[t][course]);
      model.addRow("nobodyLeaves", [...times(1, members), [-size, f[t]]], ">=", 0);
    }
    if (isWhole) model.addRow("whole", times(1, f), "=", 1);
    return { course, f, lostSeats: max - size };
  });
  const sectionsOf = ({ courses }: IndexedLimit, t: number): Term[] =>
    courses.flatMap((k) => times(1, overRooms(counts, t, k)));
  for (const t of ALL_SLOTS)
    indexed.limits.forEach((limit, l) => {
      const leaving = free.flatMap(({ course, f }) => (hasFreeSections && limit.courses.includes(course) ? f[t] : []));
      if (limit.teachers < Infinity)
        model.addRow(
          "teachers",
          [...sectionsOf(limit, t), ...times(-1, leaving), [-1, teachers[l]]],
          "<=",
          limit.teachers,
        );
      if (limit.teachers === 0) for (const f of leaving) model.addCap("anyTeacher", f, 1, teachers[l]);
      // Each course has one limit that is its own and the last to name it.
      if (indexed.limits[l + 1]?.courses[0] === limit.courses[0]) return;
      const [k] = limit.courses;
      const capacity = overRooms(counts, t, k).map((variable, q): Term => [-seats[q], variable]);
      const lost = free.flatMap(({ course, f, lostSeats }): Term[] => (course === k ? [[lostSeats, f[t]]] : []));
      model.addRow("capacity", [...times(1, takers(combinations, tables, t, k)), ...capacity, ...lost], "<=", 0);
    });
  const sections = indexed.limits.map((limit, l) => {
    if (limit.sections === Infinity) return null;
    const added = addition(`sections_${l}`, SLOT_COUNT, allowance.sectionPrices?.[l]);
    model.addRow("sections", [...ALL_SLOTS.flatMap((t) => sectionsOf(limit, t)), [-1, added]], "<=", limit.sections);
    return added;
  });
  const { cells = [], totals = [] } = allowance.isBare
    ? {}
    : tighten(model, indexed, counts, combinations, tables, Math.max(1, ...seats));
  const triples = [...counts, ...tables].flatMap((bySlot) => bySlot[0].map((_, i) => overSlots(bySlot, i)));
  const branching = {
    priorities: [totals, cells.flat(), counts.flat(2), [...free.flatMap(({ f }) => f), ...tables.flat(2)]],
    slotTriples: [...cells, ...triples, ...free.map(({ f }) => f)],
    slotFree: totals,
  };

  const decode = (values: ArrayLike<number>): Additions => {
    const valueOf = (variable: number | null): number => (variable === null ? 0 : Math.round(values[variable]));
    return { teachers: teachers.map(valueOf), sections: sections.map(valueOf), rooms: valueOf(rooms) };
  };
  return { model, branching, decode };
}

/**
 * In a small school a sliver of a section would seat a rare combination. So each needs a whole section, and each course
 * its fewest. Returns the variables that count each course's sections, by slot and in all.
 */
function tighten(
  model: LinearModel,
  indexed: IndexedInstance,
  counts: readonly Counts[],
  combinations: readonly Group[],
  tables: readonly OrderTable[],
  largest: number,
): { cells: number[][]; totals: number[] } {
  const cells = indexed.demand.map((_, k) =>
    ALL_SLOTS.map((t) => model.addTotal(`cell_${t}_${k}`, overRooms(counts, t, k))),
  );
  const totals = cells.map((own, k) => model.addTotal(`m_${k}`, own));
  totals.forEach((m, k) => model.addRow("fewest", [[1, m]], ">=", Math.ceil(indexed.demand[k] / largest)));
  combinations.forEach(({ courses, size }, c) => {
    for (const t of size < largest ? ALL_SLOTS : [])
      courses.forEach((k, at) => model.addCap("open", tables[c][t][at], size, cells[k][t]));
  });
  return { cells, totals };
}

/** A room stands alone where a count could not say that each such room teaches its required subjects. */
function kindOf(room: IndexedRoom, index: number): string | number {
  // A room's min bears only on costs.
  return room.required.some((courses) => !room.admin || courses.length > 1) ? index : likenessOf({ ...room, min: 0 });
}

function addCounts(model: LinearModel, indexed: IndexedInstance, name: string, upper: number): Counts {
  return ALL_SLOTS.map((t) => range(indexed.courseCount).map((k) => model.addVariable(`${name}_${t}_${k}`, { upper })));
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
    keepRoomRules(model, { ...rooms[0], required: required.filter(([first]) => first === k) }, counts, rooms.length);
  }
  return counts;
}
