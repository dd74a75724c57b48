// Each class's and each teacher's week, as grids of periods by days.
import { adminRooms } from "../../instances/problem/instance.js";
import { groupBy, range } from "../../instances/support/arrays.js";
import type { Say } from "../../instances/support/wording.js";
import { activityName, type Week } from "../../schools/week/lessons.js";
import type { Lesson } from "../../schools/week/timetable.js";
import { number } from "../content/table.js";
import type { Labels } from "../plan/labels.js";
import type { Grid } from "./sheet.js";

export function classWeeks(week: Week, lessons: readonly Lesson[], labels: Labels, say: Say): Grid {
  const byRoom = groupBy(lessons, ({ activity }) => activity.room);
  const owners = adminRooms(week.rounds[0].instance).flatMap(({ id }) =>
    byRoom.has(id) ? [[id, byRoom.get(id)!] as const] : [],
  );
  const describe = ({ activity }: Lesson): string =>
    `${activity.slot === null ? "" : `${labels.slot(activity.slot)}${say(": ", "：")}`}${activityName(activity, say)} · ${activity.teacher}`;
  return { ...weekGrid(week, labels.class, owners, describe, labels), notes: [labels.weekNote] };
}

export function teacherWeeks(week: Week, lessons: readonly Lesson[], labels: Labels, say: Say): Grid {
  const bySubject = [...groupBy(lessons, ({ activity }) => activity.subject).values()].flat();
  const owners = [...groupBy(bySubject, ({ activity }) => activity.teacher)];
  return weekGrid(
    week,
    labels.teacher,
    owners,
    ({ activity }) => `${activityName(activity, say)} · ${activity.room}`,
    labels,
  );
}

function weekGrid(
  { days, periods }: Week,
  head: string,
  owners: readonly (readonly [string, readonly Lesson[]])[],
  describe: (lesson: Lesson) => string,
  labels: Labels,
): Grid {
  const lines = owners.flatMap(([owner, own]) =>
    range(periods).map((period) => ({
      owner,
      period,
      lessons: days.map((_, day) => own.find((lesson) => lesson.day === day && lesson.period === period)),
    })),
  );
  return {
    columns: [head, labels.period, ...days].map((text) => ({ head: text })),
    rows: lines.map(({ owner, period, lessons }) => [
      owner,
      number(period + 1),
      ...lessons.map((lesson) => (lesson ? describe(lesson) : "")),
    ]),
    isShaded: (row, column) => (lines[row].lessons[column - 2]?.activity.slot ?? null) !== null,
    endsBlock: (row) => lines[row].period === periods - 1,
  };
}
