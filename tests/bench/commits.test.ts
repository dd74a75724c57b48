// `track --range`, `bisect` and `compare` on real repositories.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { instanceOf, planOf } from "../../instances/library/entry.js";
import { storedSuite } from "../../instances/library/library.js";
import { isInstalled } from "../helpers/cli.js";
import { DEAR_PLAN, SMALL, SMALL_PLAN } from "../helpers/instances.js";
import { printing, repository } from "../helpers/repository.js";

const [GOOD, DEAR] = [SMALL_PLAN, DEAR_PLAN].map(printing);
/** Programs that take a millisecond cannot be timed. */
const PAIRS = ["--rounds", "1", "--runs", "6", "--time-threshold", "100"];
const manifest = (build: string) => `kind: heuristic\nbuild: [${build}]\ncommand: [./run.sh]`;

describe("a past with a commit that does not build, one that crashes and one that is worse", () => {
  const { commit, git, path, run, runWith, write } = repository();
  const commits = [
    commit("start", { "solver.yaml": manifest('"true"'), "run.sh": GOOD }),
    commit("same"),
    commit("crash", { "run.sh": "#!/bin/sh\nexit 3" }),
    commit("mended", { "run.sh": GOOD }),
    commit("unbuilt", { "solver.yaml": manifest('"false"') }),
    commit("worse", { "solver.yaml": manifest('"true"'), "run.sh": DEAR }),
    commit("later"),
  ];
  const solver = [write("s.json", SMALL), "--solver", "./solver.yaml"];
  const track = (...flags: string[]) => run("track", ...solver, "--runs", "1", "--json", ...flags).json();
  const quality = ({ changes }) =>
    changes
      .filter(({ kind }) => kind === "quality")
      .map((one) => [commits.indexOf(one.commit), one.direction, one.unmeasured]);

  test("is measured in steps, apart from the working tree, and then resumed", () => {
    write("run.sh", "#!/bin/sh\nexit 1");
    const coarse = track("--range", "HEAD", "--steps", "3");
    expect([coarse.entries.map((entry) => entry.commit), quality(coarse)]).toEqual([
      [0, 3, 6].map((i) => commits[i]),
      [[6, "worse", 2]],
    ]);
    const fine = track("--range", `${commits[0]}..`);
    expect([fine.reused, fine.skipped, fine.entries.map(({ reference }) => reference)]).toEqual([
      [commits[3], commits[6]],
      [commits[4]],
      new Array(3).fill(commits[0]),
    ]);
    expect(quality(fine)).toContainEqual([5, "worse", 1]);
    expect(git("status", "--porcelain", "--untracked-files=no")).toBe("M run.sh");
    git("checkout", "run.sh");
  });

  test("shares its history with the working tree's, whose own reports leave it clean", () => {
    git("add", "results");
    const last = commit("keep the history");
    for (let twice = 0; twice < 2; twice++) expect(track()).toMatchObject({ commit: last, dirty: false });
    expect(track("--range", "HEAD~1..HEAD").reused).toEqual([last]);
    track("--time-limit", "7");
    expect(readFileSync(path("results/history/history.md"), "utf8")).toMatch(
      /with time-limit default[^]*with time-limit 7/,
    );
  });

  test("is bisected past what cannot be measured", () => {
    const bisect = (good: number, bad: number) =>
      run("bisect", commits[good], commits[bad], ...solver, ...PAIRS, "--json");
    expect(bisect(0, 6).json()).toMatchObject({
      commit: commits[5],
      kind: "quality",
      confirmed: true,
      skipped: [commits[4]],
    });
    expect(bisect(0, 2).json()).toMatchObject({ commit: commits[2], kind: "invalid plan", confirmed: true });
    expect([bisect(0, 3).json().commit, bisect(3, 0).stderr]).toEqual([
      null,
      expect.stringContaining("give the older commit first"),
    ]);
  });

  test("never passes a comparison that measured nothing", () => {
    const { code, stdout } = run("compare", commits[2], commits[2], ...solver, "--rounds", "1", "--markdown", "v.md");
    expect([code, stdout.includes("No regression")]).toEqual([1, false]);
    expect(readFileSync(path("v.md"), "utf8")).toMatch(/NOTHING MEASURED: .*exited with code 3[^]*\| solver \| pairs/);
  });

  test("is compared by a study's instances, solvers and runs", () => {
    const config = write("study.yaml", { instances: "s.json", solvers: "./solver.yaml", runs: 6 });
    const { pairs, regressions } = run(
      "compare",
      commits[0],
      commits[6],
      "--config",
      config,
      "--rounds",
      "1",
      "--json",
    ).json();
    expect([pairs[0].a.runs.length, regressions[0].kind]).toEqual([6, "quality"]);
  });

  test("is tracked by its hash from a hook, and whatever git is told to show", () => {
    const signed = git("cat-file", "commit", "HEAD").replace(
      "\n\n",
      "\ngpgsig -----BEGIN SSH SIGNATURE-----\n x\n -----END SSH SIGNATURE-----\n\n",
    );
    git("update-ref", "HEAD", git("hash-object", "-t", "commit", "-w", write("signed.txt", signed)));
    git("config", "log.showSignature", "true");
    const entry = runWith(
      { GIT_DIR: path(".git"), GIT_INDEX_FILE: "none" },
      "track",
      ...solver,
      "--runs",
      "1",
      "--json",
    ).json();
    expect(entry).toMatchObject({ commit: git("rev-parse", "HEAD"), dirty: false });
    expect(entry.provenance.commit).not.toBe(entry.commit);
  });

  test("gives git's reason and the cure where it cannot be read", () => {
    expect(
      runWith(
        { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1", GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" },
        "compare",
        "a",
        "b",
      ).stderr,
    ).toContain("safe.directory");
    write(".git/shallow", `${commits[5]}\n`);
    expect(run("compare", `${commits[5]}~1`, "HEAD", ...solver).stderr).toContain("git fetch --unshallow");
  });
});

