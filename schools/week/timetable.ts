// A week's times: the published ones where they still serve, and otherwise FET's. Where there are none, the rules to blame.
import { range } from "../../support/arrays.js";
import type { Say } from "../../support/wording.js";
import type { WeekFile } from "../formats/week-format.js";
import { causeOf } from "./causes.js";
import { weekFaults } from "./check-week.js";
import type { FetOptions } from "./fet-rules.js";
import { carriedOver, waysToKeep } from "./keep-week.js";
import { classLoads, type Lesson, pinnedAfter, type Week } from "./lessons.js";
import { openTimes, type Rule, ruleName, rulesOfKind } from "./rules.js";
import { locateFet, runFet } from "./run-fet.js";

/** Of the time limit, for a run that has another to fall back on. FET mostly succeeds at once or never. */
const TRIAL_SHARE = 1 / 6;
const LEAST_TRIAL_SECONDS = 2;

export interface Timetable {
  /** Checked. Null if there are none. */
  readonly lessons: readonly Lesson[] | null;
  readonly error: string | null;
  /** Rules of ours that had to give way, each as a sentence. */
  readonly waived: readonly string[];
  /** The others. */
  readonly rules: readonly Rule[];
}

export interface TimetableOptions {
  readonly seconds: number;
  readonly seed: number;
  readonly published?: WeekFile;
}

export function timetableOf(week: Week, { seconds, seed, published }: TimetableOptions, say: Say): Timetable {
  const under = (rules: readonly Rule[]): Week => ({ ...week, rules });
  const stated = week.rules.filter(({ isDefault }) => !isDefault);
  const named = (rules: readonly Rule[]): string => rules.map((rule) => ruleName(rule, say)).join(say("; ", "；"));
  const found = (lessons: readonly Lesson[]): Timetable => {
    const unmet = week.rules.filter(
      (rule) => rule.isDefault && weekFaults(under([...stated, rule]), lessons, say).length > 0,
    );
    return {
      lessons,
      error: null,
      waived: unmet.map((rule) =>
        say(`This default is not met: ${named([rule])}.`, `未能满足默认规则：${named([rule])}。`),
      ),
      rules: week.rules.filter((rule) => !unmet.includes(rule)),
    };
  };
  const failed = (error: string): Timetable => ({ lessons: null, error, waived: [], rules: week.rules });

  const cause = causeOf(under(stated), say);
  if (cause) {
    const blamed = named(cause.rules);
    return failed(
      say(
        `There is no timetable: ${cause.text}.${blamed && ` These rules cannot be met: ${blamed}.`}`,
        `无法排出课表：${cause.text}。${blamed && `无法满足的规则：${blamed}。`}`,
      ),
    );
  }
  const carried = published ? carriedOver(week, published) : [];
  const faults = weekFaults(under(stated), carried, say);
  if (published && faults.length === 0) return found(carried);

  const program = locateFet(say);
  const trial = Math.min(seconds, Math.max(LEAST_TRIAL_SECONDS, TRIAL_SHARE * seconds));
  const run = (rules: readonly Rule[], options: FetOptions, limit = trial): Lesson[] | string =>
    runFet(program, under(rules), { ...options, seconds: limit, seed }, say);
  for (const kept of published ? waysToKeep(carried, faults) : []) {
    const lessons = run(stated, { isLoose: true, kept });
    if (typeof lessons !== "string") return found(lessons);
  }
  const wanted = causeOf(week, say) ? stated : week.rules.filter(({ kind }) => kind !== "late");
  const mayLoosen = week.activities.some(({ slot, isFree }) => slot !== null && isFree);
  const attempts = [
    // While all sections of a slot start together, any student can later change rooms without a change to the week.
    ...(mayLoosen ? [{ rules: wanted, isLoose: false, limit: trial }] : []),
    ...(wanted.length > stated.length ? [{ rules: wanted, isLoose: true, limit: Math.max(trial, seconds / 2) }] : []),
    { rules: stated, isLoose: true, limit: seconds },
  ];
  let last = "";
  for (const { rules, isLoose, limit } of attempts) {
    const lessons = run(rules, { isLoose }, limit);
    if (typeof lessons === "string") {
      last = lessons;
      continue;
    }
    // Late free periods are sought only once there is a week to fall back on.
    for (const late of lateRules(week)) {
      const better = run([...rules, late], { isLoose }, trial / 2);
      if (typeof better !== "string") return found(better);
    }
    return found(lessons);
  }

  // The rules are taken back one by one, for as long as the time limit allows once more.
  const deadline = performance.now() + 1000 * Math.max(seconds, 4 * trial);
  const works = (rules: readonly Rule[]): boolean => typeof run(rules, { isLoose: true }) !== "string";
  if (stated.length === 0 || !works([])) return failed(last);
  const [met, unmet]: Rule[][] = [[], []];
  const sift = (rules: readonly Rule[], isSuspect: boolean): void => {
    if (performance.now() > deadline || (isSuspect && rules.length === 1)) unmet.push(...rules);
    else if (!isSuspect && works([...met, ...rules])) met.push(...rules);
    else if (rules.length === 1) unmet.push(...rules);
    else {
      const [half, before] = [rules.length >> 1, unmet.length];
      sift(rules.slice(0, half), false);
      sift(rules.slice(half), unmet.length === before);
    }
  };
  sift(stated, true);
  return failed(
    last + say(` It finds one without these rules: ${named(unmet)}.`, `去掉以下规则即可排出：${named(unmet)}。`),
  );
}

/** The rule for free periods, after a stricter one that puts them as late as every class's lessons allow. */
function lateRules(week: Week): Rule[] {
  const [loads, open] = [classLoads(week), openTimes(week, week.rules)];
  if (loads.every(({ periods }) => periods >= open.length)) return [];
  const fills = (first: number): boolean =>
    loads.every(
      ({ activities, periods }) =>
        open.filter((time) => time % week.periods < first).length <=
        periods - pinnedAfter(week, activities, first).size,
    );
  const latest = range(week.periods).findLast(fills) ?? 0;
  return rulesOfKind(week.rules, "late").flatMap((rule) =>
    latest > rule.periods ? [{ ...rule, periods: latest }, rule] : rule,
  );
}
