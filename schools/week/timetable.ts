// Runs FET on a week, and trusts its answer no further than we can check it.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import spawn from "cross-spawn";
import { DOMParser } from "linkedom";
import which from "which";
import { groupBy } from "../../instances/support/arrays.js";
import { attempt, InputError, quote } from "../../instances/support/errors.js";
import { makeScratch } from "../../instances/support/files.js";
import type { Say } from "../../instances/support/wording.js";
import { dayNames, toFet } from "./fet-file.js";
import { type Activity, lessonsOf, type Week } from "./lessons.js";

/** FET looks at its clock only between steps, and then writes what it has. */
const GRACE_SECONDS = 10;
const MOST_LOG_BYTES = 64 * 2 ** 20;
/** Of all that FET can write, we read only the activities' times. */
const UNWANTED = ["subgroups", "teachers", "dayshorizontal", "daysvertical", "timehorizontal", "timevertical"];

/** One meeting of an activity. Days and periods count from 0. */
export interface Lesson {
  readonly activity: Activity;
  readonly day: number;
  readonly period: number;
}

export function locateFet(say: Say): string {
  const program = which.sync(process.env.ZOUBAN_FET ?? "fet-cl", { nothrow: true });
  if (program) return resolve(program);
  throw new InputError(
    say(
      "--timetable needs FET's fet-cl on PATH, or named by ZOUBAN_FET; without it, --fet writes the file to open in FET",
      "--timetable 需要 FET 的 fet-cl（在 PATH 中，或由 ZOUBAN_FET 指定）；也可只用 --fet 生成文件，再用 FET 打开",
    ),
  );
}

/** A week without clashes, or why there is none. */
export function runFet(
  program: string,
  week: Week,
  { seconds, seed }: { seconds: number; seed: number },
  say: Say,
): Lesson[] | string {
  const folder = makeScratch("zouban-fet-");
  try {
    writeFileSync(join(folder, "week.fet"), toFet(week, say));
    const flags = [
      "--inputfile=week.fet",
      "--outputdir=.",
      `--timelimitseconds=${Math.ceil(seconds)}`,
      "--warnsubgroupswiththesameactivities=false",
      ...UNWANTED.map((part) => `--writetimetables${part}=false`),
      ...["10", "11", "12", "20", "21", "22"].map((part, i) => `--randomseeds${part}=${(seed % 2 ** 31) + i + 1}`),
    ];
    const { stdout, stderr, error } = spawn.sync(program, flags, {
      cwd: folder,
      encoding: "utf8",
      timeout: (Math.ceil(seconds) + GRACE_SECONDS) * 1000,
      maxBuffer: MOST_LOG_BYTES,
      killSignal: "SIGKILL",
    });
    const result = join(folder, "timetables", "week", "week_activities.xml");
    if (!existsSync(result)) {
      const logged = (name: string): string =>
        attempt(() => readFileSync(join(folder, "logs", name), "utf8").replace(/^\ufeff/, "")) ?? "";
      const log = logged("result.txt") || `${stdout}\n${stderr}`;
      // Of data that it rejects, that log gives no reason. It is in the first of its dialogues, which FET 7 writes to a
      // file and FET 6 prints.
      const dialogues = logged("errors.txt").trim() || (/data is wrong/.test(log) ? stdout : "");
      const reason = error?.message ?? (/time exceeded/i.test(log) ? "" : firstMessage(dialogues));
      const said = (reason || log.replace(/^(This file contains|FET command line|Starting timetable).*$/gm, ""))
        .trim()
        .replace(/\s+/g, " ")
        .slice(-600);
      return /time exceeded|ETIMEDOUT/i.test(said)
        ? say(
            `FET found no timetable in ${seconds} s; --timetable-limit allows longer.`,
            `FET 在 ${seconds} 秒内没有排出课表；可用 --timetable-limit 延长。`,
          )
        : say(`FET found no timetable. It says: ${said}`, `FET 没有排出课表。它的说明：${said}`);
    }
    const lessons = readLessons(readFileSync(result, "utf8"), week);
    const [fault] = timetableErrors(week, lessons);
    return fault === undefined
      ? lessons
      : say(`FET's timetable is not valid: ${fault}.`, `FET 排出的课表有误：${fault}。`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function firstMessage(dialogues: string): string {
  return (
    /^Message: ([^]*?)(?=^(?:Title|Button \d|Default button|Pressed):|$(?![^]))/m.exec(dialogues)?.[1] ?? dialogues
  ).slice(0, 600);
}

/** Each lesson is in its activity's own room, which the file demands and the check for clashes assumes. */
function readLessons(xml: string, week: Week): Lesson[] {
  const [planned, days] = [lessonsOf(week), dayNames(week)];
  return [
    ...new DOMParser().parseFromString(xml.replace(/^\ufeff/, ""), "text/xml").querySelectorAll("Activity"),
  ].flatMap((entry) => {
    const [id, day, hour] = ["Id", "Day", "Hour"].map((field) => entry.querySelector(field)?.textContent ?? "");
    const activity = planned[Number(id) - 1]?.activity;
    return activity ? { activity, day: days.indexOf(day), period: Number(hour) - 1 } : [];
  });
}

/** Counted student by student from the plan, and not from the subgroups that FET was given. */
export function timetableErrors({ activities, days, periods }: Week, lessons: readonly Lesson[]): string[] {
  const isTimed = ({ day, period }: Lesson): boolean =>
    day in days && Number.isInteger(period) && period >= 0 && period < periods;
  const byActivity = groupBy(lessons.filter(isTimed), ({ activity }) => activity);
  const errors = activities.flatMap((activity) => {
    const count = byActivity.get(activity)?.length ?? 0;
    return count === activity.weekly
      ? []
      : `${activity.subject} in room ${quote(activity.room)} has ${count} of its ${activity.weekly} lessons`;
  });
  for (const [when, atOnce] of groupBy(lessons, ({ day, period }) => `${days[day]}, period ${period + 1}`)) {
    const busy = atOnce.flatMap(({ activity: { teacher, room, students } }) => [
      `the teacher ${JSON.stringify(teacher)}`,
      `the room ${JSON.stringify(room)}`,
      ...students.map(({ id }) => `the student ${JSON.stringify(id)}`),
    ]);
    for (const [who, { length }] of groupBy(busy, String))
      if (length > 1) errors.push(`${who} has ${length} lessons on ${when}`);
  }
  return errors;
}
