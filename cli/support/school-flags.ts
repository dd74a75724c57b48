import type { InferredOptionTypes } from "yargs";
import { InputError, quote } from "../../instances/support/errors.js";
import { LANGUAGES, type Say, speaking } from "../../instances/support/wording.js";
import type { LoadedSchool, SchoolOptions } from "../../schools/load-school.js";
import type { SchoolSettings } from "../../schools/settings.js";
import { choice, listOf, pairsOf, repeatable, text } from "./flags.js";
import { note } from "./output.js";
import { RESOURCE_FLAGS, countsBySubject } from "./resource-flags.js";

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
  sections: countsBySubject("sections", "The most sections in all three slots, by subject or tier"),
  tiers: {
    type: "boolean",
    describe: "Plan with the roster's tiers (分层), or with those that the settings make of its scores",
  },
  staff: text(
    "staff",
    "A table of teachers, which sets the teachers and sections; plan then names one for each section",
  ),
  lang: choice("lang", LANGUAGES, "Language of the headings, assumptions, notes and faults (default en)"),
  required: repeatable("Subjects that a room must teach, such as C1=physics+chemistry", parseRequired),
  sheet: text("sheet", "The worksheet, by name or number"),
  "id-column": text("id-column", "The column of student ids, by heading, letter or number; or none"),
  "name-column": text("name-column", "The column of names, likewise"),
  "class-column": text("class-column", "The column of classes, likewise"),
  "count-column": text("count-column", "The column of head-counts, likewise"),
  "subject-columns": repeatable("The columns of choices, joined by commas", listOf),
  encoding: text("encoding", "A text file's encoding, if it is not UTF-8, UTF-16 or GB18030"),
} as const;

export const OTHER_TEACHERS_FLAG = {
  "other-teachers": countsBySubject("other-teachers", "Teachers by subject for --other-subjects"),
};

type Flags = SchoolOptions & Partial<InferredOptionTypes<typeof SCHOOL_FLAGS & typeof OTHER_TEACHERS_FLAG>>;

export function noteAssumption(assumption: string, say: Say): void {
  note(say("Assumed: ", "假设：") + assumption);
}

/** Reads the school as the flags direct, and prints what was inferred and assumed. */
export async function schoolFrom(
  path: string,
  flags: Flags,
  regroup = false,
): Promise<LoadedSchool & { settings: SchoolSettings }> {
  const { loadSchool } = await import("../../schools/load-school.js");
  const { mergeSettings, readSchoolSettings } = await import("../../schools/settings.js");
  if (flags.staff && (flags.teachers || flags.sections))
    throw new InputError("--staff sets the teachers and sections, so it cannot go with --teachers or --sections");
  const say = speaking(flags.lang);
  const settings = mergeSettings(flags.settings ? readSchoolSettings(flags.settings, flags.encoding) : {}, {
    classes: flags.classes,
    extraRooms: flags["extra-rooms"],
    minSize: flags["min-size"],
    maxSize: flags["max-size"],
    shortfallWeight: flags["shortfall-weight"],
    teachers: flags.teachers,
    sections: flags.sections,
    otherTeachers: flags["other-teachers"],
    required: flags.required,
  });
  const school = await loadSchool(path, settings, flags, regroup);
  for (const text of school.notes) note(say("Note: ", "注意：") + text);
  for (const text of school.assumptions) noteAssumption(text, say);
  return { ...school, settings };
}
