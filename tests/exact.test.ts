// Every reduction of `exact` against the plain grouped model, on schools built to be awkward.
import { expect, test } from "vitest";
import { Ledger } from "../heuristics/ledger.js";
import { lowestMenus } from "../heuristics/menus.js";
import { range } from "../instances/arrays.js";
import { countingCauses } from "../instances/causes.js";
import { checkPlan } from "../instances/check.js";
import { seededRandom } from "../instances/random.js";
import { objectiveStep, schoolOf } from "../instances/school.js";
import { seatStudents } from "../instances/seating.js";
import { UNLIMITED } from "../models/backends/backend.js";
import { solveWithHighs } from "../models/backends/highs.js";
import { resourcesModel } from "../models/resources.js";
import { slotFreeModel } from "../models/slot-free.js";
import { exact } from "../solvers/exact.js";
import { Incumbent } from "../solvers/proof/incumbent.js";
import { prove } from "../solvers/proof/proof.js";
import { generate } from "../solvers/generate.js";
import { teachingGrouped } from "../solvers/mip.js";
import { awkwardSchool, solveHere } from "./support/schools.js";

const SHAPES = [
  { students: 9, admin: 2, extra: 1, subjects: 4 },
  { students: 14, admin: 3, extra: 0, subjects: 4 },
  { students: 8, admin: 1, extra: 2, subjects: 4 },
  { students: 24, admin: 3, extra: 1, subjects: 4 },
  { students: 10, admin: 2, extra: 2, subjects: 5 },
];
/** Each leaves the work to other stages: counts and arrangements; the LP for each menu; the LP for everything. */
const ROUTES = [[], ["counts"], ["counts", "arrangements"], ["menus"]] as const;
const SEEDS = Number(process.env.ZOUBAN_TEST_SEEDS ?? 20);

test.each(range(SEEDS))("every route to a proof agrees with mip, seed %i", async (seed) => {
  const instance = awkwardSchool(seed, SHAPES[seed % SHAPES.length]);
  const school = schoolOf(instance);
  const optimum = (await solveHere(teachingGrouped, instance)).bound ?? null;

  const { solution, bound = null } = await solveHere(exact, instance);
  expect([solution && checkPlan(instance, solution).objective, bound]).toEqual([optimum, optimum]);
  expect((await solveWithHighs(resourcesModel(school).model, UNLIMITED)).infeasible).toBe(optimum === null);
  if (optimum === null) return;
  expect(countingCauses(instance)).toEqual([]);

  // A warm start is usually optimal, and would hide a reduction that cuts off too much. So there is none here: each
  // route must find the optimum itself, under the tightest cut-off that admits it and under a loose one.
  for (const without of ROUTES)
    for (const slack of [0.02 * objectiveStep(school), 6]) {
      const incumbent = new Incumbent(school);
      incumbent.limit = optimum + slack;
      const onBound = (claimed: number) =>
        expect(Math.min(claimed, incumbent.best?.cost ?? Infinity)).toBeLessThan(optimum + 1e-6);
      const open = await prove(school, incumbent, {
        random: seededRandom(seed),
        effort: 1,
        without,
        shouldStop: () => false,
        secondsLeft: () => Infinity,
        onBound,
      });
      expect(open).toBe(Infinity);
      expect(
        incumbent.best && checkPlan(instance, seatStudents(instance, school, incumbent.best)).objective,
        without.join(),
      ).toBe(optimum);
    }

  const { menus } = lowestMenus(school, optimum + 1, 5, Infinity);
  expect((await solveWithHighs(slotFreeModel(school).model, UNLIMITED)).bound).toBeCloseTo(menus[0].bound, 6);
  expect(menus[0].bound).toBeLessThanOrEqual(optimum);
});

test.each([1, 2])("the routes agree on a school of real size, seed %i", async (seed) => {
  const instance = await generate({ students: 200, seed, required: seed - 1 });
  const answers = await Promise.all(
    ROUTES.slice(0, 3).map((without) => solveHere(exact, instance, { without, effort: 0.001 })),
  );
  for (const { solution, bound } of answers)
    expect([checkPlan(instance, solution!).objective, bound]).toEqual([answers[0].bound, answers[0].bound]);
});

test("a proof that runs out of time claims no more than it showed", async () => {
  const instance = await generate({ students: 135, seed: 4, mode: "6c3" });
  const optimum = (await solveHere(exact, instance)).bound!;
  for (const without of ROUTES) {
    let polls = 0;
    const { bound } = await solveHere(exact, instance, {
      without,
      effort: 0.001,
      secondsLeft: () => (polls++ < 25 ? 60 : 0),
    });
    expect(bound).toBeLessThan(optimum);
  }
});

test("an incumbent takes only timetables that fit", () => {
  const school = schoolOf(awkwardSchool(1, SHAPES[0]));
  const ledger = new Ledger(school, 0, 0);
  school.groups.forEach(({ size }, g) => ledger.addStudents(g * 6, size));
  const incumbent = new Incumbent(school);
  incumbent.offer(ledger.snapshot());
  expect(incumbent.best).toBeNull();
});
