import { within } from "../../models/backends/backend.js";
import { exact } from "../../solvers/teaching/exact.js";
import { teachingGrouped } from "../../solvers/teaching/mip.js";
import { isInstalled } from "../support/cli.js";
import { claimsOf, expectAgreement, expectConsistent, expectProof } from "./agreement.js";
import { largerInstance } from "./edge-instances.js";
import { crosscheck } from "./extent.js";

const hasCbc = isInstalled("cbc");
/** CBC needs minutes for a few of these. Until then, its plan and its bound must still agree with the optimum. */
const CBC_SECONDS = 1;

crosscheck(
  `larger instances against mip${hasCbc ? " and CBC" : " (CBC is not installed)"}`,
  { slice: 3, whole: 200 },
  async (seed) => {
    const instance = largerInstance(seed);
    const claims = await claimsOf(teachingGrouped, instance);
    const optimum = claims.objective;
    expectProof(claims, optimum, "mip");
    const kind = await expectAgreement(instance, optimum, seed);
    if (!hasCbc) return kind;

    const cold = await claimsOf(teachingGrouped, instance, { backend: "cbc", ...within(CBC_SECONDS) });
    expectConsistent(cold, optimum, "mip on CBC");
    const warm = { backend: "cbc", without: ["menus", "patterns"], effort: 0.001, ...within(CBC_SECONDS) };
    expectConsistent(await claimsOf(exact, instance, warm), optimum, "exact on CBC");
    return cold.bound >= cold.objective - 1e-6 ? kind : `${kind} but left open by CBC`;
  },
);
