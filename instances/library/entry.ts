// One instance of the library with what is known of it, in the compact form in which it is stored.
import { z } from "zod";
import { messageOf } from "../../support/errors.js";
import { PROBLEM_NAMES, PROBLEMS } from "../checker/problems.js";
import { parseInstance } from "../formats/instance-format.js";
import { contentOf, plainPlanReader } from "../formats/plain-format.js";
import { generateOptionsSchema } from "../generator/options.js";
import { anonymous } from "../problem/anonymous.js";
import { choicesOf, chosenCourses, courseNumbers, coursesOf, versionNeeded } from "../problem/courses.js";
import { type Instance, NEWEST_VERSION, type Plan, TOLERANCE } from "../problem/instance.js";
import { RANGES } from "../problem/limits.js";
import { shortfallWeightOf } from "../problem/weight.js";

/** Courses are written as one digit each. */
const RADIX = 36;

/** Names become those of files, and words of a .solu file. */
const NAME_CHARACTERS = "\\p{L}\\p{N}_.+=-";
const LONGEST_NAME = 60;

/** What may be null or absent, and `ids`, need version 2 of the suite. Fields that a user has added are kept. */
export const entrySchema = z.looseObject({
  name: z.string().regex(new RegExp(`^[${NAME_CHARACTERS}]+$`, "u"), "expected letters, digits and _.+=-"),
  problem: z.enum(PROBLEM_NAMES),
  /** The cause of difficulty, or in the paper's suites the way of choosing. */
  family: z.string(),
  status: z.enum(["optimal", "feasible", "infeasible", "unknown"]),
  best: z.number().nullable(),
  bound: z.number(),
  /** The runs that gave the plan and the bound. Without one, the bound is 0. */
  planBy: z.string().nullable(),
  boundBy: z.string().nullable(),
  /** The other methods that proved the same optimum. */
  confirmedBy: z.array(z.string()),
  /** What it was drawn with. The stored instance is the truth: stage 1 may form other classes under another HiGHS. */
  generator: generateOptionsSchema.optional(),
  content: z.string(),
  instance: z.object({
    shortfallWeight: RANGES.shortfallWeight.optional(),
    /** This, and a room's `whole`, need version 3 of the suite. */
    freeSections: z.boolean().optional(),
    subjects: z.array(z.unknown()),
    rooms: z.array(z.unknown()),
    /** For each student: the position of the home room or −1, a colon, and those of the three courses. */
    students: z.string(),
    /** Those of the students, unless they are S1, S2, … */
    ids: z.array(z.string()).optional(),
  }),
  /** In plain integers. */
  plan: z.string().nullable(),
});

export type Entry = z.infer<z.ZodObject<typeof entrySchema.shape>>;

/** In `confirmedBy`, and at the start of `boundBy`. */
export const CERTIFICATE = "certificate";

/** Our own proofs share their bounds, so neither confirms the other. */
export function isOwnProof(method: string): boolean {
  return /^(exact|vns)\b/.test(method);
}

export type Evidence = "certified" | "another solver" | "exact alone" | "costs nothing";

/** What an optimum, or infeasibility, rests on. Null where nothing is proven. */
export function evidenceOf({
  status,
  boundBy,
  confirmedBy,
}: Pick<Entry, "status" | "boundBy" | "confirmedBy">): Evidence | null {
  if (status !== "optimal" && status !== "infeasible") return null;
  const methods = [boundBy ?? "", ...confirmedBy];
  if (methods.some((method) => method.startsWith(CERTIFICATE))) return "certified";
  // An optimum of 0 needs no proof but its plan.
  if (boundBy === null) return "costs nothing";
  return methods.every(isOwnProof) ? "exact alone" : "another solver";
}

export function holds(entry: Entry, content: string, shortfallWeight: number): boolean {
  return entry.content === content && shortfallWeightOf(entry.instance) === shortfallWeight;
}

