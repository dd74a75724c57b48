// The terminal, the CSV files and the reports must tell one story, and hide no run.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, test } from "vitest";
import { runExperiment } from "../../bench/experiment/run-experiment.js";
import { summarise } from "../../bench/experiment/summary.js";
import { instanceOf, planOf } from "../../instances/library/entry.js";
import { entriesOf } from "../../instances/library/library.js";
import { workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { path, run, script, write } = workspace();
const read = (file: string) => readFileSync(path(file), "utf8");
const rowsOf = (file: string) => parse(read(file), { bom: true, columns: true }) as Record<string, string>[];
const printing = (plan: object) => `echo '${JSON.stringify({ plan })}'`;
const bench = (out: string, options: object) =>
  runExperiment({ runs: 1, out: path(out), ...options }, { notify() {}, progress() {} }, (results) =>
    summarise(results),
  );

describe.skipIf(process.platform === "win32")("with programs", () => {
  const [first, second] = entriesOf("quick");
  const open = entriesOf("hard").find(({ status }) => status === "feasible")!;
  let terminal: string;

  beforeAll(() => {
    const files = [first, second, open].map((entry) => write(`${entry.name}.json`, instanceOf(entry)));
    const sizeOf = (entry) => instanceOf(entry).students.length;
    const only = (...entries) =>
      `case $(grep -o '"class"' "$1" | wc -l | tr -d ' ') in ${entries.map((one) => `${sizeOf(one)}) ${printing(planOf(one))};;`).join(" ")} esac`;
    script("picky.sh", `#!/bin/sh\n${only(first)}`);
    script("crashing.sh", `#!/bin/sh\necho "$3" >&2; ${only(first, second, open)}; exit 3`);
    const solvers = "./picky.sh,./crashing.sh";
    terminal = run("bench", ...files, "--solver", solvers, "--runs", "2", "--no-admin", "--out", "out").stdout;
  });

  test("a mean gap is marked where runs have no plan, and they are counted beside it", () => {
    expect(terminal).toMatch(/^picky .* 0\.00% n +1\/3 .* 4$/m);
    expect(read("out/report.md")).toMatch(/^\| picky .* 0\.00% n +\| +1\/3 .* 4 \| +0 \|$/m);
    expect(read("out/report.html")).toContain("Without a plan: 4 of picky.");
    const own = rowsOf("out/summary.csv").filter(({ solver }) => solver === "picky");
    expect(own.map(({ withoutPlan }) => withoutPlan)).toEqual(["0", "2", "2"]);
  });

  test("a run that crashed is an error in both files, and has the seed that its program was given", () => {
    const [runs, rows] = ["runs", "summary"].map((name) =>
      rowsOf(`out/${name}.csv`).filter(({ solver }) => solver === "crashing"),
    );
    expect([...runs, ...rows].map(({ status }) => status)).toEqual(Array(9).fill("error"));
    for (const { seed, log, instanceFile, instance } of runs)
      expect([read(`out/${log}`), JSON.parse(read(`out/${instanceFile}`)).name]).toEqual([`${seed}\n`, instance]);
  });

  test("an open instance has its gap to the best plan known first, and that to its bound apart", () => {
    expect(terminal).toMatch(new RegExp(`^${open.name} .* 0\\.0%†`, "m"));
    const row = rowsOf("out/summary.csv").find((one) => one.instance === open.name && one.solver === "crashing")!;
    expect([Number(row.gapToBest), Number(row.gapToBound)]).toEqual([0, expect.closeTo(open.best / open.bound - 1)]);
  });

  test("a table of heuristics alone says so", () => {
    expect(terminal).toContain("Table 3. Heuristics (best of 2 runs)");
  });

  test.each([
    ["a parameter", "[config=data/params.txt]", []],
    ["a list in a parameter", "[files=other:data/params.txt]", []],
    ["a parameter's folder", "[from=data]", []],
    ["an argument", "", ["--config=data/params.txt"]],
  ])("a file named in %s is part of the key", async (name, parameters, args) => {
    write(`${name}/data/params.txt`, "1");
    const manifest = { kind: "heuristic", command: ["sh", "-c", printing(SMALL_PLAN), ...args], files: [] };
    const solvers = [write(`${name}/solver.json`, manifest) + parameters];
    const reused = async () => (await bench(`${name}/out`, { instances: [SMALL], solvers })).reusedRuns;
    expect([await reused(), await reused()]).toEqual([0, 1]);
    write(`${name}/data/params.txt`, "2");
    expect(await reused()).toBe(0);
  });

  test("a run during which such a file changed is reported with a note, and never reused", async () => {
    write("writing/state.txt", "");
    const solver = script("writing/mine.sh", `#!/bin/sh\necho x > "$7"; ${printing(SMALL_PLAN)}`);
    const again = () =>
      bench("writing/out", { instances: [SMALL], solvers: [`${solver}[state=${path("writing/state.txt")}]`] });
    expect((await again()).notes).toEqual([expect.stringContaining("state.txt changed while it was running")]);
    write("writing/state.txt", "");
    expect((await again()).reusedRuns).toBe(0);
  });
});

test("a column under two spellings, and an instance under two names, count once in the tests", async () => {
  const instances = [SMALL, { ...SMALL, name: "copy" }];
  const { tests, twins, notes } = await bench("twins", {
    instances,
    solvers: ["vns", "vns[effort=1]", "vns[effort=0.5]"],
    cold: true,
  });
  expect(tests).toMatchObject([{ first: "vns", second: "vns[effort=0.5]", instances: 1 }]);
  expect([twins, notes.length]).toEqual([["vns[effort=1]"], 2]);
});

test.each([
  ["joint", "--without", "chain"],
  ["solve", "--solver", "mip", "--without", "chain"],
  ["bench", "--solver", "vns", "--without", "patterns"],
])("%s is refused a part that its solver lacks", (command, ...flags) => {
  expect(run(command, write("small.json", SMALL), ...flags)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("nothing would be switched off"),
  });
});
