// Who needs a teacher, and which teachers meet those needs best.
import { sectionsOf } from "../../instances/checker/sections.js";
import type { Course } from "../../instances/problem/courses.js";
import { adminRooms, ALL_SLOTS, hasFreeSections, type Room, type Student } from "../../instances/problem/instance.js";
import { entryOf, groupBy, range, sum } from "../../support/arrays.js";
import { type Duties, listedFor, type Round, type Staff, type Teacher } from "../formats/staff.js";
import { assignPosts, type Post } from "./cheapest-duties.js";

/** By student id, the class before any regrouping. */
export type FormerClasses = ReadonlyMap<string, string | undefined>;

/** Students who need one teacher for one course. */
export interface Need extends Course {
  readonly round?: Round["id"] | "compulsory";
  readonly students: readonly Student[];
  /** Nobody takes two needs of one time. */
  readonly time: string;
  /** A time of its own, if it is free to leave its slot. */
  readonly ownTime?: string;
  /** Whether it counts towards a teacher's most sections. Needs of one time agree on this. */
  readonly isCapped: boolean;
  /** Its teacher in the published plan, who stays if at all possible. */
  readonly kept?: string;
  /** The classes that have more of their students here than anywhere else in the subject. The 任课表 says who should teach those. */
  readonly mainFor?: readonly string[];
  /** A week. Where these are given, even loads come next. */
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
  /** Where the 任课表 is to be kept. New classes have none. */
  readonly keepsTable?: readonly PlacedNeed["round"][];
  /** The weekly lessons of a section, if loads are to be even first. */
  lessonsOf?(round: Round["id"], subject: string): number;
  /** The teacher that the published plan has there. */
  keptFor?(need: PlacedNeed): string | undefined;
}

export function needsOf(
  rounds: readonly Round[],
  { compulsory = [], keepsTable, lessonsOf, keptFor }: Staffing,
): PlacedNeed[] {
  const [{ instance }] = rounds;
  const members = groupBy(instance.students, (student) => student.class);
  const needs = [
    ...rounds.flatMap(({ id: round, instance: own, plan, untaught = [] }) =>
      sectionsOf(own, plan)
        .filter(({ subject }) => !untaught.includes(subject))
        .map((section): PlacedNeed => {
          const [time, isFree] = [`${round} ${section.slot}`, section.detachable && section.students.length > 0];
          return {
            ...section,
            round,
            time,
            ownTime: isFree && hasFreeSections(own) ? `${time} ${section.room.id}` : undefined,
            isCapped: round === "electives",
            lessons: lessonsOf?.(round, section.subject),
          };
        }),
    ),
    ...compulsory.flatMap((subject) =>
      adminRooms(instance).flatMap((room): PlacedNeed[] => {
        const students = members.get(room.id);
        const place = { round: "compulsory", room, slot: 0, detachable: true } as const;
        return students ? [{ ...place, subject, tier: null, students, time: room.id, isCapped: true }] : [];
      }),
    ),
  ];
  const mainFor = mainClasses(needs.filter(({ round }) => keepsTable?.includes(round)));
  return needs.map((need) => ({ ...need, kept: keptFor?.(need), mainFor: mainFor.get(need) }));
}

/** By need, its `mainFor`. Among equals a class's own room wins. */
function mainClasses(needs: readonly PlacedNeed[]): Map<PlacedNeed, string[]> {
  const shares = needs.flatMap((need) =>
    [...groupBy(need.students, (student) => student.class!)].map(([id, { length }]) => ({
      need,
      id,
      weight: 2 * length + Number(need.room.id === id),
    })),
  );
  const largest = [...groupBy(shares, ({ need, id }) => JSON.stringify([need.round, need.subject, id])).values()].map(
    (own) => own.reduce((best, share) => (share.weight > best.weight ? share : best)),
  );
  return new Map([...groupBy(largest, ({ need }) => need)].map(([need, own]) => [need, own.map(({ id }) => id)]));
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
  const untaught = rounds.flatMap((round) => (round.untaught?.length ? [[round.id, round.untaught]] : []));
  return {
    version: 1,
    teachers,
    electives: dutiesIn(rounds[0]),
    ...(rounds[1] && { others: dutiesIn(rounds[1]) }),
    ...(untaught.length > 0 && { untaught: Object.fromEntries(untaught) }),
    ...(compulsory.length > 0 && { compulsory: Object.fromEntries(compulsory) }),
  };
}

export function mayTeach({ subject, tiers }: Teacher, course: Course): boolean {
  return subject === course.subject && (course.tier === null || (tiers?.includes(course.tier) ?? true));
}

/**
 * The most needs met, the most with the teacher that they have been published with, and the most students with the one whom the
 * 任课表 gives them. A free section leaves its slot only where that serves one of these. Then the most students with their head
 * teacher, the most with their present one, and even loads; or even loads first, for needs that give their lessons.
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
      const evening = own[0].lessons === undefined ? {} : { after: 2, base, lessons: Math.max(1, own[0].lessons) };
      const freed = own.map((need) => ({ ...need, time: need.ownTime ?? need.time }));
      const [held, free = held] = [own, ...(own.some(({ ownTime }) => ownTime) ? [freed] : [])].map((some) =>
        assignPosts(postsFor(some, colleagues, former), mostSections, evening).map((t) => colleagues[t ?? -1]),
      );
      const best = isAhead(meritOf(own, free), meritOf(own, held)) ? free : held;
      own.forEach((need, i) => chosen.set(need, best[i]));
    }
  }
  return chosen;
}

/** How well these teachers meet the needs, by the first three goals. */
export function meritOf(needs: readonly Need[], teachers: readonly (Teacher | undefined)[]): number[] {
  const all = needs.flatMap((need, i) => (teachers[i] ? [[1, ...claimsOf(teachers[i], need)]] : []));
  return range(3).map((goal) => sum(all.map((own) => own[goal])));
}

export function isAhead(merit: readonly number[], other: readonly number[]): boolean {
  return (merit.map((own, goal) => own - other[goal]).find((lead) => lead !== 0) ?? 0) > 0;
}

function claimsOf(teacher: Teacher, { round, kept, mainFor = [], students }: Need): [kept: number, listed: number] {
  const listed = mainFor.filter((id) => listedFor(teacher, round).includes(id));
  return [Number(teacher.name === kept), students.filter((student) => listed.includes(student.class!)).length];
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
    const gainsFor = (teacher: Teacher): number[] => [...claimsOf(teacher, need), ...gainsOf(teacher, need, former)];
    return {
      ...need,
      candidates: candidates.get(need.tier)!,
      gains: new Map(known.map(({ t }) => [t, gainsFor(colleagues[t])])),
    };
  });
}

export function gainsOf(
  teacher: Teacher,
  { round, students }: Need,
  former: FormerClasses,
): [head: number, present: number] {
  const [{ heads }, teaches] = [teacher, listedFor(teacher, round)];
  return [
    students.filter((student) => student.class === heads).length,
    students.filter(({ id }) => teaches.includes(former.get(id)!)).length,
  ];
}
