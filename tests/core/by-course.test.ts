import { expect, test } from "vitest";
import { CourseRooms } from "../../core/bounds/course-rooms.js";
import { hasFewRooms, SectionCounts } from "../../core/bounds/section-counts.js";
import { SlotSets } from "../../core/bounds/slot-sets.js";
import { slottingOf } from "../../core/from-plan.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { roomPools } from "../../core/rooms.js";
import { Choices } from "../../exact/patterns/choices.js";
import { HallNarrowing } from "../../exact/patterns/hall.js";
import { masterOf } from "../../exact/patterns/master.js";
import { instanceOf, planOf } from "../../instances/library/entry.js";
import { entriesOf } from "../../instances/library/library.js";
import { product, range, sum } from "../../support/arrays.js";
import { randomInt, seededRandom, shuffled } from "../../support/random.js";
import { largerInstance } from "../crosscheck/edge-instances.js";

const ORDERS = product([range(3), range(3), range(3)]).filter((slots) => new Set(slots).size === 3);

test("slot sets fit just when every student has an order under some choice of them", () => {
  const answers = range(300).map((seed) => {
    const random = seededRandom("slot sets", seed);
    const groups = range(1 + randomInt(random, 12)).map(() => ({ courses: shuffled(random, range(6)).slice(0, 3) }));
    const options = range(6).map(() => range(1 + randomInt(random, 3)).map(() => 1 + randomInt(random, 7)));
    const serves = (sets) =>
      groups.every(({ courses }) => ORDERS.some((slots) => courses.every((k, i) => sets[k] & (1 << slots[i]))));
    const slotSets = new SlotSets({ courseCount: 6, groups });
    const choices = Uint8Array.from(options, (sets) => sum([...new Set(sets)].map((set) => 1 << set)));
    const fits = slotSets.fit(choices, seed % 2 ? random : undefined);
    expect([fits, fits && serves(slotSets.found)]).toEqual([product(options).some(serves), fits]);
    return fits;
  });
  expect(Math.min(answers.filter(Boolean).length, answers.filter((fits) => !fits).length)).toBeGreaterThan(50);
});

test("a course's cheapest rooms are those of plain enumeration", () => {
  for (const seed of range(40)) {
    const indexed = indexInstance(largerInstance(seed));
    const [{ rooms, shortfallWeight: w }, pools, random] = [indexed, roomPools(indexed), seededRandom("rooms", seed)];
    const prices = Float64Array.from(pools, () => 20 * random() - 10);
    indexed.demand.forEach((students, k) => {
      const least = new Map<number, number>();
      const uses = rooms.map(({ admin, teachable, required }) =>
        range(teachable.includes(k) ? (admin ? 2 : 4) : 1).slice(required.some((own) => `${own}` === `${k}`) ? 1 : 0),
      );
      for (const times of product(uses)) {
        const over = (of) => sum(rooms.map((room, r) => times[r] * of(room, r)));
        if (over(({ max }) => max) < students) continue;
        const stayers = ({ demand, max }) => Math.min(demand[k], max);
        const movers = students - over(stayers);
        const cost =
          movers +
          Math.min(w, 1) * Math.max(0, over((room) => Math.max(0, room.min - stayers(room))) - movers) +
          Math.max(0, w - 1) * Math.max(0, over(({ min }) => min) - students) +
          over((_, r) => prices[pools.findIndex((pool) => pool.includes(r))]);
        least.set(sum(times), Math.min(cost, least.get(sum(times)) ?? Infinity));
      }
      const course = new CourseRooms(indexed, pools, k);
      for (const [sections, cost] of least)
        if (sections <= 3 * indexed.teachers[k]) expect(course.cheapest(sections, prices)).toBeCloseTo(cost, 5);
    });
  }
});

test("neither the bound by course nor Hall's narrowing cuts off a plan of the library", () => {
  let narrowed = 0;
  for (const entry of ["hard", "tiered"].flatMap(entriesOf)) {
    const instance = instanceOf(entry);
    const indexed = indexInstance(instance);
    if (!hasFewRooms(indexed)) continue;
    const choices = new Choices(indexed, masterOf(indexed));
    const values = choices.valuesOf(slottingOf(instance, indexed, planOf(entry)!).offerings);
    const totals = indexed.demand.map((_, k) => values[choices.inAllRooms(3, k)]).join();
    const byCourse = new SectionCounts(indexed);
    byCourse.ascend(entry.best! + 1e-6, 10);
    const { counts, isComplete } = byCourse.within(entry.best! + 1e-6, 3000);
    expect(byCourse.bound, entry.name).toBeLessThanOrEqual(entry.best! + 1e-6);
    if (isComplete) expect(counts.map(({ sections }) => sections.join())).toContain(totals);

    const [hall, random] = [new HallNarrowing(indexed, choices), seededRandom(entry.name)];
    for (const share of [0.5, 0.7, 0.9]) {
      const isFixed = Array.from(values, () => random() < share);
      const [lower, upper] = [choices.lower, choices.upper].map((all) =>
        values.map((v, c) => (isFixed[c] ? v : all[c])),
      );
      const width = sum([...upper]) - sum([...lower]);
      expect([hall.narrow({ lower, upper }), values.every((v, c) => lower[c] <= v && v <= upper[c])]).toEqual([
        true,
        true,
      ]);
      narrowed += width - sum([...upper]) + sum([...lower]);
    }
  }
  expect(narrowed).toBeGreaterThan(50);
});

// These optima are HiGHS's, on an integer program with a column for each set of rooms.
test.each([
  ["h36", 622],
  ["h38", 376],
  ["h40", 460],
])("the bound by course of %s is %i", (name, bound) => {
  const entry = entriesOf("hard").find((one) => one.name.startsWith(name))!;
  const byCourse = new SectionCounts(indexInstance(instanceOf(entry)));
  byCourse.ascend(entry.best!, 100);
  expect(Math.ceil(byCourse.bound - 1e-6)).toBe(bound);
});
