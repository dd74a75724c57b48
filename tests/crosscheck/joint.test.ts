import { expect } from "vitest";
import { indexInstance } from "../../core/indexed-instance.js";
import { type Regrouping, toJointPlan } from "../../core/regrouping.js";
import { Best } from "../../exact/proof/incumbent.js";
import { JointProof } from "../../exact/proof/joint-proof.js";
import { classCauses } from "../../instances/checker/causes.js";
import { PROBLEMS } from "../../instances/checker/problems.js";
import type { Instance } from "../../instances/problem/instance.js";
import { fixingAtLeast } from "../../instances/problem/policies.js";
import { UNLIMITED, within } from "../../models/backends/backend.js";
import { loadHighs } from "../../models/backends/highs.js";
import { hasPlan } from "../../solvers/feasibility/decide.js";
import { jointExact } from "../../solvers/joint/exact.js";
import { jointMip } from "../../solvers/joint/mip.js";
import { jointSearch } from "../../solvers/joint/search.js";
import { seededRandom } from "../../support/random.js";
import { bestFront } from "../helpers/brute-force.js";
import { claimsOf, expectPlan, expectProof, expectSound } from "./agreement.js";
import { jointInstance } from "./edge-instances.js";
import { crosscheck } from "./extent.js";

/** With no warm start to hide a faulty cut, the proof must find the optimum itself. */
async function proveAlone(instance: Instance, minFixed: number, ceiling: number, seconds = Infinity) {
  const indexed = indexInstance(instance);
  const incumbent = new Best<Regrouping>(indexed);
  incumbent.allow(ceiling);
  const bounds: number[] = [];
  const open = new JointProof(indexed, fixingAtLeast(minFixed), incumbent, {
    highs: await loadHighs(),
    random: seededRandom("alone"),
    ...within(seconds),
    onBound: (bound) => bounds.push(incumbent.boundGiven(bound)),
    mayGoOn: () => true,
  }).run();
  const check = incumbent.best && PROBLEMS.joint.check(instance, toJointPlan(instance, incumbent.best), minFixed);
  expect(check?.errors ?? []).toEqual([]);
  return { objective: check?.objective ?? Infinity, bound: Math.max(incumbent.boundGiven(open), ...bounds) };
}

crosscheck("both stages of tiny instances against brute force", { slice: 8, whole: 1000 }, async (seed) => {
  const instance = jointInstance(seed);
  const front = bestFront(instance);
  // None, the most, one in between, and one too many.
  for (const minFixed of new Set([0, Math.max(0, front.length - 1), seed % (front.length + 1)])) {
    const optimum = front[minFixed] ?? Infinity;
    const settings = { problem: "joint", minFixed, seed, effort: 0.002 } as const;
    const who = (solver: string) => `${solver} for ${minFixed} fixed subjects`;
    expectProof(await claimsOf(jointExact, instance, settings), optimum, who("exact"));
    expectProof(await proveAlone(instance, minFixed, seed % 2 ? optimum : Infinity), optimum, who("the proof alone"));
    await expectPlan(jointSearch, instance, settings, optimum, "joint vns");
    // The pooled model is a relaxation, so its bound need not be met.
    if (seed % 4 > 0) continue;
    const claims = await claimsOf(jointMip, instance, { ...settings, ...within(60) });
    expectSound(claims, optimum, who("mip"));
    expect(claims.bound).toBeGreaterThan(-Infinity);
  }
  return Number.isFinite(front[0])
    ? front.at(-1)! > front[0]
      ? "with a trade-off"
      : "without a trade-off"
    : "infeasible";
});

crosscheck("both stages of larger instances against mip", { slice: 2, whole: 100, slow: [0] }, async (seed) => {
  const instance = jointInstance(seed, false);
  const settings = { problem: "joint", seed, effort: 0.02 } as const;
  const all = [
    await claimsOf(jointExact, instance, { ...settings, ...within(5) }),
    await claimsOf(jointMip, instance, { ...settings, ...within(3) }),
  ];
  const best = Math.min(...all.map(({ objective }) => objective));
  all.push(await proveAlone(instance, 0, best, 2));
  const optimum = Math.min(best, all[2].objective);
  all.forEach((claims, i) => expectSound(claims, optimum, ["exact", "mip", "the proof alone"][i]));
  // Seats and teachers alone decide whether a plan exists, given classes.
  const exists = classCauses(instance).length === 0 && hasPlan(await loadHighs(), indexInstance(instance), UNLIMITED);
  expect(all[0].objective < Infinity).toBe(exists);
  return `proved by ${all.filter(({ bound }) => bound > optimum - 1e-6).length} of 3`;
});
