// Programs as solvers.
import { cpSync, existsSync, readFileSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { merge } from "../../bench/experiment/merge.js";
import { runExperiment } from "../../bench/experiment/run-experiment.js";
import { solveTeaching } from "../../run/solve.js";
import { generate } from "../../solvers/random-instance.js";
import { isAlive, isInstalled, workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { path, script, write } = workspace();
const PLAN = `echo '${JSON.stringify({ plan: SMALL_PLAN })}'`;
let made = 0;
const shell = (body: string) => script(`program-${made++}.sh`, `#!/bin/sh\n${body}\n`);
const solveWith = (solver: string, options = {}) => solveTeaching(SMALL, { solver, ...options });
const bench = (solver: string, out: string, options = {}) =>
  runExperiment(
    { instances: [SMALL], solvers: [solver], runs: 1, out: path(out), ...options },
    { notify() {}, progress() {} },
    (results) => results,
  );

describe.skipIf(process.platform === "win32")("an executable", () => {
  test("gets the instance without its name, a small seed, the limit, and its parameters as typed and as mere text", async () => {
    const solver = shell(`cat "$1"; shift; printf '<%s>' "$@"; echo; ${PLAN}; printf '{"bound": 2}'`);
    const { status, runs } = await solveWith(`${solver}[rate=1.0,note="$(touch x), y"]`, {
      seed: 2 ** 31 + 5,
      timeLimit: 9,
    });
    expect(status).toBe("optimal");
    expect(runs[0].log).toMatch(
      /^\{"version":1,"subjects".*\}<--seed><5><--time-limit><9><--rate><1\.0><--note><\$\(touch x\), y>\n$/,
    );
  });

  test("is killed at its limit with its children, and keeps its plan and its log", async () => {
    const result = await solveWith(
      shell(`${PLAN}; timeout 100 sleep 100 & echo $! >&2; printf '{"plan": {"vers'; wait`),
      { timeLimit: 1 },
    );
    expect(result).toMatchObject({ status: "feasible", objective: 2, errors: [], runs: [{ timedOut: true }] });
    expect(isAlive(Number(result.runs[0].log))).toBe(false);
  });

  test.skipIf(process.platform !== "linux")(
    "is stamped as it prints, with its children's time and not its waiting",
    async () => {
      const burn = `"${process.execPath}" -e 'while (process.cpuUsage().user + process.cpuUsage().system < 4e5);'`;
      const [{ trace, cpuSeconds, peakMemoryMb }] = (
        await bench(shell(`sleep 0.6; ${PLAN}; sleep 0.3; ${burn}; echo '{"bound": 1}'`), "stamped")
      ).runs.values();
      expect(trace[0].cpuSeconds).toBeLessThan(0.3);
      expect(trace[1].cpuSeconds).toBeGreaterThan(0.37);
      expect(cpuSeconds).toBeGreaterThanOrEqual(trace[1].cpuSeconds);
      expect(peakMemoryMb).toBeGreaterThan(10);
    },
  );

  test.each([
    ["a malformed line", `echo log; echo '{"plan": [1,'`, /line 3 of the program's output is malformed JSON/],
    ["a bound that is no number", `echo '{"bound": "7"}'`, /the bound "7" is no number/],
    ["an exit code", "echo 'out of ideas' >&2; exit 3", /exited with code 3; its log ends: out of ideas/],
    ["a crash", "kill -SEGV $$", /killed by SIGSEGV/],
    [
      "a flood of log",
      "yes 'the same words again and again and again and again and again and again'",
      /flood of output: more than 16 MiB of log/,
    ],
    ["an endless line", "cat /dev/zero", /flood of output: a line of more/],
    ["a flood of results", `yes '{"infeasible": false}'`, /flood of output: more than 100000 results/],
  ])("%s costs that run only, which keeps its plan", async (_, fault, message) => {
    const { runs, errors } = await solveWith(shell(`${PLAN}; if [ "$3" = 1 ]; then ${fault}; fi`), { runs: 2 });
    expect(runs.map(({ objective }) => objective)).toEqual([2, 2]);
    expect(errors).toEqual([expect.stringMatching(message)]);
    expect(runs[0].log?.length ?? 0).toBeLessThan(2 ** 21);
  });

  test.each([
    ["#!/no/such/python\n", /its interpreter "\/no\/such\/python" was not found/],
    ["#!/usr/bin/env no-such-python\n", /code 127.*no-such-python/],
    ["#!/bin/sh\r\n", /Windows line ends/],
    ["#!/bin/sh\necho '{oops'", /line 1 .* malformed JSON/],
    [`#!/bin/sh\necho '{"plan": {"version": 1}}'`, /invalid plan/],
  ])("%j is a failed run", async (text, message) => {
    expect(await solveWith(script(`broken-${made++}`, text))).toMatchObject({
      status: "error",
      errors: [expect.stringMatching(message)],
    });
  });

  test("may print anything else, and may leave a child that holds its output open", async () => {
    const result = await solveWith(shell(`echo "{'step': 1}"; echo '{"step": 2}'; echo bound 9; sleep 100 & ${PLAN}`));
    expect(result).toMatchObject({
      objective: 2,
      bound: null,
      errors: [],
      runs: [{ timedOut: false, log: `{'step': 1}\n{"step": 2}\nbound 9\n` }],
    });
  });

  test("is resumed and sharded, and its log goes with its run", async () => {
    const solver = shell(`echo hello; ${PLAN}`);
    const instances = [SMALL, { ...SMALL, shortfallWeight: 1 }];
    for (const index of [1, 2]) await bench(solver, `shard-${index}`, { instances, shard: { index, count: 2 } });
    const { runs } = await merge(
      [path("shard-1"), path("shard-2")],
      path("merged"),
      () => {},
      (results) => results,
    );
    expect([...runs.values()].map(({ log }) => readFileSync(path("merged", log!), "utf8"))).toEqual([
      "hello\n",
      "hello\n",
    ]);
    expect((await bench(solver, "merged", { instances, effort: 2 })).reusedRuns).toBe(2);
  });
});

describe.skipIf(process.platform === "win32")("a manifest", () => {
  test.each([
    [{ kind: "heuristic", command: "python3 solver.py" }, /command: expected a list of arguments/],
    [{ kind: "quick", command: ["x"] }, /kind: expected one of/],
    [{ kind: "exact", command: ["x"], file: [] }, /"file"/],
    [{ kind: "exact", command: ["x"], files: ["absent.py"] }, /there is no "absent.py"/],
    [
      { kind: "exact", command: ["x"], build: ["sh", "-c", "echo 'x.cpp:3: oops'; exit 1"] },
      /the build failed:\nx.cpp:3: oops/,
    ],
    [{ kind: "exact", command: ["x"], build: ["no-such-compiler"] }, /"no-such-compiler" was not found/],
  ])("%j is refused", (manifest, message) =>
    expect(solveWith(write("refused.json", manifest))).rejects.toThrow(message),
  );

  test("runs its command in its own folder, and a change to its files repeats the runs", async () => {
    write("proving/answer.txt", JSON.stringify({ plan: SMALL_PLAN, bound: 2 }));
    write("proving/solver.yaml", "kind: exact\ncommand: [sh, -c, cat answer.txt]\nfiles: [answer.txt]");
    const again = () => bench(path("proving"), "proving/out", { runs: 5 });
    expect([...(await again()).runs.values()]).toMatchObject([{ solver: "proving", status: "optimal" }]);
    expect((await again()).reusedRuns).toBe(1);
    write("proving/answer.txt", '{"bound": 1}');
    expect((await again()).reusedRuns).toBe(0);
  });

  test("a program that cannot be run as it is gets advice", () =>
    expect(solveWith(write("plain.py", "print(1)"))).rejects.toThrow("chmod +x"));
});

describe("the examples", async () => {
  const instance = await generate({ students: 200, seed: 1 });

  test.skipIf(!isInstalled("python3"))("in Python", async () => {
    expect(await solveTeaching(instance, { solver: "examples/climb.py[steps=300]" })).toMatchObject({
      solver: "climb[steps=300]",
      status: "feasible",
      errors: [],
    });
  });

  test.skipIf(!isInstalled("g++"))(
    "in C++, which is built once and counts its objective as the checker does",
    async () => {
      for (const file of ["anneal.cpp", "solver.yaml"]) cpSync(`examples/anneal/${file}`, path("anneal", file));
      expect(existsSync(path("anneal/anneal"))).toBe(false);
      const first = await solveTeaching(instance, { solver: path("anneal") });
      expect(first).toMatchObject({ status: "feasible", runs: [{ log: `best objective: ${first.objective}\n` }] });
      const builtAt = statSync(path("anneal/anneal")).mtimeMs;
      expect(await solveTeaching(instance, { solver: path("anneal") })).toMatchObject({
        objective: first.objective,
        setupSeconds: 0,
      });
      expect(statSync(path("anneal/anneal")).mtimeMs).toBe(builtAt);
    },
  );
});

test("a TypeScript module loads with its helpers, gets typed parameters, and has its faults placed", async () => {
  write("typed/plan.ts", `export enum Version { One = 1 }\nexport const plan = ${JSON.stringify(SMALL_PLAN)};`);
  const solver = write(
    "typed/mine.ts",
    `import type { Solver } from "zouban"; import { plan } from "./plan.js";
     export default { kind: "heuristic", solve(_, { parameters, smallSeed, effort }) {
       if (parameters.tell) throw new Error(JSON.stringify([parameters, smallSeed, effort]));
       return { solution: plan }; } } satisfies Solver;`,
  );
  expect((await solveWith(solver)).objective).toBe(2);
  const { errors } = await solveWith(`${solver}[tell=true,effort=1e1,mode=fast]`, { seed: 2 ** 40 + 3, cold: true });
  expect(errors).toEqual([
    expect.stringMatching(/^\[\{"tell":true,"effort":10,"mode":"fast"\},3,10\] \(.*mine\.ts:3\)$/),
  ]);
});
