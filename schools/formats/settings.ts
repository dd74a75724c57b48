// What a school says of its resources, in a settings file or as flags.
import { z } from "zod";
import { RANGES } from "../../instances/problem/limits.js";
import { readYaml } from "../../support/yaml.js";
import { weekSettingsSchema } from "./week-settings.js";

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
    /** Of new admin classes. */
    minClassSize: RANGES.seats.optional(),
    maxClassSize: RANGES.maxSize.optional(),
    shortfallWeight: RANGES.shortfallWeight.optional(),
    /** By subject or tier, in any spelling that a roster may use: the most sections in one slot, and in all three. */
    teachers,
    sections: teachers,
    /** By subject, to make tiers of scores: the least score of each tier but the last, or else each tier's share. */
    cuts: z
      .record(
        z.string(),
        z.preprocess((value) => [value].flat(), z.array(z.number()).min(1).max(5)),
      )
      .optional(),
    shares: z.record(z.string(), z.array(z.number().positive()).min(2).max(6)).optional(),
    /** Teachers of the three subjects that students did not choose. */
    otherTeachers: teachers,
    /** By room, the subjects that it must teach. */
    required: z.record(z.string(), z.array(z.string()).max(3, "expected at most three subjects")).optional(),
    /** By class, or under `all` for every class: the subjects that it takes whole, or `all` that it can. */
    whole: z
      .record(z.string(), z.union([z.literal("all"), z.array(z.string())], 'expected a list of subjects, or "all"'))
      .optional(),
    week: weekSettingsSchema.optional(),
  })
  .meta({ title: "zouban school settings" });

export type SchoolSettings = z.infer<typeof schoolSettingsSchema>;

export function readSchoolSettings(path: string, encoding?: string): SchoolSettings {
  return readYaml(path, schoolSettingsSchema, encoding);
}

/** The later settings win, subject by subject, room by room, and key by key of the week. */
export function mergeSettings(base: SchoolSettings, later: SchoolSettings): SchoolSettings {
  return {
    ...base,
    ...Object.fromEntries(Object.entries(later).filter(([, value]) => value !== undefined)),
    teachers: { ...base.teachers, ...later.teachers },
    sections: { ...base.sections, ...later.sections },
    otherTeachers: { ...base.otherTeachers, ...later.otherTeachers },
    required: { ...base.required, ...later.required },
    ...((base.whole || later.whole) && { whole: { ...base.whole, ...later.whole } }),
    week: { ...base.week, ...later.week },
  };
}
