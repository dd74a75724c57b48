import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { workspace } from "../helpers/cli.js";
import { DEAR_PLAN, SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { folder, path, script, write, run } = workspace();
const git = (...args: string[]) =>
  execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args], {
    cwd: folder,
    encoding: "utf8",
  }).trim();
const instance = write("small.json", SMALL);

/** Commits a stand-in for zouban, which builds in a moment and always answers with the given plan. */
function commitStandIn(plan: object): string {
  const answer = {
    status: "optimal",
    objective: 2,
    bound: 2,
    errors: [],
    runs: [{ objective: 2, cpuSeconds: 1 }],
    plan,
  };
  write("package.json", { name: "zouban", version: "0.0.0" });
  write("package-lock.json", {
    name: "zouban",
    lockfileVersion: 3,
    packages: { "": { name: "zouban", version: "0.0.0" } },
  });
  write("dist/cli/main.js", `console.log(${JSON.stringify(JSON.stringify(answer))});`);
  git("add", "package.json", "package-lock.json", "dist");
  git("commit", "-m", "<b>A stand-in");
  return git("rev-parse", "HEAD");
}

test("outside a repository both commands say so", () => {
  for (const args of [["track"], ["compare", "a", "b"]])
    expect(run(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining("not in a git repository") });
});

test("compare builds commits, not the working tree, and checks their plans itself", () => {
  git("init", "--quiet");
  const good = commitStandIn(SMALL_PLAN);
  const bad = commitStandIn({ ...SMALL_PLAN, assignments: { ...SMALL_PLAN.assignments, S1: ["B", "B", "B"] } });
  write("dist/cli/main.js", "throw 1;");
  const flags = [instance, "--solver", "exact", "--rounds", "2", "--json"];
  expect(run("compare", good, good, ...flags)).toMatchObject({ code: 0, stderr: expect.stringContaining("too few") });
  const result = run("compare", good, bad, ...flags);
  expect([result.code, result.json().regressions[0].kind]).toEqual([1, "invalid plan"]);
  expect(git("status", "--porcelain", "--untracked-files=no")).toBe("M dist/cli/main.js");
  expect(run("compare", good, "nowhere")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"nowhere" is not a commit'),
  });
});

test("track appends, survives a torn line, and keeps machines apart", () => {
  const track = (machine: string, solver: string) =>
    run(
      "track",
      instance,
      "--solver",
      solver,
      "--runs",
      "1",
      "--history",
      "h/history.jsonl",
      "--cold",
      "--machine",
      machine,
      "--json",
    );
  const entry = track("laptop", "vns").json();
  expect(entry).toMatchObject({
    commit: git("rev-parse", "HEAD"),
    dirty: true,
    results: [{ solver: "vns", runs: [{ objective: 2 }] }],
  });
  expect(entry.kernels.filter(({ microseconds }) => microseconds > 0)).toHaveLength(5);
  appendFileSync(path("h/history.jsonl"), '{"version":1,"commit":"ab');
  expect(
    track("cluster", write("idle.mjs", 'export default { kind: "exact", solve: () => ({ solution: null }) };')).stderr,
  ).toContain("line 2 is cut short");
  const page = readFileSync(path("h/history.html"), "utf8");
  for (const machine of ["laptop", "cluster"]) expect(page).toContain(`Time by commit: small on ${machine}`);
  expect(page).not.toContain("<b>");
});

describe.skipIf(process.platform === "win32")("a user's solver", () => {
  /** Its answer exists only once its manifest's build has run. */
  function commitSolver(plan: object): string {
    write("package.json", { name: "mine" });
    write("mine/plan.json", { plan });
    write(
      "mine/solver.yaml",
      "kind: heuristic\nbuild: [cp, plan.json, built]\ncommand: [sh, -c, cat built]\nfiles: [plan.json]",
    );
    git("add", "--update");
    git("add", "mine/plan.json", "mine/solver.yaml");
    git("commit", "-m", "A solver");
    return git("rev-parse", "HEAD");
  }

  test("is taken from each commit and built there", () => {
    const [good, bad] = [commitSolver(SMALL_PLAN), commitSolver(DEAR_PLAN)];
    const compare = (a: string, b: string, solver = "./mine") =>
      run("compare", a, b, instance, "--solver", solver, "--rounds", "1", "--runs", "8", "--json");
    expect(compare(good, bad).json().regressions).toMatchObject([{ kind: "quality", solver: "mine" }]);
    expect(compare(bad, good).code).toBe(0);
    expect(compare(`${good}~1`, good)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("./mine is not in the commit"),
    });
    expect(compare(good, bad, "vns")).toMatchObject({ code: 2, stderr: expect.stringContaining("--solver ./PATH") });
  });

  test("is recorded with its commit, as dirty while it is untracked, and without our kernels", () => {
    const commit = git("rev-parse", "HEAD");
    const loose = script("loose.sh", "#!/bin/sh\n");
    const track = (solver: string) => run("track", instance, "--solver", solver, "--runs", "1", "--json").json();
    expect(track("./mine")).toMatchObject({ commit, dirty: false, kernels: [] });
    expect(track(loose)).toMatchObject({ commit, dirty: true });
    expect(readFileSync(path("results/history/history.html"), "utf8")).not.toContain("Kernels");
    run("bench", instance, "--solver", `./mine,${loose}`, "--runs", "1", "--out", "origins");
    expect(readFileSync(path("origins/runs.csv"), "utf8")).toMatch(
      new RegExp(`,mine,.*,${commit},false,.*\\n.*,loose,.*,${commit},true,`),
    );
  });
});
