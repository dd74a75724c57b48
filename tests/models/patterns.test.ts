import { expect, test } from "vitest";
import { indexInstance } from "../../core/indexed-instance.js";
import { range, sum } from "../../instances/support/arrays.js";
import { type Random, randomInt, seededRandom } from "../../instances/support/random.js";
import { masterOf } from "../../models/patterns/master.js";
import { Pricing, courseIn } from "../../models/patterns/pricing.js";
import { largerInstance } from "../crosscheck/edge-instances.js";
import { UNLIMITED } from "../../models/backends/backend.js";
import { solveWithHighs } from "../../models/backends/highs.js";
import { LinearModel } from "../../models/linear/linear-model.js";
import { PatternRelaxation } from "../../models/patterns/relaxation.js";
import { paperVns } from "../../heuristics/paper/vns.js";
import { Simplex } from "../../models/patterns/simplex.js";
import { Variable } from "../../models/patterns/variable.js";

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
  const columns = range(between(3, 25)).map(() => {
    const own = rows.filter((row) => row === 0 || random() < 0.4);
    const variable = new Variable(
      own,
      own.map(() => between(-3, 4) || 2),
      between(-9, 9),
      1,
    );
    return Object.assign(variable, { upper: between(1, 5), known: between(0, 1) });
  });
  const coefficientOf = (column: Variable, row: number) => column.coefficients[column.rows.indexOf(row)] ?? 0;
  const slacks = rows.map((row) => {
    const level = sum(columns.map((column) => column.known * coefficientOf(column, row)));
    return Object.assign(new Variable([row], [-1], 0, 1), {
      lower: level - between(0, 3),
      upper: level + between(0, 3),
    });
  });
  const optimum = async () => {
    const model = new LinearModel("min", 1e-7);
    for (const { lower, upper, cost } of columns) model.addColumn("x", { lower, upper, cost, integer: false });
    slacks.forEach(({ lower, upper }, row) => {
      const terms = columns.map((column, i) => [coefficientOf(column, row), i] as const);
      model.addRow("least", terms, ">=", lower);
      model.addRow("most", terms, "<=", upper);
    });
    return model.objectiveAt((await solveWithHighs(model, UNLIMITED)).values!);
  };
  return { columns, slacks, optimum };
}

test.each(range(40))("the simplex finds HiGHS's optimum, and again after each branch, seed %i", async (seed) => {
  const random = seededRandom("simplex", seed);
  const { columns, slacks, optimum } = randomProgram(random);
  const simplex = new Simplex(slacks);
  simplex.variables.push(...columns);
  simplex.penalty = 1e4;
  simplex.restart();
  for (const [i, column] of columns.slice(0, 4).entries()) {
    for (let round = 0; round < 5; round++) simplex.optimise();
    expect([simplex.isFeasible, simplex.objective]).toEqual([true, expect.closeTo(await optimum(), 4)]);
    column.lower = column.upper = column.known;
    simplex.restore();
    // Dual steps alone must do it: primal ones would hide their faults.
    if (i === 0) expect(simplex.objective).toBeCloseTo(await optimum(), 4);
  }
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
