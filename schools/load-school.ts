// From a roster or an instance file, and a school's settings and staff, to an instance with every assumption spelled out.
import { basename, extname } from "node:path";
import { parseInstance, versionNote } from "../instances/formats/instance-format.js";
import { limitsOf } from "../instances/problem/courses.js";
import { adminRooms, DEFAULT_SHORTFALL_WEIGHT, type Instance } from "../instances/problem/instance.js";
import type { Teacher } from "../instances/problem/staff.js";
import { chineseName, COMPULSORY_SUBJECTS } from "../instances/problem/subjects.js";
import { decodeUnicode } from "../instances/support/encoding.js";
import { quote } from "../instances/support/errors.js";
import { readBytes } from "../instances/support/files.js";
import { parseJson } from "../instances/support/json.js";
import { plural, type Say, speaking } from "../instances/support/wording.js";
import { makeFeasible, type OpenResources } from "../solvers/feasibility/provision.js";
import { equipRoster, teachersById, withSettings } from "./equip.js";
import { parseRoster, type RosterOptions } from "./rosters/read-roster.js";
import { compulsoryNamed } from "./rosters/subject-names.js";
import type { Traits } from "./rosters/traits.js";
import { Voice } from "./rosters/voice.js";
import type { SchoolSettings } from "./settings.js";
import { withStaff } from "./staff/assign-teachers.js";
import { parseStaff } from "./staff/read-staff.js";

export interface SchoolOptions extends RosterOptions {
  /** The path of a list of teachers. */
  readonly staff?: string;
}

export interface LoadedSchool {
  readonly instance: Instance;
  /** Each student's class in the file, whatever becomes of it. */
  readonly formerClasses: readonly (string | undefined)[];
  /** By student, from a roster. */
  readonly traits: readonly Traits[];
  readonly teachers: readonly Teacher[] | null;
  /** What was inferred about the files. */
  readonly notes: readonly string[];
  /** The resources that nobody stated. */
  readonly assumptions: readonly string[];
}

