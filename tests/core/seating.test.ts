import fc from "fast-check";
import { expect, test } from "vitest";
import { seatCell } from "../../core/cell-seating.js";
import { type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { requireClosedForm } from "../../core/seating.js";
import { vns } from "../../heuristics/vns/vns.js";
import { sum } from "../../support/arrays.js";
import { seededRandom } from "../../support/random.js";
import { SMALL } from "../helpers/instances.js";

test("a cell is seated at the cost of the closed form, equal and zero sizes included", () => {
  const room = fc.record({ min: fc.nat(6), spare: fc.constantFrom(0, 0, 1, 5), takers: fc.nat(6), open: fc.boolean() });
  const property = fc.property(
    fc.array(room, { minLength: 2, maxLength: 7 }),
    fc.constantFrom(0, 0.5, 1, 5),
    (drawn, weight) => {
      const rooms = drawn.map((one) => ({ ...one, max: one.min + one.spare }));
      const open = rooms.filter((one) => one.open);
      const load = sum(rooms.map(({ takers }) => takers));
      fc.pre(load <= sum(open.map(({ max }) => max)));
      const sections = seatCell(
        { rooms, shortfallWeight: weight } as unknown as IndexedInstance,
        open.map((one) => rooms.indexOf(one)),
        new Map(rooms.map(({ takers }, r) => [r, takers])),
      );
      const movers = load - sum(open.map(({ takers, max }) => Math.min(takers, max)));
      const unfilled = Math.max(0, sum(open.map(({ min, takers }) => Math.max(0, min - takers))) - movers);
      const short = Math.max(0, sum(open.map(({ min }) => min)) - load);
      expect(
        sum(sections.map(({ room, size, stayers }) => size - stayers + weight * Math.max(0, rooms[room].min - size))),
      ).toBe(movers + Math.min(weight, 1) * unfilled + Math.max(weight - 1, 0) * short);
      expect(sections.every(({ size, max }) => size <= max)).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("seats that cost more than their slotting are an error", () => {
  const indexed = indexInstance(SMALL);
  const found = vns(indexed, { random: seededRandom(1), effort: 1, without: [], shouldStop: () => false })!;
  const everybodyInOneRoom = new Int32Array(3 * indexed.studentCount);
  expect(() => requireClosedForm(indexed, found, everybodyInOneRoom)).toThrow(
    "the seated plan costs 39, but its slotting 2",
  );
});
