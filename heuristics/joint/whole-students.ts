// Mends placements that were rounded from the LP, one student at a time.
import type { Placement } from "../../core/classes.js";
import { withGroups } from "../../core/indexed-instance.js";
import { Ledger } from "../../core/ledger.js";
import { ORDER_COUNT } from "../../core/slotting.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { type Group, maskOf } from "../../instances/problem/numbering.js";
import type { ClassLayout } from "./class-layout.js";

/** Far above what one student's place can be worth. */
const PENALTY = 1e6;

/** Gives a student another class or order for as long as that gains. `priced` counts the changes tried. */
export function mendPlacements(
  layout: ClassLayout,
  combinations: readonly Group[],
  placements: readonly Placement[],
): { placements: Placement[]; priced: number } {
  const { indexed, offerings, fixed, adminRooms, ranges } = layout;
  const { rooms } = indexed;
  // A group for every room and combination, so that the ledger can price any student anywhere.
  const groups = rooms.flatMap((_, room) => combinations.map((combination) => ({ ...combination, room })));
  const ledger = new Ledger(withGroups(indexed, groups), PENALTY, 0);
  ledger.load({ offerings, orders: ledger.orders });
  const sizes = new Int32Array(rooms.length);
  const roomOf = (at: number): number => groups[Math.floor(at / ORDER_COUNT)].room;
  const breachOf = (room: number): number =>
    Math.max(0, ranges[room].min - sizes[room], sizes[room] - ranges[room].max);
  let breaches = adminRooms.reduce((total, room) => total + breachOf(room), 0);
  const add = (at: number, students: number): void => {
    breaches -= breachOf(roomOf(at));
    sizes[roomOf(at)] += students;
    breaches += breachOf(roomOf(at));
    ledger.addStudents(at, students);
  };
  const placeOf = (room: number, combination: number): number =>
    (room * combinations.length + combination) * ORDER_COUNT;
  for (const { room, combination, order = 0, students } of placements)
    add(placeOf(room, combination) + order, students);

  let cost = ledger.cost + PENALTY * breaches;
  let priced = 0;
  for (let before = Infinity; cost < before;) {
    before = cost;
    ledger.orders.forEach((students, from) => {
      if (students === 0) return;
      const combination = Math.floor(from / ORDER_COUNT) % combinations.length;
      let best = from;
      add(from, -1);
      for (const room of adminRooms) {
        if ((fixed[room] & ~maskOf(combinations[combination].courses)) !== 0) continue;
        for (let to = placeOf(room, combination), end = to + ORDER_COUNT; to < end; to++, priced++) {
          add(to, 1);
          const tried = ledger.cost + PENALTY * breaches;
          add(to, -1);
          if (tried < cost - TOLERANCE) [best, cost] = [to, tried];
        }
      }
      add(best, 1);
    });
  }
  const mended = [...ledger.orders.entries()].flatMap(([at, students]) => {
    const combination = Math.floor(at / ORDER_COUNT) % combinations.length;
    return students > 0 ? { room: roomOf(at), combination, order: at % ORDER_COUNT, students } : [];
  });
  return { placements: mended, priced };
}
