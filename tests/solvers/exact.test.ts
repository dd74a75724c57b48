import { afterEach, expect, test, vi } from "vitest";
import { OrderLp } from "../../heuristics/orders/order-lp.js";
import * as search from "../../heuristics/vns/vns.js";
import { checkPlan } from "../../instances/checker/check.js";
import { indexInstance } from "../../instances/indexed/indexed-instance.js";
import { Ledger } from "../../instances/indexed/ledger.js";
import { seededRandom } from "../../instances/support/random.js";
import { LinearModel } from "../../models/linear/linear-model.js";
import { Simplex } from "../../models/patterns/simplex.js";
import { Arrangements } from "../../solvers/proof/arrangements.js";
import { Incumbent } from "../../solvers/proof/incumbent.js";
import * as proof from "../../solvers/proof/proof.js";
import { generate } from "../../solvers/random-instance.js";
import { exact } from "../../solvers/teaching/exact.js";
import { ROUTES } from "../crosscheck/agreement.js";
import { awkwardInstance, SMALL, solveHere } from "../support/instances.js";

const SHAPE = { students: 10, admin: 2, extra: 2, subjects: 5 };

afterEach(() => vi.restoreAllMocks());

const scaleCosts = (factor: number) => () => {
  const { addColumn } = LinearModel.prototype;
  vi.spyOn(LinearModel.prototype, "addColumn").mockImplementation(function (this: LinearModel, name, spec) {
    return addColumn.call(this, name, { ...spec, cost: factor * (spec.cost ?? 0) });
  });
};
const spoilPrices = () =>
  vi.spyOn(Simplex.prototype, "optimise").mockImplementation(function (this: Simplex) {
    this.prices.fill(NaN);
  });

test("prices of NaN refute no layout", () => {
  vi.spyOn(OrderLp.prototype, "solve").mockImplementation(function (this: OrderLp) {
    this.price.fill(NaN);
    return NaN;
  });
  const indexed = indexInstance(SMALL);
  const arrangements = new Arrangements(indexed, new Incumbent(indexed), seededRandom(1));
  expect(() => arrangements.settle(Int8Array.of(0, 1, 2, 1, 2, 3, -1, -1, -1), 1e6)).toThrow(
    "bound of a layout is NaN",
  );
});

test.each([
  ["prices of NaN", spoilPrices, [], /Lagrangian bound is NaN/],
  ["a model that understates costs", scaleCosts(0.25), ["patterns"], /no plan that cheap came of it/],
  ["a model that overstates costs", scaleCosts(2), ["patterns"], /prices a plan of/],
  [
    "a proof that finds nothing",
    () => vi.spyOn(proof, "prove").mockResolvedValue(Infinity),
    [],
    /resources model has one/,
  ],
] as const)("a fault is an error and never a proof: %s", async (_, plant, without, message) => {
  vi.spyOn(search, "vns").mockReturnValue(null);
  plant();
  await expect(solveHere(exact, SMALL, { without })).rejects.toThrow(message);
});

test.each([1, 2])("the routes agree on an instance of real size, seed %i", async (seed) => {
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
      secondsLeft: () => (polls++ < 8 ? 60 : 0),
    });
    expect(bound).toBeLessThan(optimum);
  }
});

test("an incumbent takes only slottings that fit", () => {
  const indexed = indexInstance(awkwardInstance(1, SHAPE));
  const ledger = new Ledger(indexed, 0, 0);
  indexed.groups.forEach(({ size }, g) => ledger.addStudents(g * 6, size));
  const incumbent = new Incumbent(indexed);
  incumbent.offer(ledger.snapshot());
  expect(incumbent.best).toBeNull();
});
