import { teachingGrouped } from "../../solvers/teaching/mip.js";
import { bestObjective } from "../support/brute-force.js";
import { claimsOf, expectAgreement, expectProof } from "./agreement.js";
import { tinyInstance } from "./edge-instances.js";
import { crosscheck } from "./extent.js";

crosscheck("tiny instances against brute force", { slice: 30, whole: 10_000 }, async (seed) => {
  const instance = tinyInstance(seed);
  const optimum = bestObjective(instance) ?? Infinity;
  const kind = await expectAgreement(instance, optimum, seed);
  if (seed % 7 === 0) expectProof(await claimsOf(teachingGrouped, instance), optimum, "mip");
  return instance.version > 1 ? `${kind}, in version ${instance.version}` : kind;
});