describe("each commit runs its own copy of", () => {
  const { commit, git, gitIn, path, run, script, write } = repository();
  const compare = (solver: string) =>
    run("compare", "HEAD~1", "HEAD", write("s.json", SMALL), "--solver", solver, ...PAIRS);
  const isCaught = (solver: string) =>
    expect(compare(solver)).toMatchObject({ code: 1, stdout: expect.stringContaining("REGRESSION (quality)") });
  const moduleOf = (head: string, plan: string) =>
    `${head}\nexport default { kind: "heuristic", solve: () => ({ solution: ${plan} }) };`;

  test("a linked workspace, and of one that it links in turn", () => {
    const planOf = (plan: object) => ({ "packages/plan/index.js": `module.exports = ${JSON.stringify(plan)};` });
    commit("good", {
      "mine.mjs": moduleOf('import plan from "@my/core";', "plan"),
      "packages/core/index.js": 'module.exports = require("plan");',
      ...planOf(SMALL_PLAN),
    });
    commit("bad", planOf(DEAR_PLAN));
    for (const folder of ["node_modules/@my", "packages/core/node_modules"])
      mkdirSync(path(folder), { recursive: true });
    symlinkSync("../../packages/core", path("node_modules/@my/core"));
    symlinkSync("../../plan", path("packages/core/node_modules/plan"));
    isCaught("./mine.mjs");
  });

  test("a file that a module finds from the working folder", () => {
    const reading = moduleOf(
      'import { readFileSync } from "node:fs";',
      'JSON.parse(readFileSync("data/plan.json", "utf8"))',
    );
    commit("good", { "deep/mine.mjs": reading, "data/plan.json": JSON.stringify(SMALL_PLAN) });
    commit("bad", { "data/plan.json": JSON.stringify(DEAR_PLAN) });
    isCaught("./deep/mine.mjs");
  });

  test("a submodule", () => {
    script("origin/run.sh", GOOD);
    for (const args of [["init"], ["add", "."], ["commit", "-m", "good"]]) gitIn("origin", ...args);
    git("submodule", "add", "./origin", "lib");
    commit("good", { "outer.sh": "#!/bin/sh\nexec lib/run.sh" });
    script("lib/run.sh", DEAR);
    gitIn("lib", "commit", "-am", "bad");
    git("commit", "-am", "bad");
    isCaught("./outer.sh");
  });

  test("but not of a file that it names by its full path, so that is refused", () => {
    commit("one", {
      "full.mjs": moduleOf(`import plan from ${JSON.stringify(path("packages/plan/index.js"))};`, "plan"),
    });
    commit("two");
    expect(compare("./full.mjs")).toMatchObject({ code: 2, stderr: expect.stringContaining("make the path relative") });
  });
});

