import { drawInstance } from "../instances/generator/draw.js";
import type { GenerateOptions } from "../instances/generator/options.js";
import type { Instance } from "../instances/problem/instance.js";
import { adminGrouped } from "./admin/mip.js";
import { makeFeasible } from "./feasibility/provision.js";
import { inProcess } from "./interface/in-process.js";

/** A random instance. No clock takes part and HiGHS is pinned, so the same options give the same instance. */
export function generate(options: GenerateOptions): Promise<Instance> {
  return drawInstance(options, { formClasses, makeFeasible });
}

async function formClasses(instance: Instance): Promise<readonly string[]> {
  const { solution } = await adminGrouped(instance, inProcess());
  if (!solution) throw new Error("the generator made rooms that cannot hold its students");
  return solution;
}
