// One run of FET on a week. Its answer counts only once we have checked it.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import spawn from "cross-spawn";
import { DOMParser } from "linkedom";
import which from "which";
import { range } from "../../support/arrays.js";
import { attempt, InputError } from "../../support/errors.js";
import { makeScratch, requireRoomIn, writeScratch } from "../../support/files.js";
import type { Say } from "../../support/wording.js";
import { weekFaults } from "./check-week.js";
import { dayNames, toFet } from "./fet-file.js";
import type { FetOptions } from "./fet-rules.js";
import { type Lesson, meetingsOf, type Week } from "./lessons.js";

/** FET looks at its clock only between steps, and then writes what it has. */
const GRACE_SECONDS = 10;
const MOST_LOG_BYTES = 64 * 2 ** 20;
/** Of all that FET can write, we read only the activities' times. */
const UNWANTED = ["subgroups", "teachers", "dayshorizontal", "daysvertical", "timehorizontal", "timevertical"];

function findFet(): string | null {
  const program = which.sync(process.env.ZOUBAN_FET || "fet-cl", { nothrow: true });
  return program && resolve(program);
}

export function locateFet(say: Say): string {
  const program = findFet();
  if (program) return program;
  throw new InputError(
    say(
      "--timetable needs FET's fet-cl on PATH, or named by ZOUBAN_FET; without it, --fet writes the file to open in FET",
      "--timetable 需要 FET 的 fet-cl（在 PATH 中，或由 ZOUBAN_FET 指定）；也可只用 --fet 生成文件，再用 FET 打开",
    ),
  );
}

/** Null unless the FET at hand is so old that it passes over our seed. */
export function seedWarning(say: Say): string | null {
  const [program, cwd] = [findFet(), makeScratch("zouban-fet-")];
  const answerTo = (flag: string): string =>
    spawn.sync(program!, [flag], { cwd, encoding: "utf8", timeout: 2000, killSignal: "SIGKILL" }).stdout ?? "";
  const version = program && /FET version (5(\.\d+)*)/i.exec(answerTo("--version"))?.[1];
  const isDeaf = version && !answerTo("--help").includes("--randomseeds10");
  rmSync(cwd, { recursive: true, force: true });
  if (!isDeaf) return null;
  return say(
    `FET ${version} takes no seed, so the week may differ from run to run whatever --seed says. FET 6 and later take one.`,
    `FET ${version} 不接受随机种子，无论 --seed 为何，每次排出的课表都可能不同。FET 6 及以后的版本可以。`,
  );
}

/** A week without clashes that keeps the rules, or why there is none. */
export function runFet(
  program: string,
  week: Week,
  { seconds, seed, ...options }: { seconds: number; seed: number } & FetOptions,
  say: Say,
): Lesson[] | string {
  const folder = makeScratch("zouban-fet-");
  try {
    writeScratch(join(folder, "week.fet"), toFet(week, say, options));
    const flags = [
      "--inputfile=week.fet",
      "--outputdir=.",
      `--timelimitseconds=${Math.ceil(seconds)}`,
      "--warnsubgroupswiththesameactivities=false",
      ...UNWANTED.map((part) => `--writetimetables${part}=false`),
      ...["10", "11", "12", "20", "21", "22"].map((part, i) => `--randomseeds${part}=${(seed % 2 ** 31) + i + 1}`),
    ];
    const { stdout, stderr, error, signal, status } = spawn.sync(program, flags, {
      cwd: folder,
      encoding: "utf8",
      timeout: (Math.ceil(seconds) + GRACE_SECONDS) * 1000,
      maxBuffer: MOST_LOG_BYTES,
      killSignal: "SIGKILL",
    });
    requireRoomIn(folder);
    // Our own time-out comes with an error.
    if (signal && !error) return say(`FET was killed by ${signal}.`, `FET 被信号 ${signal} 终止。`);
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
      if (!said)
        return say(`FET exited with code ${status}, and gave no reason.`, `FET 以代码 ${status} 退出，没有说明原因。`);
      return /time exceeded|ETIMEDOUT/i.test(said)
        ? say(
            `FET found no timetable in ${seconds} s; --timetable-limit allows longer.`,
            `FET 在 ${seconds} 秒内没有排出课表；可用 --timetable-limit 延长。`,
          )
        : say(`FET found no timetable. It says: ${said}`, `FET 没有排出课表。它的说明：${said}`);
    }
    const lessons = readLessons(readFileSync(result, "utf8"), week, options.isLoose);
    const [fault] = weekFaults(week, lessons, say);
    return fault ? say(`FET's timetable is not valid: ${fault.text}.`, `FET 排出的课表有误：${fault.text}。`) : lessons;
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
function readLessons(xml: string, week: Week, isLoose: boolean): Lesson[] {
  const [planned, days] = [meetingsOf(week, isLoose), dayNames(week)];
  return [
    ...new DOMParser().parseFromString(xml.replace(/^\ufeff/, ""), "text/xml").querySelectorAll("Activity"),
  ].flatMap((entry) => {
    const [id, day, hour] = ["Id", "Day", "Hour"].map((field) => entry.querySelector(field)?.textContent ?? "");
    const { activity, duration = 0 } = planned[Number(id) - 1] ?? {};
    const periods = range(duration).map((i) => Number(hour) - 1 + i);
    // A lesson outside the week is left out, and so found missing.
    return periods
      .filter((period) => days.includes(day) && Number.isInteger(period) && period >= 0 && period < week.periods)
      .map((period) => ({ activity, time: days.indexOf(day) * week.periods + period }));
  });
}
