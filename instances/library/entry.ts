// One instance of the library with what is known of it, in the compact form in which it is stored.
import { createHash } from "node:crypto";
import { z } from "zod";
import { PROBLEM_NAMES, PROBLEMS } from "../checker/problems.js";
import { parseInstance } from "../formats/instance-format.js";
import { plainPlanReader, toPlainInstance } from "../formats/plain-format.js";
import { generateOptionsSchema } from "../generator/options.js";
import { anonymous } from "../problem/anonymous.js";
import { choicesOf, chosenCourses, courseNumbers, coursesOf, versionNeeded } from "../problem/courses.js";
import { type Instance, NEWEST_VERSION, type Plan, TOLERANCE } from "../problem/instance.js";
import { RANGES } from "../problem/limits.js";
import { roundedWeight } from "../problem/weight.js";
import { messageOf } from "../support/errors.js";

/** Courses are written as one digit each. */
const RADIX = 36;

export const entrySchema = z.object({
  name: z.string().regex(/^[\w.+-]+$/),
  problem: z.enum(PROBLEM_NAMES),
  /** The cause of difficulty, or in the paper's suites the way of choosing. */
  family: z.string(),
  status: z.enum(["optimal", "feasible"]),
  best: z.number(),
  bound: z.number(),
  /** The runs that gave the plan and the bound. */
  planBy: z.string(),
  boundBy: z.string(),
  /** The other methods that proved the same optimum. */
  confirmedBy: z.array(z.string()),
  /** What it was drawn with. The stored instance is the truth: stage 1 may form other classes under another HiGHS. */
  generator: generateOptionsSchema,
  content: z.string(),
  instance: z.object({
    shortfallWeight: RANGES.shortfallWeight.optional(),
    subjects: z.array(z.unknown()),
    rooms: z.array(z.unknown()),
    /** For students S1, S2, …: the position of the home room or −1, a colon, and those of the three courses. */
    students: z.string(),
  }),
  /** In plain integers. */
  plan: z.string(),
});

export type Entry = z.infer<typeof entrySchema>;

/** The same for any ids, names and order of students, since none of them changes the problem. It is stored, and so keeps its rounded weight. */
export function contentOf(instance: Instance): string {
  return createHash("sha256")
    .update(toPlainInstance(instance, roundedWeight(instance)))
    .digest("hex")
    .slice(0, 20);
}

export function pack(instance: Instance): Entry["instance"] {
  // An entry has no version, so it must not hold a field that only a later version gives a meaning.
  const { shortfallWeight, subjects, rooms, students } = anonymous(instance);
  const numberOf = courseNumbers(instance);
  const codes = students.map((student) => {
    const digits = chosenCourses(instance, student).map((course) => numberOf(course).toString(RADIX));
    return `${rooms.findIndex(({ id }) => id === student.class)}:${digits.join("")}`;
  });
  return { shortfallWeight, subjects: [...subjects], rooms: [...rooms], students: codes.join(" ") };
}

/** With its fields in the generator's order, so that it is written as the same bytes. */
export function instanceOf({ name, instance }: Entry): Instance & { readonly name: string } {
  const { shortfallWeight, subjects, rooms } = instance as unknown as Instance;
  const version = versionNeeded({ version: NEWEST_VERSION, subjects, rooms });
  const courses = coursesOf({ version, subjects });
  const students = instance.students.split(" ").map((code, i) => {
    const [room, digits = ""] = code.split(":");
    const chosen = [...digits].map((digit) => courses[parseInt(digit, RADIX)] ?? {});
    return { id: `S${i + 1}`, ...choicesOf(chosen), class: rooms[Number(room)]?.id };
  });
  return { version, name, ...(shortfallWeight !== undefined && { shortfallWeight }), subjects, rooms, students };
}

export function planOf(entry: Entry): Plan {
  return plainPlanReader(instanceOf(entry))(entry.plan, "its plan");
}

/** Whatever in the entry can be checked without solving it. */
export function faultsOf(entry: Entry): string[] {
  const { best, bound, status } = entry;
  try {
    const instance = parseInstance(instanceOf(entry), "its instance");
    const { objective, errors } = PROBLEMS[entry.problem].check(instance, planOf(entry));
    return [
      ...errors.slice(0, 1),
      objective !== null && Math.abs(objective - best) > TOLERANCE && `its plan costs ${objective}, not ${best}`,
      bound > best + TOLERANCE && `its bound of ${bound} is above its plan of ${best}`,
      (status === "optimal") !== bound >= best - TOLERANCE &&
        `its status is ${status}, with a plan of ${best} and a bound of ${bound}`,
      contentOf(instance) !== entry.content && "its instance is not the one that its values belong to",
    ].filter((fault) => fault !== false);
  } catch (error) {
    return [messageOf(error)];
  }
}
