// Named teachers for a school: the limits that they set on its plan, and then a teacher for each section.
import { type Section, sectionsOf } from "../../instances/checker/sections.js";
import { staffErrors } from "../../instances/checker/staff.js";
import { type Course, courseName, withLimits } from "../../instances/problem/courses.js";
import {
  ALL_SLOTS,
  type Instance,
  type Plan,
  roomName,
  SLOTS,
  type Student,
} from "../../instances/problem/instance.js";
import type { Duties, Staff, Teacher } from "../../instances/problem/staff.js";
import { chineseName } from "../../instances/problem/subjects.js";
import { groupBy, sum } from "../../instances/support/arrays.js";
import type { Say } from "../../instances/support/wording.js";
import { assignPosts } from "../../solvers/staff/assign.js";

/** The electives or the other three subjects, each in three slots of their own. */
export interface Round {
  readonly id: "electives" | "others";
  readonly instance: Instance;
  readonly plan: Plan;
}

/** By student id, the class before any regrouping. */
export type FormerClasses = ReadonlyMap<string, string | undefined>;

/** Students who need one teacher for one course. */
export interface Need extends Course {
  readonly students: readonly Student[];
  /** Nobody takes two needs of one time. */
  readonly time: string;
  /** Whether it counts towards a teacher's most sections. Needs of one time agree on this. */
  readonly isCapped: boolean;
}

export interface StaffResult extends Staff {
  /** Over all sections, the students who are taught by their head teacher, and by their present teacher. */
  readonly byHeadTeacher: number;
  readonly byPresentTeacher: number;
  /** For each section that has nobody, why. */
  readonly lacking: readonly string[];
}

function mayTeach({ subject, tiers }: Teacher, course: Course): boolean {
  return subject === course.subject && (course.tier === null || (tiers?.includes(course.tier) ?? true));
}

/** Each subject and tier gets the teachers who may take it, and the sections that their loads add up to. */
export function withStaff(instance: Instance, teachers: readonly Teacher[]): Instance {
  return withLimits(instance, (limit) => {
    const loads = teachers
      .filter((teacher) => mayTeach(teacher, limit))
      .map(({ mostSections = SLOTS }) => Math.min(SLOTS, mostSections));
    const available = loads.filter((load) => load > 0).length;
    return { teachers: available, sections: sum(loads) < SLOTS * available ? sum(loads) : Infinity };
  });
}

/** The most needs met; then the most students with their head teacher, then with their present one; then even loads. */
export function meetNeeds(
  needs: readonly Need[],
  teachers: readonly Teacher[],
  former: FormerClasses,
): Map<Need, Teacher | undefined> {
  const chosen = new Map<Need, Teacher | undefined>();
  // Nobody teaches two subjects, so each stands alone.
  for (const [subject, own] of groupBy(needs, (need) => need.subject)) {
    const colleagues = teachers.filter((teacher) => teacher.subject === subject);
    const candidates = new Map(
      [...groupBy(own, ({ tier }) => tier)].map(([tier, [need]]) => [
        tier,
        [...colleagues.keys()].filter((t) => mayTeach(colleagues[t], need)),
      ]),
    );
    const ties = groupBy(
      colleagues.flatMap(({ heads, teaches = [] }, t) => [heads, ...teaches].map((label) => ({ label, t }))),
      ({ label }) => label,
    );
    const posts = own.map((need) => {
      const labels = new Set(
        need.students.flatMap((student) => [student.class ?? [], former.get(student.id) ?? []].flat()),
      );
      const known = [...labels]
        .flatMap((label) => ties.get(label) ?? [])
        .filter(({ t }) => mayTeach(colleagues[t], need));
      return {
        ...need,
        candidates: candidates.get(need.tier)!,
        gains: new Map(known.map(({ t }) => [t, gainsOf(colleagues[t], need, former)])),
      };
    });
    const assigned = assignPosts(
      posts,
      colleagues.map(({ mostSections = Infinity }) => mostSections),
    );
    own.forEach((need, i) => chosen.set(need, colleagues[assigned[i] ?? -1]));
  }
  return chosen;
}

function gainsOf(
  { heads, teaches = [] }: Teacher,
  { students }: Need,
  former: FormerClasses,
): [head: number, present: number] {
  return [
    students.filter((student) => student.class === heads).length,
    students.filter(({ id }) => teaches.includes(former.get(id)!)).length,
  ];
}

type SectionNeed = Section & Need & { readonly round: Round["id"] };

export function assignTeachers(
  rounds: readonly Round[],
  teachers: readonly Teacher[],
  former: FormerClasses,
  say: Say,
): StaffResult {
  const needs = rounds.flatMap(({ id: round, instance, plan }) =>
    sectionsOf(instance, plan).map((section): SectionNeed => ({
      ...section,
      round,
      time: `${round} ${section.slot}`,
      isCapped: round === "electives",
    })),
  );
  const chosen = meetNeeds(needs, teachers, former);
  const dutiesIn = ({ id, instance }: Round): Duties => {
    const byRoom = groupBy(
      needs.filter(({ round }) => round === id),
      ({ room }) => room.id,
    );
    const nameIn = (room: string, slot: number): string | null =>
      chosen.get(byRoom.get(room)?.find((need) => need.slot === slot) as Need)?.name ?? null;
    return Object.fromEntries(instance.rooms.map((room) => [room.id, ALL_SLOTS.map((slot) => nameIn(room.id, slot))]));
  };
  const staff: Staff = {
    version: 1,
    teachers,
    electives: dutiesIn(rounds[0]),
    ...(rounds[1] && { others: dutiesIn(rounds[1]) }),
  };

  const unmet = needs.filter((need) => !chosen.get(need));
  const errors = rounds.flatMap(({ id, instance, plan }) => staffErrors(instance, plan, staff, id));
  if (errors.length !== unmet.length) throw new Error(`the teachers' assignment breaks a rule: ${errors.join("; ")}`);
  const gains = needs.map((need) => (chosen.get(need) ? gainsOf(chosen.get(need)!, need, former) : [0, 0]));
  return {
    ...staff,
    byHeadTeacher: sum(gains.map(([head]) => head)),
    byPresentTeacher: sum(gains.map(([, present]) => present)),
    lacking: unmet.map((need) => explainLack(need, needs, chosen, teachers, say)),
  };
}

function explainLack(
  need: SectionNeed,
  needs: readonly SectionNeed[],
  chosen: ReadonlyMap<Need, Teacher | undefined>,
  teachers: readonly Teacher[],
  say: Say,
): string {
  const busy = new Map(
    needs.filter(({ time }) => time === need.time).map((other) => [chosen.get(other), roomName(other.room)]),
  );
  const reasons = teachers
    .filter((teacher) => mayTeach(teacher, need))
    .map((teacher) => {
      const { name, mostSections } = teacher;
      const room = busy.get(teacher);
      return room === undefined
        ? say(`${name} has a full load of ${mostSections}`, `${name}已满 ${mostSections} 个班`)
        : say(`${name} is in ${room} then`, `${name}此时在 ${room}`);
    });
  const isOther = need.round === "others";
  return say(
    `A teacher of ${courseName(need)} is lacking for ${roomName(need.room)} in slot ${need.slot + 1}${isOther ? " of the other three subjects" : ""}: ${reasons.join("; ") || "nobody teaches it"}.`,
    `${isOther ? "学考" : ""}时序${need.slot + 1}的 ${roomName(need.room)} 缺一位${chineseName(need)}教师：${reasons.join("；") || "没有教师教这门课"}。`,
  );
}
