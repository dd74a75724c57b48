import type { InferredOptionTypes } from "yargs";
import { RANGES } from "../../instances/problem/limits.js";
import type { LoadedSchool, SchoolOptions } from "../../schools/reading/load-school.js";
import { ROOM_FIELDS } from "../../schools/reading/rooms/fields.js";
import { STAFF_FIELDS } from "../../schools/reading/staff/fields.js";
import { inputError, quote } from "../../support/errors.js";
import { LANGUAGES, type Say, speaking } from "../../support/wording.js";
import { choice, type Flag, listOf, numeric, pairsOf, parseChoice, repeatable, text } from "./flags.js";
import { note } from "./output.js";
import { RESOURCE_FLAGS, countsBySubject } from "./resource-flags.js";

function parseRequired(values: string[]): Record<string, string[]> {
  const required = new Map<string, string[]>();
  for (const [room, subjects] of pairsOf("required", values, "C1=physics+chemistry")) {
    required.set(room, [...(required.get(room) ?? []), ...subjects.split("+")]);
    if (required.get(room)!.length > 3)
      throw inputError(
        `--required: the room ${quote(room)} has only three slots`,
        `--required：教室 ${quote(room)} 只有三个时序`,
      );
  }
  return Object.fromEntries(required);
}

/** Entries such as `name=B`. */
function columnsFlag<R extends string>(
  name: string,
  what: string,
  fields: Record<R, unknown>,
): Flag<{ [role in R]?: string }> {
  const roles = Object.keys(fields) as R[];
  return repeatable(
    `${what}, such as name=B, for any of ${roles.join(", ")}`,
    (values) =>
      Object.fromEntries(
        pairsOf(name, values, "name=B").map(([role, column]) => [parseChoice(name, role, roles), column]),
      ) as {
        [role in R]?: string;
      },
  );
}

export const LANG_FLAG = {
  lang: choice("lang", LANGUAGES, "Language of all that is printed and written (default en)"),
};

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
    "A list of teachers, or a table of classes by subjects (任课表); plan names one for each section",
  ),
  rooms: text("rooms", "A list of rooms: name, seats, home class, and what each may or may not teach"),
  ...LANG_FLAG,
  required: repeatable("Subjects that a room must teach, such as C1=physics+chemistry", parseRequired),
  sheet: text("sheet", "The worksheet, by name or number"),
  "id-column": text("id-column", "The column of student ids, by heading, letter or number; or none"),
  "name-column": text("name-column", "The column of names"),
  "class-column": text("class-column", "The column of classes"),
  "grade-column": text("grade-column", "The column of grades, which keeps classes of one label apart"),
  "school-column": text("school-column", "The column of schools or campuses, likewise"),
  "count-column": text("count-column", "The column of head-counts"),
  "subject-columns": repeatable("The columns of choices, joined by commas", listOf),
  "staff-sheet": text("staff-sheet", "The teachers' worksheet, in the roster's workbook unless --staff names another"),
  "staff-columns": columnsFlag("staff-columns", "The teachers' columns", STAFF_FIELDS),
  "ignore-subjects": repeatable("Subjects whose teachers are left out", listOf),
  "rooms-sheet": text("rooms-sheet", "The rooms' worksheet, likewise"),
  "room-columns": columnsFlag("room-columns", "The rooms' columns", ROOM_FIELDS),
  grade: text("grade", "The students' grade, such as 高二, where the staff or the rooms cover several"),
  "skip-rows": repeatable("Lines to leave out, such as 5,9-12,staff:20,rooms:6", listOf),
  "keep-rows": repeatable("Lines to read as they stand, whatever singles them out", listOf),
  "as-read": { type: "boolean", describe: "Go on with rows in doubt, and with figures that look like a misreading" },
  encoding: text("encoding", "A text file's encoding, if it is not UTF-8, UTF-16 or GB18030"),
} as const;

function parseWhole(values: string[]): Record<string, string[] | "all"> {
  const whole = new Map<string, string[] | "all">();
  for (const entry of listOf(values)) {
    const [[label, subjects]] = entry.includes("=")
      ? pairsOf("whole", [entry], "C1=physics+chemistry")
      : [[entry.trim(), "all"]];
    const before = whole.get(label) ?? [];
    if (subjects === "none") whole.set(label, []);
    else whole.set(label, subjects === "all" || before === "all" ? "all" : [...before, ...subjects.split("+")]);
  }
  return Object.fromEntries(whole);
}

/** The settings that only `plan` has. */
export const PLAN_SETTING_FLAGS = {
  "other-teachers": countsBySubject("other-teachers", "Teachers by subject for --other-subjects"),
  "min-class-size": numeric("min-class-size", RANGES.seats, "Smallest new admin class (default: 90% of the mean)"),
  "max-class-size": numeric("max-class-size", RANGES.maxSize, "Largest new admin class (default: 110% of the mean)"),
  whole: repeatable(
    "Subjects that a class takes together and with nobody else, such as C1=physics+chemistry; C1 alone for all that it can, or all for every class",
    parseWhole,
  ),
};

type Flags = SchoolOptions & Partial<InferredOptionTypes<typeof SCHOOL_FLAGS & typeof PLAN_SETTING_FLAGS>>;

/** The files that no result may replace. */
export function inputsOf(flags: Flags & { roster: string }): string[] {
  return [flags.roster, flags.staff, flags.rooms, flags.settings].filter((path) => path !== undefined);
}

export function noteAssumption(assumption: string, say: Say): void {
  note(say("Assumed: ", "假设：") + assumption);
}

/** Reads the school as the flags direct, and prints what was inferred and assumed. */
export async function schoolFrom(path: string, flags: Flags, regroup = false): Promise<LoadedSchool> {
  const { loadSchool } = await import("../../schools/reading/load-school.js");
  const { mergeSettings, readSchoolSettings } = await import("../../schools/formats/settings.js");
  if (flags.staff && flags.staff !== "none" && (flags.teachers || flags.sections))
    throw inputError(
      "--staff sets the teachers and sections, so it cannot go with --teachers or --sections",
      "--staff 已决定教师人数和教学班数，不能与 --teachers 或 --sections 同用",
    );
  const { understoodLines } = await import("../../schools/handout/understood.js");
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
    minClassSize: flags["min-class-size"],
    maxClassSize: flags["max-class-size"],
    whole: flags.whole,
  });
  const school = await loadSchool(path, settings, flags, regroup);
  for (const text of school.notes) note(say("Note: ", "注意：") + text);
  understoodLines(school, say).forEach(note);
  for (const text of school.assumptions) noteAssumption(text, say);
  return school;
}
