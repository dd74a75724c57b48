import type { InferredOptionTypes } from "yargs";
import { InputError, quote } from "../../instances/support/errors.js";
import type { LoadedSchool } from "../../schools/load-school.js";
import type { RosterOptions } from "../../schools/rosters/read-roster.js";
import type { SchoolSettings } from "../../schools/settings.js";
import { listOf, pairsOf, repeatable, text } from "./flags.js";
import { note } from "./output.js";
import { RESOURCE_FLAGS, teacherCounts } from "./resource-flags.js";

function parseRequired(values: string[]): Record<string, string[]> {
  const required = new Map<string, string[]>();
  for (const [room, subjects] of pairsOf("required", values, "C1=physics+chemistry")) {
    required.set(room, [...(required.get(room) ?? []), ...subjects.split("+")]);
    if (required.get(room)!.length > 3)
      throw new InputError(`--required: the room ${quote(room)} has only three slots`);
  }
  return Object.fromEntries(required);
}

/** What `import` and `plan` have in common: how to read the file, and the school's resources. */
export const SCHOOL_FLAGS = {
  settings: text("settings", "A YAML or JSON file of resources; flags override it"),
  ...RESOURCE_FLAGS,
  required: repeatable("Subjects that a room must teach, such as C1=physics+chemistry", parseRequired),
  sheet: text("sheet", "The worksheet, by name or number"),
  "id-column": text("id-column", "The column of student ids, by heading, letter or number; or none"),
  "name-column": text("name-column", "The column of names, likewise"),
  "class-column": text("class-column", "The column of classes, likewise"),
  "count-column": text("count-column", "The column of head-counts, likewise"),
  "subject-columns": repeatable("The columns of choices, joined by commas", listOf),
  encoding: text("encoding", "A text file's encoding, if it is not UTF-8, UTF-16 or GB18030"),
};

export const OTHER_TEACHERS_FLAG = {
  "other-teachers": teacherCounts("other-teachers", "Teachers by subject for --other-subjects"),
};

type Flags = RosterOptions & Partial<InferredOptionTypes<typeof SCHOOL_FLAGS & typeof OTHER_TEACHERS_FLAG>>;

/** Reads the school as the flags direct, and prints what was inferred and assumed. */
export async function schoolFrom(
  path: string,
  flags: Flags,
  regroup = false,
): Promise<LoadedSchool & { settings: SchoolSettings }> {
  const { loadSchool } = await import("../../schools/load-school.js");
  const { mergeSettings, readSchoolSettings } = await import("../../schools/settings.js");
  const settings = mergeSettings(flags.settings ? readSchoolSettings(flags.settings) : {}, {
    classes: flags.classes,
    extraRooms: flags["extra-rooms"],
    minSize: flags["min-size"],
    maxSize: flags["max-size"],
    shortfallWeight: flags["shortfall-weight"],
    teachers: flags.teachers,
    otherTeachers: flags["other-teachers"],
    required: flags.required,
  });
  const school = await loadSchool(path, settings, flags, regroup);
  for (const text of school.notes) note(`Note: ${text}`);
  for (const text of school.assumptions) note(`Assumed: ${text}`);
  return { ...school, settings };
}
