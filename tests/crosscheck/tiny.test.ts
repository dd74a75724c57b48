import { expect } from "vitest";
import { checkPlan } from "../../instances/checker/check.js";
import type { Instance } from "../../instances/problem/instance.js";
import { UNLIMITED } from "../../models/backends/backend.js";
import { solveWithHighs } from "../../models/backends/highs.js";
import { groupedModel } from "../../models/teaching/grouped.js";
import { paperModel } from "../../models/teaching/paper.js";
import { exact } from "../../solvers/teaching/exact.js";
import { teachingGrouped } from "../../solvers/teaching/mip.js";
import { vnsBest, vnsPaper } from "../../solvers/teaching/searches.js";
import { bestObjective } from "../helpers/brute-force.js";
import { looks, solveHere } from "../helpers/instances.js";
import { claimsOf, countSearch, expectAgreement, expectProof, expectSound } from "./agreement.js";
import { tinyInstance } from "./edge-instances.js";
import { crosscheck } from "./extent.js";

/** A poor start hides no optimum from `exact`, and both models admit it at its cost. */
async function expectStartsTaken(instance: Instance, optimum: number, seed: number) {
  const { solution: start } = await solveHere(vnsPaper, instance, { effort: 0.0002, seed });
  if (!start) return;
  expectProof(await claimsOf(exact, instance, { start, effort: 0.01 }), optimum, "exact from a start");
  for (const { model, encode } of [groupedModel(instance), paperModel(instance)]) {
    for (const [variable, value] of encode!(start)) model.addRow("start", [[1, variable]], "=", value);
    expect((await solveWithHighs(model, UNLIMITED)).bound).toBeCloseTo(checkPlan(instance, start).objective!);
  }
}

async function expectProofOrAllItsTime(instance: Instance, optimum: number, seed: number) {
  const clock = looks(300);
  const claims = await claimsOf(vnsBest, instance, { effort: Infinity, seed, ...clock });
  expectSound(claims, optimum, "vns with the most effort");
  countSearch("vns", claims, optimum);
  expect(claims.bound >= optimum - 1e-6 || clock.secondsLeft() < 0, "it has a proof, or used all its time").toBe(true);
}

crosscheck("tiny instances against brute force", { slice: 30, whole: 10_000, slow: [16] }, async (seed) => {
  const instance = tinyInstance(seed);
  const optimum = bestObjective(instance) ?? Infinity;
  const kind = await expectAgreement(instance, optimum, seed);
  if (seed % 7 === 0) expectProof(await claimsOf(teachingGrouped, instance), optimum, "mip");
  if (seed % 2 === 0) await expectStartsTaken(instance, optimum, seed);
  else await expectProofOrAllItsTime(instance, optimum, seed);
  return instance.version > 1 ? `${kind}, in version ${instance.version}` : kind;
});
