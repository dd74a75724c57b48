import { expect } from "vitest";
import { countingCauses } from "../../instances/checker/causes.js";
import { checkPlan } from "../../instances/checker/check.js";
import { summarisePlan } from "../../instances/checker/sections.js";
import type { Instance } from "../../instances/problem/instance.js";
import { UNLIMITED } from "../../models/backends/backend.js";
import { refit } from "../../schools/changes/refit.js";
import { decide } from "../../solvers/feasibility/decide.js";
import { diagnose } from "../../solvers/feasibility/diagnose.js";
import { exact } from "../../solvers/teaching/exact.js";
import { fewestMixed } from "../../solvers/teaching/fewest-mixed.js";
import { teachingGrouped } from "../../solvers/teaching/mip.js";
import { bestObjective } from "../helpers/brute-force.js";
import { solveHere } from "../helpers/instances.js";
import { claimsOf, expectProof } from "./agreement.js";
import { tinyInstance, wholeInstance } from "./edge-instances.js";
import { crosscheck } from "./extent.js";

/** Far below any difference between two objectives of these instances. */
const MIXED_PRICE = 1e-5;

async function expectFewestMixed(instance: Instance, optimum: number) {
  const fewest = Math.round((bestObjective(instance, MIXED_PRICE)! - optimum) / MIXED_PRICE);
  const start = (await solveHere(exact, instance, { effort: 0.05, without: ["tidy"] })).solution!;
  const { solution, bound } = await solveHere(fewestMixed, instance, { start });
  expect(checkPlan(instance, solution!).objective).toBeCloseTo(optimum, 5);
  expect([summarisePlan(instance, solution!).mixedSections, bound]).toEqual([fewest + 0, fewest + 0]);
  return summarisePlan(instance, start).mixedSections > fewest;
}

/** Those that add no room leave the instance small enough for brute force. */
async function expectCures(instance: Instance) {
  const { causes, cures } = (await solveHere(diagnose, instance)).solution!;
  expect(causes).not.toEqual([]);
  for (const { text, teachers, sections = {}, extraRooms, seats, allowed = {}, split = {} } of cures) {
    const raised = (one, key: string) => ({
      ...one,
      ...(key in teachers && { teachers: one.teachers + teachers[key] }),
      ...(key in sections && { sections: one.sections + sections[key] }),
    });
    const subjects = instance.subjects.map((one) => ({
      ...raised(one, one.id),
      tiers: one.tiers?.map((tier) => raised(tier, `${one.id} ${tier.id}`)),
    }));
    const rooms = instance.rooms.map((room) => ({
      ...room,
      max: room.max + seats,
      forbidden: room.forbidden?.filter((id) => !allowed[room.id]?.includes(id)),
      whole: room.whole?.filter((id) => !split[room.id]?.includes(id)),
    }));
    if (extraRooms === 0) expect(bestObjective({ ...instance, subjects, rooms }), text).not.toBeNull();
  }
}

crosscheck("whole sections against brute force", { slice: 14, whole: 1000, slow: [3, 5, 7, 8] }, async (seed) => {
  const instance = wholeInstance(seed);
  const optimum = bestObjective(instance) ?? Infinity;
  expectProof(await claimsOf(exact, instance, { seed, effort: 0.05 }), optimum, "exact");
  expectProof(await claimsOf(teachingGrouped, instance), optimum, "mip");
  expect(await decide(instance, UNLIMITED)).toBe(optimum < Infinity);
  if (optimum === Infinity) await expectCures(instance);
  else {
    expect(countingCauses(instance)).toEqual([]);
    await expectFewestMixed(instance, optimum);
  }
  // With nobody in place, fitting students into a plan is the whole problem.
  const fitted = await refit(instance, { version: 1, offerings: {}, assignments: {} }, new Set(), UNLIMITED);
  expect(fitted && checkPlan(instance, fitted.plan).errors).toEqual(optimum < Infinity ? [] : null);
  const without = bestObjective({ ...instance, version: 3 }) ?? Infinity;
  const kind = optimum === Infinity ? "infeasible" : "feasible";
  return `${kind}, ${optimum < without ? "better for" : optimum > without ? "worse for" : "whatever"} the rules`;
});

crosscheck("fewest mixed sections against brute force", { slice: 4, whole: 500 }, async (seed) => {
  const instance = tinyInstance(seed);
  const optimum = bestObjective(instance);
  return optimum === null ? "infeasible" : (await expectFewestMixed(instance, optimum)) ? "lowered" : "as they were";
});

crosscheck("larger whole sections, exact against mip", { slice: 1, whole: 100 }, async (seed) => {
  const instance = wholeInstance(seed, false);
  const reference = await claimsOf(teachingGrouped, instance);
  expectProof(reference, reference.objective, "mip");
  expectProof(await claimsOf(exact, instance, { seed }), reference.objective, "exact");
  expect(await decide(instance, UNLIMITED)).toBe(reference.objective < Infinity);
  return reference.objective < Infinity ? "feasible" : "infeasible";
});
