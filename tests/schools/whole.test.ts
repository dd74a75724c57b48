import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { groupBy, range } from "../../support/arrays.js";
import { isInstalled, workspace } from "../helpers/cli.js";

const { run, write, path } = workspace();
const hasFet = isInstalled("fet-cl");
const stored = (...parts: string[]) => JSON.parse(readFileSync(path(...parts), "utf8"));
const csv = (name: string, ...rows: string[]) => write(name, `${rows.join("\n")}\n`);
/** Each class is a list of combinations and head-counts. */
const roster = (name: string, classes: [string, number][][]) =>
  csv(
    name,
    "学号,班级,选科",
    ...classes.flatMap((own, c) =>
      own.flatMap(([choice, count], g) =>
        range(count).map((i) => `${1000 * (c + 1) + 100 * g + i},${c + 1}班,${choice}`),
      ),
    ),
  );
const pure = (count: number, choice: string, size = 20): [string, number][][] =>
  range(count).map(() => [[choice, size]]);
const plan = (out: string, ...args: string[]) => run("plan", ...args, "--out", out, "--json");
const staffChecks = (out: string, prefix = "", ...more: string[]) =>
  run(
    "check",
    path(out, `${prefix}instance.json`),
    path(out, `${prefix}plan.json`),
    "--staff",
    path(out, "staff.json"),
    ...more,
  ).code;

const ARTS = pure(4, "史政地");
const STAFF = ["姓名,学科,最多班数", "赵一,政治,", "钱二,政治,", "孙三,历史,", "李四,历史,"];

describe("one geography teacher and four classes that nobody need leave", () => {
  const [students, staff] = [
    () => roster("arts.csv", ARTS),
    (most = "") => csv("staff.csv", ...STAFF, `周五,地理,${most}`),
  ];

  test("get a plan without moves, unless sections must keep their slots or the load is less", () => {
    const { code, stderr, json } = plan("arts", students(), "--staff", staff());
    expect([code, json().objective, json().status, json().instance.version]).toEqual([0, 0, "optimal", 4]);
    expect(stderr).toContain("geography has 4 sections for 1 teacher");
    expect(
      Object.values(json().staff.electives)
        .flat()
        .filter((name) => name === "周五"),
    ).toHaveLength(4);
    expect(staffChecks("arts")).toBe(0);
    write("old.json", {
      ...stored("arts", "instance.json"),
      freeSections: false,
      subjects: json().instance.subjects.map(({ id }) => ({ id, teachers: 9 })),
    });
    expect(run("check", "old.json", path("arts", "plan.json"), "--staff", path("arts", "staff.json")).stdout).toMatch(
      /"周五" is in .* and /,
    );

    expect(plan("none", students(), "--staff", staff(), "--no-free-sections").json().status).toBe("infeasible");
    expect(plan("none", students(), "--staff", staff("3")).stderr).toContain("Add 1 geography section");
  });

  test.skipIf(!hasFet)("get a week, which a change of students keeps sound", () => {
    const expectSound = ({ lessons }) => {
      const own = lessons.filter(({ teacher }) => teacher === "周五");
      expect([own.length, new Set(own.map(({ day, period }) => `${day} ${period}`)).size]).toEqual([16, 16]);
    };
    expect(plan("week", students(), "--staff", staff(), "--timetable").code).toBe(0);
    expectSound(stored("week", "week.json"));
    const joined = plan("week-2", roster("joined.csv", ARTS.with(1, [["史政地", 21]])), "--from", "week");
    expect([joined.code, joined.json().changes.entries.map(({ kind }) => kind)]).toEqual([0, ["joined"]]);
    expectSound(stored("week-2", "week.json"));
    expect(staffChecks("week-2")).toBe(0);
  });

  test("likewise in the other three subjects, where a failure is told in true words", () => {
    const sciences = ["物理", "化学", "生物"].flatMap((subject) =>
      ["甲", "乙"].map((name) => `${subject[0]}${name},${subject},`),
    );
    const args = [
      roster("sciences.csv", pure(4, "物化生")),
      "--other-subjects",
      "--staff",
      csv("all.csv", ...STAFF, "周五,地理,", ...sciences),
    ];
    const { instance, otherSubjects } = plan("others", ...args).json();
    expect([instance.version, otherSubjects.instance.version, otherSubjects.objective]).toEqual([1, 4, 0]);
    expect(staffChecks("others", "other-", "--other-subjects")).toBe(0);
    expect(plan("none", ...args, "--no-free-sections").stderr).toContain("80 students must take geography, but");
  });
});

