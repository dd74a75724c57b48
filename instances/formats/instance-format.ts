import { basename, extname } from "node:path";
import { z } from "zod";
import { faultsIn, InputError, quote } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/input-limits.js";
import { readJson } from "../../support/json.js";
import { requireVersion, validate } from "../../support/validation.js";
import { speaking } from "../../support/wording.js";
import { chosenCourses, coursesOf, tiersOf } from "../problem/courses.js";
import { forbiddenIn, type Instance, NEWEST_VERSION, SLOT_COUNT, type Student, wholeIn } from "../problem/instance.js";
import { LIMITS, RANGES } from "../problem/limits.js";

const id = z.string().min(1, "expected some text");

const subject = z.looseObject({ id, teachers: RANGES.teachers });
const student = z.looseObject({
  id,
  name: z.string().optional(),
  class: id.optional(),
  subjects: z.array(id).length(SLOT_COUNT, "expected exactly three subjects"),
});
const room = z.looseObject({
  id,
  kind: z.enum(["admin", "extra"]),
  min: RANGES.seats,
  max: RANGES.seats,
  required: z.array(id).max(SLOT_COUNT, "expected at most three subjects, one for each slot").optional(),
});
const roomsOf = <T extends z.ZodType>(one: T): z.ZodArray<T> =>
  z.array(one).min(1, "expected at least one room").max(LIMITS.rooms);
const subjectsOf = <T extends z.ZodType>(one: T): z.ZodArray<T> =>
  z.array(one).min(SLOT_COUNT, "expected at least three subjects").max(LIMITS.subjects);
const studentsOf = <T extends z.ZodType>(one: T): z.ZodArray<T> =>
  z.array(one).min(1, "expected at least one student").max(LIMITS.students);

/** Objects are loose so that fields which users add survive a pass through `classes` or `plan`. */
const version1 = z.looseObject({
  version: z.literal(1),
  name: z.string().optional(),
  shortfallWeight: RANGES.shortfallWeight.optional(),
  subjects: subjectsOf(subject),
  rooms: roomsOf(room),
  students: studentsOf(student),
});

const sections = RANGES.teachers.optional();
const tier = z.looseObject({ id, teachers: RANGES.teachers.optional(), sections });
const version2 = version1.extend({
  version: z.literal(2),
  subjects: subjectsOf(
    subject.extend({ sections, tiers: z.array(tier).min(1, "expected at least one tier").optional() }),
  ),
  students: studentsOf(student.extend({ tiers: z.record(z.string(), id).optional() })),
});

const specialRoom = room.extend({ forbidden: z.array(id).max(LIMITS.subjects).optional() });
const version3 = version2.extend({ version: z.literal(3), rooms: roomsOf(specialRoom) });

const version4 = version3.extend({
  version: z.literal(4),
  freeSections: z.boolean().optional(),
  rooms: roomsOf(specialRoom.extend({ whole: room.shape.required })),
});

const VERSIONS = [version1, version2, version3, version4] as const;
export const instanceSchema = z.discriminatedUnion("version", VERSIONS).meta({ title: "zouban instance" });

/** An instance without a name takes its file's. */
export function readInstance(path: string): Instance & { readonly name: string } {
  const instance = parseInstance(readJson(path), path);
  return { ...instance, name: instance.name ?? basename(path, extname(path)) };
}

export function parseInstance(value: unknown, source: string): Instance {
  requireVersion(value, NEWEST_VERSION, source);
  for (const list of ["students", "rooms", "subjects"] as const) {
    const entries = (value as Record<string, unknown>)[list];
    if (Array.isArray(entries) && entries.length > LIMITS[list])
      throw new InputError(`${source}: ${entries.length} ${list} is past the limit of ${LIMITS[list]}`);
  }
  const instance = validate<Instance>(VERSIONS[(value as Instance).version - 1] ?? version1, value, source);
  const courses = coursesOf(instance).length;
  if (courses > LIMITS.courses)
    throw new InputError(
      `${source}: the subjects and their tiers make ${courses} courses, which is past the limit of ${LIMITS.courses}`,
    );
  const faults = crossFaults(instance);
  if (faults.length > 0) throw faultsIn(source, faults);
  return instance;
}

