// What a school says of its resources, in a settings file or as flags.
import { LineCounter, parseDocument } from "yaml";
import { z } from "zod";
import { decodeUnicode } from "./encoding.js";
import { InputError, messageOf } from "./errors.js";
import { readBytes } from "./files.js";
import { RANGES } from "./limits.js";
import { requireVersion, validate } from "./validation.js";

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

/** YAML, and so JSON too. */
export function readSchoolSettings(path: string): SchoolSettings {
  const text = decodeUnicode(readBytes(path));
  if (text === null) throw new InputError(`${path}: the text is neither UTF-8 nor UTF-16; save it as UTF-8`);
  const lineCounter = new LineCounter();
  let value: unknown;
  try {
    // Keys stay as typed, so that the class 01 does not become 1.
    const document = parseDocument(text, { lineCounter, stringKeys: true, prettyErrors: false, logLevel: "silent" });
    const [fault] = document.errors;
    if (fault) throw new Error(`line ${lineCounter.linePos(fault.pos[0]).line}: ${fault.message}`);
    value = document.toJS() ?? {};
  } catch (error) {
    throw new InputError(`${path}: ${messageOf(error)}`);
  }
  requireVersion(value, 1, path);
  return validate(schoolSettingsSchema, value, path);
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
