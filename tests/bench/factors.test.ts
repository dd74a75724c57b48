import { cpSync, readFileSync, rmSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { fitSlopes, meanEstimate, rankCorrelation, shareEstimate } from "../../bench/measures/estimates.js";
import { generate } from "../../index.js";
import { generatorOf } from "../../instances/generator/factors.js";
import { workspace } from "../helpers/cli.js";
import { SMALL } from "../helpers/instances.js";

const { path, run, write } = workspace();
const read = (file: string) => readFileSync(path(file), "utf8");
const csv = (file: string) => parse(read(file), { columns: true, bom: true });
const QUICK = ["--solver", "vns[effort=0.02]", "--runs", "1"];
const DRAW = [
  "generate",
  "--students",
  "30",
  "--seed",
  "4",
  "--grouping",
  "random",
  "--teacher-slack",
  "2",
  "--tiered",
  "physics,biology",
];
const FACTORS = {
  instanceSeed: "4",
  mode: "3+1+2",
  grouping: "random",
  teacherSlack: "2",
  tiered: "physics+biology",
  students: "30",
};

describe("factors", () => {
  test("go from generate through a file and a suite into both CSV files, and leave the instance as it was", () => {
    const bare = run(...DRAW).stdout;
    run(...DRAW, "--out", "a.json");
    expect([read("a.json"), Object.keys(JSON.parse(bare))]).toEqual([
      bare,
      ["version", "name", "subjects", "rooms", "students"],
    ]);
    write("piped.json", run(...DRAW, "--with-factors").stdout);
    run("bench", "a.json", "a.json.factors", "piped.json", write("bare.json", bare), ...QUICK, "--out", "files");
    for (const file of ["runs", "summary"])
      expect(csv(`files/${file}.csv`)).toMatchObject([FACTORS, FACTORS, { instanceSeed: "" }]);
    expect(new Set(csv("files/runs.csv").map(({ key }) => key)).size).toBe(1);

    run("library", "create", "a.json", "--out", "suite.json");
    run("library", "export", "--suite", "suite.json", "--out", "again");
    run("bench", "again/312-30-s4.json", "--suite", "suite.json", ...QUICK, "--out", "suite");
    expect(csv("suite/runs.csv")).toMatchObject([FACTORS, FACTORS]);
  });

  test("are dropped, with a note, from a file that has changed", () => {
    cpSync(path("a.json.factors"), path("b.json.factors"));
    const { stderr } = run("bench", write("b.json", { ...SMALL, generator: "mine" }), ...QUICK, "--out", "stale");
    expect([stderr, csv("stale/runs.csv")[0].instanceSeed]).toEqual([
      expect.stringContaining("b.json has changed since"),
      undefined,
    ]);
  });

  test("stay with an instance from the API, unseen", async () => {
    const instance = await generate({ students: 20, seed: 3, grouping: "random" });
    expect([generatorOf(instance), JSON.stringify(instance).includes("seed")]).toEqual([
      { students: 20, seed: 3, grouping: "random" },
      false,
    ]);
  });
});

describe("a study, in shards", () => {
  const generate = {
    students: [24, 36],
    teachers: [{ physics: 0 }, { physics: 3 }],
    grouping: "random",
    seeds: [1, 2, 3],
  };
  write("study.yaml", { generate, solvers: ["exact", "vns[effort=0.02]"], labels: { vns: "Search" }, runs: 2 });
  let whole;

  test("is reported by the factors that it varies, with its infeasible instances counted", () => {
    for (const shard of ["1", "2"]) run("bench", "--config", "study.yaml", "--shard", `${shard}/2`, "--out", shard);
    whole = run("merge", "1", "2", "--out", "whole", "--json").json();
    const exact = whole.by.filter(({ solver }) => solver === "exact");
    expect(
      exact.map(({ students, teachers, instances, infeasible, runs }) => [
        students,
        teachers,
        instances,
        infeasible,
        runs,
      ]),
    ).toEqual([
      [24, "physics=0", 3, 3, 0],
      [24, "physics=3", 3, 0, 3],
      [36, "physics=0", 3, 3, 0],
      [36, "physics=3", 3, 0, 3],
    ]);
    const times = csv("whole/runs.csv").filter(
      (one) => one.solver === "exact" && one.students === "36" && one.teachers === "physics=3",
    );
    expect(exact[3].seconds.value).toBeCloseTo(
      Math.cbrt(times.reduce((product, one) => product * one.cpuSeconds, 1)),
      9,
    );
    expect([exact[0].seconds, exact[3].proved.value, exact[3].seconds.low < exact[3].seconds.high]).toEqual([
      null,
      1,
      true,
    ]);
    expect(whole.growth).toMatchObject([{ solver: "exact", instances: 6, classes: null }, { solver: "Search" }]);
    expect(new Set(whole.explanations.map(({ instances }) => instances))).toEqual(new Set([6]));
    expect(read("whole/plots/by-students-teachers-time.svg")).toMatch(
      /teachers physics=3[^]*Search|Search[^]*teachers physics=3/,
    );
  });

  test("has a meaning for each column of its CSV files", () => {
    const meanings = csv("whole/columns.csv");
    for (const file of ["runs.csv", "summary.csv"])
      expect(meanings.filter((one) => one.file === file).map(({ column }) => column)).toEqual(
        Object.keys(csv(`whole/${file}`)[0]),
      );
    expect(meanings.filter(({ meaning }) => meaning.includes("told of itself"))).toEqual([]);
  });

  test("can be shown for one solver, whose gaps still rest on the other's proofs", () => {
    const flags = ["--solver", "vns", "--label", "vns[effort=0.02]=A=b", "--by", "mixing", "--out", "one", "--json"];
    const { rows, by, totals } = run("report", "whole", ...flags).json();
    expect([Object.keys(totals), rows.map(({ optimum }) => optimum)]).toEqual([
      ["A=b"],
      whole.rows.map(({ optimum }) => optimum),
    ]);
    expect(by.reduce((total, { instances }) => total + instances, 0)).toBe(12);
    expect(csv("one/runs.csv")[0]).toMatchObject({ solver: "A=b", configuration: "vns[effort=0.02]" });
  });

  test.each([
    [["--by", "colour"], 'unknown value "colour"'],
    [["--by", "sectionSlack"], "generated with sectionSlack"],
    [["--by", "mode,sizes,students"], "one or two"],
    [["--solver", "mip"], '"mip" is not among the solvers, which are exact, vns[effort=0.02]'],
    [["--label", "exact=Search"], 'both be called "Search"'],
    [["--label", "exact"], "expected SOLVER=LABEL"],
  ])("refuses %j, and keeps its report", (flags, cause) => {
    const before = read("whole/report.md");
    const { code, stderr } = run("report", "whole", ...flags);
    expect([code, stderr, read("whole/report.md")]).toEqual([2, expect.stringContaining(cause), before]);
  });

  test("refuses a factor that no instance has before it makes any run", () => {
    rmSync(path("early"), { recursive: true, force: true });
    expect(run("bench", "bare.json", ...QUICK, "--by", "mode", "--out", "early").code).toBe(2);
    expect(() => read("early/experiment.json")).toThrow("ENOENT");
  });
});

// The expected figures are those of any table of Student's t, and of Wilson's formula by hand.
test("intervals, correlations and slopes", () => {
  expect(meanEstimate([1, 2, 3])).toEqual({
    value: 2,
    low: expect.closeTo(2 - 4.3027 / Math.sqrt(3), 3),
    high: expect.closeTo(4.4841, 3),
  });
  expect(meanEstimate([5])).toEqual({ value: 5, low: null, high: null });
  expect(shareEstimate([1, 1, 1, 1, 1])).toEqual({ value: 1, low: expect.closeTo(5 / (5 + 1.96 ** 2), 4), high: 1 });
  expect(rankCorrelation([1, 1, 2, 2], [1, 20, 300, 4000])).toBeCloseTo(4 / Math.sqrt(4 * 5));
  const [xs, zs] = [
    [0, 1, 2, 3, 4],
    [1, 0, 3, 1, 5],
  ];
  const { slopes, explained } = fitSlopes(
    [xs, zs],
    xs.map((x, i) => 7 + 2 * x - 3 * zs[i]),
  );
  expect([...slopes.map(({ value }) => value), explained]).toEqual([
    expect.closeTo(2),
    expect.closeTo(-3),
    expect.closeTo(1),
  ]);
  // The residuals are 0.5 times (−1, 2, −1), so the slope's standard error is the root of 1.5 / 2.
  expect(fitSlopes([[0, 1, 2]], [-0.5, 2, 1.5]).slopes[0].high).toBeCloseTo(1 + 12.7062 * Math.sqrt(0.75), 3);
});

describe("generate --like", () => {
  const choices = [
    ...new Array(45).fill({ subjects: ["physics", "chemistry", "秘密课"], tiers: { physics: "秘密班" } }),
    ...new Array(15).fill({ subjects: ["physics", "chemistry", "history"], tiers: { physics: "秘密二" } }),
  ];
  const school = {
    version: 3,
    name: "秘密中学",
    shortfallWeight: 2,
    note: "秘密",
    subjects: [
      { id: "physics", teachers: 2, tiers: [{ id: "秘密班" }, { id: "秘密二", teachers: 1 }] },
      ...["chemistry", "history", "秘密课"].map((id) => ({ id, teachers: 2, sections: 4 })),
    ],
    rooms: [
      { id: "秘密1", name: "秘密", kind: "admin", min: 20, max: 35, required: ["chemistry"] },
      { id: "秘密2", kind: "admin", min: 20, max: 40, forbidden: ["秘密课"] },
      { id: "秘密3", kind: "extra", min: 5, max: 25 },
    ],
    students: choices.map((own, i) => ({ id: `秘密${i}`, name: "秘密", ...own })),
  };
  const like = (...flags: string[]) =>
    run("generate", "--like", write("秘密.json", school), "--grouping", "random", "--with-factors", ...flags);

  test("keeps the shares of choices and rooms, and nothing that could name the school", () => {
    const { stdout, json } = like("--students", "600");
    const { students, rooms, subjects, shortfallWeight } = json();
    expect(stdout).not.toContain("秘密");
    const kinds = students.map(({ subjects, tiers }) => `${subjects} ${tiers.physics}`);
    expect(new Set(kinds)).toEqual(new Set(["physics,chemistry,subject4 A", "physics,chemistry,history B"]));
    // Within four standard deviations of a quarter.
    expect(Math.abs(kinds.filter((kind) => kind.endsWith("B")).length - 150)).toBeLessThan(43);
    const count = (has: (room) => unknown) => rooms.filter(has).length;
    expect([35, 40, 25].map((max) => count((room) => room.max === max))).toEqual([10, 10, 10]);
    expect([
      count(({ forbidden }) => forbidden?.[0] === "subject4"),
      count(({ required }) => required),
      shortfallWeight,
    ]).toEqual([10, 10, 2]);
    expect(subjects.slice(0, 2)).toMatchObject([
      { teachers: 20, tiers: [{ id: "A" }, { teachers: 10 }] },
      { teachers: 20, sections: 40 },
    ]);
  });

  test.each(["1", "7", "44"])("gives a school of %s that has a plan", (students) => {
    const file = write("like.json", like("--students", students).stdout);
    expect(run("solve", file, "--json").json().status).toBe("optimal");
  });

  test("takes the school's own size, and refuses what the school settles", () => {
    expect(like().json().students).toHaveLength(60);
    expect(like("--mode", "6c3").stderr).toContain("mode cannot be set beside like");
  });
});