test("a teacher who may take one section gets no second, though a colleague has no limit", () => {
  // No class shares history, so its sections keep their slots: at most three for one teacher, and one for the other.
  const classes: [string, number][][] = range(5).map(() => [
    ["史政地", 19],
    ["物政地", 1],
  ]);
  const staff = csv(
    "loads.csv",
    "姓名,学科,最多班数",
    "赵一,政治,",
    "钱二,政治,",
    "孙三,历史,",
    "李四,历史,1",
    "周五,地理,",
    "吴六,物理,",
  );
  const { code, json } = plan(
    "loads",
    roster("five.csv", classes),
    "--staff",
    staff,
    "--min-size",
    "1",
    "--max-size",
    "25",
  );
  const names = Object.values(json().staff.electives).flat();
  expect([code, ...["孙三", "李四"].map((name) => names.filter((one) => one === name).length)]).toEqual([0, 3, 1]);
});

test("a plan that needs no free section is written as before", () => {
  expect(plan("plain", roster("arts.csv", ARTS)).json()).toMatchObject({ objective: 0, instance: { version: 1 } });
});

test("free sections are used for a cheaper plan", () => {
  // With three sections, one class is shared out among the others for geography.
  const args = [roster("arts.csv", ARTS), "--max-size", "30", "--min-size", "10", "--teachers", "地理=1"];
  expect(plan("dear", ...args, "--no-free-sections").json().objective).toBeGreaterThanOrEqual(20);
  expect(plan("cheap", ...args).json()).toMatchObject({
    status: "optimal",
    objective: 0,
    instance: { freeSections: true },
  });
});

describe("the staff's table", () => {
  const tableOf = (physics: string) =>
    csv(
      "table.csv",
      "班级,物理,化学,生物",
      ...range(6).map((c) => `${c + 1}班,物${physics[c]},化${"甲乙丙甲乙丙"[c]},生${"甲甲甲乙乙乙"[c]}`),
    );
  const students = () => roster("six.csv", pure(6, "物化生"));

  test("is kept by other slots, even against even loads", () => {
    const { staff, instance } = plan("kept", students(), "--staff", tableOf("甲甲甲乙乙丙"), "--fet").json();
    expect([staff.byPresentTeacher, staff.changedPairs, instance.version]).toEqual([360, [], 1]);
  });

  test("or by free sections, and otherwise each change is named", () => {
    const args = [students(), "--staff", tableOf("甲甲甲甲乙丙")];
    expect(plan("free", ...args).json()).toMatchObject({ staff: { byPresentTeacher: 360 }, instance: { version: 4 } });
    expect(staffChecks("free")).toBe(0);
    const { staff } = plan("held", ...args, "--no-free-sections").json();
    expect(staff).toMatchObject({ byPresentTeacher: 340, changedPairs: [{ subject: "physics", listed: ["物甲"] }] });
    expect(readFileSync(path("held", "plan.html"), "utf8")).toContain(
      `${staff.changedPairs[0].class} physics: 物甲 → `,
    );
  });

  test("comes before a head teacher's own class", () => {
    const table = csv(
      "heads.csv",
      "班级,班主任,数学,物理,化学,生物",
      "1班,物甲,数甲,物甲,化甲,生甲",
      "2班,数甲,数乙,物甲,化甲,生甲",
    );
    expect(
      plan("heads", roster("two.csv", pure(2, "物化生")), "--staff", table).json().staff.compulsory.mathematics,
    ).toEqual({ "1班": "数甲", "2班": "数乙" });
  });
});

