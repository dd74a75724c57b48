// What a run is charged. Each solver burns a known amount of CPU time, so no test depends on the machine's speed.
import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { runExperiment } from "../../bench/experiment/run-experiment.js";
import { summarise } from "../../bench/experiment/summary.js";
import { BranchAndBound } from "../../exact/branching/branch-and-bound.js";
import { warmUpInstances } from "../../run/harness/warm-up.js";
import { solveTeaching } from "../../run/solve.js";
import { exact } from "../../solvers/teaching/exact.js";
import { isAlive, workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN, solveHere } from "../helpers/instances.js";

const { path, write } = workspace();
const BURN =
  "{ const from = process.cpuUsage(); while (process.cpuUsage(from).user + process.cpuUsage(from).system < 3e5); }";
const NODE_BURNING = `process.execPath, ["-e", ${JSON.stringify(BURN)}]`;
let made = 0;

/** `body` runs on the real instance only. */
function solverThat(body: string, { onImport = "", onAnyCall = "" } = {}) {
  return write(
    `solver-${made++}.mjs`,
    `import fs from "node:fs"; import cp from "node:child_process"; import { Worker } from "node:worker_threads";
     const plan = ${JSON.stringify(SMALL_PLAN)}; const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms)); ${onImport}
     export default { kind: "heuristic", async solve(instance, context) {
       ${onAnyCall}
       if (instance.students.length !== 6) return { solution: null };
       ${body}; return { solution: plan }; } };`,
  );
}
const timesOf = async (solver: string, options = {}) =>
  (await solveTeaching(SMALL, { solver, runs: 2, ...options })).runs.map(({ cpuSeconds }) => cpuSeconds);
const bench = (solver: string, options = {}) =>
  runExperiment(
    { instances: [SMALL], solvers: [solver], runs: 2, jobs: 1, out: path(`out-${made}`), ...options },
    { notify() {}, progress() {} },
    (results) => results,
  );

test("work counts, and waiting does not", async () => {
  const [working, waiting] = await timesOf(solverThat(`if (context.seed === 1) ${BURN} else await sleep(600)`));
  expect(working).toBeGreaterThanOrEqual(0.29);
  expect(waiting).toBeLessThan(0.29);
});

describe("one-off costs", () => {
  const imports = () => readFileSync(path("imports"), "utf8").length;
  const solver = solverThat("", {
    onImport: `let first = true; ${BURN} fs.appendFileSync(${JSON.stringify(path("imports"))}, "x");`,
    onAnyCall: `if (first) ${BURN} first = false;`,
  });

  test("are paid once for all instances, and shown apart", async () => {
    const { rows } = summarise(await bench(solver, { instances: [SMALL, { ...SMALL, shortfallWeight: 1 }] }));
    for (const { setupSeconds, cpuSeconds } of rows.map(({ solvers }) => Object.values(solvers)[0])) {
      expect(setupSeconds).toBeGreaterThanOrEqual(0.59);
      expect(cpuSeconds).toBeLessThan(0.14);
    }
    expect(imports()).toBe(1);
  });

  test("are charged to every run when cold", async () => {
    const { runs, setupSeconds } = await solveTeaching(SMALL, { solver, runs: 2, cold: true });
    expect(Math.min(...runs.map(({ cpuSeconds }) => cpuSeconds))).toBeGreaterThanOrEqual(0.59);
    expect(setupSeconds).toBe(0);
  });

  test("take in exact's branch and price, which easy instances never reach", async () => {
    const search = vi.spyOn(BranchAndBound.prototype, "resume");
    for (const instance of await warmUpInstances()) await solveHere(exact, instance, { seed: 0 });
    expect(search.mock.calls.length).toBeGreaterThan(2);
  });

  test("do not cost a solver its runs if it fails on the warm-up", async () => {
    const solver = solverThat("", { onAnyCall: "if (instance.students.length !== 6) process.exit(1);" });
    expect(await solveTeaching(SMALL, { solver, runs: 2 })).toMatchObject({ objective: 2, errors: [] });
  });
});

test("a run that kills its worker is not billed as if it had done nothing", async () => {
  const { runs } = await solveTeaching(SMALL, { solver: solverThat(`${BURN} process.kill(process.pid, "SIGKILL")`) });
  expect([runs[0].outcome, runs[0].cpuFrom, runs[0].cpuSeconds >= 0.15]).toEqual(["failed", "wall time", true]);
});

test("a thread that one run leaves going is not billed to the next", async () => {
  const body = `if (context.seed === 1) new Worker("for (;;);", { eval: true }); else await sleep(700)`;
  expect((await timesOf(solverThat(body)))[1]).toBeLessThan(0.2);
});

describe.skipIf(process.platform !== "linux")("child programs", () => {
  test("count in every point of the trace", async () => {
    const results = await bench(solverThat(`cp.execFileSync(${NODE_BURNING}); context.reportIncumbent(plan)`));
    for (const { trace, cpuSeconds } of results.runs.values()) {
      expect(trace[0].cpuSeconds).toBeGreaterThanOrEqual(0.27);
      expect(trace[0].cpuSeconds).toBeLessThanOrEqual(cpuSeconds);
    }
    expect(Object.values(summarise(results).rows[0].solvers)[0].primalIntegral).toBeGreaterThanOrEqual(0.27);
  });

  test.each([
    ["a child", `cp.spawn("sh", ["-c", script])`],
    ["one in its own group", `cp.spawn("timeout", ["100", "sh", "-c", script])`],
    ["an orphan in its own session", `cp.execFileSync("setsid", ["-f", "sh", "-c", script], { stdio: "ignore" })`],
  ])("%s that a run leaves is billed to that run, and ends with it", async (name, start) => {
    const file = JSON.stringify(path(`pid of ${name}`));
    const body = `const script = 'echo $$ > ${file}; while :; do :; done';
      const pid = () => fs.existsSync(${file}) && fs.readFileSync(${file}, "utf8").trim();
      const ticks = () => fs.readFileSync("/proc/" + pid() + "/stat", "utf8").split(" ")[13];
      if (context.seed === 2) await sleep(700);
      else for (${start}; !pid() || ticks() < 30; ) await sleep(20);`;
    const [leaving, next] = await timesOf(solverThat(body));
    expect(leaving).toBeGreaterThanOrEqual(0.3);
    expect(next).toBeLessThan(0.2);
    expect(isAlive(Number(readFileSync(JSON.parse(file), "utf8")))).toBe(false);
  });
});
