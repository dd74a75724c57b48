// Files that the releases wrote. They are never made again.
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "./helpers/cli.js";

const { path, run } = workspace();
cpSync("tests/fixtures", path(), { recursive: true });

test("an experiment and a history of fc00d57 open whole", () => {
  expect(run("report", "fc00d57/experiment", "--json").json()).toMatchObject({
    complete: true,
    finishedRuns: 5,
    rows: [
      { optimum: 2, solvers: { vns: { best: 2, gap: 0 }, exact: { status: "optimal" } }, admin: { mip: { best: 6 } } },
    ],
  });
  expect(run("report", "fc00d57/history.jsonl", "--json").json().entries).toHaveLength(1);
});

test("an experiment of 9a849eb opens whole, with its program and its grid", () => {
  const { totals, ...summary } = run("report", "9a849eb/experiment", "--json").json();
  expect(summary).toMatchObject({ complete: true, finishedRuns: 3, rows: [{ optimum: 2 }] });
  expect(Object.keys(totals)).toEqual(["program", "vns[effort=0.1]", "exact"]);
});

test("its study and manifest still run", () => {
  expect(
    run("bench", "--config", "9a849eb/study.yaml", "--solver", "./9a849eb/program", "--json").json(),
  ).toMatchObject({
    failures: [],
    totals: { program: { runs: 1, withoutPlan: 0 } },
  });
});

test("its tiered instance, plan and staff pass the checker", () => {
  const check = run("check", "9a849eb/instance.json", "9a849eb/plan.json", "--staff", "9a849eb/staff.json", "--json");
  expect(check.json()).toMatchObject({ valid: true, errors: [] });
});

test("its suite verifies, and takes in a result of that release", () => {
  expect(run("library", "verify", "--suite", "9a849eb/suite.json", "--json").json()).toMatchObject({
    valid: true,
    checked: 1,
  });
  expect(run("library", "create", "9a849eb/tiered.json", "--out", "9a849eb/suite.json").code).toBe(0);
  const { changes } = run("library", "record", "9a849eb/result.json", "--suite", "9a849eb/suite.json", "--json").json();
  expect(changes).toMatchObject([{ kind: "plan", by: "exact, seed 1" }]);
});

test("a school's plan of 0.3.0 carries over with its rules and its week", () => {
  const { changes, timetable } = run(
    "plan",
    "0.3.0/instance.json",
    "--from",
    "0.3.0",
    "--out",
    "next",
    "--json",
  ).json();
  expect([changes.entries, timetable.periods, timetable.lessons.length]).toEqual([[], 5, 10]);
});

test("a certificate of 307dfd9 still proves its optimum", () => {
  const { stdout } = run("check", "9a849eb/small.json", "--certificate", "307dfd9/small.cert.gz");
  expect(stdout).toContain("no plan costs less than 2");
});
