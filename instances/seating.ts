import { range } from "./arrays.js";
import { seatCell, type SeatedSection } from "./cell-seating.js";
import { type Instance, type Plan, SLOTS } from "./instance.js";
import { EPSILON, Ledger } from "./ledger.js";
import type { School } from "./school.js";
import { ORDER_COUNT, ORDERS, SHUT, type Timetable, toPlan } from "./timetable.js";

export interface Cell {
  /** The rooms that teach this subject in this slot. */
  readonly rooms: number[];
  /** By home room, the students who take it then. */
  readonly takers: Map<number, number>;
}

/** A timetable's cells, each at `slot * subjectCount + subject`. */
export function cellsOf(school: School, { offerings, orders }: Timetable): Cell[] {
  const cells = range(SLOTS * school.subjectCount).map((): Cell => ({ rooms: [], takers: new Map() }));
  offerings.forEach((subject, at) => {
    if (subject !== SHUT) cells[(at % SLOTS) * school.subjectCount + subject].rooms.push(Math.floor(at / SLOTS));
  });
  orders.forEach((students, at) => {
    if (students === 0) return;
    const { room, subjects } = school.groups[Math.floor(at / ORDER_COUNT)];
    for (let slot = 0; slot < SLOTS; slot++) {
      const { takers } = cells[slot * school.subjectCount + subjects[ORDERS[at % ORDER_COUNT][slot]]];
      takers.set(room, (takers.get(room) ?? 0) + students);
    }
  });
  return cells;
}

/** The full plan of a timetable whose students fit its sections, with the cheapest seats. */
export function seatStudents(instance: Instance, school: School, timetable: Timetable): Plan {
  const seatsByCell = cellsOf(school, timetable).map(({ rooms, takers }) =>
    seatsByClass(seatCell(school, rooms, takers)),
  );
  const seats = new Int32Array(school.studentCount * SLOTS);
  school.groups.forEach(({ room, subjects, students }, g) => {
    let next = 0;
    ORDERS.forEach((order, o) => {
      for (let left = timetable.orders[g * ORDER_COUNT + o]; left > 0; left--, next++)
        for (let slot = 0; slot < SLOTS; slot++) {
          const cell = slot * school.subjectCount + subjects[order[slot]];
          seats[students[next] * SLOTS + slot] = seatsByCell[cell].get(room)!.pop()!;
        }
    });
  });
  requireClosedForm(school, timetable, seats);
  return toPlan(instance, timetable.offerings, seats);
}

/** Searches and proofs price a timetable by the closed form, so seats that cost anything else would misreport both. */
export function requireClosedForm(school: School, timetable: Timetable, seats: Int32Array): void {
  const sizes = new Int32Array(timetable.offerings.length);
  let seated = 0;
  for (const { room, students } of school.groups)
    for (const student of students)
      for (let slot = 0; slot < SLOTS; slot++) {
        sizes[seats[student * SLOTS + slot] * SLOTS + slot]++;
        if (seats[student * SLOTS + slot] !== room) seated++;
      }
  timetable.offerings.forEach((subject, at) => {
    const { min } = school.rooms[Math.floor(at / SLOTS)];
    if (subject !== SHUT) seated += school.shortfallWeight * Math.max(0, min - sizes[at]);
  });
  const ledger = new Ledger(school, 0, 0);
  ledger.load(timetable);
  if (!(Math.abs(seated - ledger.cost) <= EPSILON + 1e-12 * seated))
    throw new Error(`the seated plan costs ${seated}, but its timetable ${ledger.cost}`);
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
