import { expect, test } from "vitest";
import { range } from "../../instances/support/arrays.js";
import { pick, randomInt, seededRandom, shuffled } from "../../instances/support/random.js";
import { loadHighs } from "../../models/backends/highs.js";
import { withHighsSearch } from "../../models/branching/highs-relaxation.js";
import { type Branching, LinearModel, type Term, times } from "../../models/linear/linear-model.js";
import { crosscheck } from "./extent.js";

const SLOTS = range(3);

async function branchedOptimum(model: LinearModel, branching: Branching, control = {}) {
  let best = Infinity;
  const usual = {
    limit: () => Math.min(1e9, best - 0.98),
    onSolution: (_, value) => (best = Math.round(value) + 0),
    shouldStop: () => false,
  };
  expect(withHighsSearch(await loadHighs(), model, branching, { ...usual, ...control }, (tree) => tree.search())).toBe(
    Infinity,
  );
  return best;
}

function enumeratedOptimum(model: LinearModel) {
  const values = [...model.lower];
  let best = Infinity;
  for (let column = 0; column < values.length;) {
    if (model.objectiveAt(values) < best && model.admits(values)) best = model.objectiveAt(values);
    for (column = 0; column < values.length && ++values[column] > model.upper[column]; column++)
      values[column] = model.lower[column];
  }
  return best;
}

/** Each row stands once for each slot, with one coefficient for a triple's own column and another for the other two. */
function symmetricModel(seed: number) {
  const random = seededRandom("symmetric", seed);
  const between = (least: number, most: number) => least + randomInt(random, most - least + 1);
  const model = new LinearModel("min");
  const sizes = pick(random, [
    [1, 1, 1, 1, 1],
    [1, 1, 1, 2],
    [1, 2, 3],
  ]);
  const declared = between(1, sizes.length);
  const triples = sizes.map((upper, i) => {
    const cost = i < declared && random() < 0.7 ? 0 : between(-6, 1);
    return SLOTS.map(() => model.addColumn("x", { upper, cost }));
  });
  const free = range(between(0, 1)).map(() => model.addColumn("u", { upper: 2, cost: between(-4, 2) }));
  for (const triple of triples.slice(0, declared))
    if (random() < 0.7) model.addRow("sum", times(1, triple), "=", between(1, 2));
  for (let rows = between(2, 4); rows > 0; rows--) {
    const own = triples.map(() => (random() < 0.3 ? 0 : between(-2, 4)));
    const others = triples.map(() => (random() < 0.8 ? 0 : between(-1, 1)));
    const [shared, rhs] = [between(-2, 2), between(1, 6)];
    for (const t of SLOTS) {
      const terms = triples.flatMap((triple, i) =>
        triple.map((column, u): Term => [u === t ? own[i] : others[i], column]),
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

crosscheck("symmetric models against enumeration", { slice: 200, whole: 5000 }, async (seed) => {
  const { model, branching } = symmetricModel(seed);
  const optimum = enumeratedOptimum(model);
  expect(await branchedOptimum(model, branching, { bestFirst: seed % 2 === 1 })).toBe(optimum);
  return optimum === Infinity ? "infeasible" : "feasible";
});

function lopsidedModel() {
  const model = new LinearModel("min");
  const [x, y, z, a, b] = [0, 0, 0, -5, -3].map((cost) => SLOTS.map(() => model.addColumn("x", { upper: 1, cost })));
  [x, y, z].forEach((triple, i) => model.addRow("sum", times(1, triple), "=", [2, 1, 2][i]));
  for (const t of SLOTS) {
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
