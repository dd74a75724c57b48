// Rules that cannot be met, as counting shows. FET would only run out of time on them.
import { groupBy, sum } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import type { Say } from "../../support/wording.js";
import {
  type Activity,
  activityName,
  dailyLimits,
  isDoubledBy,
  isFixedBy,
  isWantedEarly,
  type Week,
} from "./lessons.js";
import { isInScope, mostAfternoons, openTimes, type Rule, rulesOfKind, timeName } from "./rules.js";

export interface Cause {
  readonly text: string;
  /** Those that together bring it about. */
  readonly rules: readonly Rule[];
}

/** The first that is found. */
export function causeOf(week: Week, say: Say): Cause | undefined {
  const { rules, activities, periods } = week;
  const blocking = (some: readonly Activity[]): Rule[] =>
    rulesOfKind(rules, "blocked").filter((rule) => some.every((one) => isInScope(rule, one)));
  const openFor = (some: readonly Activity[]): number[] => openTimes(week, blocking(some), some[0]);
  const lessonsOf = (some: readonly Activity[]): number => sum(some.map(({ weekly }) => weekly));
  const tooMany = (who: string, lessons: number, most: number, blamed: readonly Rule[]): Cause[] => {
    const text = say(
      `${who} has ${lessons} lessons a week, but only ${most} can be placed`,
      `${who} 每周有 ${lessons} 节课，但最多只能排 ${most} 节`,
    );
    return lessons > most ? [{ text, rules: blamed }] : [];
  };
  const nameOf = (one: Activity): string =>
    say(`${activityName(one, say)} in ${quote(one.room)}`, `${quote(one.room)} 的${activityName(one, say)}`);

  const pinned = rulesOfKind(rules, "fixed").flatMap((rule) =>
    activities.filter((one) => isFixedBy(rule, one)).map((activity) => ({ rule, activity })),
  );
  const atOnce = (keyOf: (activity: Activity) => string | null): Cause[] =>
    [...groupBy(pinned, ({ rule, activity }) => `${rule.time} ${keyOf(activity)}`).values()].flatMap((own) => {
      const [who, when] = [keyOf(own[0].activity), timeName(week, own[0].rule.time, say)];
      const text = say(`${quote(who)} would have two lessons on ${when}`, `${quote(who)} 在${when}会有两节课`);
      const isClash = who !== null && new Set(own.map(({ activity }) => activity)).size > 1;
      return isClash ? { text, rules: [...new Set(own.map(({ rule }) => rule))] } : [];
    });
  const byStudent = groupBy(
    activities.flatMap((activity) => activity.students.map(({ id }) => ({ id, activity }))),
    ({ id }) => id,
  );

  return [
    ...pinned.flatMap(({ rule, activity }) => {
      const barring = rulesOfKind(blocking([activity]), "blocked").filter(({ times }) => times.includes(rule.time));
      const text = say(
        `${nameOf(activity)} is fixed at a time that is blocked`,
        `${nameOf(activity)}固定在了不排课的时间`,
      );
      return barring.length > 0 ? { text, rules: [rule, ...barring] } : [];
    }),
    ...atOnce(({ room }) => room),
    ...atOnce(({ teacher }) => teacher),
    ...activities.flatMap((one) => tooMany(nameOf(one), one.weekly, openFor([one]).length, blocking([one]))),
    ...rulesOfKind(rules, "doubles").flatMap((rule) =>
      activities.flatMap((one) => {
        const text = say(
          `${nameOf(one)} has only ${one.weekly} lessons a week`,
          `${nameOf(one)}每周只有 ${one.weekly} 节`,
        );
        return isDoubledBy(rule, one) && 2 * rule.count > one.weekly ? { text, rules: [rule] } : [];
      }),
    ),
    ...[...groupBy(activities, ({ teacher }) => teacher)].flatMap(([teacher, own]) => {
      const limits = dailyLimits(rules, own);
      const days = [...groupBy(openFor(own), (time) => Math.floor(time / periods)).values()];
      const most = sum(days.map(({ length }) => Math.min(length, ...limits.map((rule) => rule.most))));
      return teacher === null ? [] : tooMany(quote(teacher), lessonsOf(own), most, [...limits, ...blocking(own)]);
    }),
    ...[...byStudent].flatMap(([id, own]) => {
      const all = own.map(({ activity }) => activity);
      return tooMany(say("the student ", "学生 ") + quote(id), lessonsOf(all), openFor(all).length, blocking(all));
    }),
    ...rulesOfKind(rules, "morning").flatMap((rule) => {
      const core = activities.filter((one) => isWantedEarly(rule, one));
      return [...groupBy(core, ({ room }) => room)].flatMap(([room, own]) => {
        const needed = lessonsOf(own) - mostAfternoons(rule, lessonsOf(own));
        const isEarly = (time: number): boolean => time % periods < rule.periods;
        const each = sum(own.map((one) => Math.min(one.weekly, openFor([one]).filter(isEarly).length)));
        const most = Math.min(each, openFor(own).filter(isEarly).length);
        const text = say(
          `${quote(room)} would need ${needed} such periods, and has ${most}`,
          `${quote(room)} 需要 ${needed} 节这样的课时，但只有 ${most} 节`,
        );
        return needed > most ? { text, rules: [rule, ...new Set(own.flatMap((one) => blocking([one])))] } : [];
      });
    }),
  ][0];
}
