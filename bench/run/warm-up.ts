// The instances that every solver meets before its clock starts. They belong to no suite.
import { drawInstance } from "../../instances/generator/draw.js";
import type { Instance } from "../../instances/problem/instance.js";

/** For each of them. Compiling can hold a solver up past this, so it gets more grace than a run. */
export const WARM_UP = { timeLimit: 1.5, graceSeconds: 3 };

/** A small one, on which a MIP solver gets to branch, and a larger one that takes `exact` into its proof. */
export function warmUpInstances(): Promise<Instance[]> {
  const unsolved = { formClasses: async () => [], makeFeasible: async (instance: Instance) => instance };
  return Promise.all([
    drawInstance({ students: 30, seed: 2, grouping: "random" }, unsolved),
    drawInstance({ students: 300, seed: 3, grouping: "random" }, unsolved),
  ]);
}
