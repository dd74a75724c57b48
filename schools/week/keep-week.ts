// A published week's times, for the activities of a plan that has changed since.
import { groupBy } from "../../support/arrays.js";
import type { WeekFile, WeekLesson } from "../formats/week-format.js";
import type { Fault } from "./check-week.js";
import type { FetOptions } from "./fet-rules.js";
import type { Activity, Lesson, Week } from "./lessons.js";

/** In percent: FET then moves a lesson only after it has tried long to keep it. Where many must move, it needs the lesser. */
const [RELUCTANCE, PREFERENCE] = [99.9, 98];

/** A section by its place, so that one with another subject or teacher inherits its times. */
export function placeOf({
  round,
  slot,
  room,
  subject,
}: {
  round?: string;
  slot: number | null;
  room: string;
  subject: string;
}): string {
  return JSON.stringify(slot === null ? [room, subject] : [room, round, slot]);
}

export function placeOfLesson(lesson: WeekLesson): string {
  return placeOf({ ...lesson, slot: lesson.slot === undefined ? null : lesson.slot - 1 });
}

/** A section that is new, or that students now come and go for, takes the times of the rest of its slot. */
export function carriedOver(week: Week, published: WeekFile): Lesson[] {
  const times = groupBy(
    published.lessons.filter(({ day, period }) => day <= week.days.length && period <= week.periods),
    placeOfLesson,
  );
  const ownTimes = (activity: Activity): number[] =>
    (times.get(placeOf(activity)) ?? []).map(({ day, period }) => (day - 1) * week.periods + period - 1);
  const slots = new Map(
    [...groupBy(week.activities, ({ round, slot }) => `${round} ${slot}`)].map(([slot, own]) => {
      const tied = own.some(({ isFree }) => !isFree) ? own.filter(({ isFree }) => !isFree) : own;
      const uses = [...groupBy(tied.flatMap(ownTimes), Number)].sort(([, a], [, b]) => b.length - a.length);
      return [slot, uses.slice(0, Math.max(...own.map(({ weekly }) => weekly))).map(([time]) => time)];
    }),
  );
  return week.activities.flatMap((activity) => {
    const [own, shared] = [ownTimes(activity), slots.get(`${activity.round} ${activity.slot}`)!];
    const isWhole = own.length === activity.weekly;
    const stays =
      activity.slot === null || (isWhole && (activity.isFree || own.every((time) => shared.includes(time))));
    return (stays ? own : shared).slice(0, activity.weekly).map((time) => ({ activity, time }));
  });
}

/** Ever wider: only the lessons at fault may move, then the rest of their classes', and then any. */
export function waysToKeep(carried: readonly Lesson[], faults: readonly Fault[]): FetOptions["kept"][] {
  const faulty = new Set(faults.flatMap(({ activities }) => activities));
  const rooms = new Set([...faulty].map(({ room }) => room));
  const weights = [
    (activity: Activity) => (faulty.has(activity) ? RELUCTANCE : 100),
    (activity: Activity) => (faulty.has(activity) || (rooms.has(activity.room) && activity.isFree) ? RELUCTANCE : 100),
    () => RELUCTANCE,
    () => PREFERENCE,
  ];
  const byActivity = [...groupBy(carried, ({ activity }) => activity)];
  return weights.map(
    (weightOf) =>
      new Map(
        byActivity.map(([activity, own]) => [
          activity,
          { times: own.map(({ time }) => time), weight: weightOf(activity) },
        ]),
      ),
  );
}
