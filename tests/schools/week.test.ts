import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { read, utils } from "@e965/xlsx";
import { DOMParser } from "linkedom";
import { describe, expect, test } from "vitest";
import { groupBy } from "../../instances/support/arrays.js";
import { speaking } from "../../instances/support/wording.js";
import { toFet } from "../../schools/week/fet-file.js";
import { lessonsOf, weekOf, weekShape } from "../../schools/week/lessons.js";
import { locateFet, runFet, timetableErrors } from "../../schools/week/timetable.js";
import { isInstalled, workspace } from "../support/cli.js";
import { SMALL, SMALL_PLAN } from "../support/instances.js";

const { run, runWith, write, path, script } = workspace();
const say = speaking();
const hasFet = isInstalled("fet-cl");

/** Both classes stay whole in slots 2 and 3. S3 and S6 change rooms in slot 1. */
const smallWeek = (settings = {}, staff = null) =>
  weekOf(
    weekShape({ days: 2, periods: 4, electives: 2, compulsory: { 语文: 2 }, ...settings }, false, say, () => {}),
    [{ id: "electives", instance: SMALL, plan: SMALL_PLAN }],
    staff,
    new Map(),
    say,
  );

test("the file ties a slot's sections together, releases whole ones and splits classes by their rooms", () => {
  const document = new DOMParser().parseFromString(toFet(smallWeek(), say), "text/xml");
  const texts = (from, selector: string) => [...from.querySelectorAll(selector)].map(({ textContent }) => textContent);
  const activities = [...document.querySelectorAll("Activity")].map((one) =>
    texts(one, "Subject, Teacher, Students").join(" | "),
  );
  const tied = [...document.querySelectorAll("ConstraintActivitiesSameStartingTime")].map((rule) =>
    texts(rule, "Activity_Id").map((id) => activities[Number(id) - 1]),
  );
  const slotOne = [
    "physics teacher 1 | physics | A: A / A / A | B: A / B / B",
    "history teacher 1 | history | A: B / A / A | B: B / B / B",
  ];
  expect(tied).toEqual([slotOne, slotOne]);
  expect(activities).toHaveLength(16);
  expect(activities).toContain("chemistry teacher 1 | chemistry | A");
  expect(activities).toContain("chinese teacher 1 | chinese | B");
});

test("defaults are told, and a week that is too short is refused", () => {
  const told: string[] = [];
  expect(() => weekShape({ periods: 6 }, true, say, (text) => told.push(text))).toThrow(
    "each student has 35 lessons, but 5 days of 6 periods hold only 30",
  );
  expect(told.map((text) => /week\.(\w+)/.exec(text)![1])).toEqual(["days", "electives", "others", "compulsory"]);
});

test("the check finds every kind of clash, and a missing lesson", () => {
  const week = smallWeek();
  const errors = timetableErrors(
    week,
    lessonsOf(week)
      .slice(1)
      .map(({ activity, meeting }) => ({ activity, day: meeting, period: 0 })),
  ).join("\n");
  for (const message of [
    /physics in room "A" has 1 of its 2 lessons/,
    /the teacher "chinese teacher 1" has 2 lessons on Monday, period 1/,
    /the room "B" has 4/,
    /the student "S3" has 4/,
  ])
    expect(errors).toMatch(message);
});

test.skipIf(process.platform === "win32")("a timetable with a clash is not passed on", () => {
  const week = smallWeek();
  const all = lessonsOf(week)
    .map((_, i) => `<Activity><Id>${i + 1}</Id><Day>Monday</Day><Hour>1</Hour></Activity>`)
    .join("");
  const fake = script(
    "fake-fet",
    `#!/bin/sh\nmkdir -p timetables/week\necho '<T>${all}</T>' > timetables/week/week_activities.xml\n`,
  );
  expect(runFet(fake, week, { seconds: 5, seed: 1 }, say)).toMatch(/FET's timetable is not valid: the teacher/);
});

test.skipIf(process.platform === "win32")("FET 7's reason is read from its file, under any time limit", () => {
  const fake = script(
    "fet-7",
    `#!/bin/sh\nmkdir logs\necho 'Cannot precompute - data is wrong - aborting' > logs/result.txt
     printf 'Title: FET warning\\nMessage: Too many hours for teacher one\\nButton 0: Skip rest\\n' > logs/errors.txt`,
  );
  expect(runFet(fake, smallWeek(), { seconds: 6.1, seed: 1 }, say)).toMatch(/: Too many hours for teacher one$/);
});

test("--timetable without FET is refused before any work", () => {
  const result = runWith(
    { ZOUBAN_FET: path("absent") },
    "plan",
    write("small.json", SMALL),
    "--timetable",
    "--out",
    "none",
  );
  expect([result.code, result.stderr]).toEqual([2, expect.stringContaining("--timetable needs FET")]);
});

describe.skipIf(!hasFet)("with the real FET", () => {
  test("names stay text", () => {
    const names = ["</Teacher><x>&amp;", "a\u0001", "a\u0002", "'\"]]>"];
    const teachers = SMALL.subjects.map(({ id }, k) => ({ name: names[k], subject: id }));
    const electives = Object.fromEntries(
      Object.entries(SMALL_PLAN.offerings).map(([room, taught]) => [
        room,
        taught.map((id) => teachers.find(({ subject }) => subject === id)?.name ?? null),
      ]),
    );
    const week = smallWeek({ days: ["<上>", "下 & 午"] }, { version: 1, teachers, electives });
    expect(runFet(locateFet(say), week, { seconds: 20, seed: 1 }, say)).toHaveLength(16);
  });

  test("an impossible week is explained", () => {
    const week = smallWeek();
    const overworked = { ...week, activities: week.activities.map((activity) => ({ ...activity, teacher: "one" })) };
    expect(runFet(locateFet(say), overworked, { seconds: 2, seed: 1 }, say)).toMatch(/^FET found no timetable.*one/);
  });

  test("the example school gets named teachers and a week without clashes, in one command", () => {
    const [roster, staff] = ["roster", "staff"].map((name) => resolve(`examples/${name}.csv`));
    const result = run("plan", roster, "--staff", staff, "--other-subjects", "--timetable", "--out", "out", "--json");
    const { timetable, instance } = result.json();
    expect([result.code, instance.subjects[0]]).toEqual([0, { id: "physics", teachers: 2, sections: 4 }]);
    const times = groupBy(
      timetable.lessons.flatMap(({ day, period, students }) => students.map((id) => [id, `${day} ${period}`])),
      ([id]) => id,
    );
    expect([
      times.size,
      ...new Set([...times.values()].flatMap((own) => [own.length, new Set(own.map(String)).size])),
    ]).toEqual([instance.students.length, 35]);
    expect(run("check", "out/instance.json", "out/plan.json", "--staff", "out/staff.json").code).toBe(0);
    expect(run("check", "out/other-instance.json", "out/other-plan.json", "--staff", "out/staff.json").code).toBe(1);

    const { Sheets } = read(readFileSync(path("out", "plan.xlsx")));
    const cells = (sheet: string) =>
      utils
        .sheet_to_json<string[]>(Sheets[sheet], { header: 1 })
        .slice(1)
        .flatMap((row) => row.slice(2))
        .filter(Boolean);
    expect([cells("Class weeks").length, cells("Teacher weeks").length]).toEqual([4 * 35, timetable.lessons.length]);
    expect(cells("Overview (electives)")).toContain("物理教师甲");
  });
});
