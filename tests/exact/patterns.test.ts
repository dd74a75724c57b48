import { expect, test } from "vitest";
import { indexInstance } from "../../core/indexed-instance.js";
import { masterOf } from "../../exact/patterns/master.js";
import { Pricing, courseIn } from "../../exact/patterns/pricing.js";
import { PatternRelaxation } from "../../exact/patterns/relaxation.js";
import { Simplex } from "../../exact/simplex/simplex.js";
import { Variable } from "../../exact/simplex/variable.js";
import { padded, Vectors } from "../../exact/simplex/vectors.js";
import { paperVns } from "../../heuristics/paper/vns.js";
import { UNLIMITED } from "../../models/backends/backend.js";
import { solveWithHighs } from "../../models/backends/highs.js";
import { LinearModel } from "../../models/linear/linear-model.js";
import { range, sum } from "../../support/arrays.js";
import { type Random, randomInt, seededRandom } from "../../support/random.js";
import { largerInstance } from "../crosscheck/edge-instances.js";

// A proof's bound is a sum of these costs, so one that is too high would be a false proof.
test.each(range(30))("a line-up's price is no more than that of its own column, seed %i", (seed) => {
  const indexed = indexInstance(largerInstance(seed));
  const master = masterOf(indexed);
  const pricing = new Pricing(indexed, master);
  const random = seededRandom("prices", seed);
  const count = indexed.courseCount;
  const lineUps = range(count ** 3).filter(
    (lineUp) => new Set([0, 1, 2].map((slot) => courseIn(lineUp, slot, count))).size === 3,
  );
  // Below a half, no stayer's saving is raised to 0, and the two must be equal.
  for (const scale of [0.45, 3]) {
    const prices = Float64Array.from(master.slacks, () => scale * random());
    for (const { row } of master.blocks) prices[row] = 0;
    for (const row of master.countRows) master.slacks[row].upper = 1;
    pricing.setPrices(prices, 0);
    master.blocks.forEach((_, block) => {
      const costs = new Float64Array(lineUps.length);
      pricing.priceLineUps(block, lineUps, costs);
      const excess = lineUps.map((lineUp, i) => costs[i] - pricing.patternOf(block, lineUp).costAt(prices));
      expect(Math.max(...excess)).toBeLessThan(1e-8);
      if (scale < 0.5) expect(Math.min(...excess)).toBeGreaterThan(-1e-8);
    });
  }
});

/** Each row reads Σ a·x = its slack. The bounds hold a known point, so the program is feasible. */
function randomProgram(random: Random) {
  const between = (least: number, most: number) => least + randomInt(random, most - least + 1);
  const rows = range(between(2, 12));
  const variables = range(between(3, 25)).map(() => {
    const own = [...rows, ...rows].filter((row) => row === 0 || random() < 0.25);
    const variable = new Variable(
      own,
      own.map(() => between(-3, 4) || 2),
      between(-9, 9),
      1,
    );
    return Object.assign(variable, { upper: between(1, 5), known: between(0, 1) });
  });
  const coefficientOf = (variable: Variable, row: number) =>
    sum(variable.coefficients.filter((_, i) => variable.rows[i] === row));
  const slacks = rows.map((row) => {
    const level = sum(variables.map((variable) => variable.known * coefficientOf(variable, row)));
    return Object.assign(new Variable([row], [-1], 0, 1), {
      lower: level - between(0, 3),
      upper: level + between(0, 3),
    });
  });
  const optimum = async () => {
    const model = new LinearModel("min", 1e-7);
    for (const { lower, upper, cost } of variables)
      model.upper[model.addVariable("x", { lower, upper: lower, cost, integer: false })] = upper;
    slacks.forEach(({ lower, upper }, row) => {
      const terms = variables.map((variable, i) => [coefficientOf(variable, row), i] as const);
      model.addRow("least", terms, ">=", lower);
      model.addRow("most", terms, "<=", upper);
    });
    return model.objectiveAt((await solveWithHighs(model, UNLIMITED)).values!);
  };
  return { variables, slacks, optimum };
}

