// Tiers by ability (分层), and caps on sections.
import { range, sum } from "../../support/arrays.js";
import { InputError, quote } from "../../support/errors.js";
import type { Random } from "../../support/random.js";
import { choicesOf, chosenCourses, coursesOf, covers, isSameCourse, withLimits } from "../problem/courses.js";
import type { Instance } from "../problem/instance.js";
import { LIMITS } from "../problem/limits.js";
import { usualRoom } from "./sizing.js";

/** Of a subject's score, against 1 for the student's ability. Two of a student's subjects then agree four times in five. */
const NOISE = 0.5;

/** Each student has one ability. In each of these subjects, its takers are ranked by that plus noise, and cut into equal tiers. */
export function withTiers(instance: Instance, tiered: readonly string[], tierCount: number, random: Random): Instance {
  if (tiered.length === 0) return instance;
  const ids = instance.subjects.map(({ id }) => id);
  const unknown = tiered.find((id) => !ids.includes(id));
  if (unknown !== undefined)
    throw new InputError(`tiered: no subject ${quote(unknown)}; the subjects are ${ids.join(", ")}`);
  const courses = ids.length + new Set(tiered).size * (tierCount - 1);
  if (courses > LIMITS.courses)
    throw new InputError(`tiered: ${courses} courses are past the limit of ${LIMITS.courses}`);

  // Nearly normal, and made with + alone, so that it is the same on every machine.
  const bell = (): number => sum(range(12).map(() => random())) - 6;
  const names = range(tierCount).map((i) => "ABCD"[i]);
  const abilities = instance.students.map(bell);
  const tiers = new Map(
    ids
      .filter((id) => tiered.includes(id))
      .map((id) => {
        const scores = abilities.map((ability) => ability + NOISE * bell());
        const takers = range(scores.length)
          .filter((i) => instance.students[i].subjects.includes(id))
          .sort((a, b) => scores[b] - scores[a]);
        return [id, new Map(takers.map((i, rank) => [i, names[Math.floor((rank * tierCount) / takers.length)]]))];
      }),
  );
  return {
    ...instance,
    version: 2,
    subjects: instance.subjects.map((subject) =>
      tiers.has(subject.id) ? { ...subject, tiers: names.map((id) => ({ id })) } : subject,
    ),
    students: instance.students.map((student, i) => ({
      ...student,
      ...choicesOf(student.subjects.map((subject) => ({ subject, tier: tiers.get(subject)?.get(i) ?? null }))),
    })),
  };
}

/** Caps each subject at `slack` more sections than the fewest that could seat its students, tier by tier. */
export function withCaps(instance: Instance, slack: number | undefined): Instance {
  if (slack === undefined) return instance;
  const chosen = instance.students.flatMap((student) => chosenCourses(instance, student));
  const { max } = usualRoom(instance);
  const fewest = coursesOf(instance).map((course) => ({
    ...course,
    sections: Math.ceil(chosen.filter((one) => isSameCourse(course, one)).length / max),
  }));
  return withLimits(instance, (limit) =>
    limit.tier === null
      ? { sections: slack + sum(fewest.filter((course) => covers(limit, course)).map(({ sections }) => sections)) }
      : {},
  );
}
