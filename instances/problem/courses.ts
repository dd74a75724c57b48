// Tiers and teaching loads. Version 1 let users add fields of any name, so these count only from version 2.
import { entryOf } from "../../support/arrays.js";
import {
  forbiddenIn,
  hasFreeSections,
  type Instance,
  type Plan,
  type Student,
  type Subject,
  type Tier,
  wholeIn,
} from "./instance.js";

/** What a section teaches: a subject, or one tier of a tiered subject. */
export interface Course {
  readonly subject: string;
  readonly tier: string | null;
}

/** The most sections of a tier or, with no tier, of a whole subject. Infinity where none is stated. */
export interface Limit extends Course {
  /** In one slot. */
  readonly teachers: number;
  /** In all three. */
  readonly sections: number;
}

type Curriculum = Pick<Instance, "version" | "subjects">;

export function tiersOf({ version }: Curriculum, subject: Subject): readonly Tier[] {
  return (version > 1 && subject.tiers) || [];
}

/** By subject and then tier. */
export function coursesOf(instance: Curriculum): Course[] {
  return instance.subjects.flatMap((subject) => {
    const tiers = tiersOf(instance, subject).map(({ id }) => id);
    return (tiers.length > 0 ? tiers : [null]).map((tier) => ({ subject: subject.id, tier }));
  });
}

/** Each subject's, followed by those of its tiers. */
export function limitsOf(instance: Curriculum): Limit[] {
  return instance.subjects.flatMap((subject) => [
    {
      subject: subject.id,
      tier: null,
      teachers: subject.teachers,
      sections: (instance.version > 1 ? subject.sections : undefined) ?? Infinity,
    },
    ...tiersOf(instance, subject).map(({ id, teachers = Infinity, sections = Infinity }) => ({
      subject: subject.id,
      tier: id,
      teachers,
      sections,
    })),
  ]);
}

export function covers(limit: Course, course: Course): boolean {
  return limit.subject === course.subject && (limit.tier === null || limit.tier === course.tier);
}

export function isSameCourse(a: Course, b: Course | null): boolean {
  return a.subject === b?.subject && a.tier === b.tier;
}

export function chosenCourses({ version }: Curriculum, { subjects, tiers }: Student): Course[] {
  return subjects.map((subject) => ({ subject, tier: (version > 1 && tiers && entryOf(tiers, subject)) || null }));
}

/** The fields of a student who chose these courses. */
export function choicesOf(courses: readonly Course[]): Pick<Student, "subjects" | "tiers"> {
  const tiers = courses.flatMap(({ subject, tier }) => (tier ? [[subject, tier]] : []));
  return {
    subjects: courses.map(({ subject }) => subject),
    ...(tiers.length > 0 && { tiers: Object.fromEntries(tiers) }),
  };
}

/** Null where the room is shut. */
export function courseIn({ version, offerings, tiers }: Plan, room: string, slot: number): Course | null {
  const subject = entryOf(offerings, room)?.[slot] ?? null;
  return subject === null
    ? null
    : { subject, tier: (version > 1 && tiers ? entryOf(tiers, room)?.[slot] : null) ?? null };
}

/** Gives a function for a course's place in `coursesOf`. */
export function courseNumbers(instance: Curriculum): (course: Course) => number {
  const numbers = new Map(instance.subjects.map(({ id }) => [id, new Map<string | null, number>()]));
  coursesOf(instance).forEach(({ subject, tier }, k) => numbers.get(subject)!.set(tier, k));
  return ({ subject, tier }) => numbers.get(subject)!.get(tier)!;
}

export function courseName({ subject, tier }: Course): string {
  return tier === null ? subject : `${subject} ${tier}`;
}

/** The lowest version that can state this instance. */
export function versionNeeded(instance: Curriculum & Pick<Instance, "rooms" | "freeSections">): Instance["version"] {
  if (hasFreeSections(instance) || hasWholeSubjects(instance)) return 4;
  return hasSpecialRooms(instance) ? 3 : hasTiersOrCaps(instance) ? 2 : 1;
}

export function hasWholeSubjects(instance: Pick<Instance, "version" | "rooms">): boolean {
  return instance.rooms.some((room) => wholeIn(instance, room).length > 0);
}

export function hasSpecialRooms(instance: Pick<Instance, "version" | "rooms">): boolean {
  return instance.rooms.some((room) => forbiddenIn(instance, room).length > 0);
}

export function hasTiersOrCaps(instance: Curriculum): boolean {
  return limitsOf(instance).some(({ tier, sections }) => tier !== null || sections < Infinity);
}

/** The instance with each limit's figures changed. Infinity takes one away. */
export function withLimits(instance: Instance, change: (limit: Limit, index: number) => Partial<Limit>): Instance {
  const limits = limitsOf(instance).map((limit, i) => ({ ...limit, ...change(limit, i) }));
  const changed = <T extends Tier>(own: T, course: Course): T => {
    const { teachers, sections } = limits.find((limit) => isSameCourse(limit, course))!;
    const stated = (count: number): number | undefined => (count < Infinity ? count : undefined);
    return {
      ...own,
      teachers: stated(teachers),
      ...((instance.version > 1 || sections < Infinity) && { sections: stated(sections) }),
    };
  };
  const subjects = instance.subjects.map((subject) => {
    const tiers = tiersOf(instance, subject).map((tier) => changed(tier, { subject: subject.id, tier: tier.id }));
    return { ...changed(subject, { subject: subject.id, tier: null }), ...(tiers.length > 0 && { tiers }) };
  });
  const gainsCaps = instance.version === 1 && limits.some(({ sections }) => sections < Infinity);
  return { ...instance, version: gainsCaps ? 2 : instance.version, subjects };
}

export function takesCourse(instance: Instance, student: Student, course: Course): boolean {
  return chosenCourses(instance, student).some((own) => isSameCourse(own, course));
}
