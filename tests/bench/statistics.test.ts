import { describe, expect, test } from "vitest";
import { holm, primalIntegral, relativeGap, signedRank, timeToTarget } from "../../bench/measures/statistics.js";
import { judgePairs } from "../../bench/tracking/regression.js";
import type { Block } from "../../bench/tracking/side.js";
import { range } from "../../support/arrays.js";
import { seededRandom } from "../../support/random.js";

test("the signed-rank test matches a count over every choice of signs, ties included", () => {
  const differences = [3, -1, 1, 4, 0, -2, 4, 6];
  const ranks = [4, 1.5, 1.5, 5.5, 3, 5.5, 7];
  const sums = range(2 ** 7).map((signs) => ranks.reduce((total, rank, i) => total + ((signs >> i) & 1) * rank, 0));
  const pAbove = sums.filter((total) => total >= 23.5).length / 2 ** 7;
  expect(signedRank(differences)).toEqual({ pairs: 7, pAbove, pTwoSided: 2 * pAbove, effect: 19 / 28 });
  expect(signedRank([0, 0])).toMatchObject({ pairs: 0, pAbove: 1, pTwoSided: 1, effect: 0 });
});

test("the normal approximation takes over smoothly", () => {
  const random = seededRandom("normal");
  const differences = range(200).map(() => random() - 0.47);
  expect(signedRank([...differences, 1e-9]).pAbove).toBeCloseTo(signedRank(differences).pAbove, 1);
});

test("beyond 200 pairs p is as small as the evidence makes it", () => {
  // With n tied differences of which k are positive, z = (2k − n) / √n. The values are the normal tails at 6 and 20.
  const signs = (positive: number) => range(400).map((i) => (i < positive ? 1 : -1));
  expect(signedRank(signs(260)).pAbove / 9.865876450377e-10).toBeCloseTo(1, 9);
  expect(signedRank(signs(400)).pTwoSided / 2.7536241186063e-89).toBeCloseTo(2, 9);
  expect(signedRank(Array(5000).fill(-1))).toMatchObject({ pAbove: 1, pTwoSided: expect.closeTo(0, 200) });
});

test("Holm's correction steps down, and keeps the order of the evidence", () => {
  expect(holm([0.04, 0.01, 0.03, 0.6, 0.9]).map((p) => p.toFixed(2))).toEqual(["0.12", "0.05", "0.12", "1.00", "1.00"]);
});

test("gaps, integrals and times follow their definitions", () => {
  expect([relativeGap(110, 100), relativeGap(0, 0), relativeGap(3, 0), relativeGap(null, 5)]).toEqual([
    0.1,
    0,
    null,
    null,
  ]);
  const trace = [
    { cpuSeconds: 1, objective: 200, bound: null },
    { cpuSeconds: 3, objective: 100, bound: null },
  ];
  expect([primalIntegral(trace, 100, 10), primalIntegral(trace, 100, 2), primalIntegral([], 100, 10)]).toEqual([
    2, 1.5, 10,
  ]);
  expect([timeToTarget(trace, 100), timeToTarget(trace, 99)]).toEqual([3, null]);
});

describe("comparing two revisions", () => {
  function kindsFound(
    seed: number,
    change: (block: Block, i: number) => Partial<Block>,
    status: Block["status"] = "feasible",
  ) {
    const random = seededRandom("compare", seed);
    // Each block's time varies by up to 20% either way, as on a busy machine.
    const block = (): Block => ({
      status,
      objective: 100,
      bound: null,
      fault: null,
      runs: [{ objective: 100, cpuSeconds: 0.8 + 0.4 * random() }],
    });
    const pairs = range(20).map((i) => {
      const b = block();
      return { instance: `i${i % 5}`, solver: "s", a: block(), b: { ...b, ...change(b, i) } };
    });
    return [
      ...new Set(judgePairs(pairs, { time: 0.1, quality: 0.005, alpha: 0.05 }).regressions.map(({ kind }) => kind)),
    ];
  }
  const slower = (factor: number) => (block: Block) => ({
    runs: block.runs.map((run) => ({ ...run, cpuSeconds: run.cpuSeconds * factor })),
  });
  const costing = (objective: number | null) => (block: Block) => ({
    objective,
    runs: block.runs.map((run) => ({ ...run, objective })),
  });

  test("stays quiet on noise and on gains", () => {
    for (const seed of range(30))
      expect([
        ...kindsFound(seed, () => ({})),
        ...kindsFound(seed, slower(0.6)),
        ...kindsFound(seed, costing(90)),
      ]).toEqual([]);
  });

  test("catches a 30% slowdown", () => {
    for (const seed of range(30)) expect(kindsFound(seed, slower(1.3))).toEqual(["time"]);
  });

  test("needs both size and significance", () => {
    expect(kindsFound(1, costing(102))).toEqual(["quality"]);
    expect(kindsFound(1, costing(100.2))).toEqual([]);
    expect(kindsFound(1, (block, i) => (i === 0 ? costing(null)(block) : {}))).toEqual([]);
  });

  test("needs no statistics for broken results", () => {
    expect(kindsFound(1, (_, i) => (i === 0 ? { objective: 101 } : {}), "optimal")).toEqual(["changed optimum"]);
    expect(kindsFound(1, (_, i) => (i === 0 ? { objective: 99 } : {}), "optimal")).toEqual(["changed optimum"]);
    expect(kindsFound(1, (_, i) => (i % 5 === 0 ? { status: "feasible" } : {}), "optimal")).toEqual(["lost proof"]);
    expect(kindsFound(1, (_, i) => (i === 0 ? { fault: "a room overflows" } : {}))).toEqual(["invalid plan"]);
  });
});
