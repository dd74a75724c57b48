import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { dirname } from "node:path";
import { read, utils } from "@e965/xlsx";
import { DOMParser } from "linkedom";
import { afterEach, describe, expect, test, vi } from "vitest";
import { weekSettingsSchema } from "../../schools/formats/week-settings.js";
import { withStandIns } from "../../schools/staff/stand-ins.js";
import { weekFaults } from "../../schools/week/check-week.js";
import { toFet } from "../../schools/week/fet-file.js";
import { meetingsOf, weekOf } from "../../schools/week/lessons.js";
import { locateFet, runFet, seedWarning } from "../../schools/week/run-fet.js";
import { weekShape } from "../../schools/week/shape.js";
import { timetableOf } from "../../schools/week/timetable.js";
import { weekFileOf } from "../../schools/week/week-file.js";
import { groupBy, range } from "../../support/arrays.js";
import { speaking } from "../../support/wording.js";
import { isInstalled, workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { run, runWith, write, path, script } = workspace();
const say = speaking();
const hasFet = isInstalled("fet-cl");

/** Both classes stay whole in slots 2 and 3. S3 and S6 change rooms in slot 1. */
function smallWeek(settings = {}, staff = null) {
  const given = weekSettingsSchema.parse({ days: 2, periods: 4, electives: 2, compulsory: { 语文: 2 }, ...settings });
  const shape = weekShape(given, { instance: SMALL, hasOthers: false }, say, () => {});
  const rounds = [{ id: "electives" as const, instance: SMALL, plan: SMALL_PLAN }];
  const staffing = { former: new Map(), compulsory: [...shape.compulsory.keys()] };
  return weekOf(shape, rounds, withStandIns(rounds, staff, staffing, say), say);
}

/** A week of 3 days and 6 periods, made by hand: each slot and then Chinese, in periods 1 to 4 of the first two days. */
const ROOMY = { days: 3, periods: 6, morning: { share: 0 }, freeLate: false };
const byHand = (week) =>
  week.activities.flatMap((activity) =>
    range(activity.weekly).map((day) => ({
      activity,
      time: 6 * day + (activity.round === "fixed" ? 5 : (activity.slot ?? (activity.room === "A" ? 3 : 4))),
    })),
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
  expect(() => weekShape({ periods: 6 }, { instance: SMALL, hasOthers: true }, say, (text) => told.push(text))).toThrow(
    "each student has 35 lessons, but 5 days of 6 periods hold only 30",
  );
  expect(told.map((text) => /week\.(\w+)/.exec(text)![1])).toEqual([
    "days",
    "electives",
    "others",
    "compulsory",
    "morning",
    "freeLate",
  ]);
});

test("the check finds every kind of clash, and a missing lesson", () => {
  const week = smallWeek();
  const lessons = week.activities.flatMap((activity) => [0, 4].map((time) => ({ activity, time }))).slice(1);
  const errors = weekFaults(week, lessons, say)
    .map(({ text }) => text)
    .join("\n");
  for (const message of [
    /physics in room "A" has 1 of its 2 lessons/,
    /the teacher "chinese teacher 1" has 2 lessons on Monday, period 1/,
    /the room "B" has 4/,
    /the student "S3" has 4/,
  ])
    expect(errors).toMatch(message);
});

test.each([
  [{ blocked: [{ day: 2, periods: [1, 6] }] }, { blocked: [{ day: 3 }, { periods: 6 }] }],
  [{ blocked: [{ subject: "化学", periods: 3 }] }, { blocked: [{ subject: "化学", periods: 1 }] }],
  [
    { blocked: [{ teacher: "physics teacher 1", day: "周一" }] },
    { blocked: [{ teacher: "physics teacher 1", day: "Wed" }] },
  ],
  [{ fixed: [{ lesson: "班会", day: 2, period: 6 }] }, { fixed: [{ lesson: "班会", day: 1, period: 6 }] }],
  [
    { fixed: [{ lesson: "语文", day: 1, period: 4 }] },
    { fixed: [{ lesson: "语文", day: 1, period: 4, classes: "A" }] },
  ],
  [{ doubles: { 物理: 1 } }, { doubles: { 物理: 0 } }],
  [{ mostDaily: 1 }, { mostDaily: { all: 2, 物理: 1 } }],
  [{ morning: {} }, { morning: { periods: 5 } }],
])("the check finds a breach of %j, and none of %j", (broken, kept) => {
  const faultsUnder = (rule) => {
    const week = smallWeek({ ...ROOMY, ...rule });
    return weekFaults(week, byHand(week), say).map(({ text }) => text);
  };
  expect([faultsUnder(broken), faultsUnder(kept)]).toEqual([
    [expect.stringContaining(`(week.${Object.keys(broken)[0]}`)],
    [],
  ]);
});

