// Parameters, grids and study files.
import { describe, expect, test } from "vitest";
import { runExperiment } from "../../bench/experiment/run-experiment.js";
import { withStudy } from "../../bench/experiment/study.js";
import { summarise } from "../../bench/experiment/summary.js";
import { expandGrids, labelOf, splitList } from "../../run/entrants/grid.js";
import { solveTeaching } from "../../run/solve.js";
import { workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { path, run, write } = workspace();
const labels = (text: string) =>
  expandGrids(splitList(text)).map(({ solver, parameters }) => labelOf(solver, parameters));
const bench = async (out: string, options) =>
  summarise(
    await runExperiment(
      { instances: [SMALL], runs: 1, cold: true, out: path(out), ...options },
      { notify() {}, progress() {} },
      (results) => results,
    ),
  );

test.each([
  ["vns, exact[]", ["vns", "exact"]],
  ["vns[effort=[0.5, 1]],mip[backend=cbc]", ["vns[effort=0.5]", "vns[effort=1]", "mip[backend=cbc]"]],
  ["./m[a=[1,2],b=[x,y]]", ["./m[a=1,b=x]", "./m[a=1,b=y]", "./m[a=2,b=x]", "./m[a=2,b=y]"]],
  [`./m[file=a/b.txt,text=['x,]', ""]]`, ['./m[file=a/b.txt,text="x,]"]', './m[file=a/b.txt,text=""]']],
])("%s has the columns %j, each of which could be typed", (text, expected) => {
  expect(labels(text)).toEqual(expected);
  expect(expected.flatMap(labels)).toEqual(expected);
});

test("a path may hold brackets", () => {
  const file = write("try[1]/mine[2].mjs", "");
  expect(expandGrids([file, `${file}[a=1]`])).toEqual([
    { solver: file, parameters: {} },
    { solver: file, parameters: { a: "1" } },
  ]);
});

test.each([
  ["vns[effort=1", "expected NAME[key=value"],
  ["vns[effort]", 'expected key=value, found "effort"'],
  ["vns[effort=[]]", "effort needs a value"],
  ["vns[effort=1,effort=2]", "effort is given twice"],
  ["vns[backend=cbc]", 'unknown parameter "backend"; this solver takes effort, without, patience, temperature,'],
  ["vns[patience=0]", 'vns[patience=0]: patience: expected a number from 0.01 to 1000, found "0"'],
  ["exact[shakes=1.5]", "shakes: expected a whole number from 0 to 1000"],
  ["vns[temperature=hot]", "temperature: expected a number"],
  ["vns-paper[patience=4]", "this solver takes effort, itermax, seatPenalty and teacherPenalty"],
  ["vns[constructor=1]", "unknown parameter"],
  ["vns[effort=much]", "effort: expected a number above 0"],
  ["vns[without=patterns]", "without: expected none, or parts"],
  ["mip[backend=excel]", "backend: expected one of"],
  ["vns[effort=[1,2]]", "stands for 2 solvers"],
  [`./m[${[..."abcdefghijklmnopqrstuvwxyz"].map((key) => `${key}=[1,2,3]`)}]`, "past the limit of 50"],
])("%s is refused", (solver, message) => expect(solveTeaching(SMALL, { solver })).rejects.toThrow(message));

test("a part that vns has lost is still accepted", async () => {
  expect((await solveTeaching(SMALL, { solver: "vns[without=courses]", without: ["replace"] })).objective).toBe(2);
  expect((await solveTeaching(SMALL, { solver: "vns", without: ["courses"] })).objective).toBe(2);
});

test("a search's parameter reaches it, and its stats come back", async () => {
  const { runs } = await solveTeaching(SMALL, { solver: "vns-paper[itermax=5]" });
  expect(runs[0].stats.restarts).toBe(5);
});

test("a new column, a new spelling or more runs repeat nothing, and a setting only what reads it", async () => {
  const module = (name: string, body: string) =>
    write(
      `${name}.mjs`,
      `export default { kind: "heuristic", solve(_, context) { ${body}; return { solution: ${JSON.stringify(SMALL_PLAN)} }; } };`,
    );
  const solvers = ["vns", module("deaf", "context.seed"), module("listening", "const { effort } = context")];
  const counts = async (options) => {
    const { reusedRuns, finishedRuns } = await bench("growing", { solvers, effort: 0.01, ...options });
    return [reusedRuns, finishedRuns];
  };
  expect(await counts({})).toEqual([0, 3]);
  expect(await counts({ runs: 2 })).toEqual([3, 6]);
  expect(await counts({ backend: "jslp", without: ["counts"] })).toEqual([3, 3]);
  expect(await counts({ effort: 0.005 })).toEqual([1, 3]);
  expect(await counts({ solvers: ["vns[effort=[0.005,0.010,0.02]]"] })).toEqual([2, 3]);
  expect(await counts({ solvers: ["vns[effort=[0.005,0.02]]"], rerun: ["vns[effort=0.02]"] })).toEqual([1, 2]);
});

test("a grid's columns take their own settings and limits, and are tested in pairs", async () => {
  const { rows, tests, timeTests } = await bench("columns", {
    solvers: ["vns-paper[effort=[0.001,0.002,9999]]"],
    timeLimits: { "vns-paper[effort=9999]": 1 },
  });
  expect(Object.entries(rows[0].solvers).map(([label, { timeOuts }]) => [label, timeOuts])).toEqual([
    ["vns-paper[effort=0.001]", 0],
    ["vns-paper[effort=0.002]", 0],
    ["vns-paper[effort=9999]", 1],
  ]);
  expect([tests.length, timeTests.length]).toEqual([3, 1]);
});

describe("a study file", () => {
  write("paper/data/small.json", SMALL);
  write("paper/mine.mjs", 'export default { kind: "heuristic", solve: () => ({ solution: null }) };');
  const config = write(
    "paper/study.yaml",
    `instances: data/small.json
generate: { students: [40, 60], mode: 3+1+2, seeds: [1, 2], grouping: random }
solvers:
  - ./mine.mjs[alpha=[1,2]]
  - vns[effort=0.1]
runs: 5
timeLimits: { vns: 20 }`,
  );

  test("runs with its paths taken from its folder, under the flags", () => {
    const { rows, plannedRuns } = run("bench", "--config", "paper/study.yaml", "--runs", "1", "--json").json();
    expect(rows.map(({ instance }) => instance)).toEqual(["small", "312-40-s1", "312-40-s2", "312-60-s1", "312-60-s2"]);
    expect([Object.keys(rows[0].solvers), plannedRuns]).toEqual([
      ["mine[alpha=1]", "mine[alpha=2]", "vns[effort=0.1]"],
      15,
    ]);
  });

  test("names its instances by all that varies, and gives way to other instances", () => {
    const varied = write("varied.yaml", "generate: [{ name: tight, students: 90, teacherSlack: [0, 1] }]");
    expect(withStudy({ config: varied }).generated!.map(({ name }) => name)).toEqual([
      "tight-312-90-s1-teacherSlack=0",
      "tight-312-90-s1-teacherSlack=1",
    ]);
    expect(withStudy({ config, suite: "quick" })).not.toHaveProperty("generated");
  });

  test.each([
    ["solver: [vns]", /bad.yaml: .*"solver"/],
    ["generate: { students: [40, many] }", /bad.yaml: generate.*students\[1\]: expected a whole number/],
    ["generate: { seeds: 1 }", /students: missing/],
    ["version: 2", /version 2 is newer/],
    [
      `generate: { students: [${Array(40).fill(50)}], seeds: [${Array(40).fill(1)}] }`,
      /1600 instances are past the limit of 1000/,
    ],
  ])("%s is refused", (text, message) => expect(() => withStudy({ config: write("bad.yaml", text) })).toThrow(message));
});

test.each(["", "# to do\n", "{}", "version: 1"])("the empty study %j is refused", (text) => {
  const { code, stderr } = run("bench", "--config", write("empty.yaml", text));
  expect([code, stderr]).toEqual([2, expect.stringMatching(/empty.yaml: the study is empty/)]);
});
