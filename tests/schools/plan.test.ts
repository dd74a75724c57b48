import { existsSync, readFileSync } from "node:fs";
import { read, utils } from "@e965/xlsx";
import { describe, expect, test } from "vitest";
import { classCauses } from "../../instances/checker/causes.js";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { instanceOf } from "../../instances/library/entry.js";
import { entriesOf } from "../../instances/library/library.js";
import { type Instance, withClasses } from "../../instances/problem/instance.js";
import { readSchoolSettings } from "../../schools/formats/settings.js";
import { constructClasses } from "../../schools/planning/construction.js";
import { newClasses } from "../../schools/planning/form-classes.js";
import { lookahead } from "../../solvers/admin/lookahead.js";
import { adminGrouped } from "../../solvers/admin/mip.js";
import { generate } from "../../solvers/random-instance.js";
import { exact } from "../../solvers/teaching/exact.js";
import { range } from "../../support/arrays.js";
import { speaking } from "../../support/wording.js";
import { jointInstance } from "../crosscheck/edge-instances.js";
import { workspace } from "../helpers/cli.js";
import { solveHere } from "../helpers/instances.js";

const { path, write, run } = workspace();
const json = (...file: string[]) => JSON.parse(readFileSync(path(...file), "utf8"));
const ROSTER = readFileSync("examples/roster.csv", "utf8");

test("a roster becomes checked plans and a workbook whose text stays text", () => {
  const roster = write(
    "名单.csv",
    ROSTER.replace("学生001", "=1+1")
      .replace("学生002", "<b>&_%")
      .replace("学生004", "constructor")
      .replace("学生005", "__proto__")
      .replace("学生006", "a_x000D_x005f_b")
      .replace(/学生003,[^,]+/, "学生003,未分班"),
  );
  const result = run("plan", roster, "--out", "out", "--other-subjects", "--lang", "zh", "--json");
  expect(result.json()).toMatchObject({ status: "optimal", otherSubjects: { status: "optimal" } });
  expect(result.stderr).toMatch(
    /假设：教师人数：物理 \d[^]*保留学校现有的行政班[^]*1 名没有班级的学生[^]*重新编班至少可降低 \d+%/,
  );

  const [instance, plan, other] = [
    json("out", "instance.json"),
    json("out", "plan.json"),
    json("out", "other-instance.json"),
  ];
  expect(checkPlan(instance, plan).objective).toBe(result.json().objective);
  expect(checkPlan(other, json("out", "other-plan.json")).valid).toBe(true);
  instance.students.forEach((student, i) =>
    expect([new Set([...student.subjects, ...other.students[i].subjects]).size, other.students[i].class]).toEqual([
      6,
      student.class,
    ]),
  );

  const { Sheets } = read(readFileSync(path("out", "plan.xlsx")));
  const rows = utils.sheet_to_json<string[]>(Sheets["学生走班表 (选考)"], { header: 1 }).slice(2);
  expect(rows.map((row) => [row[0], row[1], row[4], row[6], row[8]])).toEqual(
    instance.students.map(({ id, name }) => [id, name, ...plan.assignments[id]]),
  );
  expect(rows[0].slice(0, 2)).toEqual(["0001", "=1+1"]);
  expect(Sheets["学生走班表 (选考)"].B2.f).toBeUndefined();
  expect(utils.sheet_to_json(Sheets["教学班名单 (学考)"])).toHaveLength(3 * instance.students.length);
  expect(readFileSync(path("out", "plan.html"), "utf8")).toContain("教室与时序");
});

