import { expect, test } from "vitest";
import { BranchAndBound, type Relaxation } from "../../exact/branching/branch-and-bound.js";
import { DualBound } from "../../exact/branching/dual-bound.js";
import { withHighsSearch } from "../../exact/branching/highs-relaxation.js";
import { loadHighs } from "../../models/backends/highs.js";
import { type Branching, LinearModel, type Term, times } from "../../models/linear/linear-model.js";
import { range } from "../../support/arrays.js";
import { pick, randomInt, seededRandom, shuffled } from "../../support/random.js";
import { crosscheck } from "./extent.js";

const SLOT_COUNT = range(3);

async function branchedOptimum(model: LinearModel, branching: Branching, control = {}, highs = null) {
  let best = Infinity;
  const usual = {
    limit: () => Math.min(1e9, best - 0.98),
    onSolution: (_, value) => (best = Math.round(value) + 0),
    shouldStop: () => false,
  };
  expect(
    withHighsSearch(highs ?? (await loadHighs()), model, branching, { ...usual, ...control }, (tree) => tree.search()),
  ).toBe(Infinity);
  return best;
}

function solutionsOf(model: LinearModel) {
  const [values, solutions] = [[...model.lower], [] as number[][]];
  for (let variable = 0; variable < values.length;) {
    if (model.admits(values)) solutions.push([...values]);
    for (variable = 0; variable < values.length && ++values[variable] > model.upper[variable]; variable++)
      values[variable] = model.lower[variable];
  }
  return solutions;
}

const enumeratedOptimum = (model: LinearModel) =>
  solutionsOf(model).reduce((best, values) => Math.min(best, model.objectiveAt(values)), Infinity);

/** Each row stands once for each slot, with one coefficient for a triple's own variable and another for the other two. */
function symmetricModel(seed: number) {
  const random = seededRandom("symmetric", seed);
  const between = (least: number, most: number) => least + randomInt(random, most - least + 1);
  const model = new LinearModel("min", 1);
  const sizes = pick(random, [
    [1, 1, 1, 1, 1],
    [1, 1, 1, 2],
    [1, 2, 3],
  ]);
  const declared = between(1, sizes.length);
  const triples = sizes.map((upper, i) => {
    const cost = i < declared && random() < 0.7 ? 0 : between(-6, 1);
    return SLOT_COUNT.map(() => model.addVariable("x", { upper, cost }));
  });
  const free = range(between(0, 1)).map(() => model.addVariable("u", { upper: 2, cost: between(-4, 2) }));
  for (const triple of triples.slice(0, declared))
    if (random() < 0.7) model.addRow("sum", times(1, triple), "=", between(1, 2));
  for (let rows = between(2, 4); rows > 0; rows--) {
    const own = triples.map(() => (random() < 0.3 ? 0 : between(-2, 4)));
    const others = triples.map(() => (random() < 0.8 ? 0 : between(-1, 1)));
    const [shared, rhs] = [between(-2, 2), between(1, 6)];
    for (const t of SLOT_COUNT) {
      const terms = triples.flatMap((triple, i) =>
        triple.map((variable, u): Term => [u === t ? own[i] : others[i], variable]),
      );
      model.addRow("slot", [...terms, ...times(shared, free)], "<=", rhs);
    }
  }
  // Undeclared triples come first as often as last, so that a branch on one slot precedes the orbital ones.
  const priorities = shuffled(random, [triples.slice(0, declared).flat(), triples.slice(declared).flat(), free]);
  return {
    model,
    branching: { priorities, slotTriples: triples.slice(0, declared), slotFree: random() < 0.8 ? free : [] },
  };
}

crosscheck("symmetric models against enumeration", { slice: 100, whole: 5000 }, async (seed) => {
  const { model, branching } = symmetricModel(seed);
  const optimum = enumeratedOptimum(model);
  expect(await branchedOptimum(model, branching, { bestFirst: seed % 2 === 1 })).toBe(optimum);
  return optimum === Infinity ? "infeasible" : "feasible";
});

