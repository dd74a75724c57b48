// A back end's run is optimal only if the back end ended so, and files that say otherwise are not believed.
import { cpSync, readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { openBound } from "../../models/backends/backend.js";
import { LinearModel } from "../../models/linear/linear-model.js";
import { solveJoint } from "../../run/joint.js";
import { solveTeaching } from "../../run/solve.js";
import { hasPackage, PYTHON, workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { path, run, script, write } = workspace();
afterEach(() => vi.unstubAllEnvs());
// Its optimum is 60, which release 0.3.0 "proved" to be 145.
cpSync("tests/fixtures/307dfd9", path(), { recursive: true });
const read = (name: string) => JSON.parse(readFileSync(path(name), "utf8"));

test.each([
  ["min", 49.2, 60, 50],
  ["min", 59.05, 60, 59],
  ["min", 59.5, 60, null],
  ["min", 145, 145, null],
  ["min", 7.5, Infinity, 8],
  ["min", -1e20, 60, null],
  ["max", 10.95, 10, 11],
  ["max", 10, 10, null],
] as const)("when a search for a %s has a bound of %d under a plan of %d, %s holds", (sense, bound, plan, proven) =>
  expect(openBound(new LinearModel(sense, 1), bound, plan)).toBe(proven),
);

describe.skipIf(!hasPackage("pyscipopt"))("SCIP", () => {
  test("stopped in its root, keeps its plan and a true bound", async () => {
    const options = { solver: "mip", backend: "scip", timeLimit: 0.5 } as const;
    const { status, bound, runs } = await solveTeaching(read("instance.json"), options);
    expect([status === "optimal", (bound ?? 0) <= 60, runs[0].outcome]).toEqual([false, true, "timed out"]);
  });

  /** The real solver, which finishes; but in place of its last word come these lines, and its bounds are lost. */
  function endingWith(name: string, ...lines: object[]) {
    const words = lines.map((line) => JSON.stringify(line)).join("\\n");
    const edit = `/^{"bound"/d; s/^{"end": "optimal".*/${words}/`;
    vi.stubEnv("ZOUBAN_PYTHON", script(name, `#!/bin/sh\n"${PYTHON}" "$@" | sed -u '${edit}'`));
  }

  test.each([
    ["a stray bound, and then a lower one", [{ bound: 2 }, { end: "stopped", bound: 1 }], 1],
    ["a bound that it takes back", [{ bound: 1 }, { end: "stopped", bound: null }], null],
    ["a bound that meets its plan", [{ end: "stopped", bound: 2 }], null],
  ])("is not optimal when it stops with %s", async (name, lines, bound) => {
    endingWith(name, ...lines);
    const result = await solveTeaching(SMALL, { solver: "mip", backend: "scip" });
    expect(result).toMatchObject({ status: "feasible", objective: 2, bound });
  });

  test("is not optimal when it is killed before it has ended", async () => {
    endingWith("hangs", { bound: 1 }, { bound: 2 });
    const result = await solveTeaching(SMALL, { solver: "mip", backend: "scip", timeLimit: 1.5 });
    expect(result).toMatchObject({ status: "feasible", objective: 2, bound: 1, runs: [{ timedOut: true }] });
  });

  test("does not prove a start that it never saw", async () => {
    const edit = `/"values"/d; /^{"bound"/d; s/^{"end": "optimal".*/{"end": "stopped", "bound": 2}/`;
    vi.stubEnv("ZOUBAN_PYTHON", script("blind", `#!/bin/sh\n"${PYTHON}" "$@" | sed -u '${edit}'`));
    const result = await solveTeaching(SMALL, { solver: "mip", backend: "scip", start: SMALL_PLAN });
    expect(result).toMatchObject({ status: "feasible", objective: 2, bound: null });
  });

  test("proves nothing of both stages when it is stopped", async () => {
    endingWith("joint", { bound: 0 }, { end: "stopped", bound: 0 });
    expect(await solveJoint(SMALL, { solver: "mip", backend: "scip" })).toMatchObject({
      status: "feasible",
      objective: 0,
    });
  });
});

describe("what release 0.3.0 stored of a stopped SCIP", () => {
  const OPEN = { status: "feasible", best: 145, bound: null, timeOuts: 1 };

  test.each([
    ["report", ["experiment", "--out", "reported"]],
    ["merge", ["experiment", "experiment", "--out", "merged"]],
  ])("is withdrawn by %s, which keeps a proof that ended in time", (command, args) => {
    const { code, stderr, json } = run(command, ...args, "--json");
    expect([code, stderr]).toEqual([
      0,
      expect.stringContaining("312-45-s1: the proof by mip[backend=scip] is withdrawn"),
    ]);
    expect(json().rows).toMatchObject([
      { optimum: null, solvers: { "mip[backend=scip]": OPEN } },
      { optimum: 2, solvers: { "mip[backend=scip]": { status: "optimal" } } },
    ]);
    if (command === "merge") expect(run("report", "merged", "--json").json().withdrawn).toHaveLength(1);
  });

  test.each(["stopped-scip.json", "experiment"])("gives library record only its plan, from %s", (source) => {
    const suite = `./new-${source.length}.json`;
    run("library", "create", "instance.json", "--out", suite);
    const { stderr, json } = run("library", "record", source, "--suite", suite, "--json");
    expect([json().changes, stderr]).toMatchObject([
      [{ kind: "plan", value: 145 }],
      expect.stringContaining("withdrawn"),
    ]);
  });

  test("no longer keeps the true plan out of a suite", () => {
    const { code, stderr } = run("library", "record", "result.json", "--suite", "./suite.json", "--out", "mended.json");
    expect([code, stderr]).toEqual([0, expect.stringContaining("SCIP's proof of 312-45-s1 is withdrawn")]);
    expect(read("mended.json").entries).toMatchObject([{ status: "optimal", best: 60, bound: 60 }]);
  });

  test("confirms nothing, and a proof that another method confirmed stands", () => {
    const suite = read("suite.json");
    const listed = (zouban: string | undefined, change: object) => {
      const file = write("edited.json", { ...suite, zouban, entries: [{ ...suite.entries[0], ...change }] });
      return run("library", "list", "--suite", file, "--json").json().entries[0];
    };
    const confirmed = { boundBy: "exact, seed 1, 9 s, zouban 0.3.0", confirmedBy: ["mip[backend=scip]"] };
    expect(listed(undefined, confirmed)).toMatchObject({ status: "optimal", evidence: "exact alone" });
    expect(listed("0.3.1", confirmed)).toMatchObject({ status: "optimal", evidence: "another solver" });
    expect(listed(undefined, { confirmedBy: ["exact"] })).toMatchObject({ status: "optimal", boundBy: "exact" });
  });
});
