import type { GenerateOptions } from "../instances/generate-options.js";
import { generateInstance } from "../instances/generate.js";
import type { Instance } from "../instances/instance.js";
import { adminGroupedModel } from "../models/admin-grouped.js";
import { UNLIMITED } from "../models/backends/backend.js";
import { solveWithHighs } from "../models/backends/highs.js";
import { makeFeasible } from "./provision.js";

/** A random school. No clock takes part and HiGHS is pinned, so the same options give the same instance. */
export function generate(options: GenerateOptions): Promise<Instance> {
  return generateInstance(options, { formClasses, makeFeasible });
}

async function formClasses(instance: Instance): Promise<readonly string[]> {
  const { model, decode } = adminGroupedModel(instance);
  const { values } = await solveWithHighs(model, UNLIMITED);
  if (!values) throw new Error("the generator made rooms that cannot hold its students");
  return decode(values);
}
