// A school's week before it has a plan: its days and periods, each subject's lessons, and the rules.
import { type Instance, SLOT_COUNT } from "../../instances/problem/instance.js";
import { nameIn } from "../../instances/problem/subjects.js";
import { sum } from "../../support/arrays.js";
import { InputError, quote } from "../../support/errors.js";
import type { Say } from "../../support/wording.js";
import type { Round } from "../formats/staff.js";
import type { WeekSettings } from "../formats/week-settings.js";
import { compulsoryNamed, subjectNamed } from "../reading/tables/subject-names.js";
import { type Calendar, openTimes, type Rule, rulesOf } from "./rules.js";

const USUAL = {
  days: 5,
  periods: 8,
  electives: 4,
  others: 2,
  compulsory: { chinese: 5, mathematics: 5, english: 5, pe: 2 },
};
const DAYS = {
  en: "Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
  zh: "周一 周二 周三 周四 周五 周六 周日",
};

export interface WeekShape extends Calendar {
  /** Weekly lessons of a section, and by compulsory subject. */
  lessonsOf(round: Round["id"], subject: string): number;
  readonly compulsory: ReadonlyMap<string, number>;
  readonly rules: readonly Rule[];
}

function subjectAmong(among: readonly string[], name: string, key: string, say: Say): string {
  const id = [name, subjectNamed(name), compulsoryNamed(name)].find((one) => one && among.includes(one));
  if (id) return id;
  const known = among.map((one) => nameIn(one, say)).join(say(", ", "、"));
  throw new InputError(
    say(
      `week.${key}: unknown subject ${quote(name)}; the subjects are ${known}`,
      `week.${key}：没有 ${quote(name)} 这门课；现有 ${known}`,
    ),
  );
}

/** By subject, the weekly lessons of a section. */
export function weeklyIn(
  given: WeekSettings,
  round: Round["id"],
  { subjects }: Instance,
  say: Say,
): Map<string, number> {
  const [own, ids] = [given[round] ?? USUAL[round], subjects.map(({ id }) => id)];
  const stated = typeof own === "number" ? [] : Object.entries(own);
  return new Map([
    ...ids.map((id) => [id, typeof own === "number" ? own : USUAL[round]] as const),
    ...stated.map(([name, count]) => [subjectAmong(ids, name, round, say), count] as const),
  ]);
}

/** Refuses rules that name what the school lacks, and lessons that do not fit the week. `assume` hears of each default. */
export function weekShape(
  given: WeekSettings = {},
  school: { readonly instance: Instance; readonly hasOthers: boolean },
  say: Say,
  assume: (assumption: string) => void,
): WeekShape {
  const { instance, hasOthers } = school;
  const { days, periods, compulsory: named } = { ...USUAL, ...given };
  const compulsory = new Map(
    Object.entries(named).flatMap(([name, weekly]) => (weekly > 0 ? [[compulsoryNamed(name), weekly] as const] : [])),
  );
  const ids = instance.subjects.map(({ id }) => id);
  const subjectOf = (name: string, key: string): string => subjectAmong([...ids, ...compulsory.keys()], name, key, say);
  const weekly = {
    electives: weeklyIn(given, "electives", instance, say),
    others: weeklyIn(given, "others", instance, say),
  };
  const calendar = { days: typeof days === "number" ? say(DAYS.en, DAYS.zh).split(" ").slice(0, days) : days, periods };
  const { length } = calendar.days;

  const listed = [...compulsory].map(([subject, count]) => `${nameIn(subject, say)} ${count}`).join(say(", ", "、"));
  const defaults = {
    days: say(`The week has ${length} days`, `每周 ${length} 天`),
    periods: say(`A day has ${periods} periods`, `每天 ${periods} 节`),
    electives: say(`Each elective has ${USUAL.electives} lessons a week`, `每门选考科目每周 ${USUAL.electives} 节`),
    ...(hasOthers && {
      others: say(
        `Each of the other three subjects has ${USUAL.others} lessons a week`,
        `每门学考科目每周 ${USUAL.others} 节`,
      ),
    }),
    compulsory: say(`Compulsory lessons a week: ${listed}`, `必修科目每周节数：${listed}`),
  };
  const tell = (key: string, text: string): void =>
    assume(say(`${text} (week.${key} in the settings).`, `${text}（设置文件中的 week.${key}）。`));
  for (const [key, text] of Object.entries(defaults)) if (!(key in given)) tell(key, text);

  const rules = rulesOf(given, { ...calendar, instance, compulsory, subjectOf }, say);
  for (const { isDefault, key, text } of rules)
    if (isDefault && !(key in given)) tell(key, text[0].toUpperCase() + text.slice(1));

  const rounds = hasOthers ? Object.values(weekly) : [weekly.electives];
  const extra = rules.filter((rule) => rule.kind === "fixed" && !rule.classes && !compulsory.has(rule.subject));
  const lessons =
    SLOT_COUNT * sum(rounds.map((own) => Math.min(...own.values()))) + sum(compulsory.values()) + extra.length;
  const open = openTimes(calendar, rules).length;
  if (lessons > open) {
    const isBlocked = open < length * periods;
    throw new InputError(
      say(
        `week: each student has ${lessons} lessons, but ${length} days of ${periods} periods hold only ${open}${isBlocked ? " outside week.blocked" : ""}`,
        `week：每名学生每周有 ${lessons} 节课，但 ${length} 天、每天 ${periods} 节${isBlocked ? "，除去 week.blocked " : ""}只有 ${open} 节`,
      ),
    );
  }
  return { ...calendar, lessonsOf: (round, subject) => weekly[round].get(subject)!, compulsory, rules };
}
