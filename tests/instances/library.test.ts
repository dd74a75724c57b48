import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkPlan } from "../../instances/checker/check.js";
import { contentOf, toPlainPlan } from "../../instances/formats/plain-format.js";
import { faultsOf, instanceOf } from "../../instances/library/entry.js";
import { entriesOf, recognise, SUITE_NAMES, suiteFile } from "../../instances/library/library.js";
import { vnsPaper } from "../../solvers/teaching/searches.js";
import { groupBy } from "../../support/arrays.js";
import { digest } from "../../support/digest.js";
import { workspace } from "../helpers/cli.js";
import { solveHere } from "../helpers/instances.js";

const { path, run, runWith, write } = workspace();
const [FIRST] = entriesOf("quick");

/** A library of one suite, with the first quick entry changed. */
function libraryWith(name: string, changes: object) {
  write(`${name}/quick.json`, { version: 1, entries: [{ ...FIRST, ...changes }] });
  return { ZOUBAN_LIBRARY: path(name) };
}

/** A valid plan that is not optimal. */
const dearer = (await solveHere(vnsPaper, instanceOf(FIRST), { effort: 0.003, seed: 2 })).solution!;
const DEARER = { plan: toPlainPlan(instanceOf(FIRST), dearer), best: checkPlan(instanceOf(FIRST), dearer).objective };

describe("the stored suites", () => {
  test("never change their instances, since published figures rest on them", () => {
    expect(SUITE_NAMES.map((suite) => digest(entriesOf(suite).map(instanceOf)))).toMatchInlineSnapshot(`
      [
        "20f65e31d899b5283993",
        "70ebf7fa337698be757c",
        "f97731e0bc61669d5636",
        "5fd5b653fd501ed9c5e3",
        "128680eab6ceeff2b1b2",
        "14033f68aafe069cf23e",
        "60da7f1e72b97366a576",
        "a13d73deded483c5d6f0",
      ]
    `);
  });

  test("share no name and no instance, and stay small", () => {
    const entries = SUITE_NAMES.flatMap(entriesOf);
    expect(new Set(entries.map(({ name }) => name)).size).toBe(entries.length);
    expect(new Set(entries.map(({ content }) => content)).size).toBe(entries.length);
    expect(Buffer.concat(SUITE_NAMES.map((suite) => readFileSync(suiteFile(suite)))).length).toBeLessThan(2e6);
  });

  test("have the paper's sizes, and hard cases of every family", () => {
    const sizes = entriesOf("paper").map((entry) => instanceOf(entry).students.length);
    expect([Math.min(...sizes), Math.max(...sizes), sizes.length]).toEqual([45, 900, 25]);
    expect([...groupBy(entriesOf("hard"), ({ family }) => family).values()].map(({ length }) => length)).toEqual(
      Array(8).fill(5),
    );
  });
});

describe("library verify", () => {
  test.each([
    [{ best: FIRST.best + 1, bound: FIRST.best + 1 }, `its plan costs ${FIRST.best}, not ${FIRST.best + 1}`],
    [{ bound: FIRST.best + 1 }, "is above its plan"],
    [{ bound: FIRST.best - 1 }, "its status is optimal"],
    [{ content: "other" }, "is not the one that its values belong to"],
    [{ plan: FIRST.plan.replace(/\s+\d+\s*$/, "") }, "its plan"],
  ])("finds fault with %#", (changes, fault) => {
    expect(faultsOf({ ...FIRST, ...changes }).join()).toContain(fault);
  });

  test("passes ours, and exits 1 on a wrong value", () => {
    expect(run("library", "verify", "--json").json()).toMatchObject({ valid: true, errors: [] });
    const { code, stdout } = runWith(libraryWith("wrong", { best: 1, bound: 1 }), "library", "verify");
    expect([code, stdout]).toEqual([1, `${FIRST.name}: its plan costs ${FIRST.best}, not 1\n`]);
  });
});

test.each([
  ["bench", "--suite", "quick", "--solver", "vns", "--out", "unmade"],
  ["bench", write("first.json", instanceOf(FIRST)), "--solver", "vns", "--out", "unmade"],
  ["library", "export", "--out", "unmade"],
])("%s %s refuses an entry whose plan does not cost its value, before it writes anything", (...args) => {
  const { code, stderr } = runWith(libraryWith("wrong", { best: 1, bound: 1 }), ...args);
  expect([code, existsSync(path("unmade"))]).toEqual([2, false]);
  expect(stderr).toContain(`quick.json: ${FIRST.name}: its plan costs ${FIRST.best}, not 1`);
});