describe("--whole", () => {
  // Filling class 2 to 16 takes four students of class 1 in each slot: 12 moves, against a shortfall that costs 60.
  const args = () => [
    roster("lopsided.csv", [[["物化生", 24]], [["物化生", 12]]]),
    "--min-size",
    "16",
    "--max-size",
    "24",
  ];

  test("keeps a class together, and says what that costs", () => {
    const all = plan("all", ...args(), "--whole", "1");
    expect(all.json()).toMatchObject({ objective: 60, moves: 0, withoutWhole: 12, status: "optimal" });
    expect(all.stderr).toContain("Keeping classes whole costs 48: the objective is 60 in place of 12.");
    const some = plan("some", ...args(), "--whole", "1班=物理+politics", "--other-subjects").json();
    expect([some.objective, some.otherSubjects.objective]).toEqual([28, 28]);
    expect([some.instance.rooms[0].whole, some.otherSubjects.instance.rooms[0].whole]).toEqual([
      ["physics"],
      ["politics"],
    ]);
  });

  test("carries over, and lapses where a student has changed", () => {
    plan("before", ...args(), "--whole", "1");
    const changed = roster("changed.csv", [
      [
        ["物化生", 23],
        ["物化地", 1],
      ],
      [["物化生", 12]],
    ]);
    const { code, stderr, json } = plan("after", changed, "--from", "before");
    expect([code, json().instance.rooms[0].whole]).toEqual([0, ["physics", "chemistry"]]);
    expect(stderr).toContain('has lapsed, since class "1班" cannot take biology whole');
    expect(plan("lifted", changed, "--from", "after", "--whole", "1=none").json().instance.version).toBe(1);
  });

  test.each([
    ["9", 'no class "9"'],
    ["1=music", 'unknown subject "music"'],
    ["1=history", 'class "1班" cannot take history whole'],
  ])("%s is refused", (whole, message) => {
    expect(plan("none", ...args(), "--whole", whole)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

test("a subject with no lessons needs neither a teacher nor a room", () => {
  const settings = write("done.yaml", "week:\n  others: { 政治: 0, 历史: 0, 地理: 0 }\n");
  const staff = csv("sciences.csv", "姓名,学科", "物甲,物理", "化甲,化学", "生甲,生物");
  const { code, json } = plan(
    "done",
    roster("two.csv", pure(2, "物化生")),
    "--staff",
    staff,
    "--other-subjects",
    "--settings",
    settings,
  );
  expect([code, json().staff.lacking]).toEqual([0, []]);
  expect(staffChecks("done", "other-", "--other-subjects")).toBe(0);

  // One room cannot teach the four other subjects of this class, but only one of them has lessons.
  const one = [
    roster("one.csv", [
      [
        ["物化生", 5],
        ["物化地", 5],
      ],
      [
        ["物化生", 5],
        ["物生政", 5],
      ],
    ]),
    "--other-subjects",
  ];
  const rooms = csv("rooms.csv", "名称,座位数,班级,可上科目", "101,20,1班,", "102,20,2班,", "103,20,,地理、政治");
  expect(plan("few", ...one, "--rooms", rooms, "--settings", settings).code).toBe(0);
});

test("new classes have a size limit of their own", () => {
  const students = roster("uneven.csv", [[["物化生", 46]], [["史政地", 29]], [["物化地", 45]]]);
  const sizesBy = (...args: string[]) => {
    const { instance } = plan("sizes", students, "--regroup", ...args).json();
    // Sections keep the rooms' range: 71% and 118% of 40.
    expect(instance.rooms[0]).toMatchObject({ min: 28, max: 48 });
    return [...groupBy(instance.students, ({ class: home }) => home).values()].map(({ length }) => length).sort();
  };
  expect(sizesBy("--max-class-size", "48")).toEqual([29, 45, 46]);
  expect(sizesBy().filter((size) => size < 36 || size > 44)).toEqual([]);
  expect(sizesBy("--policy", "fewest-moves", "--min-class-size", "40")).toEqual([40, 40, 40]);
  expect(plan("none", students, "--regroup", "--max-class-size", "39")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("must hold 84–117 students"),
  });
});
