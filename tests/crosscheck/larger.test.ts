import { within } from "../../models/backends/backend.js";
import { exact } from "../../solvers/teaching/exact.js";
import { teachingGrouped } from "../../solvers/teaching/mip.js";
import { isInstalled } from "../support/cli.js";
import { claimsOf, expectAgreement, expectConsistent, expectProof } from "./agreement.js";
import { largerInstance } from "./edge-instances.js";
import { crosscheck } from "./extent.js";

const hasCbc = isInstalled("cbc");
/** Each of these needs minutes for a few instances. Until then, its plan and its bound must still agree with the optimum. */
const SECONDS = { mip: 5, cbc: 0.5, route: 0.5 };

const leftOpen = ({ objective, bound }, solver: string) => (bound >= objective - 1e-6 ? "" : ` (open for ${solver})`);

crosscheck(
  `larger instances against mip${hasCbc ? " and CBC" : " (CBC is not installed)"}`,
  { slice: 1, whole: 200 },
  async (seed) => {
    const instance = largerInstance(seed);
    // `exact` has no limit and must finish, here and with another seed in `expectAgreement`.
    const first = await claimsOf(exact, instance, { seed: seed + 1 });
    const optimum = first.objective;
    expectProof(first, optimum, "exact");
    const claims = await claimsOf(teachingGrouped, instance, within(SECONDS.mip));
    expectConsistent(claims, optimum, "mip");
    const kind = (await expectAgreement(instance, optimum, seed, SECONDS.route)) + leftOpen(claims, "mip");
    if (!hasCbc) return kind;

    const cold = await claimsOf(teachingGrouped, instance, { backend: "cbc", ...within(SECONDS.cbc) });
    expectConsistent(cold, optimum, "mip on CBC");
    const warm = { backend: "cbc", without: ["menus", "patterns"], effort: 0.001, ...within(SECONDS.cbc) };
    expectConsistent(await claimsOf(exact, instance, warm), optimum, "exact on CBC");
    return kind + leftOpen(cold, "CBC");
  },
);