test("export writes what list tells, in files that check accepts", () => {
  const { entries } = run("library", "list", "--suite", "hard", "--json").json();
  expect(run("library", "export", "--suite", "hard", "--out", "out").code).toBe(0);
  const lines = readFileSync(path("out/values.solu"), "utf8").trim().split("\n");
  expect(lines.map((line) => line.split(/ +/))).toEqual(
    entries.map(({ status, name, best }) => [status === "optimal" ? "=opt=" : "=best=", name, String(best)]),
  );
  const { name, best } = entries.at(-1);
  expect(run("check", `out/${name}.json`, `out/${name}.plan.json`, "--json").json()).toMatchObject({
    valid: true,
    objective: best,
  });
  expect(run("library", "export").code).toBe(2);
});

describe("an instance is recognised", () => {
  const instance = instanceOf(FIRST);
  const disguised = {
    ...instance,
    name: "mine",
    students: instance.students.toReversed().map((student) => ({ ...student, id: `学生${student.id}` })),
  };
  const bench = (env, out: string, solver = "vns") =>
    runWith(
      env,
      "bench",
      write("mine.json", disguised),
      "--solver",
      solver,
      "--runs",
      "1",
      "--cold",
      "--out",
      out,
      "--json",
    );

  test("by its content alone", () => {
    expect(recognise(disguised)).toBe(FIRST);
    expect(recognise({ ...instance, shortfallWeight: 4 })).toBeNull();
    expect(contentOf({ ...instance, students: instance.students.slice(1) })).not.toBe(FIRST.content);
  });

  test("so that a heuristic alone gets a true gap, marked as the library's", () => {
    const { rows, records } = bench({}, "alone").json();
    expect(rows[0]).toMatchObject({ optimum: FIRST.best, fromLibrary: true, solvers: { vns: { gap: 0 } } });
    expect([rows[0].solvers.vns.status, records]).toEqual(["feasible", []]);
    expect(readFileSync(path("alone/report.md"), "utf8")).toContain(`${FIRST.best}‡`);
    expect(readFileSync(path("alone/summary.csv"), "utf8")).toMatch(/family,subjects,combinations,groups,mixing/);
    expect(bench({}, "proved", "exact").json().rows[0]).toMatchObject({ optimum: FIRST.best, fromLibrary: false });
  });

  test("and a plan that beats the best known is announced and saved", () => {
    const { code, stderr, json } = bench(libraryWith("weak", { status: "feasible", ...DEARER, bound: 1 }), "record");
    expect([code, json().rows[0].optimum, json().records.length]).toEqual([0, null, 1]);
    expect(stderr).toContain("NEW BEST");
    const saved = `record/records/${FIRST.name}-${FIRST.best}`;
    expect(run("check", `${saved}.json`, `${saved}.plan.json`, "--json").json().objective).toBe(FIRST.best);
  });

  test("and one that beats a proof is an error", () => {
    const { code, json } = bench(libraryWith("false", { ...DEARER, bound: DEARER.best }), "refuted");
    expect([code, json().rows[0].optimum]).toEqual([1, null]);
    expect(json().errors.join()).toContain("the library");
  });

  test("but its solver is told nothing", () => {
    write(
      "nosy.mjs",
      `export default { kind: "heuristic", solve(instance, context) { throw new Error([Object.keys(instance), Object.keys(context)].join()); } };`,
    );
    const [told] = bench({}, "nosy", "./nosy.mjs").json().failures;
    expect(told).toContain("secondsLeft");
    expect(told).not.toMatch(/name|best|optimum|library/);
  });
});

test("a report of several families has a line for each", () => {
  const files = [0, 5].map((i) => write(`h${i}.json`, instanceOf(entriesOf("hard")[i])));
  run("bench", ...files, "--solver", "vns", "--runs", "1", "--effort", "0.1", "--cold", "--out", "families");
  expect(readFileSync(path("families/report.md"), "utf8")).toMatch(/few-rooms +\| +1 [^]*scarce-teachers +\| +1 /);
});
