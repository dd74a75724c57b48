import { basename, extname } from "node:path";
import { z } from "zod";
import { type Instance, SLOTS } from "../problem/instance.js";
import { LIMITS, RANGES } from "../problem/limits.js";
import { faultsIn, InputError, quote } from "../support/errors.js";
import { readJson } from "../support/json.js";
import { requireVersion, validate } from "../support/validation.js";

const id = z.string().min(1, "expected some text");

/** Objects are loose so that fields which users add survive a pass through `classes` or `plan`. */
export const instanceSchema = z
  .looseObject({
    version: z.literal(1),
    name: z.string().optional(),
    shortfallWeight: RANGES.shortfallWeight.optional(),
    subjects: z
      .array(z.looseObject({ id, teachers: RANGES.teachers }))
      .min(SLOTS, "expected at least three subjects")
      .max(LIMITS.subjects),
    rooms: z
      .array(
        z.looseObject({
          id,
          kind: z.enum(["admin", "extra"]),
          min: RANGES.seats,
          max: RANGES.seats,
          required: z.array(id).max(SLOTS, "expected at most three subjects, one for each slot").optional(),
        }),
      )
      .min(1, "expected at least one room")
      .max(LIMITS.rooms),
    students: z
      .array(
        z.looseObject({
          id,
          name: z.string().optional(),
          class: id.optional(),
          subjects: z.array(id).length(SLOTS, "expected exactly three subjects"),
        }),
      )
      .min(1, "expected at least one student")
      .max(LIMITS.students),
  })
  .meta({ title: "zouban instance" });

/** An instance without a name takes its file's. */
export function readInstance(path: string): Instance & { readonly name: string } {
  const instance = parseInstance(readJson(path), path);
  return { ...instance, name: instance.name ?? basename(path, extname(path)) };
}

export function parseInstance(value: unknown, source: string): Instance {
  requireVersion(value, 1, source);
  for (const list of ["students", "rooms", "subjects"] as const) {
    const entries = (value as Record<string, unknown>)[list];
    if (Array.isArray(entries) && entries.length > LIMITS[list])
      throw new InputError(`${source}: ${entries.length} ${list} is past the limit of ${LIMITS[list]}`);
  }
  const instance = validate(instanceSchema, value, source);
  const faults = crossFaults(instance);
  if (faults.length > 0) throw faultsIn(source, faults);
  return instance;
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

  instance.rooms.forEach((room, i) => {
    const causes = subjectFaults(room.required ?? []);
    if (room.min > room.max) causes.push(`min ${room.min} is above max ${room.max}`);
    faults.push(...causes.map((cause) => `rooms[${i}] (${quote(room.id)}): ${cause}`));
  });
  instance.students.forEach((student, i) => {
    const causes = subjectFaults(student.subjects);
    const kind = student.class === undefined ? "admin" : kinds.get(student.class);
    if (kind === undefined) causes.push(`unknown class ${quote(student.class)}`);
    if (kind === "extra") causes.push(`the class ${quote(student.class)} is an extra room, not an admin room`);
    faults.push(...causes.map((cause) => `students[${i}] (${quote(student.id)}): ${cause}`));
  });
  if (!instance.rooms.some((room) => room.kind === "admin")) faults.push("rooms: none is an admin room");
  return faults;
}
