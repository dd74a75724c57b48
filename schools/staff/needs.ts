// Who needs a teacher, and which teachers meet those needs best.
import { sectionsOf } from "../../instances/checker/sections.js";
import type { Course } from "../../instances/problem/courses.js";
import { adminRooms, ALL_SLOTS, type Room, type Student } from "../../instances/problem/instance.js";
import { entryOf, groupBy, sum } from "../../support/arrays.js";
import type { Duties, Round, Staff, Teacher } from "../formats/staff.js";
import { assignPosts, type Post } from "./cheapest-duties.js";

/** By student id, the class before any regrouping. */
export type FormerClasses = ReadonlyMap<string, string | undefined>;

/** Students who need one teacher for one course. */
export interface Need extends Course {
  readonly students: readonly Student[];
  /** Nobody takes two needs of one time. */
  readonly time: string;
  /** Whether it counts towards a teacher's most sections. Needs of one time agree on this. */
  readonly isCapped: boolean;
  /** Its teacher in the published plan, who stays if at all possible. */
  readonly kept?: string;
  /** A week. Where these are given, even loads come before the teachers that students know. */
  readonly lessons?: number;
}

/** A section, or a class's compulsory subject. */
export interface PlacedNeed extends Need {
  readonly round: Round["id"] | "compulsory";
  readonly room: Room;
  /** 0 for a compulsory subject. */
  readonly slot: number;
  readonly detachable: boolean;
}

export interface Staffing {
  readonly former: FormerClasses;
  readonly compulsory?: readonly string[];
  /** The weekly lessons of a section, if loads are to be even first. */
  lessonsOf?(round: Round["id"], subject: string): number;
  /** The teacher that the published plan has there. */
  keptFor?(need: PlacedNeed): string | undefined;
}

export function needsOf(rounds: readonly Round[], { compulsory = [], lessonsOf, keptFor }: Staffing): PlacedNeed[] {
  const [{ instance }] = rounds;
  const members = groupBy(instance.students, (student) => student.class);
  const needs = [
    ...rounds.flatMap(({ id: round, instance: own, plan }) =>
      sectionsOf(own, plan).map((section): PlacedNeed => ({
        ...section,
        round,
        time: `${round} ${section.slot}`,
        isCapped: round === "electives",
        lessons: lessonsOf?.(round, section.subject),
      })),
    ),
    ...compulsory.flatMap((subject) =>
      adminRooms(instance).flatMap((room): PlacedNeed[] => {
        const students = members.get(room.id);
        const place = { round: "compulsory", room, slot: 0, detachable: true } as const;
        return students ? [{ ...place, subject, tier: null, students, time: room.id, isCapped: true }] : [];
      }),
    ),
  ];
  return needs.map((need) => ({ ...need, kept: keptFor?.(need) }));
}

export function teacherIn(staff: Staff | null, { round, room, slot, subject }: PlacedNeed): string | undefined {
  const name =
    round === "compulsory"
      ? entryOf(entryOf(staff?.compulsory ?? {}, subject) ?? {}, room.id)
      : entryOf(staff?.[round] ?? {}, room.id)?.[slot];
  return typeof name === "string" ? name : undefined;
}

/** In the stored form. */
export function staffOf(
  rounds: readonly Round[],
  teachers: readonly Teacher[],
  needs: readonly PlacedNeed[],
  nameOf: (need: PlacedNeed) => string | undefined,
): Staff {
  const byRound = groupBy(needs, ({ round }) => round);
  const dutiesIn = ({ id, instance }: Round): Duties => {
    const byRoom = groupBy(byRound.get(id) ?? [], ({ room }) => room.id);
    const nameIn = (room: string, slot: number): string | null => {
      const need = byRoom.get(room)?.find((one) => one.slot === slot);
      return (need && nameOf(need)) ?? null;
    };
    return Object.fromEntries(instance.rooms.map((room) => [room.id, ALL_SLOTS.map((slot) => nameIn(room.id, slot))]));
  };
  const compulsory = [...groupBy(byRound.get("compulsory") ?? [], ({ subject }) => subject)].map(
    ([subject, own]) => [subject, Object.fromEntries(own.map((need) => [need.room.id, nameOf(need) ?? null]))] as const,
  );
  return {
    version: 1,
    teachers,
    electives: dutiesIn(rounds[0]),
    ...(rounds[1] && { others: dutiesIn(rounds[1]) }),
    ...(compulsory.length > 0 && { compulsory: Object.fromEntries(compulsory) }),
  };
}

export function mayTeach({ subject, tiers }: Teacher, course: Course): boolean {
  return subject === course.subject && (course.tier === null || (tiers?.includes(course.tier) ?? true));
}

/**
 * The most needs met, and the most with the teacher that they have been published with. Then the most students with their
 * head teacher, the most with their present one, and even loads; or even loads first, for needs that give their lessons.
 */
export function meetNeeds<N extends Need>(
  needs: readonly N[],
  teachers: readonly Teacher[],
  former: FormerClasses,
): Map<N, Teacher | undefined> {
  const chosen = new Map<N, Teacher | undefined>();
  // Nobody teaches two subjects, so each stands alone.
  for (const [subject, all] of groupBy(needs, (need) => need.subject)) {
    const colleagues = teachers.filter((teacher) => teacher.subject === subject);
    const mostSections = colleagues.map(({ mostSections: most = Infinity }) => most);
    // A flow can even only loads whose posts are alike, so the electives go first and the shorter 学考 fills up.
    for (const own of groupBy(all, ({ lessons, isCapped }) => lessons !== undefined && isCapped).values()) {
      const base = colleagues.map((one) => sum(all.map((need) => (chosen.get(need) === one && need.lessons) || 0)));
      const evening = own[0].lessons === undefined ? {} : { after: 1, base, lessons: Math.max(1, own[0].lessons) };
      const assigned = assignPosts(postsFor(own, colleagues, former), mostSections, evening);
      own.forEach((need, i) => chosen.set(need, colleagues[assigned[i] ?? -1]));
    }
  }
  return chosen;
}

function postsFor(needs: readonly Need[], colleagues: readonly Teacher[], former: FormerClasses): Post[] {
  const candidates = new Map(
    [...groupBy(needs, ({ tier }) => tier)].map(([tier, [need]]) => [
      tier,
      [...colleagues.keys()].filter((t) => mayTeach(colleagues[t], need)),
    ]),
  );
  const ties = groupBy(
    colleagues.flatMap(({ name, heads, teaches = [] }, t) => [name, heads, ...teaches].map((label) => ({ label, t }))),
    ({ label }) => label,
  );
  return needs.map((need) => {
    const labels = new Set(need.students.flatMap((student) => [student.class, former.get(student.id)]));
    const known = [...labels, need.kept]
      .flatMap((label) => (label !== undefined && ties.get(label)) || [])
      .filter(({ t }) => mayTeach(colleagues[t], need));
    const gainsFor = (teacher: Teacher): number[] => [
      Number(teacher.name === need.kept),
      ...gainsOf(teacher, need, former),
    ];
    return {
      ...need,
      candidates: candidates.get(need.tier)!,
      gains: new Map(known.map(({ t }) => [t, gainsFor(colleagues[t])])),
    };
  });
}

export function gainsOf(
  { heads, teaches = [] }: Teacher,
  { students }: Need,
  former: FormerClasses,
): [head: number, present: number] {
  return [
    students.filter((student) => student.class === heads).length,
    students.filter(({ id }) => teaches.includes(former.get(id)!)).length,
  ];
}
