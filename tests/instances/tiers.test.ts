import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { countingCauses } from "../../instances/checker/causes.js";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { parseInstance, versionNote } from "../../instances/formats/instance-format.js";
import { plainPlanReader, toPlainInstance, toPlainPlan } from "../../instances/formats/plain-format.js";
import { parsePlan } from "../../instances/formats/plan-format.js";
import { anonymous } from "../../instances/problem/anonymous.js";
import { withLimits } from "../../instances/problem/courses.js";
import { adminGrouped, adminPaper } from "../../solvers/admin/mip.js";
import { diagnose } from "../../solvers/feasibility/diagnose.js";
import { generate } from "../../solvers/random-instance.js";
import { exact } from "../../solvers/teaching/exact.js";
import { teachingPaper } from "../../solvers/teaching/mip.js";
import { range } from "../../support/arrays.js";
import { claimsOf, expectProof } from "../crosscheck/agreement.js";
import { jointInstance } from "../crosscheck/edge-instances.js";
import { bestClasses, bestObjective } from "../helpers/brute-force.js";
import { workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN, solveHere, TIERED } from "../helpers/instances.js";

const { run, write, path } = workspace();
const withFirst = (list: "subjects" | "students", change, base = TIERED) => ({
  ...base,
  [list]: base[list].map((one, i) => (i === 0 ? { ...one, ...change } : one)),
});
const PLAN = {
  version: 2 as const,
  offerings: { ...SMALL_PLAN.offerings, X: ["physics", null, null] },
  tiers: { A: ["A", null, null], X: ["B", null, null] },
  assignments: { ...SMALL_PLAN.assignments, S6: ["X", "B", "B"] },
};
const TWO_TEACHERS = withFirst("subjects", { teachers: 2 });

describe("format version 2", () => {
  test.each([
    [
      withFirst("students", { tiers: { physics: "C" } }),
      'students[0] ("S1"): unknown tier "C" of "physics"; its tiers are "A", "B"',
    ],
    [withFirst("students", { tiers: undefined }), 'students[0] ("S1"): no tier in "physics"'],
    [
      withFirst("students", { tiers: { physics: "A", biology: "A" } }),
      'unknown tier "A" of "biology"; it has no tiers',
    ],
    [withFirst("subjects", { tiers: [{ id: "A" }, { id: "B" }, { id: "A" }] }), 'the tier "A" is listed twice'],
    [withFirst("subjects", { sections: -1 }), 'subjects[0] ("physics").sections: expected a whole number'],
    [
      withFirst("subjects", { tiers: range(28).map((i) => ({ id: `${i}` })) }),
      "31 courses, which is past the limit of 30",
    ],
  ])("names the culprit, %#", (instance, message) => expect(() => parseInstance(instance, "f")).toThrow(message));

  test("refuses tiers in a version 1 plan, but not a user's own field", () => {
    expect(() => parsePlan({ ...PLAN, version: 1 }, "f")).toThrow('f: room "A" has tiers, but the plan is version 1');
    expect(checkPlan(SMALL, parsePlan({ ...SMALL_PLAN, tiers: "none" }, "f")).objective).toBe(2);
  });

  test("leaves a version 1 instance its own fields, and says that they do not count", () => {
    const old = parseInstance({ ...withFirst("subjects", { sections: 0 }), version: 1 }, "f");
    expect([checkPlan(old, SMALL_PLAN).objective, anonymous(old)]).toEqual([2, anonymous(SMALL)]);
    expect(versionNote(old, "f")).toMatch(/"physics" are ignored/);
    expect(anonymous({ ...SMALL, version: 2 })).toEqual(anonymous(SMALL));
  });

  test("has a plain form", () => {
    expect(toPlainInstance(TWO_TEACHERS).split("\n").slice(0, 9)).toEqual([
      "2 5 3 4 6",
      "5 1",
      "2 -1 2 0 1",
      "-1 -1 1 0",
      "-1 -1 1 1",
      "1 -1 1 2",
      "1 -1 1 3",
      "1 -1 1 4",
      "1 2 4 0 -1 -1",
    ]);
    expect(plainPlanReader(TWO_TEACHERS)(toPlainPlan(TWO_TEACHERS, PLAN), "f")).toEqual({
      ...PLAN,
      tiers: { ...PLAN.tiers, B: [null, null, null] },
    });
  });
});

