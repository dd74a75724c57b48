// What a school says of its resources, in a settings file or as flags.
import { z } from "zod";
import { RANGES } from "../instances/problem/limits.js";
import { readYaml } from "../instances/support/yaml.js";

const teachers = z.record(z.string(), RANGES.teachers).optional();

/** Strict, because a mistyped key would otherwise leave a default in force unnoticed. */
export const schoolSettingsSchema = z
  .strictObject({
    /** People write these files by hand, so version 1 may go unsaid. */
    version: z.literal(1).optional(),
    classes: RANGES.classes.optional(),
    extraRooms: RANGES.extraRooms.optional(),
    minSize: RANGES.seats.optional(),
    maxSize: RANGES.maxSize.optional(),
    shortfallWeight: RANGES.shortfallWeight.optional(),
    /** By subject, in any spelling that a roster may use. */
    teachers,
    /** The same for the three subjects that students did not choose. */
    otherTeachers: teachers,
    /** By room, the subjects that it must teach. */
    required: z.record(z.string(), z.array(z.string()).max(3, "expected at most three subjects")).optional(),
  })
  .meta({ title: "zouban school settings" });

export type SchoolSettings = z.infer<typeof schoolSettingsSchema>;

export function readSchoolSettings(path: string): SchoolSettings {
  return readYaml(path, schoolSettingsSchema);
}

/** The later settings win, subject by subject and room by room. */
export function mergeSettings(base: SchoolSettings, later: SchoolSettings): SchoolSettings {
  return {
    ...base,
    ...Object.fromEntries(Object.entries(later).filter(([, value]) => value !== undefined)),
    teachers: { ...base.teachers, ...later.teachers },
    otherTeachers: { ...base.otherTeachers, ...later.otherTeachers },
    required: { ...base.required, ...later.required },
  };
}
