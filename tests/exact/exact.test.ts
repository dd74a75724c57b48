import { expect, test, vi } from "vitest";
import { indexInstance } from "../../core/indexed-instance.js";
import { Ledger } from "../../core/ledger.js";
import { BranchAndBound } from "../../exact/branching/branch-and-bound.js";
import { Choices } from "../../exact/patterns/choices.js";
import { Incumbent } from "../../exact/proof/incumbent.js";
import { Simplex } from "../../exact/simplex/simplex.js";
import { Evaluator } from "../../heuristics/vns/evaluator.js";
import { checkPlan } from "../../instances/checker/check.js";
import { LinearModel } from "../../models/linear/linear-model.js";
import { exact } from "../../solvers/teaching/exact.js";
import { ROUTES } from "../crosscheck/agreement.js";
import { awkwardInstance, confirmed, looks, SMALL, solveHere } from "../helpers/instances.js";

const SHAPE = { students: 10, admin: 2, extra: 2, subjects: 5 };

const scaleCosts = (factor: number) => () => {
  const { addVariable } = LinearModel.prototype;
  vi.spyOn(LinearModel.prototype, "addVariable").mockImplementation(function (this: LinearModel, name, spec) {
    return addVariable.call(this, name, { ...spec, cost: factor * (spec.cost ?? 0) });
  });
};
const spoilPrices = () =>
  vi.spyOn(Simplex.prototype, "optimise").mockImplementation(function (this: Simplex) {
    this.prices.fill(NaN);
  });

test.each([
  ["prices of NaN", spoilPrices, [], /Lagrangian bound is NaN/],
  ["a model that understates costs", scaleCosts(0.25), ["patterns"], /no plan that cheap came of it/],
  ["a model that overstates costs", scaleCosts(2), ["patterns"], /prices a plan of/],
  [
    "a proof that finds nothing",
    () => vi.spyOn(Incumbent.prototype, "admits").mockReturnValue(false),
    [],
    /resources model has one/,
  ],
] as const)("a fault is an error and never a proof: %s", async (_, plant, without, message) => {
  // The warm start finds nothing, so the proof must.
  vi.spyOn(Evaluator.prototype, "seat").mockImplementation((relaxed) => relaxed);
  plant();
  await expect(solveHere(exact, SMALL, { without })).rejects.toThrow(message);
});

test.each(["p10-180-312", "p14-270-6c3"])("every route reaches the optimum that mip proved for %s", async (name) => {
  const { instance, optimum } = confirmed(name);
  for (const without of ROUTES.slice(0, 2)) {
    const { solution, bound } = await solveHere(exact, instance, { without, effort: 0.001 });
    expect([checkPlan(instance, solution!).objective, bound]).toEqual([optimum, optimum]);
  }
});

test.each([
  ["patterns", Simplex.prototype, "optimise"],
  ["menus", Choices.prototype, "casesOf"],
])("--without %s switches that off", async (part, owner, method) => {
  const used = vi.spyOn(owner, method);
  const searching = vi.spyOn(BranchAndBound.prototype, "search");
  for (const without of [[part], []]) {
    // The reduced model alone would take minutes, so it is stopped once its search has begun.
    const secondsLeft = () => (without[0] === "patterns" && searching.mock.calls.length > 0 ? 0 : 60);
    await solveHere(exact, confirmed("p05-90-312").instance, { without, secondsLeft });
    expect([searching.mock.calls.length > 0, used.mock.calls.length > 0]).toEqual([true, without.length === 0]);
  }
});

test("a proof that runs out of time claims no more than it showed", async () => {
  const { instance, optimum } = confirmed("p09-135-6c3");
  for (const without of ROUTES) {
    const { bound } = await solveHere(exact, instance, {
      without,
      effort: 0.001,
      ...looks(8),
    });
    expect(bound).toBeLessThan(optimum);
  }
});

test("an incumbent takes only slottings that fit", () => {
  const indexed = indexInstance(awkwardInstance(1, SHAPE));
  const ledger = new Ledger(indexed, 0, 0);
  indexed.groups.forEach(({ size }, g) => ledger.addStudents(g * 6, size));
  const incumbent = new Incumbent(indexed);
  incumbent.consider(ledger.snapshot());
  expect(incumbent.best).toBeNull();
});
