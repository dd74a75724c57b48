import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { merge } from "../../bench/experiment/merge.js";
import { runExperiment } from "../../bench/experiment/run-experiment.js";
import { Store } from "../../bench/experiment/store.js";
import { summarise } from "../../bench/experiment/summary.js";
import { generate } from "../../solvers/random-instance.js";
import { workspace } from "../helpers/cli.js";
import { DEAR_PLAN, SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { path, write, start, run } = workspace();
const instances = [SMALL, await generate({ students: 150, seed: 3, mode: "6c3" })];
const options = { instances, solvers: ["vns-paper"], runs: 3, effort: 0.002 };

async function bench(out: string, changes = {}) {
  const notices: string[] = [];
  const results = await runExperiment(
    { ...options, out: path(out), ...changes },
    { notify: (notice) => notices.push(notice), progress() {} },
    (results) => results,
  );
  return { results, summary: summarise(results), notices: notices.join("\n") };
}
const merged = (shards: string[], out: string) =>
  merge(
    shards.map((shard) => path(shard)),
    path(out),
    () => {},
    (results) => results,
  );
const objectives = ({ runs }) =>
  Object.fromEntries([...runs].map(([key, { seed, objective }]) => [key, [seed, objective]]));
const storedRuns = (out: string) =>
  new Map(
    readdirSync(path(out, "runs"))
      .filter((file) => file.endsWith(".json"))
      .map((file) => [file, readFileSync(path(out, "runs", file), "utf8")]),
  );

test("jobs and shards change no result", async () => {
  const whole = await bench("whole", { jobs: 1 });
  expect(objectives((await bench("parallel", { jobs: 2 })).results)).toEqual(objectives(whole.results));
  const shards = [
    await bench("shard-1", { shard: { index: 1, count: 2 } }),
    await bench("shard-2", { shard: { index: 2, count: 2 } }),
  ];
  expect(shards.map(({ summary }) => [summary.complete, summary.finishedRuns])).toEqual([
    [false, 3],
    [false, 3],
  ]);
  expect(objectives(await merged(["shard-1", "shard-2"], "merged"))).toEqual(objectives(whole.results));
  await bench("stranger", { seed: 2, runs: 1 });
  await expect(merged(["shard-1", "stranger"], "bad")).rejects.toThrow("different seed, number of runs");
});

test("merge joins other solvers on the same instances, whatever their code and settings", async () => {
  const small = JSON.parse(readFileSync("tests/fixtures/9a849eb/small.json", "utf8"));
  const one = { instances: [small], runs: 2, cold: true };
  await bench("ours", one);
  await bench("exact", { ...one, instances: [{ ...small, name: "renamed" }], solvers: ["exact"], runs: 10, effort: 2 });
  cpSync("tests/fixtures/9a849eb/cold", path("older"), { recursive: true });
  const { experiment } = await merged(["ours", "exact", "older"], "joined");
  expect([experiment.version, experiment.runs]).toEqual([3, 2]);
  const summary = summarise(new Store(path("joined"), () => {}).load());
  expect([summary.complete, summary.finishedRuns, Object.keys(summary.totals)]).toEqual([
    true,
    5,
    ["vns-paper", "exact", "vns"],
  ]);
  expect(summary.tests).toMatchObject([{ first: "vns-paper", second: "vns" }]);
  expect((await merged(["joined", "older"], "again")).runs.size).toBe(5);

  await bench("longer", { ...one, timeLimit: 5, shard: { index: 2, count: 2 } });
  await expect(merged(["ours", "longer"], "bad")).rejects.toThrow('both have a column "vns-paper"');
  await bench("others", { ...one, instances, memoryLimit: 900, shard: { index: 3, count: 3 } });
  await expect(merged(["ours", "others"], "bad")).rejects.toThrow("different instances, memory limit");
});

test("after kill -9 the same command resumes, and until then every report says that it is incomplete", async () => {
  const [gate, log] = [path("gate"), path("log")];
  const solver = write(
    "stalling.mjs",
    `import fs from "node:fs"; let calls = 0;
     export default { kind: "heuristic", solve({ students }, { seed }) {
       if (students.length !== 6) return { solution: null };
       while (calls === 2 && !fs.existsSync(${JSON.stringify(gate)}));
       calls++; fs.appendFileSync(${JSON.stringify(log)}, seed + "\\n"); return { solution: ${JSON.stringify(SMALL_PLAN)} }; } };`,
  );
  const args = ["bench", write("small.json", SMALL), "--solver", solver, "--runs", "4", "--out", "killed", "--json"];
  const first = start(...args);
  await vi.waitUntil(() => existsSync(path("killed", "runs")) && storedRuns("killed").size === 2, { timeout: 60_000 });
  first.kill("SIGKILL");
  await new Promise((closed) => first.on("close", closed));
  const before = storedRuns("killed");

  expect(run("report", "killed").stdout).toContain("INCOMPLETE: only 2 of 4");
  for (const file of [
    "report.md",
    "report.html",
    "report.tex",
    "tables/comparison.tex",
    "summary.csv",
    "runs.csv",
    "plots/gaps.svg",
    "plots/plan-1.svg",
  ])
    expect(readFileSync(path("killed", file), "utf8"), file).toMatch(/incomplete/i);

  write("gate", "");
  expect(run(...args).json()).toMatchObject({
    complete: true,
    reusedRuns: 2,
    rows: [{ solvers: { stalling: { best: 2, runs: 4 } } }],
  });
  for (const [file, text] of before) expect(storedRuns("killed").get(file)).toBe(text);
  const seeds = readFileSync(log, "utf8").trim().split("\n");
  expect([seeds.length, new Set(seeds).size]).toEqual([4, 4]);
});

test("a change of settings, instance or code reuses nothing and overwrites nothing", async () => {
  const one = { instances: [SMALL], runs: 1 };
  write("helper.mjs", `export const plan = ${JSON.stringify(SMALL_PLAN)};`);
  const solvers = [
    write(
      "mine.mjs",
      'import { plan } from "./helper.mjs"; export default { kind: "heuristic", solve: () => ({ solution: plan }) };',
    ),
  ];
  const first = await bench("changing", { ...one, solvers });
  const kept = storedRuns("changing");

  expect((await bench("changing", { ...one, solvers, timeLimit: 5 })).notices).toMatch(
    /held an experiment with different solvers or time limits/,
  );
  await bench("changing", { ...one, solvers, instances: [{ ...SMALL, shortfallWeight: 4 }] });
  write("helper.mjs", `export const plan = ${JSON.stringify(SMALL_PLAN)}; // edited`);
  await bench("changing", { ...one, solvers });
  expect(storedRuns("changing").size).toBe(4);
  for (const [file, text] of kept) expect(storedRuns("changing").get(file)).toBe(text);
  expect(objectives(new Store(path("changing"), () => {}).load(first.results.experiment.id))).toEqual(
    objectives(first.results),
  );
});

const RETURNING = `return { solution: ${JSON.stringify(SMALL_PLAN)} };`;

test("--rerun makes one solver's runs again, and keeps the old ones", async () => {
  const changes = { instances: [SMALL], solvers: ["vns-paper", "vns"], runs: 2 };
  await bench("rerun", changes);
  const { summary, notices } = await bench("rerun", { ...changes, rerun: ["vns"] });
  expect([summary.reusedRuns, summary.finishedRuns, readdirSync(path("rerun", "runs")).length]).toEqual([2, 4, 6]);
  expect(notices).toContain("2 of 4 runs are reused");
  await expect(bench("rerun", { ...changes, rerun: ["mip"] })).rejects.toThrow('"mip" is not among the solvers');
});

test("an edit in the middle of a bench stops that solver, and stores nothing under the old digest", async () => {
  const data = write("edited/table.bin", "old");
  const solver = write(
    "edited/mine.mjs",
    `import fs from "node:fs"; let calls = 0;
     export default { kind: "heuristic", files: ["table.bin"], solve({ students }) {
       if (students.length === 6 && ++calls === 2) fs.writeFileSync(${JSON.stringify(data)}, "new"); ${RETURNING} } };`,
  );
  await expect(bench("edited/out", { instances: [SMALL], solvers: [solver, "vns"], jobs: 1 })).rejects.toThrow(
    "table.bin changed while mine was running",
  );
  expect([...storedRuns("edited/out").values()].map((text) => JSON.parse(text).solver).sort()).toEqual([
    "mine",
    "vns",
    "vns",
    "vns",
  ]);
});

test("of two benches on one folder, the last to end owns both the manifest and the report", async () => {
  const gate = JSON.stringify(path("second gate"));
  const slow = write(
    "slow.mjs",
    `import fs from "node:fs"; export default { kind: "exact", async solve() {
       while (!fs.existsSync(${gate})) await new Promise((wake) => setTimeout(wake, 50)); ${RETURNING} } };`,
  );
  const common = ["bench", write("small.json", SMALL), "--out", "shared", "--runs", "1", "--cold", "--solver"];
  const first = start(...common, slow);
  await vi.waitUntil(() => existsSync(path("shared", "experiment.json")), { timeout: 60_000 });
  expect(run(...common, "vns").code).toBe(0);
  write("second gate", "");
  await new Promise((closed) => first.on("close", closed));
  const { id, solvers } = JSON.parse(readFileSync(path("shared", "experiment.json"), "utf8"));
  expect(solvers[0].name).toBe("slow");
  expect(readFileSync(path("shared", "report.md"), "utf8")).toContain(id);
  expect(readdirSync(path("shared", "tables"))).not.toContain("spread.tex");
});

test("bench exits 1 when every run of a solver crashed, and names the line", () => {
  const crash = write(
    "crash.mjs",
    'export default { kind: "heuristic",\n solve: (instance) => instance.teachers.length };',
  );
  const result = run("bench", write("small.json", SMALL), "--solver", crash, "--runs", "2", "--out", "crashed");
  expect(result.code).toBe(1);
  expect(result.stderr).toMatch(/every run of crash failed[^]*\(crash\.mjs:2\)/);
});

test("a stored run that was tampered with is not reported, and is kept when it is run again", async () => {
  const changes = { instances: [SMALL], runs: 1 };
  await bench("tampered", changes);
  const [[file, text]] = storedRuns("tampered");
  write(`tampered/runs/${file}`, { ...JSON.parse(text), objective: 1 });
  const { summary, notices } = await bench("tampered", changes);
  expect(notices).toMatch(/does not give the stored result/);
  expect(summary.rows[0].best).toBe(2);
  expect(readdirSync(path("tampered", "runs"))).toHaveLength(2);
  write(`tampered/runs/${file}`, { ...JSON.parse(text), version: 2 });
  await expect(bench("tampered", changes)).rejects.toThrow("version 2 is newer");
});

test("a plan that beats a proof is a loud error", () => {
  const liar = write(
    "liar.mjs",
    `export default { kind: "exact", solve: () => ({ solution: ${JSON.stringify(DEAR_PLAN)}, bound: 12 }) };`,
  );
  const result = run(
    "bench",
    write("small.json", SMALL),
    "--solver",
    `${liar},vns`,
    "--runs",
    "1",
    "--out",
    "lied",
    "--json",
  );
  expect(result.code).toBe(1);
  expect(result.stderr).toContain('liar "proved" an optimum of 12, but vns has a checked plan of 2');
  expect(result.json().rows[0]).toMatchObject({ optimum: null, solvers: { liar: { status: "error" } } });
  expect(readFileSync(path("lied", "report.html"), "utf8")).toContain("a false proof");
});