test.each(range(40))("the simplex finds HiGHS's optimum, and again after each branch, seed %i", async (seed) => {
  const random = seededRandom("simplex", seed);
  const { variables, slacks, optimum } = randomProgram(random);
  const simplex = new Simplex(slacks, variables, 0);
  simplex.penalty = 1e4;
  simplex.restart();
  for (const [i, variable] of variables.slice(0, 4).entries()) {
    for (let round = 0; round < 5; round++) simplex.optimise();
    expect([simplex.isFeasible, simplex.objective]).toEqual([true, expect.closeTo(await optimum(), 4)]);
    variable.lower = variable.upper = variable.known;
    simplex.restore();
    // Dual steps alone must do it: primal ones would hide their faults.
    if (i === 0) expect(simplex.objective).toBeCloseTo(await optimum(), 4);
  }
});

test.each(range(20))(
  "the simplex follows its columns as they come and go, and returns to a saved basis, seed %i",
  async (seed) => {
    const { variables, slacks, optimum } = randomProgram(seededRandom("columns", seed));
    const simplex = new Simplex(slacks, [], variables.length);
    const solve = () => range(5).map(() => (simplex.optimise(), simplex.objective))[4];
    simplex.penalty = 1e4;
    // Only a variable without an upper bound may come and go. Dear ones keep the program bounded.
    for (const variable of variables)
      simplex.add(Object.assign(variable, { upper: Infinity, cost: Math.abs(variable.cost) }));
    simplex.restart();
    const expected = expect.closeTo(await optimum(), 4);
    expect(solve()).toEqual(expected);
    const saved = simplex.save();
    const basic = variables.filter((variable) => simplex.isBasic(variable));
    for (const variable of variables) if (!basic.includes(variable)) simplex.remove(variable);
    expect(solve()).toEqual(expected);

    simplex.load({ ...saved, basic: slacks });
    for (const variable of basic) simplex.remove(variable);
    simplex.load(saved);
    simplex.restart();
    expect([simplex.added.length, simplex.objective]).toEqual([basic.length, expected]);
  },
);

test.each([1, 7, 8, 9, 37])("the SIMD kernels round as plain arithmetic does, on %i numbers", (length) => {
  const random = seededRandom("vectors", length);
  const vectors = new Vectors(5 * padded(length), 3);
  const own = range(3).map(() => ({ start: vectors.reserve(length), weight: random() - 0.5 }));
  const [out, beyond] = [vectors.view(length), vectors.view(length)];
  const values = own.map(({ start }) => range(length).map((i) => (vectors.data[start + i] = random())));
  const run = (kernel: "sum" | "sumSquares" | "addToEach") => {
    for (const { start, weight } of own) vectors.list(start, weight);
    vectors[kernel](out, length);
    return [...out.subarray(0, length)];
  };
  const terms = range(length).map((i) => own.map(({ weight }, v) => weight * values[v][i]));
  expect(run("sumSquares")).toEqual(terms.map((three) => sum(three.map((term) => term * term))));
  expect(run("sum")).toEqual(terms.map(sum));
  run("addToEach");
  for (const [v, { start, weight }] of own.entries())
    expect([...vectors.data.subarray(start, start + length)]).toEqual(values[v].map((x, i) => x + weight * out[i]));
  expect(beyond.every((value) => value === 0)).toBe(true);
});

test("narrowing keeps a plan that is within the limit, however poor one room's line-up is", () => {
  let tried = 0;
  for (const seed of range(40)) {
    const indexed = indexInstance(largerInstance(seed));
    const plan = paperVns(indexed, { random: seededRandom(seed), effort: 1e-4, without: [], shouldStop: () => false });
    if (!plan) continue;
    const relaxation = new PatternRelaxation(indexed, () => false);
    const { choices } = relaxation;
    const values = choices.valuesOf(plan.offerings);
    for (const block of indexed.rooms.filter(({ admin }) => admin).keys()) {
      const isFree = (c: number) =>
        c < choices.inPool(0, 0, 0) || (c >= choices.inRoom(block, 0, 0) && c < choices.inRoom(block + 1, 0, 0));
      const [lower, upper] = [choices.lower, choices.upper].map((all) =>
        values.map((v, c) => (isFree(c) ? all[c] : v)),
      );
      expect(relaxation.solve({ lower, upper }, plan.cost + 1e-4)).not.toBeNull();
      expect(values.every((value, c) => lower[c] <= value && value <= upper[c])).toBe(true);
      tried++;
    }
  }
  expect(tried).toBeGreaterThan(40);
});
