// Gives students rooms and teachers: those that the school states, and rules of thumb for the rest.
import {
  invertedRange,
  numberedRooms,
  type SizeRange,
  sizeRangeFor,
  usualRoom,
  usualSizes,
  usualTeachers,
} from "../../instances/generator/sizing.js";
import {
  courseName,
  isSameCourse,
  limitsOf,
  tiersOf,
  versionNeeded,
  withLimits,
} from "../../instances/problem/courses.js";
import {
  adminRooms,
  type Instance,
  type Room,
  roomName,
  type Student,
  type Subject,
} from "../../instances/problem/instance.js";
import { chineseName, STANDARD_SUBJECT_IDS } from "../../instances/problem/subjects.js";
import { groupBy, sum } from "../../support/arrays.js";
import { inputError, quote } from "../../support/errors.js";
import type { SchoolSettings } from "../formats/settings.js";
import { readSubjects, subjectNamed } from "./tables/subject-names.js";

const USUAL_EXTRA_ROOMS = 2;

/** An instance for a roster. It keeps the roster's classes unless `regroup` is set or the settings ask for another number. */
export function equipRoster(
  name: string,
  students: readonly Student[],
  settings: SchoolSettings,
  regroup: boolean,
): Instance {
  const classes = groupBy(
    students.filter((student) => student.class !== undefined),
    (student) => student.class!,
  );
  const labels = [...classes.keys()].sort(new Intl.Collator("en", { numeric: true }).compare);
  const given = { min: settings.minSize, max: settings.maxSize };
  const sameRooms = labels.length > 0 && (settings.classes ?? labels.length) === labels.length;

  let admin: Room[];
  if (sameRooms && !regroup) {
    const range = rangeAround(
      [...classes.values()].map((members) => members.length),
      students.length,
      given,
    );
    admin = labels.map((id) => ({ id, kind: "admin", ...range }));
  } else {
    const { classes: count, ...range } = sizeRangeFor(students.length, {
      ...given,
      classes: sameRooms ? labels.length : settings.classes,
    });
    admin = sameRooms ? labels.map((id) => ({ id, kind: "admin", ...range })) : numberedRooms("admin", count, range);
  }
  const named = Object.keys(settings.teachers ?? {}).map(subjectNamed);
  const subjects = STANDARD_SUBJECT_IDS.filter(
    (id) => id !== "technology" || named.includes(id) || students.some((student) => student.subjects.includes(id)),
  ).map((id): Subject => {
    const tiers = [...new Set(students.flatMap((student) => student.tiers?.[id] ?? []))].sort();
    return {
      id,
      teachers: usualTeachers(id, students, admin.length),
      ...(tiers.length > 0 && { tiers: tiers.map((tier) => ({ id: tier })) }),
    };
  });
  const defaults: Instance = {
    version: versionNeeded({ version: 2, subjects, rooms: admin }),
    name,
    subjects,
    rooms: [...admin, ...numberedRooms("extra", USUAL_EXTRA_ROOMS, admin[0], admin)],
    students: sameRooms ? students : withoutClasses(students),
  };
  // A subject whose tiers all have teachers of their own has their sum, unless it is told otherwise.
  const stated = teachersById(defaults, settings.teachers);
  const equipped = withSettings(defaults, settings);
  return withLimits(equipped, ({ subject, tier }) => {
    const own = sum(
      equipped.subjects.find(({ id }) => id === subject)!.tiers?.map(({ teachers = NaN }) => teachers) ?? [NaN],
    );
    return tier === null && !stated.has(subject) && own >= 0 ? { teachers: own } : {};
  });
}

/** A published instance with other students, and with any subject or tier that only they have chosen. */
export function withStudents(instance: Instance, students: readonly Student[]): Instance {
  const chosen = new Set(students.flatMap((student) => student.subjects));
  const added = [...chosen].filter((id) => !instance.subjects.some((subject) => subject.id === id));
  const subjects = [...instance.subjects, ...added.map((id): Subject => ({ id, teachers: 1 }))].map((subject) => {
    const own = tiersOf(instance, subject);
    const others = [...new Set(students.flatMap(({ tiers }) => tiers?.[subject.id] ?? []))].filter(
      (id) => !own.some((tier) => tier.id === id),
    );
    return others.length > 0 ? { ...subject, tiers: [...own, ...others.map((id) => ({ id }))] } : subject;
  });
  const version = instance.version === 1 && students.some(({ tiers }) => tiers) ? 2 : instance.version;
  return { ...instance, version, subjects, students };
}

/** The usual range, widened where need be to hold the school's own classes. */
function rangeAround(sizes: readonly number[], students: number, given: Partial<SizeRange>): SizeRange {
  const usual = usualSizes(students / sizes.length);
  const max = given.max ?? Math.max(usual.max, given.min ?? 0, ...sizes);
  return { min: given.min ?? Math.min(usual.min, max, ...sizes), max };
}

