import { z } from "zod";
import { RANGES } from "../../instances/problem/limits.js";
import { readJson } from "../../support/json.js";
import { validateStored } from "../../support/validation.js";
import type { Staff } from "./staff.js";

const duties = z.record(z.string(), z.array(z.string().nullable()));

export const staffSchema = z
  .looseObject({
    version: z.literal(1),
    teachers: z.array(
      z.looseObject({
        name: z.string().min(1),
        subject: z.string(),
        tiers: z.array(z.string()).optional(),
        mostSections: RANGES.teachers.optional(),
        heads: z.string().optional(),
        teaches: z.array(z.string()).optional(),
        round: z.enum(["electives", "others"]).optional(),
      }),
    ),
    electives: duties,
    others: duties.optional(),
    untaught: z.partialRecord(z.enum(["electives", "others"]), z.array(z.string())).optional(),
    compulsory: z.unknown().optional().meta({ description: "By compulsory subject and then by class, its teacher" }),
  })
  .meta({ title: "zouban staff" });

export function readStaff(path: string): Staff {
  const value = readJson(path);
  validateStored(staffSchema, value, path);
  // The input itself, because zod's copy would drop a room whose id is "__proto__".
  return value as Staff;
}
