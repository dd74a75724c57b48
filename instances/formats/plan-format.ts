import { z } from "zod";
import { requireText } from "../../support/encoding.js";
import { InputError, quote } from "../../support/errors.js";
import { readBytes } from "../../support/files.js";
import { parseJson } from "../../support/json.js";
import { isRecord, requireVersion, validate } from "../../support/validation.js";
import type { Instance, Plan } from "../problem/instance.js";
import { plainPlanReader } from "./plain-format.js";

const bySlot = z.record(z.string(), z.array(z.string().nullable()));

/** Shape only: a wrong count of slots or an unknown id is a broken rule, which is for the checker to report. */
export const planSchema = z
  .looseObject({
    version: z.literal([1, 2]),
    offerings: bySlot,
    tiers: bySlot.optional().meta({ description: "From version 2: by room id, the tier taught in each slot" }),
    assignments: z.record(z.string(), z.array(z.string())),
    classes: z.unknown().optional().meta({ description: "For both stages at once: by student id, the home room" }),
  })
  .meta({ title: "zouban plan" });
const version1 = planSchema.omit({ tiers: true });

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
  requireVersion(value, 2, source);
  if (isRecord(value) && "plan" in value) {
    if (value.plan === null) throw new InputError(`${source}: this result holds no plan`);
    value = value.plan;
    requireVersion(value, 2, source);
  }
  const { version, tiers } = value as Plan;
  // Version 1 let users add a field of any name, so only one that reads as tiers is refused there.
  const tiered =
    version === 1 && isBySlot(tiers, true) && Object.entries(tiers).find(([, slots]) => slots.some(Boolean));
  if (tiered)
    throw new InputError(
      `${source}: room ${quote(tiered[0])} has tiers, but the plan is version 1; tiers need version 2`,
    );
  if (!isBarePlan(value as Plan)) {
    validate(version === 1 ? version1 : planSchema, value, source);
    // The schema passes over an entry whose id is "__proto__".
    if (!hasSlots(value as Plan)) throw new InputError(`${source}: __proto__: expected a list of ids`);
  }
  // The input itself, because zod's copy would drop that entry.
  return value as Plan;
}

/** A run can hand in many thousands of plans, and this knows the usual one in a tenth of the schema's time. */
function isBarePlan(plan: Plan): boolean {
  const { version, offerings, assignments, tiers, ...others } = plan;
  const isKnown = version === 2 || (version === 1 && tiers === undefined);
  return isKnown && Object.keys(others).length === 0 && hasSlots({ version, offerings, assignments, tiers });
}

function hasSlots({ version, offerings, assignments, tiers = {} }: Plan): boolean {
  return isBySlot(offerings, true) && isBySlot(assignments, false) && (version === 1 || isBySlot(tiers, true));
}

function isBySlot(map: unknown, mayBeShut: boolean): map is Plan["offerings"] {
  const isId = (id: unknown): boolean => typeof id === "string" || (mayBeShut && id === null);
  const isPlain = isRecord(map) && Object.prototype.toString.call(map) === "[object Object]";
  return isPlain && Object.values(map).every((slots) => Array.isArray(slots) && slots.findIndex((id) => !isId(id)) < 0);
}
