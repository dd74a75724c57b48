// All that a school teaches in a week, before it has times.
import type { Course } from "../../instances/problem/courses.js";
import { adminRooms, type Student } from "../../instances/problem/instance.js";
import { nameIn } from "../../instances/problem/subjects.js";
import { groupBy, range, sum } from "../../support/arrays.js";
import type { Say } from "../../support/wording.js";
import type { Round, Staff } from "../formats/staff.js";
import { needsOf, teacherIn } from "../staff/needs.js";
import { isInScope, type Rule, type RuleOf, rulesOfKind } from "./rules.js";
import type { WeekShape } from "./shape.js";

/** A section, or a class's compulsory subject or fixed lesson, which takes `weekly` periods. */
export interface Activity extends Course {
  readonly round: Round["id"] | "compulsory" | "fixed";
  /** Of a section. */
  readonly slot: number | null;
  /** Nobody comes or goes for it, so it need not start with the rest of its slot. */
  readonly isFree: boolean;
  readonly teacher: string | null;
  readonly room: string;
  readonly students: readonly Student[];
  readonly weekly: number;
}

export interface Week extends WeekShape {
  readonly rounds: readonly Round[];
  /** With stand-ins. */
  readonly staff: Staff;
  readonly activities: readonly Activity[];
}

/** One period of an activity. */
export interface Lesson {
  readonly activity: Activity;
  readonly time: number;
}

/** A single or a double lesson. Those with the same `tie` start together. */
export interface Meeting {
  readonly activity: Activity;
  readonly duration: number;
  readonly tie: string | null;
}

const CLASS_MEETING = /班[会队]|class ?meeting|homeroom|tutor/i;

export function weekOf(shape: WeekShape, rounds: readonly Round[], staff: Staff, say: Say): Week {
  const taught = needsOf(rounds, { former: new Map(), compulsory: [...shape.compulsory.keys()] }).map(
    (need): Activity => {
      const { subject, tier, round, slot, students } = need;
      return {
        subject,
        tier,
        round,
        slot: round === "compulsory" ? null : slot,
        isFree: need.detachable,
        teacher: teacherIn(staff, need)!,
        room: need.room.id,
        students,
        weekly: round === "compulsory" ? shape.compulsory.get(subject)! : shape.lessonsOf(round, subject),
      };
    },
  );
  const members = groupBy(rounds[0].instance.students, (student) => student.class);
  const extra = rulesOfKind(shape.rules, "fixed").filter(({ subject }) => !shape.compulsory.has(subject));
  const fixed = [...groupBy(extra, ({ subject }) => subject)].flatMap(([subject, own]) =>
    adminRooms(rounds[0].instance).map(({ id: room }): Activity => {
      const head =
        staff.teachers.find(({ heads }) => heads === room)?.name ?? say(`head teacher of ${room}`, `${room}班主任`);
      return {
        subject,
        tier: null,
        round: "fixed",
        slot: null,
        isFree: true,
        teacher: CLASS_MEETING.test(subject) ? head : null,
        room,
        students: members.get(room) ?? [],
        weekly: new Set(own.filter(({ classes }) => classes?.includes(room) ?? true).map(({ time }) => time)).size,
      };
    }),
  );
  const activities = [...taught, ...fixed].filter(({ weekly, students }) => weekly > 0 && students.length > 0);
  return { ...shape, rounds, staff, activities };
}

export function isFixedBy({ subject, classes }: RuleOf<"fixed">, activity: Activity): boolean {
  return activity.slot === null && activity.subject === subject && (classes?.includes(activity.room) ?? true);
}

/** The other three subjects have few lessons, and no doubles. */
export function isDoubledBy({ subject }: RuleOf<"doubles">, activity: Activity): boolean {
  return activity.subject === subject && activity.round !== "others";
}

/**
 * A meeting's place here, plus one, is its id in FET. The sections of a slot share its times, so they share its doubles too.
 * @param isLoose lets free sections leave their slot. Otherwise only those do whose teacher has another section in it.
 */
export function meetingsOf({ activities, rules }: Week, isLoose: boolean): Meeting[] {
  const doubling = rulesOfKind(rules, "doubles");
  const doublesOf = (activity: Activity): number =>
    Math.min(
      activity.weekly >> 1,
      Math.max(0, ...doubling.map((rule) => (isDoubledBy(rule, activity) ? rule.count : 0))),
    );
  const dutyOf = ({ round, slot, teacher }: Activity): string => JSON.stringify([round, slot, teacher]);
  const duties = groupBy(activities, dutyOf);
  const leaves = (activity: Activity): boolean =>
    activity.isFree && (isLoose || duties.get(dutyOf(activity))!.length > 1);
  const slotOf = (activity: Activity): string | null =>
    activity.slot === null || leaves(activity) ? null : `${activity.round} ${activity.slot}`;
  const peers = groupBy(activities, (activity) => slotOf(activity) ?? activity);
  return activities.flatMap((activity) => {
    const slot = slotOf(activity);
    const together = peers.get(slot ?? activity)!;
    const [periods, doubles] = [(one: Activity) => one.weekly, doublesOf].map((of) => Math.max(...together.map(of)));
    const [own, singles] = [doublesOf(activity), periods - 2 * doubles];
    // Its own doubles, then the slot's single lessons, and only then the doubles of others.
    const order = [...range(own), ...range(singles).map((i) => doubles + i), ...range(doubles).slice(own)];
    const meetings: Meeting[] = [];
    for (const block of order) {
      const duration = Math.min(block < doubles ? 2 : 1, activity.weekly - sum(meetings.map((one) => one.duration)));
      if (duration > 0) meetings.push({ activity, duration, tie: slot && `${slot} ${block}` });
    }
    return meetings;
  });
}

export function activityName(activity: Course & { readonly round?: string }, say: Say): string {
  return nameIn(activity, say) + (activity.round === "others" ? say(" (学考)", "（学考）") : "");
}

/** The limits on a day's lessons that bind a teacher of these activities. */
export function dailyLimits(rules: readonly Rule[], own: readonly Activity[]): RuleOf<"daily">[] {
  return rulesOfKind(rules, "daily").filter((rule) => own.some((activity) => isInScope(rule, activity)));
}

/** Whether a rule for the morning counts this activity's lessons. */
export function isWantedEarly({ subjects }: RuleOf<"morning">, { slot, subject }: Activity): boolean {
  return slot === null && subjects.includes(subject);
}

/** For each class, the activities that any of its students attends, and the periods in which it has a lesson. */
export function classLoads({ activities }: Week): { activities: Activity[]; periods: number }[] {
  const pairs = activities.flatMap((activity) =>
    [...new Set(activity.students.map((student) => student.class))].map((home) => ({ home, activity })),
  );
  return [...groupBy(pairs, ({ home }) => home).values()].map((some) => {
    const own = some.map(({ activity }) => activity);
    const atOnce = groupBy(own, (one) => (one.slot === null ? one : `${one.round} ${one.slot}`)).values();
    return { activities: own, periods: sum([...atOnce].map((slot) => Math.max(...slot.map(({ weekly }) => weekly)))) };
  });
}

/** The times after a day's first periods at which a rule fixes one of these activities. */
export function pinnedAfter({ rules, periods }: Week, own: readonly Activity[], first: number): Set<number> {
  const pins = rulesOfKind(rules, "fixed").filter((rule) => own.some((activity) => isFixedBy(rule, activity)));
  return new Set(pins.map(({ time }) => time).filter((time) => time % periods >= first));
}
