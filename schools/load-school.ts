// From a roster or an instance file, and a school's settings, to an instance with every assumption spelled out.
import { basename, extname } from "node:path";
import { parseInstance } from "../instances/formats/instance-format.js";
import { adminRooms, DEFAULT_SHORTFALL_WEIGHT, type Instance } from "../instances/problem/instance.js";
import { decodeUnicode } from "../instances/support/encoding.js";
import { readBytes } from "../instances/support/files.js";
import { parseJson } from "../instances/support/json.js";
import { plural } from "../instances/support/wording.js";
import { makeFeasible, type OpenResources } from "../solvers/feasibility/provision.js";
import { equipRoster, teachersById, withSettings } from "./equip.js";
import { parseRoster, type RosterOptions } from "./rosters/read-roster.js";
import type { SchoolSettings } from "./settings.js";

export interface LoadedSchool {
  readonly instance: Instance;
  /** Each student's class in the file, whatever becomes of it. */
  readonly formerClasses: readonly (string | undefined)[];
  /** What was inferred about the file. */
  readonly notes: readonly string[];
  /** The resources that nobody stated. */
  readonly assumptions: readonly string[];
}

export async function loadSchool(
  path: string,
  settings: SchoolSettings,
  options: RosterOptions,
  regroup: boolean,
): Promise<LoadedSchool> {
  const bytes = readBytes(path);
  const name = basename(path, extname(path));
  if (extname(path).toLowerCase() === ".json" || /^\s*\{/.test(decodeUnicode(bytes) ?? "")) {
    const stored = parseInstance(parseJson(bytes, path), path);
    const instance = parseInstance(withSettings({ name, ...stored }, settings), path);
    return { instance, formerClasses: stored.students.map((student) => student.class), notes: [], assumptions: [] };
  }

  const { students, notes } = await parseRoster(bytes, path, options);
  const equipped = parseInstance(equipRoster(name, students, settings, regroup), path);
  const open = openResources(equipped, settings.teachers, settings.extraRooms === undefined);
  const instance = await makeFeasible(equipped, open);
  const hasOwnRooms = instance.students.some((student) => student.class !== undefined);
  const [{ min, max }] = instance.rooms;
  const classes = adminRooms(instance).length;
  const assumptions = [
    settings.classes === undefined && !hasOwnRooms && `${plural(classes, "admin class", "admin classes")} (--classes).`,
    settings.minSize === undefined && `A section should have at least ${plural(min, "student")} (--min-size).`,
    settings.maxSize === undefined && `Every room has ${plural(max, "seat")} (--max-size).`,
    open.rooms && `${plural(instance.rooms.length - classes, "extra room")} (--extra-rooms).`,
    ...assumedTeachers(instance, open, "Teachers", "teachers"),
    settings.shortfallWeight === undefined &&
      `A seat below the minimum costs as much as ${DEFAULT_SHORTFALL_WEIGHT} moves (--shortfall-weight).`,
    Object.keys(settings.required ?? {}).length === 0 && "No room has a required subject (--required).",
  ];
  return {
    instance,
    formerClasses: students.map((student) => student.class),
    notes,
    assumptions: assumptions.filter((text) => text !== false),
  };
}

export function openResources(
  { subjects }: Instance,
  teachers: SchoolSettings["teachers"],
  rooms: boolean,
): OpenResources {
  const stated = teachersById(subjects, teachers);
  return { subjects: subjects.map(({ id }) => id).filter((id) => !stated.has(id)), rooms };
}

export function assumedTeachers({ subjects }: Instance, open: OpenResources, label: string, flag: string): string[] {
  const assumed = subjects.filter(({ id }) => open.subjects.includes(id));
  return assumed.length === 0
    ? []
    : [`${label}: ${assumed.map(({ id, teachers }) => `${id} ${teachers}`).join(", ")} (--${flag}).`];
}
