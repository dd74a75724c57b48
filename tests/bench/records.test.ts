import { existsSync, readFileSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { improve } from "../../bench/records/improve.js";
import { checkPlan } from "../../instances/checker/check.js";
import { entryFor, faultsOf, instanceOf, nameFrom, planOf } from "../../instances/library/entry.js";
import { entriesOf } from "../../instances/library/library.js";
import { workspace } from "../helpers/cli.js";
import { DEAR_PLAN, SMALL, SMALL_PLAN, TIERED } from "../helpers/instances.js";

const { path, run, runWith, write } = workspace();
const stored = (suite: string) => JSON.parse(readFileSync(path(suite), "utf8")).entries;
const create = (suite: string, ...more: string[]) =>
  run("library", "create", write("small.json", SMALL), ...more, "--out", suite);

describe("a suite of one's own", () => {
  test("keeps ids, tiers and families, and each instance once", () => {
    const named = {
      ...TIERED,
      name: "高一 (1)/../x",
      students: TIERED.students.map((s) => ({ ...s, id: `学生 ${s.id}` })),
    };
    create("own.json", write("heavy.json", { ...SMALL, shortfallWeight: 7 }));
    expect(create("own.json", write("named.json", named), "--family", "tiers").stderr).toContain(
      "has it already as small",
    );
    expect(run("library", "list", "--suite", "own.json", "--json").json().entries).toMatchObject([
      { name: "small", family: "other", status: "unknown", best: null },
      { name: "small-2" },
      { name: "高一-1-..-x", family: "tiers" },
    ]);
    run("library", "export", "--suite", "own.json", "--out", "exported");
    expect(JSON.parse(readFileSync(path("exported/高一-1-..-x.json"), "utf8")).students).toEqual(named.students);
    expect(readFileSync(path("exported/values.solu"), "utf8")).toMatch(/^=unkn= small\n/);
    expect(["", "..", "-x", "a b"].map(nameFrom)).toEqual(["instance", "instance", "x", "a-b"]);
  });

  test.each([
    [["create", "small.json", "--out", "small.json"], "small.json: this is no suite"],
    [["create", "small.json"], "needs --out"],
    [["create", "small.json", "--out", "kept.json", "--problem", "joint"], "cannot take in joint"],
    [["record", "small.json"], "needs --suite"],
    [["record", "broken.json", "--suite", "kept.json"], "not a valid plan"],
    [["record", "dear.json", "--suite", "kept.json", "--out", "dear.json"], "would be overwritten"],
    [["record", "dear.json", "--suite", "quick", "--out", "copy.json"], "--instance"],
    [["record", "dear.json", "--suite", "quick", "--instance", "small.json"], "no run here on an instance of"],
    [["list", "--suite", "gone.json"], "gone.json: cannot read it"],
    [["list", "--suite", "hardest"], "unknown value"],
  ])("library %j is refused", (args, message) => {
    create("kept.json");
    write("dear.json", DEAR_PLAN);
    write("broken.json", { ...SMALL_PLAN, assignments: {} });
    const { code, stderr } = run("library", ...args);
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect([JSON.parse(readFileSync(path("small.json"), "utf8")), existsSync(path("copy.json"))]).toEqual([
      SMALL,
      false,
    ]);
  });

  test("grows with use, and its experiments need it no longer", () => {
    create("studies/hard.json", "--family", "tiny");
    write(
      "liar.mjs",
      `export default { kind: "exact", solve: () => ({ solution: ${JSON.stringify(DEAR_PLAN)}, bound: 12 }) };`,
    );
    const bench = (solver: string) =>
      run(
        "bench",
        "--config",
        write("studies/one.yaml", "suite: hard.json"),
        "--solver",
        solver,
        "--cold",
        "--out",
        "grown",
        "--json",
      );
    const first = bench("./liar.mjs");
    expect(first.json().rows).toMatchObject([{ family: "tiny", library: null, bound: null }]);
    expect(first.stderr).toContain("library record grown");
    run("library", "record", "grown", "--suite", "studies/hard.json", "--by", "Our lab");
    expect(stored("studies/hard.json")).toMatchObject([
      {
        status: "feasible",
        best: 12,
        bound: 0,
        boundBy: null,
        planBy: expect.stringMatching(/^Our lab: liar, seed \d+, 60 s/),
      },
    ]);

    expect(bench("exact").json().records).toMatchObject([{ objective: 2, previous: 12 }]);
    run("library", "record", "grown", "--suite", "studies/hard.json");
    expect(stored("studies/hard.json")).toMatchObject([{ status: "optimal", best: 2, bound: 2 }]);
    expect(run("library", "page", "--suite", "studies/hard.json").stdout).toMatch(
      /small +\| tiny +\| +2 \| +2 \| exact alone \| exact, seed/,
    );
    rmSync(path("studies"), { recursive: true });
    expect(run("report", "grown", "--json").json().rows[0].library).toMatchObject({ family: "tiny", best: 12 });
  });
});

describe("a result file", () => {
  const record = (suite: string, ...args: string[]) => run("library", "record", ...args, "--suite", suite, "--json");

  test("gives its plan and its bound, with the solver, seed and limit", () => {
    create("results.json");
    run("solve", "small.json", "--solver", "mip", "--seed", "7", "--time-limit", "30", "--out", "result.json");
    expect(record("results.json", "result.json").json().changes).toHaveLength(2);
    expect(stored("results.json")).toMatchObject([
      { status: "optimal", best: 2, planBy: expect.stringMatching(/^mip, seed 7, 30 s/) },
    ]);
    expect(record("results.json", "result.json").json().changes).toEqual([]);

    const result = JSON.parse(readFileSync(path("result.json"), "utf8"));
    const before = readFileSync(path("results.json"), "utf8");
    const refuted = record("results.json", write("false.json", { ...result, plan: DEAR_PLAN, bound: 12 }));
    expect([refuted.code, readFileSync(path("results.json"), "utf8")]).toEqual([1, before]);
    expect(record("results.json", "result.json", "--instance", write("other.json", TIERED)).stderr).toContain(
      "another instance",
    );

    for (const origin of [{ method: null }, { minFixed: 6 }]) {
      rmSync(path("results.json"));
      create("results.json");
      record(
        "results.json",
        write("unproven.json", { ...result, objective: 2, origin: { ...result.origin, ...origin } }),
      );
      expect(stored("results.json")).toMatchObject([{ status: "feasible", best: 2, bound: 0 }]);
    }
  });

  test("may use other ids and another order of students", () => {
    create("ids.json");
    const students = SMALL.students.toReversed().map((student) => ({ ...student, id: `x${student.id}` }));
    const assignments = Object.fromEntries(
      Object.entries(SMALL_PLAN.assignments).map(([id, rooms]) => [`x${id}`, rooms]),
    );
    write("renamed.plan.json", { ...SMALL_PLAN, assignments });
    expect(record("ids.json", "renamed.plan.json").stderr).toContain("--instance");
    record("ids.json", "renamed.plan.json", "--instance", write("renamed.json", { ...SMALL, students }));
    expect(checkPlan(SMALL, planOf(stored("ids.json")[0])!).objective).toBe(2);
  });

  test("that beats the library is announced by solve and check", () => {
    create("weak/quick.json");
    record("weak/quick.json", write("dear.json", DEAR_PLAN));
    const env = { ZOUBAN_LIBRARY: path("weak") };
    expect(runWith(env, "solve", "small.json", "--solver", "vns").stderr).toContain(
      "NEW BEST: this plan of 2 beats the library's 12",
    );
    expect(runWith(env, "check", "small.json", write("best.json", SMALL_PLAN)).stderr).toContain("NEW BEST");
    expect(runWith(env, "check", "small.json", "dear.json").stderr).toBe("");
  });
});

describe("findings", () => {
  const empty = entryFor(SMALL, { name: "small", problem: "teaching", family: "" });
  const proof = (method: string) =>
    ({
      instance: SMALL,
      plan: SMALL_PLAN,
      objective: 2,
      bound: 2,
      status: "optimal",
      method,
      solver: `${method}, seed 1`,
    }) as const;

  test.each([
    [["exact", "exact", "vns", "exact[backend=cbc]"], []],
    [
      ["exact", "mip", "mip[backend=scip]", "mip"],
      ["mip", "mip[backend=scip]"],
    ],
    [["mip[backend=scip]", "mip[backend=scip]", "exact", "vns"], ["exact"]],
  ])("by %j are confirmed by %j", (methods, confirmedBy) => {
    expect(improve([empty], methods.map(proof)).entries).toMatchObject([{ status: "optimal", confirmedBy }]);
  });

  test("that no plan exists stand until one is found", () => {
    const none = { ...proof("exact"), plan: null, objective: null, bound: null, status: "infeasible" } as const;
    const { entries } = improve([empty], [none]);
    expect([entries[0].status, faultsOf(entries[0])]).toEqual(["infeasible", []]);
    expect(improve(entries, [proof("mip")]).contradictions).toEqual([expect.stringContaining("that no plan exists")]);
  });

  test("leave alone an instance that differs in its weight", () => {
    const [entry] = entriesOf("quick");
    const instance = { ...instanceOf(entry), shortfallWeight: 5.0000001 };
    expect(improve([entry], [{ ...proof("exact"), instance }]).matched).toBe(0);
  });
});

test("the page of values is that of the library", () => {
  expect(run("library", "page").stdout).toBe(readFileSync("docs/values.md", "utf8"));
});