test("flags override a settings file, which overrides the defaults", () => {
  const settings = write(
    "school.yaml",
    "extraRooms: 3\nmaxSize: 50\nteachers: { 物理: 4, chemistry: 5 }\nrequired:\n  高二(1)班: [历史]\n",
  );
  const result = run(
    "import",
    write("roster.csv", ROSTER),
    "--settings",
    settings,
    "--max-size",
    "55",
    "--teachers",
    "physics=6",
    "--json",
  );
  const { rooms, subjects } = result.json();
  expect(rooms[0]).toMatchObject({ id: "高二(1)班", max: 55, required: ["history"] });
  expect([rooms.length, subjects[0].teachers, subjects[1].teachers]).toEqual([7, 6, 5]);
  expect(result.stderr).toMatch(/--min-size[^]*Teachers: biology/);
  expect(result.stderr).not.toMatch(/--max-size|--extra-rooms/);
  expect(run("import", "roster.csv", "--settings", write("typo.yaml", "extraRoom: 3"))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("extraRoom"),
  });
});

test.each([
  ["GB18030", Buffer.concat([Buffer.from("teachers:\n  "), Buffer.from("ceefc0ed", "hex"), Buffer.from(": 7")])],
  ["full-width punctuation", "teachers：{ 物理：7，化学：2 }"],
  ["a full-width colon in a block", "teachers:\n  物理：7\n  化学：2"],
])("settings in %s are read", (_, content) => {
  expect(readSchoolSettings(write("typed.yaml", content)).teachers).toMatchObject({ 物理: 7 });
});

test("a workbook that cannot be replaced costs no result", () => {
  write("locked/plan.xlsx/in the way", "");
  const result = run("plan", write("few.csv", "班级,组合,人数\n1,物化生,40\n"), "--out", "locked", "--solver", "vns");
  expect([result.code, ...["plan (2).xlsx", "plan.json"].map((file) => existsSync(path("locked", file)))]).toEqual([
    0,
    true,
    true,
  ]);
  expect(result.stderr).toContain("the new one is plan (2).xlsx");
});

test("a policy that cannot be met is explained, and nothing is written", () => {
  const counts = write("counts.csv", "组合,人数\n物化生,30\n政史地,10\n");
  const result = run(
    "plan",
    counts,
    "--out",
    "none",
    "--classes",
    "2",
    "--min-size",
    "20",
    "--policy",
    "定二走一",
    "--json",
  );
  expect([result.code, result.json().status, existsSync(path("none", "plan.xlsx"))]).toEqual([1, "infeasible", false]);
  expect(result.stderr).toContain(
    "定二走一 (fix-two) cannot be met: it asks every class to fix at least two subjects, and at most 1 of the 2 classes can",
  );
});

test("fewest-moves beats the school's own classes by what it was told regrouping would save", () => {
  const counts = write("mixed.csv", "班级,组合,人数\n1,物化生,20\n1,政史地,20\n2,物化生,21\n2,政史地,19\n");
  const kept = run("plan", counts, "--out", "kept", "--json");
  const fewest = run("plan", counts, "--out", "fewest", "--policy", "fewest-moves", "--json").json();
  expect(kept.stderr).toContain(`an objective of 0 in place of ${kept.json().objective} (--policy fewest-moves)`);
  expect(fewest).toMatchObject({ status: "optimal", objective: 0, fixedSubjects: 6, joint: { status: "optimal" } });
});

test("plan never writes over its own input", () => {
  expect(run("plan", write("again/plan.xlsx", ROSTER), "--out", "again")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("would be overwritten"),
  });
});