export async function loadSchool(
  path: string,
  settings: SchoolSettings,
  options: SchoolOptions,
  regroup: boolean,
): Promise<LoadedSchool> {
  const bytes = readBytes(path);
  const name = basename(path, extname(path));
  const isInstance = extname(path).toLowerCase() === ".json" || /^\s*\{/.test(decodeUnicode(bytes) ?? "");
  const stored = isInstance ? parseInstance(parseJson(bytes, path), path) : null;
  const { students, traits, notes } = stored
    ? { students: stored.students, traits: [], notes: [versionNote(stored, path) ?? []].flat() }
    : await parseRoster(bytes, path, { ...options, cuts: settings.cuts, shares: settings.shares });
  const formerClasses = students.map((student) => student.class);
  const equipped = parseInstance(
    stored ? withSettings({ name, ...stored }, settings) : equipRoster(name, students, settings, regroup),
    path,
  );
  const staff =
    options.staff === undefined ? null : await loadStaff(options.staff, equipped, formerClasses, settings, options);
  const staffed = staff ? withStaff(equipped, staff.teachers) : equipped;
  const school = {
    formerClasses,
    traits,
    teachers: staff?.teachers ?? null,
    notes: [...notes, ...(staff?.notes ?? [])],
  };
  if (stored) return { ...school, instance: staffed, assumptions: [] };

  const open = {
    subjects: staff ? [] : unstatedSubjects(equipped, settings.teachers),
    rooms: settings.extraRooms === undefined,
  };
  const instance = await makeFeasible(staffed, open);
  return { ...school, instance, assumptions: assumptionsOf(instance, settings, open, speaking(options.lang)) };
}

async function loadStaff(
  path: string,
  instance: Instance,
  formerClasses: LoadedSchool["formerClasses"],
  settings: SchoolSettings,
  { lang, encoding }: SchoolOptions,
): Promise<{ teachers: Teacher[]; notes: string[] }> {
  const [voice, bytes] = [new Voice(path, lang), readBytes(path)];
  const subjects = instance.subjects.map(({ id }) => id);
  const classes = [
    ...new Set([...adminRooms(instance).map(({ id }) => id), ...formerClasses.flatMap((label) => label ?? [])]),
  ];
  const listed = await parseStaff(
    bytes,
    { subjects, classes, encoding: decodeUnicode(bytes) === null ? encoding : undefined },
    voice,
  );
  const taught = [
    ...subjects,
    ...Object.keys(COMPULSORY_SUBJECTS),
    ...Object.keys(settings.week?.compulsory ?? {}).map(compulsoryNamed),
  ];
  const others = voice.list(
    listed.filter(({ subject }) => !taught.includes(subject)).map(({ name, subject }) => `${name} (${quote(subject)})`),
  );
  if (others)
    voice.note(
      `These teach nothing that is planned, and are left out: ${others}.`,
      `以下教师的学科不在排课范围内，已略去：${others}。`,
    );
  const limits = limitsOf(instance);
  for (const { name, subject, tiers = [] } of listed) {
    const known = limits.flatMap((limit) => (limit.subject === subject && limit.tier) || []);
    const unknown = tiers.find((tier) => !known.includes(tier));
    if (unknown && known.length > 0)
      throw voice.refusal(
        `${quote(name)} has the unknown tier ${quote(unknown)}; the tiers of ${subject} are ${voice.list(known)}`,
        `${quote(name)} 的层次 ${quote(unknown)} 不存在；${voice.course(subject)}的层次是 ${voice.list(known)}`,
      );
  }
  if (Object.keys({ ...settings.teachers, ...settings.sections }).length > 0)
    voice.note(
      "The list of teachers takes the place of the settings' teachers and sections.",
      "教师表取代了设置文件中的 teachers 和 sections。",
    );
  const teachers = listed.filter(({ subject }) => taught.includes(subject));
  return { teachers, notes: voice.notes.map((note) => `${basename(path)}${voice.say(": ", "：")}${note}`) };
}

function assumptionsOf(instance: Instance, settings: SchoolSettings, open: OpenResources, say: Say): string[] {
  const hasOwnRooms = instance.students.some((student) => student.class !== undefined);
  const [{ min, max }] = instance.rooms;
  const classes = adminRooms(instance).length;
  const [extra, weight] = [instance.rooms.length - classes, DEFAULT_SHORTFALL_WEIGHT];
  return [
    settings.classes === undefined &&
      !hasOwnRooms &&
      say(`${plural(classes, "admin class", "admin classes")} (--classes).`, `${classes} 个行政班（--classes）。`),
    settings.minSize === undefined &&
      say(
        `A section should have at least ${plural(min, "student")} (--min-size).`,
        `每个教学班至少 ${min} 人（--min-size）。`,
      ),
    settings.maxSize === undefined &&
      say(`Every room has ${plural(max, "seat")} (--max-size).`, `每间教室 ${max} 个座位（--max-size）。`),
    open.rooms && say(`${plural(extra, "extra room")} (--extra-rooms).`, `${extra} 间额外教室（--extra-rooms）。`),
    ...assumedTeachers(instance, open.subjects, say("Teachers", "教师人数"), "teachers", say),
    settings.shortfallWeight === undefined &&
      say(
        `A seat below the minimum costs as much as ${weight} moves (--shortfall-weight).`,
        `比下限每少一人，相当于 ${weight} 人次走班（--shortfall-weight）。`,
      ),
    Object.keys(settings.required ?? {}).length === 0 &&
      say("No room has a required subject (--required).", "没有教室必须开设某个科目（--required）。"),
  ].filter((text) => text !== false);
}

/** Those whose teachers nobody gave, for the subject or for all its tiers. */
function unstatedSubjects(instance: Instance, teachers: SchoolSettings["teachers"]): string[] {
  const stated = teachersById(instance, teachers);
  return instance.subjects.flatMap(({ id, tiers }) =>
    stated.has(id) || tiers?.every((tier) => tier.teachers !== undefined) ? [] : id,
  );
}

export function assumedTeachers(
  { subjects }: Instance,
  open: readonly string[],
  label: string,
  flag: string,
  say: Say,
): string[] {
  const counts = subjects
    .filter(({ id }) => open.includes(id))
    .map(({ id, teachers }) => `${say(id, chineseName({ subject: id, tier: null }))} ${teachers}`);
  return counts.length === 0
    ? []
    : [say(`${label}: ${counts.join(", ")} (--${flag}).`, `${label}：${counts.join("、")}（--${flag}）。`)];
}
