// A school's rules for its week, each with the words by which it is named when it cannot be met.
import { adminRooms, type Instance } from "../../instances/problem/instance.js";
import { nameIn } from "../../instances/problem/subjects.js";
import { range } from "../../support/arrays.js";
import { attempt, InputError, quote } from "../../support/errors.js";
import { listedIn, plural, type Say } from "../../support/wording.js";
import type { WeekSettings } from "../formats/week-settings.js";
import { OwnClasses } from "../reading/tables/class-lists.js";
import { namesIn } from "../reading/tables/person-names.js";
import { compulsoryNamed, subjectNamed } from "../reading/tables/subject-names.js";

/** A *time* is day × periods + period, with both counted from 0. */
export interface Calendar {
  readonly days: readonly string[];
  readonly periods: number;
}

/** Whose lessons a rule is about. With neither, everybody's. */
export interface Scope {
  readonly subject?: string;
  readonly teacher?: string;
}

export type Rule = { readonly key: string; readonly text: string; readonly isDefault?: boolean } & (
  | ({ readonly kind: "blocked"; readonly times: readonly number[] } & Scope)
  | { readonly kind: "fixed"; readonly subject: string; readonly time: number; readonly classes?: readonly string[] }
  | { readonly kind: "doubles"; readonly subject: string; readonly count: number; readonly lunch: number }
  | ({ readonly kind: "daily"; readonly most: number } & Scope)
  | { readonly kind: "morning"; readonly subjects: readonly string[]; readonly periods: number; readonly share: number }
  | { readonly kind: "late"; readonly periods: number }
);
export type RuleOf<K extends Rule["kind"]> = Extract<Rule, { kind: K }>;

const USUAL_MORNING = { share: 0.7, periods: 4, subjects: ["chinese", "mathematics", "english"] };
/** From Monday on, the ways to write each. */
const WEEKDAYS = [
  ["mon", "一"],
  ["tue", "二"],
  ["wed", "三"],
  ["thu", "四"],
  ["fri", "五"],
  ["sat", "六"],
  ["sun", "日天"],
].map(([english, chinese]) => new RegExp(`^(${english}[a-z]*|(周|星期|礼拜)[${chinese}])$`, "i"));

export const ruleName = ({ key, text }: Rule, say: Say): string =>
  say(`${text} (week.${key})`, `${text}（week.${key}）`);

export function rulesOfKind<K extends Rule["kind"]>(rules: readonly Rule[], kind: K): RuleOf<K>[] {
  return rules.filter((rule): rule is RuleOf<K> => rule.kind === kind);
}

export function isInScope({ subject, teacher }: Scope, lesson: { subject?: string; teacher?: string | null }): boolean {
  return (subject === undefined || subject === lesson.subject) && (teacher === undefined || teacher === lesson.teacher);
}

/** Those that no rule blocks for such a lesson. */
export function openTimes(
  { days, periods }: Calendar,
  rules: readonly Rule[],
  lesson: Parameters<typeof isInScope>[1] = {},
): number[] {
  const blocked = new Set(rulesOfKind(rules, "blocked").flatMap((rule) => (isInScope(rule, lesson) ? rule.times : [])));
  return range(days.length * periods).filter((time) => !blocked.has(time));
}

export function timeName({ days, periods }: Calendar, time: number, say: Say): string {
  const [day, period] = [days[Math.floor(time / periods)], (time % periods) + 1];
  return say(`${day}, period ${period}`, `${day}第 ${period} 节`);
}

/** How many of a class's lessons in those subjects may fall later in the day. */
export const mostAfternoons = ({ share }: RuleOf<"morning">, lessons: number): number =>
  Math.floor((1 - share) * lessons + 1e-9);

interface School extends Calendar {
  readonly instance: Instance;
  readonly compulsory: ReadonlyMap<string, number>;
  /** Refuses a name that is none of the school's subjects. */
  subjectOf(name: string, key: string): string;
}

