import { teachingGrouped } from "../../solvers/mip.js";
import { bestObjective } from "../support/brute-force.js";
import { claimsOf, expectAgreement, expectProof } from "./agreement.js";
import { tinySchool } from "./edge-schools.js";
import { crosscheck } from "./extent.js";

crosscheck("tiny schools against brute force", { slice: 60, whole: 10_000 }, async (seed) => {
  const instance = tinySchool(seed);
  const optimum = bestObjective(instance) ?? Infinity;
  await expectAgreement(instance, optimum, seed);
  if (seed % 5 === 0) expectProof(await claimsOf(teachingGrouped, instance), optimum, "mip");
  return optimum === Infinity ? "infeasible" : "feasible";
});
