import { z } from "zod";
import type { Instance, Plan } from "../problem/instance.js";
import { requireText } from "../support/encoding.js";
import { InputError } from "../support/errors.js";
import { readBytes } from "../support/files.js";
import { parseJson } from "../support/json.js";
import { isRecord, requireVersion, validate } from "../support/validation.js";
import { plainPlanReader } from "./plain-format.js";

/** Shape only: a wrong count of slots or an unknown id is a broken rule, which is for the checker to report. */
export const planSchema = z
  .looseObject({
    version: z.literal(1),
    offerings: z.record(z.string(), z.array(z.string().nullable())),
    assignments: z.record(z.string(), z.array(z.string())),
    classes: z.unknown().optional().meta({ description: "For both stages at once: by student id, the home room" }),
  })
  .meta({ title: "zouban plan" });

/** JSON, or the plain form, which has a meaning only beside its instance. */
export function readPlan(path: string, instance: Instance): Plan {
  const bytes = readBytes(path);
  const text = requireText(bytes, path);
  return /^\s*(plan\s+)?-?\d+\s+-?\d/.test(text)
    ? plainPlanReader(instance)(text, path)
    : parsePlan(parseJson(bytes, path), path);
}

/** Takes a plan, or a result that holds one under `plan`. */
export function parsePlan(value: unknown, source: string): Plan {
  requireVersion(value, 1, source);
  if (isRecord(value) && "plan" in value) {
    if (value.plan === null) throw new InputError(`${source}: this result holds no plan`);
    value = value.plan;
    requireVersion(value, 1, source);
  }
  validate(planSchema, value, source);
  // The input itself, because zod's copy would drop an entry whose id is "__proto__".
  return value as Plan;
}