export function rulesOf(given: WeekSettings, school: School, say: Say): Rule[] {
  const { days, periods, compulsory, subjectOf } = school;
  const refusal = (key: string, english: string, chinese: string): InputError =>
    new InputError(say(`week.${key}: ${english}`, `week.${key}：${chinese}`));
  const dayOf = (day: number | string, key: string): number => {
    // Where the school names its own days, weekdays mean nothing.
    const named = Array.isArray(given.days) ? -1 : WEEKDAYS.findIndex((pattern) => pattern.test(String(day)));
    const at = typeof day === "number" ? day - 1 : days.includes(day) ? days.indexOf(day) : named;
    if (at in days) return at;
    throw refusal(
      key,
      `no day ${quote(day)}; the week has ${days.length}, counted from 1`,
      `没有 ${quote(day)} 这一天；每周 ${days.length} 天，从 1 数起`,
    );
  };
  const periodOf = (period: number, key: string): number => {
    if (period <= periods) return period - 1;
    throw refusal(key, `no period ${period}; a day has ${periods}`, `没有第 ${period} 节；每天只有 ${periods} 节`);
  };
  const teacherOf = (name: string): string =>
    /\p{Script=Han}/u.test(name) && !name.includes("(") ? namesIn(name).join("") : name;
  const whose = ({ subject, teacher }: Scope): string =>
    [teacher, subject && nameIn(subject, say)].filter(Boolean).join(" ");
  const morning = { ...USUAL_MORNING, ...given.morning };

  const blocked = (given.blocked ?? []).flatMap((entry, i) => {
    const key = `blocked[${i}]`;
    if (!entry.day && !entry.periods) throw refusal(key, "give a day, periods or both", "请写明 day 或 periods");
    const ownDays = entry.day?.map((day) => dayOf(day, key));
    const own = entry.periods?.map((period) => periodOf(period, key));
    const times = (ownDays ?? range(days.length)).flatMap((day) =>
      (own ?? range(periods)).map((at) => day * periods + at),
    );
    const onDays = ownDays
      ? listedIn(
          ownDays.map((day) => days[day]),
          say,
        )
      : say("any day", "每天");
    const numbers = listedIn(entry.periods?.map(String) ?? [], say);
    const when = onDays + (own ? say(`, period${own.length > 1 ? "s" : ""} ${numbers}`, `第 ${numbers} 节`) : "");
    return (entry.subject ?? [undefined]).flatMap((subject) =>
      (entry.teacher ?? [undefined]).map((teacher): Rule => {
        const scope = { subject: subject && subjectOf(subject, key), teacher: teacher && teacherOf(teacher) };
        const text = say(
          `no lessons${whose(scope) && ` of ${whose(scope)}`} on ${when}`,
          `${whose(scope)}${when}不排课`,
        );
        return { kind: "blocked", key, text, times, ...scope };
      }),
    );
  });

  const classes = new OwnClasses(adminRooms(school.instance).map(({ id }) => id));
  const fixed = (given.fixed ?? []).map(({ lesson, day, period, classes: labels }, i): Rule => {
    const key = `fixed[${i}]`;
    if (school.instance.subjects.some(({ id }) => id === lesson || id === subjectNamed(lesson)))
      throw refusal(
        key,
        `${quote(lesson)} is an elective, which a class does not take together`,
        `${quote(lesson)} 是选考科目，不是全班一起上的课`,
      );
    const subject = compulsory.has(compulsoryNamed(lesson)) ? compulsoryNamed(lesson) : lesson;
    const time = dayOf(day, key) * periods + periodOf(period, key);
    const own = labels?.map((label) => {
      const id = classes.find({ label });
      if (id === undefined) throw refusal(key, `no class ${quote(label)}`, `没有班级 ${quote(label)}`);
      return id;
    });
    const [name, when] = [nameIn(subject, say), timeName(school, time, say)];
    return { kind: "fixed", key, text: say(`${name} on ${when}`, `${when}上${name}`), subject, time, classes: own };
  });

  const doubles = Object.entries(given.doubles ?? {}).flatMap(([name, count]): Rule[] => {
    const subject = subjectOf(name, "doubles");
    const text = say(
      `${plural(count, "double lesson")} of ${nameIn(subject, say)}`,
      `${nameIn(subject, say)}每周 ${count} 次连堂`,
    );
    return count > 0 ? [{ kind: "doubles", key: "doubles", text, subject, count, lunch: morning.periods }] : [];
  });

  const limits = typeof given.mostDaily === "number" ? { "": given.mostDaily } : (given.mostDaily ?? {});
  const daily = Object.entries(limits).map(([name, most]): Rule => {
    const subject = attempt(() => subjectOf(name, "mostDaily")) ?? undefined;
    const scope = /^(|all|全部|全体)$/.test(name) ? {} : subject ? { subject } : { teacher: teacherOf(name) };
    const who = scope.teacher ?? say(`each ${whose(scope)} teacher`.replace("  ", " "), `每位${whose(scope)}教师`);
    const text = say(`at most ${plural(most, "lesson")} a day for ${who}`, `${who}每天最多 ${most} 节`);
    return { kind: "daily", key: "mostDaily", text, most, ...scope };
  });

  const subjects =
    given.morning?.subjects?.map((name) => subjectOf(name, "morning")) ??
    morning.subjects.filter((id) => compulsory.has(id));
  const elective = subjects.find((id) => !compulsory.has(id));
  if (elective)
    throw refusal("morning", `${elective} is not a compulsory subject`, `${nameIn(elective, say)}不是必修科目`);
  const [names, percent] = [
    listedIn(
      subjects.map((id) => nameIn(id, say)),
      say,
    ),
    Math.round(100 * morning.share),
  ];
  const mornings: Rule = {
    kind: "morning",
    key: "morning",
    text: say(
      `at least ${percent}% of each class's ${names} in the first ${plural(morning.periods, "period")}`,
      `每个班的${names}至少 ${percent}% 排在前 ${morning.periods} 节`,
    ),
    ...morning,
    subjects,
    isDefault: given.morning === undefined,
  };
  const hasMorning = morning.share > 0 && morning.periods < periods && subjects.length > 0;
  const late: Rule = {
    kind: "late",
    key: "freeLate",
    text: say(`free periods fall after period ${morning.periods}`, `各班的空课不排在前 ${morning.periods} 节`),
    periods: morning.periods,
    isDefault: true,
  };
  const hasLate = given.freeLate !== false && morning.periods < periods;
  return [...blocked, ...fixed, ...doubles, ...daily, ...(hasMorning ? [mornings] : []), ...(hasLate ? [late] : [])];
}

/** A mistyped name would otherwise leave its rule idle. */
export function requireTeachers(rules: readonly Rule[], isKnown: (name: string) => boolean, say: Say): void {
  for (const rule of rules)
    if ("teacher" in rule && rule.teacher !== undefined && !isKnown(rule.teacher))
      throw new InputError(
        say(
          `week.${rule.key}: no teacher is called ${quote(rule.teacher)}`,
          `week.${rule.key}：没有名叫 ${quote(rule.teacher)} 的教师`,
        ),
      );
}
