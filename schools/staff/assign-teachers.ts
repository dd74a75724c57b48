// Named teachers for a school: the limits that they set on its plan, and then a teacher for each section.
import { courseName, withLimits } from "../../instances/problem/courses.js";
import { hasFreeSections, type Instance, roomName, SLOT_COUNT } from "../../instances/problem/instance.js";
import { chineseName } from "../../instances/problem/subjects.js";
import { groupBy, sum } from "../../support/arrays.js";
import type { Say } from "../../support/wording.js";
import { listedFor, type Round, type Staff, type Teacher } from "../formats/staff.js";
import { staffErrors } from "./check-staff.js";
import { gainsOf, mayTeach, meetNeeds, needsOf, type PlacedNeed, type Staffing, staffOf } from "./needs.js";

export interface StaffResult extends Staff {
  /** Over all sections, the students who are taught by their head teacher, and by their present teacher. */
  readonly byHeadTeacher: number;
  readonly byPresentTeacher: number;
  /** For each section that has nobody, why. */
  readonly lacking: readonly string[];
  readonly changedPairs: readonly ChangedPair[];
}

/** A class that no longer has the teachers whom the 任课表 gives it. */
export interface ChangedPair {
  readonly class: string;
  readonly subject: string;
  readonly listed: readonly string[];
  /** Those who now teach most of its students, in each round. */
  readonly now: readonly string[];
}

/** Each subject and tier gets the teachers who may take it, and the sections that their loads add up to. */
export function withStaff(instance: Instance, teachers: readonly Teacher[]): Instance {
  const most = hasFreeSections(instance) ? Infinity : SLOT_COUNT;
  return withLimits(instance, (limit) => {
    const loads = teachers
      .filter((teacher) => mayTeach(teacher, limit))
      .map(({ mostSections = most }) => Math.min(most, mostSections));
    const available = loads.filter((load) => load > 0).length;
    return { teachers: available, sections: sum(loads) < most * available ? sum(loads) : Infinity };
  });
}

export function assignTeachers(
  rounds: readonly Round[],
  teachers: readonly Teacher[],
  staffing: Staffing,
  say: Say,
): StaffResult {
  const all = needsOf(rounds, staffing);
  const chosen = meetNeeds(all, teachers, staffing.former);
  const staff = staffOf(rounds, teachers, all, (need) => chosen.get(need)?.name);

  const needs = all.filter(({ round }) => round !== "compulsory");
  const unmet = needs.filter((need) => !chosen.get(need));
  const errors = rounds.flatMap(({ id, instance, plan }) => staffErrors(instance, plan, staff, id));
  if (errors.length !== unmet.length) throw new Error(`the teachers' assignment breaks a rule: ${errors.join("; ")}`);
  const gains = needs.map((need) => (chosen.get(need) ? gainsOf(chosen.get(need)!, need, staffing.former) : [0, 0]));
  return {
    ...staff,
    byHeadTeacher: sum(gains.map(([head]) => head)),
    byPresentTeacher: sum(gains.map(([, present]) => present)),
    lacking: unmet.map((need) => explainLack(need, needs, chosen, teachers, say)),
    changedPairs: changedPairs(all, chosen, teachers),
  };
}

/** A pair has changed if somebody else teaches most of the class, or if a listed teacher teaches none of it. */
function changedPairs(
  needs: readonly PlacedNeed[],
  chosen: ReadonlyMap<PlacedNeed, Teacher | undefined>,
  teachers: readonly Teacher[],
): ChangedPair[] {
  return [...groupBy(needs, ({ subject }) => subject)].flatMap(([subject, own]) => {
    const mains = own.flatMap((need) =>
      (need.mainFor ?? []).map((id) => ({ id, round: need.round, teacher: chosen.get(need) })),
    );
    return [...groupBy(mains, ({ id }) => id)].flatMap(([id, main]) => {
      const listed = teachers.filter(
        (teacher) => teacher.subject === subject && main.some(({ round }) => listedFor(teacher, round).includes(id)),
      );
      const now = [...new Set(main.flatMap(({ teacher }) => teacher ?? []))];
      const teachesAny = (teacher: Teacher): boolean =>
        own.some((need) => chosen.get(need) === teacher && need.students.some((student) => student.class === id));
      const isKept =
        listed.length === 0 || (listed.every(teachesAny) && now.every((teacher) => listed.includes(teacher)));
      return isKept
        ? []
        : { class: id, subject, listed: listed.map(({ name }) => name), now: now.map(({ name }) => name) };
    });
  });
}

function explainLack(
  need: PlacedNeed,
  needs: readonly PlacedNeed[],
  chosen: ReadonlyMap<PlacedNeed, Teacher | undefined>,
  teachers: readonly Teacher[],
  say: Say,
): string {
  const busy = new Map(
    needs
      .filter((other) => other.time === need.time && !other.ownTime && !need.ownTime)
      .map((other) => [chosen.get(other), roomName(other.room)]),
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
