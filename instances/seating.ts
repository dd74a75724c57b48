import { range } from "./arrays.js";
import { seatCell, type SeatedSection } from "./cell-seating.js";
import { type Instance, type Plan, SLOTS } from "./instance.js";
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
  return toPlan(instance, timetable.offerings, seats);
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
