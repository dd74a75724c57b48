// Seats a slotting under the rules of version 4. Free sections are left alone, and the closed form seats everybody else.
import { courseNumbers } from "../instances/problem/courses.js";
import { ALL_SLOTS, hasFreeSections, type Instance, type Plan } from "../instances/problem/instance.js";
import { type FreeCandidate, freeCandidates, withoutWholeRules } from "../instances/problem/whole.js";
import { sum } from "../support/arrays.js";
import { indexInstance } from "./indexed-instance.js";
import { cellsOf, seatAround, seatStudents } from "./seating.js";
import type { Slotting } from "./slotting.js";

/**
 * Frees the whole subjects and the wanted sections, as far as their classes take them together. While a slot lacks teachers, it
 * then frees the section that costs least. That is greedy, so only a caller who names them all is sure of the cheapest plan.
 */
export function seatFreely(
  instance: Instance,
  slotting: Slotting,
  isWanted: (candidate: FreeCandidate) => boolean = () => false,
): Plan {
  const [indexed, numberOf] = [indexInstance(withoutWholeRules(instance)), courseNumbers(instance)];
  const cells = cellsOf(indexed, slotting);
  const free = cells.map((): number[] => []);
  const cellAt = (slot: number, course: number): number => slot * indexed.courseCount + course;
  const candidates = freeCandidates(instance).flatMap((candidate) => {
    const room = instance.rooms.indexOf(candidate.room);
    return ALL_SLOTS.map((slot) => ({ candidate, room, cell: cellAt(slot, numberOf(candidate)) })).filter(
      ({ cell }) => cells[cell].rooms.includes(room) && cells[cell].takers.get(room) === candidate.size,
    );
  });
  for (const { candidate, room, cell } of candidates)
    if (candidate.isWhole || isWanted(candidate)) free[cell].push(room);

  const costOf = (cell: number, rooms: readonly number[]): number =>
    sum(
      seatAround(indexed, cells[cell], rooms)?.map(
        ({ min, size, stayers }) => size - stayers + indexed.shortfallWeight * Math.max(0, min - size),
      ) ?? [Infinity],
    );
  // A tier's limit follows its subject's, and has less choice, so it goes first.
  for (const { courses, teachers } of hasFreeSections(instance) ? indexed.limits.toReversed() : [])
    for (const slot of ALL_SLOTS) {
      const own = courses.map((course) => cellAt(slot, course));
      while (sum(own.map((cell) => cells[cell].rooms.length - free[cell].length)) > teachers) {
        const [cheapest] = candidates
          .filter(({ cell, room }) => own.includes(cell) && !free[cell].includes(room))
          .map((one) => ({
            ...one,
            rise: costOf(one.cell, [...free[one.cell], one.room]) - costOf(one.cell, free[one.cell]),
          }))
          .filter(({ rise }) => rise < Infinity)
          .sort((a, b) => a.rise - b.rise);
        if (!cheapest) break;
        free[cheapest.cell].push(cheapest.room);
      }
    }
  return seatStudents(instance, indexed, slotting, free);
}
