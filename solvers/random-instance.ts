import { parseInstance, readInstance } from "../instances/formats/instance-format.js";
import { contentOf } from "../instances/formats/plain-format.js";
import { drawInstance, type GeneratorSteps } from "../instances/generator/draw.js";
import { withGenerator } from "../instances/generator/factors.js";
import { type GenerateOptions, generateOptionsSchema } from "../instances/generator/options.js";
import type { Instance } from "../instances/problem/instance.js";
import { adminGrouped } from "./admin/mip.js";
import { makeFeasible } from "./feasibility/provision.js";
import { inProcess } from "./interface/in-process.js";

/**
 * A random instance, which knows its generator. No clock takes part and HiGHS is pinned, so the same options give the same instance.
 * @param onWork hears now and then of the step in hand.
 */
export async function generate(options: GenerateOptions, onWork?: (step: string) => void): Promise<Instance> {
  const { like } = options;
  const model = typeof like === "string" ? readInstance(like) : like && parseInstance(like, "like");
  const steps: GeneratorSteps = {
    async formClasses(instance) {
      const { solution } = await adminGrouped(instance, inProcess({ onWork: () => onWork?.("forming its classes") }));
      if (!solution) throw new Error("the generator made rooms that cannot hold its students");
      return solution;
    },
    makeFeasible: (instance, open) =>
      makeFeasible(instance, open, () => onWork?.("finding the rooms and teachers that it needs")),
  };
  // A path or a name could tell which school it was.
  const stated = { ...options, like: model && contentOf(model).slice(0, 8), name: undefined };
  const generator = Object.entries(stated).filter(
    ([key, value]) => value !== undefined && key in generateOptionsSchema.shape,
  );
  return withGenerator(
    await drawInstance(options, steps, model),
    Object.fromEntries(generator) as unknown as GenerateOptions,
  );
}