test.each([
  [{ blocked: [{ day: 4 }] }, "week.blocked[0]: no day 4"],
  [{ blocked: [{ day: 1, periods: [7] }] }, "no period 7"],
  [{ blocked: [{ subject: "数雪", day: 1 }] }, 'unknown subject "数雪"'],
  [{ blocked: [{ subject: "物理" }] }, "give a day"],
  [{ blocked: [{ periods: [1, 2, 3, 4] }] }, "hold only 6 outside week.blocked"],
  [{ fixed: [{ lesson: "物理", day: 1, period: 1 }] }, "is an elective"],
  [{ fixed: [{ lesson: "班会", day: 1, period: 1, classes: ["Z"] }] }, 'no class "Z"'],
  [{ electives: { 语文: 3 } }, "week.electives: unknown subject"],
])("%j is refused", (rule, message) => expect(() => smallWeek({ ...ROOMY, ...rule })).toThrow(message));

test.each([
  [
    { blocked: [{ day: 1 }], fixed: [{ lesson: "班会", day: 1, period: 2 }] },
    /班会 on Monday, period 2 \(week.fixed\[0\]\); no lessons on Monday/,
  ],
  [{ fixed: [{ lesson: "语文", day: 1, period: 2 }] }, /"chinese teacher 1" would have two lessons.*week.fixed/],
  [
    { blocked: [{ subject: "历史", day: [1, 2, 3] }] },
    /history in "B" has 2 lessons a week, but only 0.*no lessons of history/,
  ],
  [{ mostDaily: 1 }, /has 4 lessons a week, but only 3.*at most 1 lesson a day for each teacher/],
  [{ doubles: { 物理: 2 } }, /has only 2 lessons a week.*2 double lessons of physics/],
  [{ morning: { periods: 1 }, blocked: [{ periods: 1 }] }, /would need 2 such periods.*week.morning/],
])("counting names the rules in %j, without FET", (rules, message) =>
  expect(timetableOf(smallWeek({ ...ROOMY, ...rules }), { seconds: 1, seed: 1 }, say).error).toMatch(message),
);

test.skipIf(process.platform === "win32")("a timetable with a clash is not passed on", () => {
  const week = smallWeek();
  const all = meetingsOf(week, true)
    .map((_, i) => `<Activity><Id>${i + 1}</Id><Day>Monday</Day><Hour>1</Hour></Activity>`)
    .join("");
  const fake = script(
    "fake-fet",
    `#!/bin/sh\nmkdir -p timetables/week\necho '<T>${all}</T>' > timetables/week/week_activities.xml\n`,
  );
  expect(runFet(fake, week, { seconds: 5, seed: 1, isLoose: true }, say)).toMatch(
    /FET's timetable is not valid: the teacher/,
  );
});

test.skipIf(process.platform === "win32")("FET 7's reason is read from its file, under any time limit", () => {
  const fake = script(
    "fet-7",
    `#!/bin/sh\nmkdir logs\necho 'Cannot precompute - data is wrong - aborting' > logs/result.txt
     printf 'Title: FET warning\\nMessage: Too many hours for teacher one\\nButton 0: Skip rest\\n' > logs/errors.txt`,
  );
  expect(runFet(fake, smallWeek(), { seconds: 6.1, seed: 1, isLoose: true }, say)).toMatch(
    /: Too many hours for teacher one$/,
  );
});