describe("forming classes", async () => {
  const instance = await generate({ students: 280, seed: 11 });
  const fixedCounts = (classes) =>
    checkClasses(withClasses(instance, classes)).classes.map(({ fixed }) => fixed.length);
  const costOf = async (school: Instance) => (await solveHere(exact, school)).bound!;

  test("each policy keeps its rule", async () => {
    const [most, three, two] = await Promise.all(
      (["most-fixed", "three-first", "fix-two"] as const).map(async (policy) =>
        fixedCounts((await solveHere(adminGrouped, instance, { policy })).solution),
      ),
    );
    const threes = (counts: number[]) => counts.filter((count) => count === 3).length;
    expect(threes(three)).toBeGreaterThan(threes(two));
    expect(threes(three)).toBeGreaterThanOrEqual(threes(most));
    expect(Math.min(...two)).toBe(2);
  });

  test.each([0, 1, 2])("a construction without a solver gives classes that fix at least %i", (least) => {
    const large = instanceOf(entriesOf("paper").at(-1)!);
    const { valid, classes } = checkClasses(withClasses(large, constructClasses(large, least)!));
    expect([valid, classes.every(({ fixed }) => fixed.length >= least)]).toEqual([true, true]);
  });

  test("that construction serves whenever the students fit the rooms", () => {
    const fitting = range(300)
      .map((seed) => jointInstance(seed, false))
      .filter((one) => classCauses(one).length === 0);
    expect(fitting.length).toBeGreaterThan(200);
    for (const one of fitting) expect(checkClasses(withClasses(one, constructClasses(one, 0)!)).errors).toEqual([]);
  });

  test("and stands in when time runs out", async () => {
    const told: string[] = [];
    const formed = await newClasses(withClasses(instance, []), null, { timeLimit: 0.001 }, speaking(), (text) =>
      told.push(text),
    );
    expect([formed.status, checkClasses(formed.instance!).valid]).toEqual(["feasible", true]);
    expect(told.at(-1)).toContain("a simple rule formed them");
  });

  test("looking ahead keeps the fixed subjects and lowers the moves", async () => {
    const { solution } = await solveHere(lookahead, instance, { effort: 0.05 });
    const regrouped = withClasses(instance, solution!);
    expect(checkClasses(regrouped)).toMatchObject({ valid: true, fixedSubjects: checkClasses(instance).fixedSubjects });
    expect(await costOf(regrouped)).toBeLessThan(await costOf(instance));
  });
});

test("figures that no school has stop the run, unless it is told to go on", () => {
  const counts = write(
    "six.csv",
    `班级,组合,人数\n${range(6)
      .map((i) => `${i + 1},物化生,40`)
      .join("\n")}`,
  );
  const staff = write(
    "all.csv",
    `姓名,学科\n${range(58)
      .map((i) => `教师${i},${"物化生"[i % 3]}`)
      .join("\n")}`,
  );
  expect(run("import", counts, "--staff", staff)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/all.csv: 58 teachers for 6 classes .*--as-read/),
  });
  expect(run("import", counts, "--staff", staff, "--as-read").json().subjects[0].teachers).toBe(20);
  const seats = write(
    "seats.csv",
    `学号,班级,选科\n${range(40)
      .map((i) => `${i},${i + 1},物化生`)
      .join("\n")}`,
  );
  expect(run("import", seats).stderr).toContain("40 students in 40 classes");
});

test.each([
  [["--teachers", "物理=0"], /有 \d+ 名学生要上物理，但没有教师[^]*增加 \d 位物理教师/],
  [["--max-size", "20", "--extra-rooms", "0"], /都要有座位[^]*间 20 座教室[^]*每间教室增加 \d+ 个座位/],
  [["--classes", "2", "--min-size", "35", "--policy", "定二走一"], /无法做到定二走一/],
  [["--classes", "3", "--max-size", "10"], /请调整班数/],
  [["--classes", "x"], /应为 1 到 1200 之间的整数/],
  [["--required", "9=物理"], /没有教室 "9"/],
  [["--rooms", "缺.csv"], /文件或文件夹不存在/],
  [["--settings", "错.yaml"], /应为 0 到 1200 之间的整数[^]*未知的键/],
  [["--乱写"], /无法识别的选项/],
])("--lang zh leaves no English sentence in what a school is told: %j", (flags, message) => {
  write("错.yaml", "extraRooms: -1\n教室: 3");
  write("两班.csv", "班级,组合,人数\n1,物化生,40\n2,物化生,10\n2,政史地,20");
  const { code, stdout, stderr } = run("plan", "两班.csv", "--out", "中文", "--lang", "zh", ...flags);
  expect([code > 0, stderr]).toEqual([true, expect.stringMatching(message)]);
  expect(
    (stdout + stderr).replace(
      /--\S+( [a-z-]+)?|zouban:?( plan)?|\(key\)|extraRooms|required|fix-two|exact|lookahead|\.(csv|yaml)/g,
      "",
    ),
  ).not.toMatch(/[a-z]{3}/i);
});
