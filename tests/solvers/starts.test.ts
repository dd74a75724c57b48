import { describe, expect, test } from "vitest";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { instanceOf, planOf } from "../../instances/library/entry.js";
import { entriesOf } from "../../instances/library/library.js";
import { within } from "../../models/backends/backend.js";
import { loadBackend } from "../../models/backends/index.js";
import { LinearModel } from "../../models/linear/linear-model.js";
import { jointExact } from "../../solvers/joint/exact.js";
import { jointSearch } from "../../solvers/joint/search.js";
import { exact } from "../../solvers/teaching/exact.js";
import { vnsBest, vnsPaper } from "../../solvers/teaching/searches.js";
import { range, sum } from "../../support/arrays.js";
import { randomInt, seededRandom } from "../../support/random.js";
import { claimsOf } from "../crosscheck/agreement.js";
import { hasPackage, isInstalled, workspace } from "../helpers/cli.js";
import { DEAR_PLAN, looks, SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { run, script, write } = workspace();

describe("from a start", () => {
  test.each([
    ["vns", vnsBest, "hard"],
    ["vns", vnsBest, "tiered"],
    ["vns-paper", vnsPaper, "hard"],
    ["exact", exact, "hard"],
    ["the joint vns", jointSearch, "joint"],
    ["the joint exact", jointExact, "joint"],
  ])("%s itself ends no worse (%#)", async (_, solver, suite) => {
    const entry = entriesOf(suite).at(suite === "tiered" ? 0 : -1)!;
    const settings = { problem: entry.problem, start: planOf(entry)!, effort: 0.001, ...looks(20) };
    expect((await claimsOf(solver, instanceOf(entry), settings)).objective).toBeLessThanOrEqual(entry.best!);
  });

  const PACKAGES = { cplex: "cplex", gurobi: "gurobipy", scip: "pyscipopt", highspy: "highspy" };
  describe.each(["highs", "cbc", ...Object.keys(PACKAGES)] as const)("%s", (name) => {
    const isHere = name === "highs" || (name === "cbc" ? isInstalled(name) : hasPackage(PACKAGES[name]));

    // Nothing but the hint leads to a solution of this model within hours.
    test.skipIf(!isHere)("takes the hint", async () => {
      const [model, random] = [new LinearModel("min", 1), seededRandom("planted")];
      const hint = range(60).map((j) => [model.addVariable(`x_${j}`, { upper: 1 }), randomInt(random, 2)] as const);
      for (let row = 0; row < 7; row++) {
        const terms = hint.map(([variable]) => [randomInt(random, 100), variable] as const);
        model.addRow("split", terms, "=", sum(terms.map(([a], j) => a * hint[j][1])));
      }
      const { values } = await (await loadBackend(name))(model, { ...within(20), hint });
      expect(Array.from(values!, (value) => Math.abs(Math.round(value)))).toEqual(hint.map(([, value]) => value));
    });
  });
});

describe("--start", () => {
  const solve = (solver: string, ...more: string[]) =>
    run(
      "solve",
      write("small.json", SMALL),
      "--solver",
      solver,
      "--start",
      write("start.json", { ...SMALL_PLAN, optimum: 2 }),
      "--json",
      ...more,
    ).json();

  test("reaches a module and a program bare, and outlasts a worse answer", () => {
    write(
      "worse.mjs",
      `export default { kind: "heuristic", solve(_, { start }) {
         if (Object.keys(start).join() !== "version,offerings,assignments") throw new Error("not bare");
         return { solution: ${JSON.stringify(DEAR_PLAN)} }; } };`,
    );
    expect(solve("./worse.mjs")).toMatchObject({ objective: 2, errors: [], origin: { start: 2 } });
    script("plain/echo.sh", '#!/bin/sh\nwhile [ "$1" != --start ]; do shift; done\necho "got $(cat "$2")"');
    write("plain/solver.yaml", "version: 1\nkind: heuristic\nformat: plain\ncommand: [./echo.sh]");
    expect(solve("./plain")).toMatchObject({
      objective: 2,
      runs: [{ log: expect.stringContaining("got 0 1 2 3 2 1 -1 -1 -1 ") }],
    });
  });

  test("is refused with the checker's reasons", () => {
    write("small.json", SMALL);
    write("bad.json", { ...SMALL_PLAN, assignments: { ...SMALL_PLAN.assignments, S3: ["A", "A", "A"] } });
    for (const command of ["solve", "joint"]) {
      const { code, stderr } = run(command, "small.json", "--start", "bad.json");
      expect([code, stderr]).toEqual([2, expect.stringMatching(/bad\.json: not a valid start: .*S3/)]);
    }
  });

  test("of joint may be a plan for the instance's own classes", () => {
    const { plan, origin } = run(
      "joint",
      write("small.json", SMALL),
      "--start",
      write("dear.json", DEAR_PLAN),
      "--json",
    ).json();
    expect([origin.start, PROBLEMS.joint.check(SMALL, plan).objective]).toEqual([12, 0]);
  });
});
