// Judges a week's lessons. It counts student by student from the plan, and knows nothing of what FET was given.
import { groupBy } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import type { Say } from "../../support/wording.js";
import {
  type Activity,
  activityName,
  classLoads,
  isDoubledBy,
  isFixedBy,
  type Lesson,
  pinnedAfter,
  type Week,
} from "./lessons.js";
import { isInScope, mostAfternoons, openTimes, type Rule, ruleName, timeName } from "./rules.js";

export interface Fault {
  readonly text: string;
  /** Those that would have to move. */
  readonly activities: readonly Activity[];
}

export function weekFaults(week: Week, lessons: readonly Lesson[], say: Say): Fault[] {
  const byActivity = groupBy(lessons, ({ activity }) => activity);
  const timesOf = (activity: Activity): number[] => (byActivity.get(activity) ?? []).map(({ time }) => time);
  const faults = week.activities.flatMap((activity): Fault[] => {
    const [{ length }, name, room] = [timesOf(activity), activityName(activity, say), quote(activity.room)];
    const text = say(
      `${name} in room ${room} has ${length} of its ${activity.weekly} lessons`,
      `教室 ${room} 的${name}应有 ${activity.weekly} 节，实有 ${length} 节`,
    );
    return length === activity.weekly ? [] : [{ text, activities: [activity] }];
  });
  for (const [time, atOnce] of groupBy(lessons, (lesson) => lesson.time)) {
    const busy = atOnce.flatMap(({ activity }) =>
      [
        ...(activity.teacher === null ? [] : [say("the teacher ", "教师 ") + JSON.stringify(activity.teacher)]),
        say("the room ", "教室 ") + JSON.stringify(activity.room),
        ...activity.students.map(({ id }) => say("the student ", "学生 ") + JSON.stringify(id)),
      ].map((who) => ({ who, activity })),
    );
    for (const [who, own] of groupBy(busy, (one) => one.who)) {
      if (own.length === 1) continue;
      const when = timeName(week, time, say);
      const text = say(`${who} has ${own.length} lessons on ${when}`, `${who} 在${when}有 ${own.length} 节课`);
      faults.push({ text, activities: own.map(({ activity }) => activity) });
    }
  }
  for (const rule of week.rules) {
    const activities = breakers(rule, week, timesOf);
    const name = ruleName(rule, say);
    if (activities.length > 0)
      faults.push({ text: say(`it breaks the rule of ${name}`, `违反了“${name}”`), activities });
  }
  return faults;
}

function breakers(rule: Rule, week: Week, timesOf: (activity: Activity) => number[]): Activity[] {
  const { activities, periods } = week;
  switch (rule.kind) {
    case "blocked":
      return activities.filter((one) => isInScope(rule, one) && timesOf(one).some((time) => rule.times.includes(time)));
    case "fixed":
      return activities.filter((one) => isFixedBy(rule, one) && !timesOf(one).includes(rule.time));
    case "doubles":
      return activities.filter(
        (one) => isDoubledBy(rule, one) && pairsIn(timesOf(one), periods, rule.lunch) < rule.count,
      );
    case "daily":
      return [...groupBy(activities, ({ teacher }) => teacher)].flatMap(([teacher, own]) => {
        const days = [...groupBy(own.flatMap(timesOf), (time) => Math.floor(time / periods)).values()];
        const applies = teacher !== null && own.some((one) => isInScope(rule, one));
        return applies && days.some(({ length }) => length > rule.most) ? own : [];
      });
    case "morning": {
      const core = activities.filter(({ subject, slot }) => slot === null && rule.subjects.includes(subject));
      return [...groupBy(core, ({ room }) => room).values()].flatMap((own) => {
        const times = own.flatMap(timesOf);
        return times.filter((time) => time % periods >= rule.periods).length > mostAfternoons(rule, times.length)
          ? own
          : [];
      });
    }
    case "late": {
      const early = openTimes(week, week.rules).filter((time) => time % periods < rule.periods);
      return classLoads(week).flatMap(({ activities: own }) => {
        const [busy, pinned] = [new Set(own.flatMap(timesOf)), pinnedAfter(week, own, rule.periods)];
        const couldBeEarlier = [...busy].some((time) => time % periods >= rule.periods && !pinned.has(time));
        return couldBeEarlier && early.some((time) => !busy.has(time)) ? own : [];
      });
    }
  }
}

/** Two periods on end, with neither a night nor lunch between them. */
function pairsIn(times: readonly number[], periods: number, lunch: number): number {
  let [pairs, waiting] = [0, NaN];
  for (const time of times.toSorted((a, b) => a - b))
    if (time === waiting + 1 && ![0, lunch].includes(time % periods)) [pairs, waiting] = [pairs + 1, NaN];
    else waiting = time;
  return pairs;
}
