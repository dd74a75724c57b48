// How runs are timed, stopped and judged, shown with users' solvers that misbehave.
import { existsSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { solveTeaching } from "../../run/solve.js";
import { generate } from "../../solvers/random-instance.js";
import { isInstalled, isAlive, workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const hasCbc = isInstalled("cbc");
const { path, write, start, run } = workspace();
let made = 0;
const solverThat = (body: string) =>
  write(
    `solver-${made++}.mjs`,
    `import fs from "node:fs"; import cp from "node:child_process"; const plan = ${JSON.stringify(SMALL_PLAN)};
     export default { kind: "heuristic", async solve(instance, context) { ${body} } };`,
  );
/** Cold, which spares the warm-up. */
const solveWith = (body: string, options = {}) =>
  solveTeaching(SMALL, { solver: solverThat(body), cold: true, ...options });

test("a run that overstays is killed, and keeps its plan and bound", async () => {
  const result = await solveWith("context.reportIncumbent(plan); context.reportBound(1); for (;;);", {
    timeLimit: 0.2,
  });
  expect(result).toMatchObject({ status: "feasible", objective: 2, bound: 1, runs: [{ timedOut: true }], errors: [] });
  expect(result.cpuSeconds).toBeGreaterThan(0);
});

test("a run that overstays with nothing is unknown, not infeasible", async () => {
  expect(await solveWith("for (;;);", { timeLimit: 0.1 })).toMatchObject({
    status: "unknown",
    objective: null,
    plan: null,
    diagnosis: null,
  });
});

test.each([
  ["throws", 'throw new Error("oops")', /oops/],
  ["exits", "process.exit(3)", /without an answer/],
  ["is killed", 'process.kill(process.pid, "SIGKILL"); for (;;);', /worker died/],
  ["never settles", "await new Promise(() => {})", /without an answer/],
])("a solver that %s costs that run only", async (_, fault, message) => {
  const result = await solveWith(`if (context.seed === 2) { ${fault} } return { solution: plan };`, {
    runs: 3,
    cold: false,
  });
  expect(result.runs.map(({ status }) => status)).toEqual(["feasible", "error", "feasible"]);
  expect(result.errors).toEqual([expect.stringMatching(message)]);
});

test.each([
  ["an invalid plan", 'plan.assignments.S1[0] = "B"; return { solution: plan }', /invalid plan: student "S1"/],
  ["no plan at all", "return { solution: 7 }", /invalid plan/],
  ["the wrong shape", "return plan", /must return \{ solution \}/],
  ["a bound above its own plan", "return { solution: plan, bound: 3 }", /refutes its bound/],
  ["infeasibility where there is a plan", "return { solution: null, infeasible: true }", /resources model has a plan/],
  ["a plan for an infeasible instance", "return { solution: plan, infeasible: true }", /yet gave a valid plan/],
])("%s is an error, and is not reported", async (_, body, message) => {
  expect(await solveWith(body)).toMatchObject({
    status: "error",
    objective: null,
    plan: null,
    errors: [expect.stringMatching(message)],
  });
});

test("optimal needs a bound that meets the plan, whatever the solver says", async () => {
  expect((await solveWith('return { solution: plan, status: "optimal", objective: 0 }')).status).toBe("feasible");
  expect((await solveWith("return { solution: plan, bound: 2 }")).status).toBe("optimal");
});

test("a solver sees no name and no added field", async () => {
  const solver = solverThat("throw new Error(Object.keys(instance).join())");
  const { errors } = await solveTeaching({ ...SMALL, optimum: 2 } as typeof SMALL, { solver });
  expect(errors).toEqual([expect.stringMatching(/^version,subjects,rooms,students \(.*solver-\d+\.mjs:2\)$/)]);
});

test("what a solver prints cannot spoil --json", () => {
  const result = run(
    "solve",
    write("small.json", SMALL),
    "--solver",
    solverThat('console.log("hello"); return { solution: plan }'),
    "--json",
  );
  expect(result.json().objective).toBe(2);
  expect(result.stderr).toContain("hello");
});

test.each(["SIGINT", "SIGKILL"] as const)("%s leaves no worker, and no program that it started", async (signal) => {
  const file = path(`pids-${signal}`);
  const solver = solverThat(`const child = cp.spawn("sleep", ["60"], { detached: process.platform === "linux" });
    fs.writeFileSync(${JSON.stringify(`${file}.tmp`)}, process.pid + " " + child.pid);
    fs.renameSync(${JSON.stringify(`${file}.tmp`)}, ${JSON.stringify(file)}); for (;;);`);
  const command = start("solve", write("small.json", SMALL), "--solver", solver, "--cold");
  await vi.waitUntil(() => existsSync(file), { timeout: 60_000 });
  const pids = readFileSync(file, "utf8").split(" ").map(Number);
  expect(pids.every(isAlive)).toBe(true);
  command.kill(signal);
  await vi.waitUntil(() => !pids.some(isAlive), { timeout: 60_000 });
});

test.each(["highs", "jslp", ...(hasCbc ? ["cbc" as const] : [])] as const)(
  "%s claims nothing when time runs out",
  async (backend) => {
    const instance = await generate({ students: 135, seed: 2, mode: "6c3" });
    const result = await solveTeaching(instance, { solver: "mip", backend, timeLimit: 0.3, cold: true });
    expect(["feasible", "unknown"]).toContain(result.status);
    expect(result.errors).toEqual([]);
  },
);

test("the worked example solves an instance", async () => {
  const result = await solveTeaching(await generate({ students: 200, seed: 1 }), {
    solver: "examples/random-solver.mjs",
  });
  expect(result).toMatchObject({ solver: "random-solver", status: "feasible", errors: [] });
});

test.each([
  ["a syntax error", "const a = 1;\nconst b = ;", /cannot load the solver: .*helper-0\.mjs:2\)/],
  ["an error on import", "\n\nnull.field;", /cannot load the solver: .*helper-1\.mjs:3\)/],
])("%s in a helper is placed", async (name, source, message) => {
  const helper = `helper-${name === "a syntax error" ? 0 : 1}.mjs`;
  write(helper, source);
  await expect(solveTeaching(SMALL, { solver: write("importing.mjs", `import "./${helper}";`) })).rejects.toThrow(
    message,
  );
});
