// Files that the releases wrote. They are never made again.
import { cpSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { baselinesSchema } from "../instances/library/baselines.js";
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

test("its special rooms and its baselines open, as do the settings of fc00d57", () => {
  const check = run("check", "307dfd9/special.json", "307dfd9/special.result.json", "--json").json();
  expect(check).toMatchObject({ valid: true, objective: 36 });
  const baselines = JSON.parse(readFileSync(path("307dfd9/baselines.json"), "utf8"));
  expect(baselinesSchema.parse(baselines)).toEqual(baselines);
  const roster = `${import.meta.dirname}/../examples/roster.csv`;
  expect(run("import", roster, "--settings", "fc00d57/settings.yaml", "--out", "old.json").code).toBe(0);
  const { rooms } = JSON.parse(readFileSync(path("old.json"), "utf8"));
  expect([rooms.length, rooms[0]]).toEqual([5, expect.objectContaining({ min: 25, max: 48, required: ["physics"] })]);
});

test("whole sections of 0.4.0 open as an instance and in a suite", () => {
  expect(run("check", "0.4.0/whole.json", "0.4.0/result.json", "--json").json()).toMatchObject({
    valid: true,
    objective: 36,
  });
  expect(run("library", "verify", "--suite", "0.4.0/suite.json", "--json").json()).toMatchObject({
    valid: true,
    checked: 1,
  });
});

test("its experiment and its history open whole, and its study runs with its factors", () => {
  const totals = { exact: { runs: 2 }, "vns[sketchSteps=20]": { runs: 1 } };
  expect(run("report", "0.4.0/experiment", "--json").json()).toMatchObject({ complete: true, totals });
  expect(run("report", "0.4.0/history.jsonl", "--json").json().entries).toHaveLength(1);
  expect(run("bench", "--config", "0.4.0/study.yaml", "--by", "grouping", "--out", "again").stdout).toMatch(
    /by grouping[^]*random/,
  );
});

test("its school carries over with its staff, its rules and its edition", () => {
  const { changes, staff, instance } = run(
    "plan",
    "0.4.0/roster.csv",
    "--from",
    "0.4.0/school",
    "--settings",
    "0.4.0/settings.yaml",
    "--out",
    "later",
    "--json",
  ).json();
  expect([changes.entries, staff.teachers[1].round, instance.version]).toEqual([[], "others", 4]);
  expect(readFileSync(path("later/plan.html"), "utf8")).toContain("edition 2");
});
