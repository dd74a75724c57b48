import { drawInstance } from "../instances/generator/draw.js";
import type { GenerateOptions } from "../instances/generator/options.js";
import type { Instance } from "../instances/problem/instance.js";
import { adminGroupedModel } from "../models/admin/grouped.js";
import { UNLIMITED } from "../models/backends/backend.js";
import { solveWithHighs } from "../models/backends/highs.js";
import { makeFeasible } from "./feasibility/provision.js";

/** A random instance. No clock takes part and HiGHS is pinned, so the same options give the same instance. */
export function generate(options: GenerateOptions): Promise<Instance> {
  return drawInstance(options, { formClasses, makeFeasible });
}

async function formClasses(instance: Instance): Promise<readonly string[]> {
  const { model, decode } = adminGroupedModel(instance);
  const { values } = await solveWithHighs(model, UNLIMITED);
  if (!values) throw new Error("the generator made rooms that cannot hold its students");
  return decode(values);
}
