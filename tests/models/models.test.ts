import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { withClasses } from "../../instances/problem/instance.js";
import { openBound, optimalAnswer } from "../../models/backends/backend.js";
import { modelFile, MODELS } from "../../models/export.js";
import { LinearModel } from "../../models/linear/linear-model.js";
import { paperModel } from "../../models/teaching/paper.js";
import { lookahead } from "../../solvers/admin/lookahead.js";
import { adminGrouped, adminPaper } from "../../solvers/admin/mip.js";
import { exact } from "../../solvers/teaching/exact.js";
import { teachingGrouped, teachingPaper } from "../../solvers/teaching/mip.js";
import { range } from "../../support/arrays.js";
import { bestClasses, bestObjective } from "../helpers/brute-force.js";
import { isInstalled, workspace } from "../helpers/cli.js";
import { awkwardInstance, SMALL, solveHere } from "../helpers/instances.js";

const hasCbc = isInstalled("cbc");
const BACKENDS = ["highs", "jslp", ...(hasCbc ? ["cbc" as const] : [])] as const;

describe("brute force, both formulations and every back end agree", () => {
  test.each(range(6))("on admin classes, seed %i", async (seed) => {
    const instance = awkwardInstance(seed, { students: 6, admin: 2 + (seed % 2), extra: 0, subjects: 5 });
    const optimum = bestClasses(instance);
    for (const solver of [adminPaper, adminGrouped, lookahead])
      for (const backend of solver === lookahead ? ["highs" as const] : BACKENDS) {
        const { solution, bound = null, infeasible = false } = await solveHere(solver, instance, { backend });
        expect({ bound, infeasible }, backend).toEqual({ bound: optimum, infeasible: optimum === null });
        if (solution)
          expect(checkClasses(withClasses(instance, solution))).toMatchObject({ valid: true, fixedSubjects: optimum });
      }
  });

  test.each(range(8))("on teaching classes, seed %i", async (seed) => {
    const instance = awkwardInstance(seed, { students: 3, admin: 1 + (seed % 2), extra: 1 - (seed % 2), subjects: 4 });
    const optimum = bestObjective(instance);
    for (const solver of [teachingPaper, teachingGrouped, exact])
      for (const backend of BACKENDS) {
        // Even three students are too many for jslp on the per-student model, except on these seeds.
        if (backend === "jslp" && solver === teachingPaper && ![2, 3, 4, 6].includes(seed)) continue;
        const {
          solution,
          bound = null,
          infeasible = false,
        } = await solveHere(solver, instance, { backend, without: ["menus", "patterns"] });
        expect({ bound, infeasible }, backend).toEqual({ bound: optimum, infeasible: optimum === null });
        expect(solution && checkPlan(instance, solution).objective).toBe(optimum);
      }
  });

  test.each(range(3))("on three rooms with HiGHS, seed %i", async (seed) => {
    const instance = awkwardInstance(100 + seed, { students: 4, admin: 2, extra: 1, subjects: 4 });
    const optimum = bestObjective(instance);
    for (const solver of [teachingPaper, teachingGrouped, exact]) {
      const { solution, bound = null } = await solveHere(solver, instance);
      expect([solution && checkPlan(instance, solution).objective, bound]).toEqual([optimum, optimum]);
    }
  });
});

describe.skipIf(!hasCbc)("CBC reads our files", () => {
  const { write } = workspace();
  const hostile = {
    ...SMALL,
    rooms: [...SMALL.rooms, { id: "\nEnd\n* 教室 \\", kind: "extra" as const, min: 1, max: 1 }],
  };
  test.each(Object.keys(MODELS).flatMap((model) => [[model, "lp"] as const, [model, "mps"] as const]))(
    "%s as %s",
    (model, format) => {
      const log = execFileSync(
        "cbc",
        [write(`model.${format}`, modelFile(hostile, MODELS[model](hostile).model, model, format)), "solve"],
        {
          encoding: "utf8",
        },
      );
      expect(log).toContain("Optimal solution found");
      const optimum = model === "joint" ? 0 : model.startsWith("teaching") ? 2 : format === "lp" ? 6 : -6;
      expect(Number(/Objective value:\s+(\S+)/.exec(log)![1])).toBe(optimum);
    },
  );
});

test("a bound is rounded to the step, but never past what the search explored", () => {
  const [minimise, maximise] = [new LinearModel("min", 0.5), new LinearModel("max", 1)];
  expect(openBound(minimise, 21.1)).toBe(21.5);
  expect(openBound(minimise, 21.0000001)).toBe(21);
  // An incumbent with slack in it: its plan may really cost 22.
  expect(optimalAnswer(minimise, [], 22.3).bound).toBe(22);
  expect(openBound(maximise, 7.9, 5)).toBe(7);
  expect(openBound(minimise, -Infinity)).toBeNull();
  expect(openBound(minimise, 1e50)).toBeNull();
});

test("the per-student model says when it cannot fit", () => {
  expect(() => paperModel(awkwardInstance(1, { students: 9000, admin: 180, extra: 2, subjects: 6 }))).toThrow(
    /cannot fit in memory/,
  );
});