describe("the checker", () => {
  test("takes any tier for a required subject, and fixes a subject only in one tier", () => {
    expect(checkPlan(TWO_TEACHERS, PLAN).objective).toBe(7);
    const together = {
      ...TIERED,
      students: TIERED.students.map((student) => ({ ...student, class: student.tiers ? "A" : "B" })),
    };
    expect(checkClasses(together).classes.map(({ fixed }) => fixed.length)).toEqual([2, 3]);
  });

  test.each([
    [TIERED, PLAN, '"physics" has 2 sections in slot 1, but only 1 teachers'],
    [withFirst("subjects", { teachers: 2, sections: 1 }), PLAN, '"physics" has 2 sections, but may have only 1'],
    [
      withFirst("subjects", { teachers: 2, tiers: [{ id: "A" }, { id: "B", teachers: 0 }] }),
      PLAN,
      '"physics B" has 1 sections in slot 1',
    ],
    [TWO_TEACHERS, { ...PLAN, assignments: SMALL_PLAN.assignments }, 'student "S6" does not take "physics B"'],
    [
      TWO_TEACHERS,
      { ...PLAN, tiers: { ...PLAN.tiers, X: ["C", null, null] } },
      'room "X" teaches "physics" in the unknown tier "C"',
    ],
    [TWO_TEACHERS, SMALL_PLAN, 'room "A" teaches "physics" without a tier'],
  ])("finds a broken rule, %#", (instance, plan, message) =>
    expect(checkPlan(instance, plan).errors.join()).toContain(message),
  );
});

test("the paper's models keep tiers apart", async () => {
  expectProof(await claimsOf(teachingPaper, TIERED), bestObjective(TIERED)!, "mip-paper");
  for (const instance of [TIERED, ...range(8).map((i) => jointInstance(3 * i + 2))])
    for (const solver of [adminPaper, adminGrouped])
      expect((await solveHere(solver, instance)).bound).toBe(bestClasses(instance));
});

test("the diagnosis says which tier needs a section, and its cure works", async () => {
  const capped = withFirst("subjects", { tiers: [{ id: "A", sections: 0 }, { id: "B" }] });
  expect(countingCauses(capped)).toEqual([
    "physics A needs one more section: its 2 students fill at least 1, but it may have only 0.",
  ]);
  expect((await solveHere(diagnose, capped)).solution!.cures).toMatchObject([
    { text: "Add 1 physics A section.", sections: { "physics A": 1 } },
  ]);
  expect(
    (
      await solveHere(
        exact,
        withLimits(capped, ({ tier }) => (tier === "A" ? { sections: 1 } : {})),
      )
    ).solution,
  ).not.toBeNull();
});

test("generated tiers follow one ability, with noise", async () => {
  const { version, students } = await generate({
    students: 400,
    seed: 3,
    tiered: ["physics", "chemistry"],
    grouping: "random",
  });
  const both = students.filter(({ tiers }) => tiers?.physics && tiers.chemistry);
  const agreeing = both.filter(({ tiers }) => tiers!.physics === tiers!.chemistry).length / both.length;
  expect([version, agreeing > 0.7 && agreeing < 0.9]).toEqual([2, true]);
  await expect(generate({ students: 50, seed: 1, tiered: "music" })).rejects.toThrow('tiered: no subject "music"');
});

test("a user's solver must declare that it handles version 2", () => {
  const module = (declared: string) =>
    `export default { kind: "heuristic", ${declared} solve: ({ students }) => ({ solution: students[0].tiers.physics === "A" ? ${JSON.stringify(PLAN)} : null }) };`;
  const [file, old, able] = [
    write("tiered.json", TWO_TEACHERS),
    write("old.mjs", module("")),
    write("able.mjs", module("instanceVersion: 2,")),
  ];
  for (const refused of [run("solve", file, "--solver", old), run("bench", file, "--solver", old, "--out", "out")])
    expect([refused.code, refused.stderr]).toEqual([
      2,
      expect.stringMatching(/solver old does not declare.*instanceVersion: 2/),
    ]);
  expect(run("solve", file, "--solver", able, "--cold", "--json").json().objective).toBe(7);
});

test("a roster's tiers reach the plan, its limits and its page", () => {
  const roster = write("tiers.csv", "选科,人数\n物理A+化学+生物,30\n物理B+化学+生物,28\n政治+历史+地理,29\n");
  const settings = write("tiers.yaml", "teachers: { 物理A: 1, 物理B: 1 }\nsections: { 物理: 2 }");
  const { instance, plan, objective } = run(
    "plan",
    roster,
    "--tiers",
    "--settings",
    settings,
    "--lang",
    "zh",
    "--out",
    "school",
    "--json",
  ).json();
  expect(instance.subjects[0]).toEqual({
    id: "physics",
    teachers: 2,
    sections: 2,
    tiers: [
      { id: "A", teachers: 1 },
      { id: "B", teachers: 1 },
    ],
  });
  expect([objective, plan.version, checkPlan(instance, plan).valid]).toEqual([0, 2, true]);
  expect(readFileSync(path("school", "plan.html"), "utf8")).toContain("物理B");
  expect(run("import", roster, "--tiers", "--teachers", "物理C=1").stderr).toContain(
    'unknown tier in "physics C"; the tiers of physics are A, B',
  );
});