function withoutClasses(students: readonly Student[]): Student[] {
  return students.map((student) => ({ ...student, class: undefined }));
}

/** The instance with whatever the settings state in place of its own. */
export function withSettings(instance: Instance, settings: SchoolSettings): Instance {
  const resize = (room: Room): Room => ({
    ...room,
    min: settings.minSize ?? room.min,
    max: settings.maxSize ?? room.max,
  });
  const admin = adminRooms(instance);
  const extra = instance.rooms.filter(({ kind }) => kind === "extra");
  const { classes = admin.length, extraRooms = extra.length, shortfallWeight = instance.shortfallWeight } = settings;
  const grown = (own: readonly Room[], kind: Room["kind"], count: number): Room[] => [
    ...own.slice(0, count),
    ...numberedRooms(kind, count - own.length, usualRoom(instance), instance.rooms),
  ];
  const unchanged = classes === admin.length && extraRooms === extra.length;
  const rooms = (
    unchanged ? instance.rooms : [...grown(admin, "admin", classes), ...grown(extra, "extra", extraRooms)]
  ).map(resize);
  const inverted = rooms.find(({ min, max }) => min > max);
  if (inverted) throw invertedRange(inverted);

  const required = new Map(
    Object.entries(settings.required ?? {}).map(([name, subjects]) => {
      const room = rooms.find(({ id }) => id === name) ?? rooms.find((one) => roomName(one) === name);
      if (room) return [room.id, subjects];
      const ids = rooms.slice(0, 30).map(({ id }) => quote(id));
      throw inputError(
        `required: no room ${quote(name)}; the rooms are ${ids.join(", ")}`,
        `required：没有教室 ${quote(name)}；现有 ${ids.join("、")}`,
      );
    }),
  );
  const [teachers, sections] = (["teachers", "sections"] as const).map((key) => byLimit(instance, settings[key], key));
  return {
    ...withLimits(instance, (limit, l) => ({
      teachers: teachers.get(l) ?? limit.teachers,
      sections: sections.get(l) ?? limit.sections,
    })),
    shortfallWeight,
    rooms: rooms.map((room) =>
      required.has(room.id)
        ? { ...room, required: required.get(room.id)!.map((name) => subjectId(instance.subjects, name, "required")) }
        : room,
    ),
    students: classes === admin.length ? instance.students : withoutClasses(instance.students),
  };
}

/** By the place in `limitsOf`, the figures that are given for names such as 物理 or physics A. */
function byLimit(instance: Instance, figures: SchoolSettings["teachers"] = {}, setting: string): Map<number, number> {
  const limits = limitsOf(instance);
  const placeOf = (name: string): number => {
    const exact = limits.findIndex((limit) => courseName(limit) === name);
    if (exact >= 0) return exact;
    const course = { subject: subjectId(instance.subjects, name, setting), tier: readSubjects(name).tiers[0] ?? null };
    const place = limits.findIndex((limit) => isSameCourse(limit, course));
    if (place >= 0) return place;
    const tiers = limits.flatMap(({ subject, tier }) => (subject === course.subject && tier) || []);
    throw inputError(
      `${setting}: unknown tier in ${quote(name)}; ${tiers.length > 0 ? `the tiers of ${course.subject} are ${tiers.join(", ")}` : `${course.subject} has none, and a roster's are read only with --tiers`}`,
      `${setting}：${quote(name)} 的层次不存在；${tiers.length > 0 ? `现有层次 ${tiers.join("、")}` : "这门科目没有分层，名单中的层次要加 --tiers 才会读取"}`,
    );
  };
  return new Map(Object.entries(figures).map(([name, figure]) => [placeOf(name), figure]));
}

/** The figures that are given for whole subjects. */
export function teachersById(instance: Instance, teachers: SchoolSettings["teachers"]): Map<string, number> {
  const limits = limitsOf(instance);
  return new Map(
    [...byLimit(instance, teachers, "teachers")].flatMap(([l, count]) =>
      limits[l].tier === null ? [[limits[l].subject, count] as const] : [],
    ),
  );
}

export function subjectId(subjects: readonly Subject[], name: string, setting: string): string {
  const subject = subjects.find(({ id }) => id === name) ?? subjects.find(({ id }) => id === subjectNamed(name));
  if (!subject)
    throw inputError(
      `${setting}: unknown subject ${quote(name)}; the subjects are ${subjects.map(({ id }) => id).join(", ")}`,
      `${setting}：无法识别的科目 ${quote(name)}；现有 ${subjects.map(({ id }) => chineseName({ subject: id, tier: null })).join("、")}`,
    );
  return subject.id;
}