/** Of an entry that has a plan. */
export function statusOf(best: number, bound: number): "optimal" | "feasible" {
  return bound >= best - TOLERANCE ? "optimal" : "feasible";
}

export function nameFrom(text: string): string {
  const name = text.normalize().replace(new RegExp(`[^${NAME_CHARACTERS}]+`, "gu"), "-");
  return [...name.replace(/^[-.]+|-+$/g, "")].slice(0, LONGEST_NAME).join("") || "instance";
}

/** With no values yet. `instance` is as the problem poses it. */
export function entryFor(instance: Instance, about: Pick<Entry, "name" | "problem" | "family">): Entry {
  const values = { status: "unknown", best: null, bound: 0, planBy: null, boundBy: null } as const;
  return { ...about, ...values, confirmedBy: [], content: contentOf(instance), instance: pack(instance), plan: null };
}

function pack(instance: Instance): Entry["instance"] {
  // An entry has no version, so it must not hold a field that only a later version gives a meaning.
  const { shortfallWeight, freeSections, subjects, rooms, students } = anonymous(instance);
  const numberOf = courseNumbers(instance);
  const codes = students.map((student) => {
    const digits = chosenCourses(instance, student).map((course) => numberOf(course).toString(RADIX));
    return `${rooms.findIndex(({ id }) => id === student.class)}:${digits.join("")}`;
  });
  const ids = students.every(({ id }, i) => id === `S${i + 1}`) ? undefined : students.map(({ id }) => id);
  return { shortfallWeight, freeSections, subjects: [...subjects], rooms: [...rooms], students: codes.join(" "), ids };
}

/** With its fields in the generator's order, so that it is written as the same bytes. */
export function instanceOf({ name, instance }: Entry): Instance & { readonly name: string } {
  const { shortfallWeight, freeSections, subjects, rooms } = instance as unknown as Instance;
  const version = versionNeeded({ version: NEWEST_VERSION, freeSections, subjects, rooms });
  const courses = coursesOf({ version, subjects });
  const students = instance.students.split(" ").map((code, i) => {
    const [room, digits = ""] = code.split(":");
    const chosen = [...digits].map((digit) => courses[parseInt(digit, RADIX)] ?? {});
    return { id: instance.ids?.[i] ?? `S${i + 1}`, ...choicesOf(chosen), class: rooms[Number(room)]?.id };
  });
  return {
    version,
    name,
    ...(shortfallWeight !== undefined && { shortfallWeight }),
    ...(freeSections && { freeSections }),
    subjects,
    rooms,
    students,
  };
}

export function planOf(entry: Entry): Plan | null {
  return entry.plan === null ? null : plainPlanReader(instanceOf(entry))(entry.plan, "its plan");
}

/** Whatever in the entry can be checked without solving it. */
export function faultsOf(entry: Entry): string[] {
  const { best, bound, status } = entry;
  try {
    const { pose, check } = PROBLEMS[entry.problem];
    const instance = pose(parseInstance(instanceOf(entry), "its instance"), "its instance");
    const plan = planOf(entry);
    const { objective, errors } = plan ? check(instance, plan) : { objective: null, errors: [] };
    const fitting = best === null ? ["unknown", "infeasible"] : [statusOf(best, bound)];
    return [
      ...errors.slice(0, 1),
      plan === null && best !== null && `it has no plan for its value of ${best}`,
      objective !== null &&
        Math.abs(objective - (best ?? Infinity)) > TOLERANCE &&
        `its plan costs ${objective}, not ${best}`,
      best !== null && bound > best + TOLERANCE && `its bound of ${bound} is above its plan of ${best}`,
      entry.boundBy === null && (bound > 0 || status === "infeasible") && "it does not say what proved its bound",
      !fitting.includes(status) && `its status is ${status}, with a plan of ${best} and a bound of ${bound}`,
      contentOf(instance) !== entry.content && "its instance is not the one that its values belong to",
    ].filter((fault) => fault !== false);
  } catch (error) {
    return [messageOf(error)];
  }
}
