import { drawInstance } from "../instances/generator/draw.js";
import type { GenerateOptions } from "../instances/generator/options.js";
import type { Instance } from "../instances/problem/instance.js";
import { adminGrouped } from "./admin/mip.js";
import { makeFeasible } from "./feasibility/provision.js";
import { inProcess } from "./interface/in-process.js";

/**
 * A random instance. No clock takes part and HiGHS is pinned, so the same options give the same instance.
 * @param onWork hears now and then of the step in hand.
 */
export function generate(options: GenerateOptions, onWork?: (step: string) => void): Promise<Instance> {
  return drawInstance(options, {
    async formClasses(instance) {
      const { solution } = await adminGrouped(instance, inProcess({ onWork: () => onWork?.("forming its classes") }));
      if (!solution) throw new Error("the generator made rooms that cannot hold its students");
      return solution;
    },
    makeFeasible: (instance, open) =>
      makeFeasible(instance, open, () => onWork?.("finding the rooms and teachers that it needs")),
  });
}
