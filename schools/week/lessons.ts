// All that a school teaches in a week, before it has times.
import { sectionsOf } from "../../instances/checker/sections.js";
import { type Course, courseName } from "../../instances/problem/courses.js";
import { adminRooms, entryOf, SLOTS, type Student } from "../../instances/problem/instance.js";
import type { Staff } from "../../instances/problem/staff.js";
import { chineseName } from "../../instances/problem/subjects.js";
import { groupBy, range, sum } from "../../instances/support/arrays.js";
import { InputError } from "../../instances/support/errors.js";
import type { Say } from "../../instances/support/wording.js";
import { compulsoryNamed } from "../tables/subject-names.js";
import type { WeekSettings } from "./settings.js";
import { type FormerClasses, meetNeeds, type Need, type Round } from "../staff/assign-teachers.js";

const USUAL = {
  days: 5,
  periods: 8,
  electives: 4,
  others: 2,
  compulsory: { chinese: 5, mathematics: 5, english: 5, pe: 2 },
};
/** For a placeholder in a compulsory subject. */
const CLASSES_FOR_A_TEACHER = 2;
const DAYS = {
  en: "Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
  zh: "周一 周二 周三 周四 周五 周六 周日",
};

export interface WeekShape {
  readonly days: readonly string[];
  readonly periods: number;
  /** Weekly lessons of each section, and of each compulsory subject. */
  readonly electives: number;
  readonly others: number;
  readonly compulsory: ReadonlyMap<string, number>;
}

/** A section or a class's compulsory subject, which meets `weekly` times. */
export interface Activity extends Course {
  readonly round: Round["id"] | "compulsory";
  /** The slot whose sections it must start with; null for one that may go anywhere. */
  readonly slot: number | null;
  readonly teacher: string;
  readonly room: string;
  readonly students: readonly Student[];
  readonly weekly: number;
}

export interface Week extends WeekShape {
  readonly rounds: readonly Round[];
  readonly activities: readonly Activity[];
}

/** Refuses lessons that do not fit the week. `assume` hears of each default. */
export function weekShape(
  given: WeekSettings = {},
  hasOthers: boolean,
  say: Say,
  assume: (assumption: string) => void,
): WeekShape {
  const { days, periods, electives, others, compulsory: named } = { ...USUAL, ...given };
  const compulsory = new Map(
    Object.entries(named).flatMap(([name, weekly]) => (weekly > 0 ? [[compulsoryNamed(name), weekly] as const] : [])),
  );
  const names = typeof days === "number" ? say(DAYS.en, DAYS.zh).split(" ").slice(0, days) : days;
  const listed = (nameOf: (course: Course) => string, gap: string): string =>
    [...compulsory].map(([subject, weekly]) => `${nameOf({ subject, tier: null })} ${weekly}`).join(gap);
  const defaults = {
    days: say(`The week has ${names.length} days`, `每周 ${names.length} 天`),
    periods: say(`A day has ${periods} periods`, `每天 ${periods} 节`),
    electives: say(`Each elective has ${electives} lessons a week`, `每门选考科目每周 ${electives} 节`),
    ...(hasOthers && {
      others: say(`Each of the other three subjects has ${others} lessons a week`, `每门学考科目每周 ${others} 节`),
    }),
    compulsory: say(
      `Compulsory lessons a week: ${listed(courseName, ", ")}`,
      `必修科目每周节数：${listed(chineseName, "、")}`,
    ),
  };
  for (const [key, text] of Object.entries(defaults))
    if (!(key in given)) assume(say(`${text} (week.${key} in the settings).`, `${text}（设置文件中的 week.${key}）。`));

  const lessons = SLOTS * (electives + (hasOthers ? others : 0)) + sum(compulsory.values());
  if (lessons > names.length * periods)
    throw new InputError(
      say(
        `week: each student has ${lessons} lessons, but ${names.length} days of ${periods} periods hold only ${names.length * periods}`,
        `week：每名学生每周有 ${lessons} 节课，但 ${names.length} 天、每天 ${periods} 节只有 ${names.length * periods} 节`,
      ),
    );
  return { days: names, periods, electives, others, compulsory };
}

/** Wherever the staff has nobody, a placeholder such as "physics teacher 2" stands in. */
export function weekOf(
  shape: WeekShape,
  rounds: readonly Round[],
  staff: Staff | null,
  former: FormerClasses,
  say: Say,
): Week {
  const taken = new Set(staff?.teachers.map(({ name }) => name));
  const placeholder = (subject: string, number: number): string => {
    const name = say(`${subject} teacher ${number + 1}`, `${chineseName({ subject, tier: null })}教师${number + 1}`);
    return taken.has(name) ? `${name}*` : name;
  };
  const sections = rounds.flatMap(({ id: round, instance, plan }) =>
    [
      ...groupBy(
        sectionsOf(instance, plan).filter(({ students }) => students.length > 0),
        ({ subject, slot }) => `${slot} ${subject}`,
      ).values(),
    ].flatMap((atOnce) =>
      atOnce.map(({ subject, tier, room, slot, students, detachable }, i): Activity => ({
        subject,
        tier,
        round,
        slot: detachable ? null : slot,
        teacher: entryOf(staff?.[round] ?? {}, room.id)?.[slot] ?? placeholder(subject, i),
        room: room.id,
        students,
        weekly: shape[round],
      })),
    ),
  );

  const [{ instance }] = rounds;
  const members = groupBy(instance.students, (student) => student.class);
  const classes = adminRooms(instance).filter(({ id }) => members.has(id));
  const needs = [...shape.compulsory.keys()].map((subject) =>
    classes.map(({ id }): Need => ({ subject, tier: null, students: members.get(id)!, time: id, isCapped: true })),
  );
  const chosen = meetNeeds(needs.flat(), staff?.teachers ?? [], former);
  const compulsory = needs.flatMap((own) => {
    const unmet = own.filter((need) => !chosen.get(need));
    return own.map((need): Activity => {
      const { subject, students, time: room } = need;
      const teacher =
        chosen.get(need)?.name ?? placeholder(subject, Math.floor(unmet.indexOf(need) / CLASSES_FOR_A_TEACHER));
      return {
        subject,
        tier: null,
        round: "compulsory",
        slot: null,
        teacher,
        room,
        students,
        weekly: shape.compulsory.get(subject)!,
      };
    });
  });
  return { ...shape, rounds, activities: [...sections, ...compulsory].filter(({ weekly }) => weekly > 0) };
}

/** Every meeting of every activity. A lesson's place here, plus one, is its id in FET. */
export function lessonsOf({ activities }: Week): { activity: Activity; meeting: number }[] {
  return activities.flatMap((activity) => range(activity.weekly).map((meeting) => ({ activity, meeting })));
}

export function activityName(activity: Activity, say: Say): string {
  return (
    say(courseName(activity), chineseName(activity)) + (activity.round === "others" ? say(" (学考)", "（学考）") : "")
  );
}
