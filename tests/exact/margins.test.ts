// What a proof may conclude from a bound that rounding has moved.
import { expect, test, vi } from "vitest";
import { indexInstance } from "../../core/indexed-instance.js";
import { Best } from "../../exact/proof/incumbent.js";
import { ClassEvaluator } from "../../heuristics/joint/class-evaluator.js";
import { drawInstance } from "../../instances/generator/draw.js";
import { withClasses } from "../../instances/problem/instance.js";
import { jointExact } from "../../solvers/joint/exact.js";
import { jointSearch } from "../../solvers/joint/search.js";
import { SMALL, solveHere } from "../helpers/instances.js";

test.each([
  [5, 1],
  [2.5, 0.5],
  [0.999, 0.001],
  [9999.001, 0.001],
])(
  "under a weight of %d, a bound that is far less exact than ours hides no plan %d cheaper",
  (shortfallWeight, step) => {
    const best = new Best(indexInstance({ ...SMALL, shortfallWeight }));
    best.take({ cost: 10 });
    for (const error of [-2e-4, 2e-4]) {
      expect([best.admits(10 - step + error), best.admits(10 + error)]).toEqual([true, false]);
      expect(best.boundGiven(10 - step + error)).toBeCloseTo(10 - step, 9);
    }
  },
);

test("the joint exact sees that seats are lacking long before its search would give up", async () => {
  const unsolved = { formClasses: async () => [], makeFeasible: async (instance) => instance };
  const options = {
    students: 43,
    seed: 3,
    classes: 2,
    extraRooms: 1,
    mode: "6c3",
    grouping: "random",
    teacherSlack: 1,
  };
  const instance = withClasses(await drawInstance(options, unsolved), []);
  const layouts = vi.spyOn(ClassEvaluator.prototype, "evaluate");
  const tried = async (solver) => {
    layouts.mockClear();
    const { infeasible } = await solveHere(solver, instance, { problem: "joint", effort: 0.05 });
    return { infeasible, layouts: layouts.mock.calls.length };
  };
  const [exact, search] = [await tried(jointExact), await tried(jointSearch)];
  expect(exact.infeasible).toBe(true);
  expect(exact.layouts).toBeLessThan(search.layouts / 5);
});
