import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bench, check, generate, InputError, solve } from "../../index.js";
import { MAIN, workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { path, write, run, runAlone, runWith, start } = workspace();
write("small.json", SMALL);
write("broken.json", '{"version": 1,');
write("unformed.json", { ...SMALL, students: SMALL.students.map(({ id, subjects }) => ({ id, subjects })) });

test("generate, classes, solve and check work in a chain", () => {
  write("school.json", run("generate", "--students", "45", "--seed", "5", "--json").stdout);
  const classes = run("classes", "school.json", "--json").json();
  expect(classes).toMatchObject({ status: "optimal", bound: classes.fixedSubjects });
  const solved = run(
    "solve",
    write("formed.json", classes.instance),
    "--runs",
    "2",
    "--cold",
    "--seed",
    "7",
    "--html",
    "plan.html",
    "--json",
  ).json();
  expect(solved).toMatchObject({
    status: "optimal",
    bound: solved.objective,
    objective: 5 * solved.shortfall + solved.moves,
    runs: [{ seed: 7 }, { seed: 8 }],
  });
  expect(solved.cpuSeconds).toBeCloseTo(solved.runs[0].cpuSeconds + solved.runs[1].cpuSeconds);
  expect(run("check", "formed.json", write("solved.json", solved), "--json").json()).toMatchObject({
    valid: true,
    objective: solved.objective,
    errors: [],
  });
  expect(readFileSync(path("plan.html"), "utf8")).toContain("<svg");
});

test("solve prints Table 2, and ids may be any text", () => {
  const odd = JSON.stringify(SMALL).replaceAll('"A"', '"__proto__"').replaceAll('"S1"', '"__proto__"');
  expect(run("solve", write("odd.json", odd)).stdout).toMatch(/Table 2[^]*__proto__ .*physics +3 +1[^]*Objective: +2/);
});

test("a failed check and an infeasible instance exit 1", () => {
  expect(runAlone({}, "check", "small.json", write("plan.json", { ...SMALL_PLAN, assignments: {} })).code).toBe(1);
  const none = write("none.json", {
    ...SMALL,
    subjects: SMALL.subjects.map(({ id }) => ({ id, teachers: id === "history" ? 0 : 1 })),
  });
  const result = run("solve", none, "--solver", "mip", "--json");
  expect([result.code, result.json()]).toMatchObject([1, { status: "infeasible", objective: null, plan: null }]);
  expect(result.stderr).toContain("Add 1 history teacher.");
});

test.each([
  ["", "name a command"],
  ["slove small.json", "Did you mean solve"],
  ["solve", "lacks a file"],
  ["solve missing.json", "missing.json: cannot read it: no such file"],
  ["solve .", "it is a folder"],
  ["solve broken.json", "broken.json: malformed JSON at line 1"],
  ["solve unformed.json", 'unformed.json: student "S1" and 5 more have no class'],
  ["solve small.json --runs 0", '--runs: expected a whole number from 1 to 10000, found "0"'],
  ["solve small.json --time-limit soon", "--time-limit: expected a number"],
  ["solve small.json --seed 1 --seed 2", "--seed is given more than once"],
  ["solve small.json --solver best", 'unknown solver "best"'],
  ["solve small.json --solver ./small.json", "cannot load the solver"],
  ["solve small.json --without luck", '--without: unknown value "luck"'],
  ["solve small.json --sovler vns", "sovler"],
  ["solve small.json --no-out", "--out needs a value"],
  ["solve small.json --out small.json/x", "part of the path is a file"],
  ["generate --students 60000", "--students: expected a whole number from 1 to 50000"],
  ["bench small.json --shard 3/2", "--shard"],
  ["bench small.json --out small.json", "cannot write to this folder"],
  ["report .", "no experiment here"],
])("zouban %s is refused", (line, message) => {
  const { code, stdout, stderr } = run(...line.split(" ").filter(Boolean));
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("a back end that is not installed is refused", () => {
  expect(runWith({ ZOUBAN_CPLEX: path("absent") }, "solve", "small.json", "--backend", "cplex")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("ZOUBAN_CPLEX"),
  });
});

test("a closed pipe is no error", async () => {
  const command = start("generate", "--students", "5000", "--grouping", "random");
  let stderr = "";
  command.stderr.on("data", (text) => (stderr += text));
  command.stdout.once("data", () => command.stdout.destroy());
  expect([await new Promise((closed) => command.on("close", closed)), stderr]).toEqual([0, ""]);
});

test("the library does the same, and refuses the same", async () => {
  const instance = await generate({ students: 60, seed: 1 });
  const result = await solve(instance, { solver: "vns" });
  expect(check(instance, result)).toMatchObject({ valid: true, objective: result.objective });
  const { rows } = await bench({ instances: [instance], solvers: ["exact"], cold: true, out: path("library") });
  expect(rows[0].optimum).toBe(result.objective);
  await expect(generate({ students: 60 } as never)).rejects.toThrow("seed: missing");
  await expect(solve(instance, { runs: 0 })).rejects.toBeInstanceOf(InputError);
});

test.each([
  [["generate", "--students", "45"], '"students"'],
  [["export", "small.json", "--model", "admin"], "Subject To"],
])("%j writes into standard output that was sent to a file, and nothing beside it", (args, expected) => {
  const log = openSync(write("log.txt", "earlier\n"), "a");
  const { status } = spawnSync(process.execPath, [MAIN, ...args, "--out", "/dev/fd/1"], {
    cwd: path(),
    stdio: ["ignore", log, "ignore"],
  });
  closeSync(log);
  expect(status).toBe(0);
  expect(readFileSync(path("log.txt"), "utf8")).toMatch(new RegExp(`^earlier\n.*${expected}`, "s"));
});