describe("in a user's repository", () => {
  const { commit, git, gitIn, path, run, write } = repository();
  const WORKFLOW = resolve("examples/github-actions.yml");

  test("gaps are to the library's values", () => {
    const [entry] = storedSuite("quick").entries;
    const plan = planOf(entry);
    const idle = instanceOf(entry).rooms.find(({ id }) => plan.offerings[id].includes(null))!;
    // One empty section more, whose shortfall is its room's min.
    const slot = plan.offerings[idle.id].indexOf(null);
    plan.offerings[idle.id][slot] = instanceOf(entry).subjects.find(
      ({ id, teachers }) => Object.values(plan.offerings).filter((own) => own[slot] === id).length < teachers,
    )!.id;
    commit("far", { "far.sh": printing(plan) });
    const { stdout } = run("track", write("q.json", instanceOf(entry)), "--solver", "./far.sh", "--runs", "1");
    expect(stdout).toContain(`${((100 * 5 * idle.min) / (entry.best + 5 * idle.min)).toFixed(2)}%`);
  });

  test.skipIf(!isInstalled("actionlint"))("the example workflow is sound", () =>
    expect(execFileSync("actionlint", [WORKFLOW], { encoding: "utf8" })).toBe(""),
  );

  test("its commands keep a history across runs, and judge a pull request against main as it stands", () => {
    const { env, jobs } = parse(readFileSync(WORKFLOW, "utf8"));
    commit("start", {
      "solver/solver.yaml": manifest('"true"'),
      "solver/run.sh": GOOD,
      "s.json": JSON.stringify(SMALL),
      "package.json": "{}",
    });
    git("init", "--bare", "origin.git");
    let runs = 0;
    /** In a fresh clone, as on a runner. The link stands in for `npm ci`. */
    const job = (name: string) => {
      const clone = `clone-${++runs}`;
      git("push", "--force", "./origin.git", "HEAD:refs/heads/main");
      git("clone", "--branch", "main", "origin.git", clone);
      write(`${clone}/node_modules/.bin/.keep`, "");
      symlinkSync(resolve("dist/cli/main.js"), path(clone, "node_modules/.bin/zouban"));
      const summary = write(`temp-${runs}/step-summary`, "");
      const own = {
        ...process.env,
        ...env,
        WORKLOAD: "s.json --runs 1",
        RUNNER_TEMP: path(`temp-${runs}`),
        GITHUB_STEP_SUMMARY: summary,
        GITHUB_SHA: "x",
      };
      if (name === "compare") own.WORKLOAD = `s.json ${PAIRS.join(" ")}`;
      const scripts = jobs[name].steps.flatMap((step) => (step.run && step.run !== "npm ci" ? step.run : []));
      const codes = scripts.map((script) => spawnSync("bash", ["-ec", script], { cwd: path(clone), env: own }).status);
      return [Math.max(...codes), readFileSync(summary, "utf8")];
    };
    expect(job("history")).toEqual([0, expect.stringContaining("too few")]);
    git("branch", "feature");
    const harm = commit("harm on main", { "solver/run.sh": DEAR });
    expect(job("history")).toEqual([0, expect.stringContaining(`got worse at ${harm.slice(0, 7)}`)]);
    expect(gitIn("origin.git", "show", "zouban-history:history.jsonl").split("\n")).toHaveLength(2);
    expect(job("compare")).toEqual([1, expect.stringContaining("REGRESSION (quality)")]);
    git("merge", "--no-ff", git("commit-tree", "-p", "feature", "-m", "harmless", "feature^{tree}"));
    expect(job("compare")).toEqual([0, expect.stringContaining("No regression")]);
  });
});
