// A week's rules as FET's constraints of time.
import { groupBy, range, sum } from "../../support/arrays.js";
import { element, type Xml } from "./fet-xml.js";
import {
  type Activity,
  classLoads,
  dailyLimits,
  isFixedBy,
  isWantedEarly,
  type Meeting,
  pinnedAfter,
  type Week,
} from "./lessons.js";
import { isInScope, mostAfternoons, openTimes, rulesOfKind } from "./rules.js";

/** In percent. FET gives up a rule below 100 where it must. */
const SPREAD_WEIGHT = 95;

export interface FetOptions {
  /** Lets free sections leave their slot. */
  readonly isLoose: boolean;
  /** The times at which activities should stay, and how firmly, in percent. */
  readonly kept?: ReadonlyMap<Activity, { readonly times: readonly number[]; readonly weight: number }>;
}

type Numbered = Meeting & { readonly id: number };

export function constraint(kind: string, weight: number, ...content: (Xml | Xml[])[]): Xml {
  return element(`Constraint${kind}`, element("Weight_Percentage", weight), ...content, element("Active", "true"));
}

const ids = (some: readonly Numbered[]): Xml[] => [
  element("Number_of_Activities", some.length),
  ...some.map(({ id }) => element("Activity_Id", id)),
];

export function timeConstraints(
  week: Week,
  meetings: readonly Numbered[],
  names: { readonly days: readonly string[]; teacherName(name: string): string },
  { kept }: FetOptions,
): Xml[] {
  const { rules, periods } = week;
  const all = range(week.days.length * periods);
  const dayAndHour = (time: number, prefix: string): Xml[] => [
    element(`${prefix}Day`, names.days[Math.floor(time / periods)]),
    element(`${prefix}Hour`, (time % periods) + 1),
  ];
  const timeList = (kind: string, times: readonly number[], prefix = ""): Xml[] => [
    element(`Number_of_${kind}s`, times.length),
    ...times.map((time) => element(kind, dayAndHour(time, prefix))),
  ];
  const within = ({ id }: Numbered, times: readonly number[], weight = 100): Xml =>
    constraint(
      "ActivityPreferredTimeSlots",
      weight,
      element("Activity_Id", id),
      timeList("Preferred_Time_Slot", times, "Preferred_"),
    );
  const byActivity = groupBy(meetings, ({ activity }) => activity);
  const byTeacher = [...groupBy(week.activities, ({ teacher }) => teacher)].flatMap(([teacher, own]) =>
    teacher === null ? [] : [{ teacher, own, name: names.teacherName(teacher) }],
  );
  const common = openTimes(week, rules);

  const together = [...groupBy(meetings, ({ tie }) => tie)].flatMap(([tie, own]) =>
    tie !== null && own.length > 1 ? constraint("ActivitiesSameStartingTime", 100, ids(own)) : [],
  );

  // Whatever the weight, FET never puts three of them on one day.
  const spread = [...byActivity].flatMap(([activity, own]) => {
    const days = new Set(openTimes(week, rules, activity).map((time) => Math.floor(time / periods))).size;
    const isPinned = rulesOfKind(rules, "fixed").filter((rule) => isFixedBy(rule, activity)).length > 1;
    const apart = [element("Consecutive_If_Same_Day", String(own.length <= days)), ...ids(own), element("MinDays", 1)];
    return own.length > 1 && own.length <= 2 * days && !isPinned
      ? constraint("MinDaysBetweenActivities", SPREAD_WEIGHT, apart)
      : [];
  });

  const breaks = all.filter((time) => !common.includes(time));
  const absences = byTeacher.flatMap(({ teacher, name }) => {
    const open = openTimes(week, rules, { teacher });
    const away = timeList(
      "Not_Available_Time",
      common.filter((time) => !open.includes(time)),
    );
    return open.length < common.length
      ? constraint("TeacherNotAvailableTimes", 100, element("Teacher", name), away)
      : [];
  });
  const subjectBlocks = [...byActivity].flatMap(([activity, own]) => {
    const isBlocked = rulesOfKind(rules, "blocked").some((rule) => rule.subject && isInScope(rule, activity));
    return isBlocked ? own.map((meeting) => within(meeting, openTimes(week, rules, activity))) : [];
  });

  const fixed = [...byActivity].flatMap(([activity, own]) => {
    const times = new Set(rulesOfKind(rules, "fixed").flatMap((rule) => (isFixedBy(rule, activity) ? rule.time : [])));
    // Single lessons come last, and are the ones to pin.
    return [...times]
      .slice(0, own.length)
      .map((time, i) =>
        constraint(
          "ActivityPreferredStartingTime",
          100,
          element("Activity_Id", own.at(-1 - i)!.id),
          dayAndHour(time, "Preferred_"),
          element("Permanently_Locked", "true"),
        ),
      );
  });

  const [doubling] = rulesOfKind(rules, "doubles");
  const starts = all.filter((time) => (time % periods) + 1 !== doubling?.lunch);
  const unbroken = meetings.flatMap(({ id, duration }) =>
    duration > 1
      ? constraint(
          "ActivityPreferredStartingTimes",
          100,
          element("Activity_Id", id),
          timeList("Preferred_Starting_Time", starts, "Preferred_Starting_"),
        )
      : [],
  );

  const daily = byTeacher.flatMap(({ own, name }) => {
    const most = Math.min(...dailyLimits(rules, own).map((rule) => rule.most));
    return most < periods
      ? constraint("TeacherMaxHoursDaily", 100, element("Teacher_Name", name), element("Maximum_Hours_Daily", most))
      : [];
  });

  /** These take at most so many of the periods that follow the first ones of a day. */
  const mostLater = (own: readonly Numbered[], first: number, most: (early: number) => number): Xml[] => {
    const later = common.filter((time) => time % periods >= first);
    const limit = element(
      "Max_Number_of_Occupied_Time_Slots",
      Math.max(0, Math.min(later.length, most(common.length - later.length))),
    );
    const selection = timeList("Selected_Time_Slot", later, "Selected_");
    return later.length > 0
      ? [constraint("ActivitiesOccupyMaxTimeSlotsFromSelection", 100, ids(own), selection, limit)]
      : [];
  };
  const mornings = rulesOfKind(rules, "morning").flatMap((rule) => {
    const core = meetings.filter(({ activity }) => isWantedEarly(rule, activity));
    return [...groupBy(core, ({ activity }) => activity.room).values()].flatMap((own) =>
      mostLater(own, rule.periods, () => mostAfternoons(rule, sum(own.map(({ duration }) => duration)))),
    );
  });
  const late = rulesOfKind(rules, "late").flatMap((rule) =>
    classLoads(week).flatMap((load) =>
      mostLater(
        load.activities.flatMap((activity) => byActivity.get(activity)!),
        rule.periods,
        (early) => Math.max(load.periods - early, pinnedAfter(week, load.activities, rule.periods).size),
      ),
    ),
  );

  const staying = meetings.flatMap((meeting) => {
    const own = kept?.get(meeting.activity);
    return own ? within(meeting, own.times, own.weight) : [];
  });

  return [
    constraint("BasicCompulsoryTime", 100),
    ...(breaks.length > 0 ? [constraint("BreakTimes", 100, timeList("Break_Time", breaks))] : []),
    ...[together, spread, absences, subjectBlocks, fixed, unbroken, daily, mornings, late, staying].flat(),
  ];
}
