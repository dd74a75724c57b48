import { within } from "../../models/backends/backend.js";
import { exact } from "../../solvers/teaching/exact.js";
import { teachingGrouped } from "../../solvers/teaching/mip.js";
import { isInstalled } from "../helpers/cli.js";
import { claimsOf, expectAgreement, expectProof, expectSound } from "./agreement.js";
import { largerInstance } from "./edge-instances.js";
import { crosscheck } from "./extent.js";

const hasCbc = isInstalled("cbc");
/** These need minutes for a few instances. Until then, their plans and bounds must still agree with the optimum. */
const SECONDS = { cbc: 0.5, route: 0.5 };

crosscheck(`larger instances against mip${hasCbc ? " and CBC" : ""}`, { slice: 1, whole: 200 }, async (seed) => {
  const instance = largerInstance(seed);
  // The grouped model on HiGHS's own search has no limit, and shares no bound with `exact`.
  const reference = await claimsOf(teachingGrouped, instance);
  const optimum = reference.objective;
  expectProof(reference, optimum, "mip");
  const kind = await expectAgreement(instance, optimum, seed, SECONDS.route);
  if (!hasCbc) return kind;

  const cold = await claimsOf(teachingGrouped, instance, { backend: "cbc", ...within(SECONDS.cbc) });
  expectSound(cold, optimum, "mip on CBC");
  const warm = { backend: "cbc", without: ["menus", "patterns"], effort: 0.001, ...within(SECONDS.cbc) };
  expectSound(await claimsOf(exact, instance, warm), optimum, "exact on CBC");
  return cold.bound >= cold.objective - 1e-6 ? kind : `${kind} (open for CBC)`;
});