describe.skipIf(process.platform === "win32")("FET", () => {
  afterEach(() => vi.unstubAllEnvs());

  test.each([
    ["kill -SEGV $$", "FET was killed by SIGSEGV."],
    ["exit 3", "FET exited with code 3, and gave no reason."],
  ])("that ends by %s is said to", (body, message) =>
    expect(
      runFet(script("dying", `#!/bin/sh\n${body}`), smallWeek(), { seconds: 5, seed: 1, isLoose: true }, say),
    ).toBe(message),
  );

  test("is sought on PATH if ZOUBAN_FET is empty", () => {
    const program = script("bin/fet-cl", "#!/bin/sh");
    vi.stubEnv("ZOUBAN_FET", "");
    vi.stubEnv("PATH", dirname(program));
    expect(locateFet(say)).toBe(program);
  });

  test.each([
    ["5.37.5", "--randomseedx=rx", expect.stringMatching(/^FET 5.37.5 takes no seed/)],
    ["5.49.1", "--randomseeds10=s10", null],
    ["6.8.5", "", null],
  ])("%s is noted if it takes no seed", (version, flags, warning) => {
    vi.stubEnv("ZOUBAN_FET", script("old-fet", `#!/bin/sh\necho "FET version ${version} ${flags}"`));
    expect(seedWarning(say)).toEqual(warning);
  });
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
    expect(runFet(locateFet(say), week, { seconds: 20, seed: 1, isLoose: true }, say)).toHaveLength(16);
  });

  test("an impossible week is explained", () => {
    const week = smallWeek();
    const overworked = { ...week, activities: week.activities.map((activity) => ({ ...activity, teacher: "one" })) };
    expect(runFet(locateFet(say), overworked, { seconds: 2, seed: 1, isLoose: true }, say)).toMatch(
      /^FET found no timetable.*one/,
    );
  });

  const timesOf = (week, published?) => {
    const { lessons, error, waived } = timetableOf(week, { seconds: 1, seed: 1, published }, say);
    const file = lessons && weekFileOf(week, lessons);
    const at = (subject: string, room: string) =>
      file!.lessons
        .filter((one) => one.subject === subject && one.room === room)
        .map(({ day, period }) => 10 * day + period);
    return { file, at, error, waived };
  };

  test("subjects of one slot may differ in lessons, and in doubles", () => {
    const { at } = timesOf(
      smallWeek({ ...ROOMY, electives: { 物理: 3, 历史: 1, 化学: 2, 生物: 2 }, doubles: { 物理: 1 } }),
    );
    const physics = at("physics", "A");
    expect([physics.length, physics.some((time) => physics.includes(time + 1) && time % 10 !== 4)]).toEqual([3, true]);
    expect(at("history", "B")).toEqual([expect.toBeOneOf(physics)]);
  });

  test("a rule that only FET finds impossible is named, and no other", () => {
    const blocked = [
      { day: 3, periods: 6 },
      { subject: "物理", periods: [1, 3, 5] },
    ];
    const { error } = timesOf(smallWeek({ ...ROOMY, blocked, doubles: { 物理: 1 }, mostDaily: 4 }));
    expect(error).toMatch(/without these rules: 1 double lesson of physics \(week.doubles\)\.$/);
  });

  test("our own rule on mornings gives way, and says so", () => {
    const { file, waived } = timesOf(
      smallWeek({ days: 2, periods: 8, freeLate: false, blocked: [{ subject: "语文", periods: [1, 2, 3, 4] }] }),
    );
    expect([file!.lessons.length, waived]).toEqual([16, [expect.stringContaining("week.morning")]]);
  });

  test("free periods fall as late as they can, or the rule gives way and leaves the file", () => {
    const week = smallWeek({ ...ROOMY, freeLate: true, compulsory: { 语文: 3, 数学: 3, 英语: 3 } });
    const { file, waived } = timesOf(week);
    expect([Math.max(...file.lessons.map(({ period }) => period)), waived]).toEqual([5, []]);

    const subject = ["物理", "化学", "生物", "历史", "语文"];
    const blocked = smallWeek({ ...ROOMY, freeLate: true, blocked: [{ subject, periods: 1 }] });
    const late = timetableOf(blocked, { seconds: 1, seed: 1 }, say);
    expect([late.waived, late.rules.some(({ kind }) => kind === "late")]).toEqual([
      [expect.stringContaining("week.freeLate")],
      false,
    ]);
  });

  test("a new rule moves only the published lessons that break it", () => {
    const published = weekFileOf(smallWeek(ROOMY), byHand(smallWeek(ROOMY)));
    const { at } = timesOf(smallWeek({ ...ROOMY, blocked: [{ day: 2, periods: 5 }] }), published);
    expect([at("physics", "A"), at("biology", "B"), at("chinese", "A")]).toEqual([
      [11, 21],
      [12, 22],
      [14, 24],
    ]);
    expect(at("chinese", "B")).toEqual(expect.arrayContaining([15, expect.not.toBeOneOf([15, 25])]));
  });

  test("the example school gets named teachers and a week without clashes, in one command", () => {
    const [roster, staff] = ["roster", "staff"].map((name) => resolve(`examples/${name}.csv`));
    const rules = write(
      "rules.yaml",
      "week:\n  blocked:\n    - { day: 5, periods: [7, 8] }\n    - { subject: 数学, day: 3, periods: [1, 2, 3, 4] }\n    - { teacher: 语文教师甲, day: 2 }\n  fixed: [{ lesson: 班会, day: 1, period: 8 }]\n  doubles: { 英语: 1 }\n  mostDaily: 4",
    );
    const result = run(
      "plan",
      roster,
      "--staff",
      staff,
      "--settings",
      rules,
      "--other-subjects",
      "--timetable",
      "--out",
      "out",
      "--json",
    );
    const { timetable, instance } = result.json();
    expect([result.code, instance.subjects[0]]).toEqual([0, { id: "physics", teachers: 2, sections: 4 }]);
    const times = groupBy(
      timetable.lessons.flatMap(({ day, period, students }) => students.map((id) => [id, `${day} ${period}`])),
      ([id]) => id,
    );
    expect([
      times.size,
      ...new Set([...times.values()].flatMap((own) => [own.length, new Set(own.map(String)).size])),
    ]).toEqual([instance.students.length, 36]);
    expect(run("check", "out/instance.json", "out/plan.json", "--staff", "out/staff.json").code).toBe(0);
    expect(run("check", "out/other-instance.json", "out/other-plan.json", "--staff", "out/staff.json").code).toBe(1);

    const { lessons } = JSON.parse(readFileSync(path("out", "week.json"), "utf8"));
    const core = lessons.filter(({ subject }) => ["chinese", "mathematics", "english"].includes(subject));
    const count = (test) => lessons.filter(test).length;
    expect(core.filter(({ period }) => period <= 4).length).toBeGreaterThanOrEqual(0.7 * 60);
    expect([
      count(({ day, period }) => day === 5 && period > 6),
      count(({ subject, day, period }) => subject === "mathematics" && day === 3 && period < 5),
      count(({ teacher, day }) => teacher === "语文教师甲" && day === 2),
      count(({ subject, day, period }) => subject === "班会" && day === 1 && period === 8),
      count(({ subject, teacher }) => subject === "班会" && teacher === "物理教师甲"),
    ]).toEqual([0, 0, 0, 4, 1]);
    expect(
      Math.max(...[...groupBy(lessons, ({ teacher, day }) => teacher + day).values()].map(({ length }) => length)),
    ).toBeLessThan(5);
    expect(
      Math.abs(
        count(({ teacher, subject }) => teacher === "地理教师甲" && subject === "geography") -
          count(({ teacher }) => teacher === "地理教师乙"),
      ),
    ).toBeLessThanOrEqual(4);

    // Each student's lesson stands in their own timetable, and in their class's with its room.
    const { Sheets } = read(readFileSync(path("out", "plan.xlsx")));
    const rowsOf = (sheet: string) =>
      utils.sheet_to_json<string[]>(Sheets[sheet], { header: 1, defval: "", blankrows: true });
    const [classes, students] = [rowsOf("Class weeks"), rowsOf("Student weeks")];
    const cellOf = (rows: string[][], title: string, { day, period }) => {
      const row = rows.findIndex((cells) => cells.some((cell) => cell.split(" · ").includes(title)));
      return rows[row + 1 + period][rows[row].findIndex((cell) => cell.split(" · ").includes(title)) + day];
    };
    for (const student of instance.students.filter((_, i) => i % 7 === 0))
      for (const lesson of lessons.filter((one) => one.students.includes(student.id))) {
        const away = lesson.room === student.class ? "" : `[^]*${lesson.room.replace(/[()]/g, "\\$&")}`;
        expect(cellOf(students, student.id, lesson)).toMatch(new RegExp(`^${lesson.subject}${away}`));
        expect(cellOf(classes, student.class, lesson)).toMatch(new RegExp(`${lesson.subject}${away}`));
      }
    expect(
      rowsOf("Who teaches what")
        .find(([name]) => name === "数学教师甲")!
        .slice(-2),
    ).toEqual(["高二(1)班, 高二(3)班", 10]);
    expect(rowsOf("Teachers by class")[1].slice(0, 4)).toEqual(["高二(1)班", "物理教师甲", "语文教师甲", "数学教师甲"]);
    expect(
      rowsOf("Room weeks")
        .flat()
        .filter((cell) => /\(\d+\)\n/.test(cell)),
    ).toHaveLength(lessons.length);

    // A week later one student changes a subject. That needs neither the settings nor FET again.
    const changed = write(
      "changed.csv",
      readFileSync(roster, "utf8").replace("学生001,高二(1)班,物化生", "学生001,高二(1)班,物化地"),
    );
    const again = runWith({ ZOUBAN_FET: path("absent") }, "plan", changed, "--from", "out", "--out", "again", "--json");
    expect([again.code, again.json().changes]).toMatchObject([
      0,
      { isLeast: true, entries: [{ kind: "changed", id: "0001" }] },
    ]);
    const without = (folder: string) => readFileSync(path(folder, "week.json"), "utf8").replace(/"0001",?/g, "");
    expect(without("again")).toBe(without("out"));
  });
});
