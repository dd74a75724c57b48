import { expect, test } from "vitest";
import { Forcing } from "../../core/bounds/forcing.js";
import { hasFewRooms } from "../../core/bounds/section-counts.js";
import { slottingOf } from "../../core/from-plan.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { slotRelaxation } from "../../exact/slots/relaxation.js";
import { SlotSearch } from "../../exact/slots/slot-search.js";
import { instanceOf, planOf } from "../../instances/library/entry.js";
import { entriesOf } from "../../instances/library/library.js";
import { exact } from "../../solvers/teaching/exact.js";
import { product, range, sum } from "../../support/arrays.js";
import { randomInt, seededRandom } from "../../support/random.js";
import { sometimesTiered } from "../crosscheck/edge-instances.js";
import { awkwardInstance, looks, solveHere } from "../helpers/instances.js";

const ORDERS = product([range(3), range(3), range(3)]).filter((slots) => new Set(slots).size === 3);
const library = (suite, name) => entriesOf(suite).find((entry) => entry.name.startsWith(name))!;

test("after any changes of slot sets, the forcing is what trying every order of every student finds", () => {
  let [stranded, confined] = [0, 0];
  for (const seed of range(30)) {
    const shape = { students: 8, admin: 2, extra: 1, subjects: 5 };
    const indexed = indexInstance(sometimesTiered(seed, awkwardInstance(seed, shape)));
    const [forcing, random] = [new Forcing(indexed), seededRandom("forcing", seed)];
    const students = indexed.groups.flatMap((group) => range(group.size).map(() => group));
    for (let step = 0; step < 12; step++) {
      const [course, set] = [randomInt(random, indexed.courseCount), 1 + randomInt(random, 7)];
      const predicted = forcing.stranded + forcing.strandedBy(forcing.sets, course, set);
      forcing.change(course, set);
      const orders = students.map(({ courses }) =>
        ORDERS.filter((slots) => courses.every((k, i) => forcing.sets[k] & (1 << slots[i]))),
      );
      const without = orders.filter((own) => own.length === 0).length;
      expect([forcing.stranded, predicted]).toEqual([without, without]);
      stranded += without;
      if (without > 0) continue;

      const takers = students.flatMap(({ room, courses }, s) =>
        courses.includes(course)
          ? [{ room, slots: [...new Set(orders[s].map((o) => o[courses.indexOf(course)]))] }]
          : [],
      );
      confined += takers.filter(({ slots }) => slots.length < range(3).filter((t) => set & (1 << t)).length).length;
      for (const [room, slot] of product([range(2), range(3)]))
        expect(forcing.ableIn(room, course, slot)).toBe(
          takers.filter((one) => one.room === room && one.slots.includes(slot)).length,
        );
      const sizes = range(3).map(() => randomInt(random, 5));
      const splits = product(takers.map(({ slots }) => slots)).map((slots) =>
        range(3).map((t) => slots.filter((slot) => slot === t).length),
      );
      const least = (sign) =>
        Math.min(...splits.map((loads) => sum(loads.map((n, t) => Math.max(0, sign * (n - sizes[t]))))));
      expect([forcing.excessOver(course, ...sizes), forcing.unseated(course, ...sizes)]).toEqual([least(-1), least(1)]);
    }
  }
  expect(Math.min(stranded, confined)).toBeGreaterThan(30);
});

test("at any prices, the bound for a library plan's own slot sets is at most its cost", () => {
  let close = 0;
  for (const entry of ["hard", "tiered", "open"].flatMap(entriesOf)) {
    const instance = instanceOf(entry);
    const indexed = indexInstance(instance);
    const relaxation = hasFewRooms(indexed) && slotRelaxation(indexed, entry.best!);
    if (!relaxation) continue;
    const { offerings } = slottingOf(instance, indexed, planOf(entry)!);
    const sets = indexed.demand.map((_, k) => offerings.reduce((set, own, at) => set | (+(own === k) << (at % 3)), 0));
    sets.forEach((set, k) => relaxation.forcing.change(k, set));
    let [prices, highest] = [relaxation.pricesFrom(), -Infinity];
    for (let step = 0; prices && step < 40; step++) {
      const bound = relaxation.boundAt(
        Uint8Array.from(sets, (set) => 1 << set),
        prices,
        0,
      );
      highest = Math.max(highest, bound);
      prices = relaxation.stepFrom(prices, entry.best! - bound);
    }
    expect(highest, entry.name).toBeLessThanOrEqual(entry.best!);
    if (highest > 0.95 * entry.best!) close++;
  }
  expect(close).toBeGreaterThan(20);
});

test("the search over slot sets passes the bound by course, but not the optimum", () => {
  const entry = library("hard", "h40");
  const limit = entry.best! + 5;
  const search = new SlotSearch(slotRelaxation(indexInstance(instanceOf(entry)), limit), undefined, () => limit);
  search.advance(30_000);
  // By HiGHS: see by-course.test.ts.
  expect(search.bound).toBeGreaterThan(460);
  expect(search.bound).toBeLessThanOrEqual(entry.best!);
});

test("where a proof is far off, exact gives turns to vns, and to the bound by slots unless that is switched off", async () => {
  const entry = library("hard", "h37");
  const run = async (without) => {
    const stats = {};
    const settings = { without, effort: 0.1, ...looks(1000), reportStats: (told) => Object.assign(stats, told) };
    return { ...(await solveHere(exact, instanceOf(entry), settings)), stats };
  };
  const [whole, plain] = [await run([]), await run(["slots"])];
  expect(whole.bound).toBeGreaterThan(plain.bound);
  expect(whole.bound).toBeLessThanOrEqual(entry.best!);
  expect(whole.stats.searches).toBeGreaterThan(1);
});
