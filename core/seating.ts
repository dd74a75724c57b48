import { courseName, coursesOf } from "../instances/problem/courses.js";
import { type Instance, type Plan, SLOT_COUNT, TOLERANCE } from "../instances/problem/instance.js";
import { SHUT, toPlan } from "../instances/problem/numbering.js";
import { atSlot, roomAt, slotAt, atOrder, groupAt, orderAt } from "../instances/problem/strides.js";
import { range, sum } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { seatCell, type SeatedSection } from "./cell-seating.js";
import type { IndexedInstance } from "./indexed-instance.js";
import { Ledger } from "./ledger.js";
import { ORDERS, type Slotting } from "./slotting.js";

export interface Cell {
  /** The rooms that teach this course in this slot. */
  readonly rooms: number[];
  /** By home room, the students who take it then. */
  readonly takers: Map<number, number>;
}

/** A slotting's cells, each at `slot * courseCount + course`. */
export function cellsOf(indexed: IndexedInstance, { offerings, orders }: Slotting): Cell[] {
  const cells = range(SLOT_COUNT * indexed.courseCount).map((): Cell => ({ rooms: [], takers: new Map() }));
  offerings.forEach((course, at) => {
    if (course !== SHUT) cells[slotAt(at) * indexed.courseCount + course].rooms.push(roomAt(at));
  });
  orders.forEach((students, at) => {
    if (students === 0) return;
    const { room, courses } = indexed.groups[groupAt(at)];
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      const { takers } = cells[slot * indexed.courseCount + courses[ORDERS[orderAt(at)][slot]]];
      takers.set(room, (takers.get(room) ?? 0) + students);
    }
  });
  return cells;
}

/** The cheapest seats in a cell whose sections in the `free` rooms are their own classes alone. Null if the others do not fit. */
export function seatAround(
  indexed: IndexedInstance,
  { rooms, takers }: Cell,
  free: readonly number[],
): SeatedSection[] | null {
  const [open, others] = [rooms.filter((r) => !free.includes(r)), [...takers].filter(([r]) => !free.includes(r))];
  if (sum(others.map(([, students]) => students)) > sum(open.map((r) => indexed.rooms[r].max))) return null;
  const alone = free.flatMap((r) => seatCell(indexed, [r], new Map([[r, indexed.rooms[r].size]])));
  return [...alone, ...seatCell(indexed, open, new Map(others))];
}

/**
 * The full plan of a slotting, with the cheapest seats. Refuses one whose students do not fit its sections.
 * @param free by cell, the rooms whose sections nobody enters or leaves. All of such a class must take the course then.
 */
export function seatStudents(
  instance: Instance,
  indexed: IndexedInstance,
  slotting: Slotting,
  free: readonly (readonly number[])[] = [],
): Plan {
  const seatsByCell = cellsOf(indexed, slotting).map(({ rooms, takers }, cell) => {
    const sections = seatAround(indexed, { rooms, takers }, free[cell] ?? []);
    if (sections) return seatsByClass(sections);
    const students = sum(takers.values());
    const room = sum(rooms.map((r) => indexed.rooms[r][free[cell]?.includes(r) ? "size" : "max"]));
    const [slot, course] = [Math.floor(cell / indexed.courseCount), coursesOf(instance)[cell % indexed.courseCount]];
    throw new InputError(
      `${students} students take ${courseName(course)} in slot ${slot + 1}, but its sections then seat at most ${room}, by their rooms' max`,
    );
  });
  const seats = new Int32Array(indexed.studentCount * SLOT_COUNT);
  indexed.groups.forEach(({ room, courses, students }, g) => {
    let next = 0;
    ORDERS.forEach((order, o) => {
      for (let left = slotting.orders[atOrder(g, o)]; left > 0; left--, next++)
        for (let slot = 0; slot < SLOT_COUNT; slot++) {
          const cell = slot * indexed.courseCount + courses[order[slot]];
          seats[atSlot(students[next], slot)] = seatsByCell[cell].get(room)!.pop()!;
        }
    });
  });
  if (free.every(({ length }) => length === 0)) requireClosedForm(indexed, slotting, seats);
  return toPlan(instance, slotting.offerings, seats);
}

/** Searches and proofs price a slotting by the closed form, so seats that cost anything else would misreport both. */
export function requireClosedForm(indexed: IndexedInstance, slotting: Slotting, seats: Int32Array): void {
  const sizes = new Int32Array(slotting.offerings.length);
  let seated = 0;
  for (const { room, students } of indexed.groups)
    for (const student of students)
      for (let slot = 0; slot < SLOT_COUNT; slot++) {
        sizes[atSlot(seats[atSlot(student, slot)], slot)]++;
        if (seats[atSlot(student, slot)] !== room) seated++;
      }
  slotting.offerings.forEach((course, at) => {
    const { min } = indexed.rooms[roomAt(at)];
    if (course !== SHUT) seated += indexed.shortfallWeight * Math.max(0, min - sizes[at]);
  });
  const ledger = new Ledger(indexed, 0, 0);
  ledger.load(slotting);
  if (!(Math.abs(seated - ledger.cost) <= TOLERANCE + 1e-12 * seated))
    throw new Error(`the seated plan costs ${seated}, but its slotting ${ledger.cost}`);
}

/** By home room, one room number for each seat that the class has in the cell. */
function seatsByClass(sections: readonly SeatedSection[]): Map<number, number[]> {
  const seats = new Map<number, number[]>();
  for (const { room, stayers, guests } of sections)
    for (const [home, students] of [[room, stayers], ...guests]) {
      const own = seats.get(home) ?? [];
      for (let i = 0; i < students; i++) own.push(room);
      seats.set(home, own);
    }
  return seats;
}
