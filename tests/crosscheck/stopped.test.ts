// Each back end, stopped at moments from its presolve to its tree, on instances whose optima have certificates.
import { describe, expect } from "vitest";
import { instanceOf } from "../../instances/library/entry.js";
import { entriesOf } from "../../instances/library/library.js";
import { within } from "../../models/backends/backend.js";
import { BACKEND_NAMES, loadBackend } from "../../models/backends/index.js";
import { groupedModel } from "../../models/teaching/grouped.js";
import { hasPackage, isInstalled } from "../helpers/cli.js";
import { SMALL } from "../helpers/instances.js";
import { crosscheck } from "./extent.js";

const PACKAGES = { cplex: "cplex", gurobi: "gurobipy", scip: "pyscipopt", highspy: "highspy" };
const isAtHand = (name: string) =>
  name in PACKAGES ? hasPackage(PACKAGES[name]) : name !== "cbc" || isInstalled(name);

/** Small enough for the free editions. */
const KNOWN = entriesOf("paper")
  .filter(({ name }) => /^p(01|02|04|10|13)/.test(name))
  .map((entry) => ({ instance: instanceOf(entry), optimum: entry.best! }));

/** From 2 ms to 4 s, in an order that spreads any slice of them. The first few are the short ones. */
function secondsFor(seed: number) {
  const spread = (seed * 0.618034) % 1;
  return 0.002 * (seed < 4 ? 200 : 2000) ** spread;
}

describe.each(BACKEND_NAMES.filter(isAtHand))("%s", (backend) => {
  crosscheck(`${backend}, stopped`, { slice: 4, whole: 60 }, async (seed) => {
    // jslp cannot be stopped within one relaxation, which takes it minutes on the others.
    const { instance, optimum } = backend === "jslp" ? { instance: SMALL, optimum: 2 } : KNOWN[seed % KNOWN.length];
    const { model } = groupedModel(instance);
    const [solve, heard] = [await loadBackend(backend), [] as number[]];
    const request = { ...within(secondsFor(seed)), seed, onBound: (bound: number) => heard.push(bound) };
    const { values, bound, infeasible, stopped } = await solve(model, request);

    const objective = values ? model.objectiveAt(values) : Infinity;
    expect(infeasible).toBe(false);
    expect(Math.max(bound ?? -Infinity, ...heard)).toBeLessThanOrEqual(optimum);
    if (!stopped) expect([Math.round(objective), bound]).toEqual([optimum, optimum]);
    else expect(bound ?? -Infinity).toBeLessThan(objective - 0.5);
    return !stopped ? "proved" : values ? "with a plan" : bound === null ? "with nothing" : "with only a bound";
  });
});