/** Knows every solution, and narrows a few variables to the values that the cheap ones take, but not their images. */
function narrowingRelaxation(model: LinearModel, seed: number): Relaxation {
  const random = seededRandom("narrowing", seed);
  const solutions = solutionsOf(model);
  return {
    lower: model.lower,
    upper: model.upper,
    solve({ lower, upper }, limit) {
      const cheap = solutions.filter(
        (one) => model.objectiveAt(one) <= limit && one.every((value, c) => lower[c] <= value && value <= upper[c]),
      );
      if (cheap.length === 0) return null;
      const values = Float64Array.from(pick(random, cheap));
      for (const c of values.keys()) {
        const taken = cheap.map((one) => one[c]);
        if (random() < 0.3) [lower[c], upper[c]] = [Math.min(...taken), Math.max(...taken)];
        if (lower[c] < upper[c]) values[c] = lower[c] + 0.5;
      }
      return { bound: Math.min(...cheap.map((one) => model.objectiveAt(one))), values };
    },
  };
}

crosscheck("orbital branching beside narrowing that breaks the symmetry", { slice: 60, whole: 2000 }, async (seed) => {
  const { model, branching } = symmetricModel(seed);
  const optimum = enumeratedOptimum(model);
  let best = optimum + 1 + (seed % 3);
  new BranchAndBound(narrowingRelaxation(model, seed), branching, {
    limit: () => best - 0.98,
    onSolution: (values) => (best = model.objectiveAt(values)),
    shouldStop: () => false,
  }).search();
  expect(best).toBe(optimum);
  return optimum === Infinity ? "infeasible" : "feasible";
});

test("no prices, however wrong, give a bound above the optimum or refute a model that has one", () => {
  const random = seededRandom("prices");
  for (const seed of range(30)) {
    const { model } = symmetricModel(seed);
    const box = { lower: Float64Array.from(model.lower), upper: Float64Array.from(model.upper) };
    const [dual, optimum] = [new DualBound(model), enumeratedOptimum(model)];
    for (const scale of range(200).map(() => pick(random, [0.1, 1, 3, 1e15]))) {
      const prices = Float64Array.from(model.rhs, () => (random() < 0.5 ? 0 : scale * (random() - 0.5)));
      expect(dual.at(prices, box) <= optimum + 1e-5 && (optimum === Infinity || !dual.refutes(prices, box))).toBe(true);
    }
  }
});

test.each([
  ["an objective that is too high", { getObjectiveValue: () => 1e6 }],
  ["infeasibility", { run: (lp, { constants }) => ({ ...lp.run(), modelStatus: constants.modelStatus.infeasible }) }],
])("an LP solver that claims %s cuts nothing off", async (_, lies) => {
  const highs = await loadHighs();
  let calls = 0;
  const lying = (lp) =>
    new Proxy(lp, {
      get: (_, key) =>
        key in lies && calls++ % 2 === 0 ? () => lies[key](lp, highs) : (lp[key].bind?.(lp) ?? lp[key]),
    });
  const liar = {
    constants: highs.constants,
    infinity: highs.infinity,
    withModel: (data, use) => highs.withModel(data, (lp) => use(lying(lp))),
  };
  const { model, branching } = lopsidedModel();
  expect(await branchedOptimum(model, branching, {}, liar)).toBe(-18);
});

function lopsidedModel() {
  const model = new LinearModel("min", 1);
  const [x, y, z, a, b] = [0, 0, 0, -5, -3].map((cost) =>
    SLOT_COUNT.map(() => model.addVariable("x", { upper: 1, cost })),
  );
  [x, y, z].forEach((triple, i) => model.addRow("sum", times(1, triple), "=", [2, 1, 2][i]));
  for (const t of SLOT_COUNT) {
    const row = (coefficients: number[], rhs: number, more: Term[] = []) =>
      model.addRow(
        "slot",
        [...[x, y, z, a, b].map((triple, i): Term => [coefficients[i], triple[t]]), ...more],
        "<=",
        rhs,
      );
    row([0, 0, -1, -1, 2], 4);
    row([2, -2, 0, 3, 3], 5);
    row([0, 2, 0, 1, -1], 2, times(-1, a.toSpliced(t, 1)));
  }
  return { model, branching: { priorities: [[], [], [x, y, z].flat(), [a, b].flat()], slotTriples: [x, y, z] } };
}

test("a branch on a column of one slot ends the symmetry", async () => {
  const { model, branching } = lopsidedModel();
  expect([await branchedOptimum(model, branching), enumeratedOptimum(model)]).toEqual([-18, -18]);
});

test.each([
  ["a whole solution that yields no plan", { onSolution() {} }, /no plan that cheap came of it/],
  ["a limit of NaN", { limit: () => NaN }, /NaN/],
])("%s closes no node", async (_, control, message) => {
  const { model, branching } = lopsidedModel();
  await expect(branchedOptimum(model, branching, control)).rejects.toThrow(message);
});
