// Who in a new roster is who in the published plan, and which class each is in.
import { chosenCourses, courseName } from "../../instances/problem/courses.js";
import { adminRooms, type Instance, type Student } from "../../instances/problem/instance.js";
import { groupBy } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import { OwnClasses } from "../reading/tables/class-lists.js";
import type { Voice } from "../reading/tables/voice.js";

/** Where fewer of a roster's classes are the published ones, it still has those from before a regrouping. */
const LEAST_AGREEMENT = 0.9;

export interface Matched {
  /** In their published classes, or in none yet. */
  readonly students: readonly Student[];
  /** By id, the same student in the published plan. */
  readonly earlier: ReadonlyMap<string, Student>;
}

export interface Roll {
  readonly students: readonly Student[];
  /** False where we numbered them, so that one who leaves shifts all the rest. */
  readonly hasIds: boolean;
}

export const choicesKey = (student: Student): string =>
  chosenCourses({ version: 2, subjects: [] }, student).map(courseName).sort().join();

/** `former` gives, by published id, the class in the roster of that time where it was another. */
export function matchStudents(
  roll: Roll,
  published: Instance,
  former: ReadonlyMap<string, string>,
  voice: Voice,
): Matched {
  const classes = new OwnClasses(adminRooms(published).map(({ id }) => id));
  const labels = new Map(
    [...new Set(roll.students.map((one) => one.class))].map((label) => [label, label && classes.find({ label })]),
  );
  const pairs = pairUp(roll, published, former, labels, voice);
  const agreeing = (test: (now: Student, old: Student) => boolean): number =>
    [...pairs].filter((pair) => test(...pair)).length;
  const current = agreeing((now, old) => labels.get(now.class) === old.class);
  const isCurrent =
    current >= LEAST_AGREEMENT * agreeing((now) => now.class !== undefined) - 1 &&
    current >= agreeing((now, old) => now.class === (former.get(old.id) ?? old.class)) &&
    current > 0;
  if (!isCurrent && roll.students.some((student) => student.class !== undefined))
    voice.note(
      "The roster's classes are not those of the published plan, so they are ignored, and everybody keeps their published class.",
      "名单中的班级与已发布的方案不同，已忽略；学生仍在已发布方案的班级。",
    );
  const stray = isCurrent && roll.students.find((student) => student.class !== undefined && !labels.get(student.class));
  if (stray)
    throw voice.refusal(
      `the student ${quote(stray.id)} is in the class ${quote(stray.class)}, which the published plan lacks; correct that, leave it blank, or plan afresh without --from`,
      `学生 ${quote(stray.id)} 的班级 ${quote(stray.class)} 不在已发布的方案中；请改正、留空，或不加 --from 重新排`,
    );

  const taken = new Set(published.students.map(({ id }) => id));
  let next = published.students.length;
  const freshId = (): string => {
    while (taken.has(`S${++next}`));
    return `S${next}`;
  };
  const earlier = new Map<string, Student>();
  const students = roll.students.map((student) => {
    const old = pairs.get(student);
    const id = roll.hasIds ? student.id : (old?.id ?? freshId());
    if (old) earlier.set(id, old);
    return { ...student, id, class: (isCurrent && labels.get(student.class)) || old?.class };
  });
  return { students, earlier };
}

/** By id, unless the ids are missing or have been dealt out anew; then by ever less of name, class and choices. */
function pairUp(
  { students, hasIds }: Roll,
  published: Instance,
  former: ReadonlyMap<string, string>,
  labels: ReadonlyMap<string | undefined, string | undefined>,
  voice: Voice,
): Map<Student, Student> {
  const byId = new Map(published.students.map((old) => [old.id, old]));
  const same = students.flatMap((now) => (hasIds && byId.has(now.id) ? [[now, byId.get(now.id)!] as const] : []));
  const renamed = same.filter(
    ([now, old]) => now.name && old.name && now.name.replace(/\s/g, "") !== old.name.replace(/\s/g, ""),
  );
  const hasNames = [students, published.students].every((some) => some.some(({ name }) => name));
  const isNumberedByUs = published.students.every(({ id }) => /^S\d+$/.test(id));
  if (hasIds && renamed.length <= Math.max(1, same.length / 50) && (same.length > 0 || !(hasNames || isNumberedByUs)))
    return new Map(same);
  voice.note(
    `The ids do not identify the published plan's students, so they are matched by ${hasNames ? "name, " : ""}class and choices.`,
    `学号无法对应已发布方案中的学生，改按${hasNames ? "姓名、" : ""}班级和选科对应。`,
  );
  const pairs = new Map<Student, Student>();
  const classesOf = [(old: Student) => former.get(old.id), (old: Student) => old.class];
  const passes = [
    ...classesOf.map((classOf) => ({ classOf, byChoices: true })),
    ...(hasNames ? classesOf.map((classOf) => ({ classOf, byChoices: false })) : []),
    ...(hasNames || students.every((one) => one.class === undefined) ? [{ classOf: null, byChoices: true }] : []),
    ...(hasNames ? [{ classOf: null, byChoices: false }] : []),
  ];
  for (const { classOf, byChoices } of passes) {
    const keyOf = (one: Student, label?: string): string =>
      JSON.stringify([
        hasNames && one.name,
        classOf && (labels.get(label) ?? label ?? ""),
        byChoices && choicesKey(one),
      ]);
    const used = new Set(pairs.values());
    const waiting = groupBy(
      published.students.filter((old) => !used.has(old) && (!classOf || classOf(old) !== undefined)).reverse(),
      (old) => keyOf(old, classOf?.(old)),
    );
    for (const now of students) {
      const old = !pairs.has(now) && waiting.get(keyOf(now, now.class))?.pop();
      if (old) pairs.set(now, old);
    }
  }
  return pairs;
}
