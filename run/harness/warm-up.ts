// The instances that every solver meets before its clock starts. They belong to no suite.
import { PROBLEMS } from "../../instances/checker/problems.js";
import { drawInstance } from "../../instances/generator/draw.js";
import type { Instance } from "../../instances/problem/instance.js";
import type { Stage } from "../../solvers/registry.js";
import { entryOf } from "../../support/arrays.js";

/** For each of them. Compiling can hold a solver up past this, so it gets more grace than a run. */
export const WARM_UP = { timeLimit: 1.5, graceSeconds: 3 };

/** A small one, on which a MIP solver gets to branch, and a larger one that takes `exact` into its proof. */
export async function warmUpInstances(stage: Stage): Promise<Instance[]> {
  const unsolved = { formClasses: async () => [], makeFeasible: async (instance: Instance) => instance };
  const instances = await Promise.all([
    drawInstance({ students: 30, seed: 2, grouping: "random" }, unsolved),
    drawInstance({ students: 300, seed: 3, grouping: "random" }, unsolved),
  ]);
  return instances.map((instance) => entryOf(PROBLEMS, stage)?.pose(instance, "warm-up") ?? instance);
}