/** An earlier version keeps such fields as a user's own, so a forgotten change of version would silently pose another problem. */
export function versionNote(
  { version, subjects, rooms, freeSections }: Instance,
  source: string,
  say = speaking(),
): string | null {
  const subject = subjects.find(({ tiers, sections }) => Array.isArray(tiers) || typeof sections === "number");
  const room = rooms.find(({ forbidden }) => Array.isArray(forbidden) && forbidden.length > 0);
  const home = rooms.find(({ whole }) => Array.isArray(whole) && whole.length > 0);
  const ignored = (what: string, chinese: string, from: number): string =>
    version < from
      ? say(
          `${source}: the ${what} are ignored, since they count only from version ${from}.`,
          `${source}：${chinese}从第 ${from} 版格式起才有效，已忽略。`,
        )
      : "";
  const notes = [
    subject && ignored(`tiers or sections of ${quote(subject.id)}`, `${quote(subject.id)} 的 tiers 或 sections `, 2),
    room && ignored(`forbidden subjects of ${quote(room.id)}`, `${quote(room.id)} 的 forbidden `, 3),
    home && ignored(`whole subjects of ${quote(home.id)}`, `${quote(home.id)} 的 whole `, 4),
    freeSections === true && ignored("free sections", "freeSections ", 4),
  ].filter(Boolean);
  return notes.join("\n") || null;
}

/** Stage 2 starts from formed classes. */
export function requireClasses(instance: Instance, source: string): void {
  const homeless = instance.students.filter((student) => student.class === undefined);
  if (homeless.length === 0) return;
  const who = `student ${quote(homeless[0].id)} ${homeless.length > 1 ? `and ${homeless.length - 1} more have` : "has"}`;
  throw new InputError(`${source}: ${who} no class; form classes first with "zouban classes" or "zouban plan"`);
}

/** The faults that lie between entries, which a schema cannot see. */
function crossFaults(instance: Instance): string[] {
  const faults: string[] = [];
  const subjects = new Set(instance.subjects.map((subject) => subject.id));
  const kinds = new Map(instance.rooms.map((room) => [room.id, room.kind]));

  for (const list of ["subjects", "rooms", "students"] as const) {
    const first = new Map<string, number>();
    instance[list].forEach((entry, i) => {
      const earlier = first.get(entry.id);
      if (earlier === undefined) first.set(entry.id, i);
      else faults.push(`${list}[${i}]: the id ${quote(entry.id)} repeats that of ${list}[${earlier}]`);
    });
  }

  const subjectFaults = (listed: readonly string[]): string[] =>
    listed.flatMap((subject, i) => {
      if (!subjects.has(subject)) return [`unknown subject ${quote(subject)}`];
      return listed.indexOf(subject) < i ? [`the subject ${quote(subject)} is listed twice`] : [];
    });

  const tiers = new Map(instance.subjects.map((one) => [one.id, tiersOf(instance, one).map(({ id }) => id)]));
  instance.subjects.forEach((one, i) => {
    const repeated = tiersOf(instance, one).find(({ id }, at, all) => all.findIndex((other) => other.id === id) < at);
    if (repeated) faults.push(`subjects[${i}] (${quote(one.id)}): the tier ${quote(repeated.id)} is listed twice`);
  });
  const tierFaults = (student: Student): string[] => [
    ...Object.entries(student.tiers ?? {}).flatMap(([id, tier]) => {
      const known = tiers.get(id);
      if (!known) return `a tier is given for the unknown subject ${quote(id)}`;
      const choice = known.length > 0 ? `its tiers are ${known.map(quote).join(", ")}` : "it has no tiers";
      return known.includes(tier) ? [] : `unknown tier ${quote(tier)} of ${quote(id)}; ${choice}`;
    }),
    ...chosenCourses(instance, student).flatMap(({ subject: id, tier }) =>
      tier === null && tiers.get(id)?.length ? `no tier in ${quote(id)}, which is taught in tiers` : [],
    ),
  ];

  instance.rooms.forEach((room, i) => {
    const [required, forbidden, whole] = [room.required ?? [], forbiddenIn(instance, room), wholeIn(instance, room)];
    const causes = [required, forbidden, whole].flatMap(subjectFaults);
    for (const [rule, own] of Object.entries({ required, whole }))
      for (const subject of own)
        if (forbidden.includes(subject)) causes.push(`the subject ${quote(subject)} is both ${rule} and forbidden`);
    if (whole.length > 0 && room.kind === "extra") causes.push("an extra room has no class to take a subject whole");
    if (room.min > room.max) causes.push(`min ${room.min} is above max ${room.max}`);
    faults.push(...causes.map((cause) => `rooms[${i}] (${quote(room.id)}): ${cause}`));
  });
  instance.students.forEach((student, i) => {
    if (faults.length > INPUT_LIMITS.faults) return;
    const causes = [...subjectFaults(student.subjects), ...(instance.version > 1 ? tierFaults(student) : [])];
    const kind = student.class === undefined ? "admin" : kinds.get(student.class);
    if (kind === undefined) causes.push(`unknown class ${quote(student.class)}`);
    if (kind === "extra") causes.push(`the class ${quote(student.class)} is an extra room, not an admin room`);
    faults.push(
      ...causes.slice(0, INPUT_LIMITS.faults).map((cause) => `students[${i}] (${quote(student.id)}): ${cause}`),
    );
  });
  if (!instance.rooms.some((room) => room.kind === "admin")) faults.push("rooms: none is an admin room");
  return faults;
}
