import { expect, test } from "vitest";
import { gatherInstances } from "../../bench/experiment/instances.js";
import { digest } from "../../bench/provenance/digest.js";
import { suiteNamed } from "../../bench/suites.js";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { parseInstance } from "../../instances/formats/instance-format.js";
import { MODES } from "../../instances/generator/options.js";
import { generate } from "../../solvers/random-instance.js";
import { vnsBest } from "../../solvers/teaching/searches.js";
import { solveHere } from "../support/instances.js";

test("the quick suite's bytes never change, since published figures rest on them", async () => {
  expect(digest(await gatherInstances([], "quick"))).toMatchInlineSnapshot(`"20f65e31d899b5283993"`);
});

test("the paper suite has the paper's shape", () => {
  const sizes = suiteNamed("paper").instances.map(({ students }) => students);
  expect([Math.min(...sizes), Math.max(...sizes), sizes.length]).toEqual([45, 900, 25]);
  expect(sizes.filter((size) => size <= 180).length).toBeGreaterThanOrEqual(11);
});

test("seeds that share digits give different instances", async () => {
  const schools = await Promise.all([1, 11, 111].map((seed) => generate({ students: 60, seed, grouping: "random" })));
  expect(new Set(schools.map(({ students }) => digest(students))).size).toBe(3);
});

test.each(MODES.flatMap((mode) => [45, 150, 420].map((students) => [mode, students] as const)))(
  "%s with %i students is feasible and not trivial",
  async (mode, students) => {
    const instance = parseInstance(await generate({ mode, students, seed: students }), "generated");
    expect(checkClasses(instance).valid).toBe(true);
    const { solution } = await solveHere(vnsBest, instance, { effort: 0.3 });
    expect(checkPlan(instance, solution!).objective).toBeGreaterThan(0);
  },
);

test.each([
  ["3+1+2", 12],
  ["6c3", 20],
  ["7c3", 35],
] as const)("%s has %i combinations", async (mode, count) => {
  const { students } = await generate({ mode, students: 2000, seed: 1, popularity: "uniform", grouping: "random" });
  expect(new Set(students.map(({ subjects }) => subjects.join())).size).toBe(count);
});

test("skewed popularity favours physics over history", async () => {
  const { students } = await generate({ mode: "6c3", students: 2000, seed: 1, grouping: "random" });
  const share = (subject) => students.filter(({ subjects }) => subjects.includes(subject)).length / 2000;
  expect(share("physics")).toBeGreaterThan(share("history") + 0.15);
});

test("what the user sets is kept, even if it leaves no plan", async () => {
  const options = {
    students: 120,
    seed: 1,
    classes: 4,
    extraRooms: 0,
    minSize: 20,
    maxSize: 33,
    required: 2,
    teachers: { physics: 0 },
  };
  const { rooms, subjects } = await generate(options);
  expect(rooms.map(({ kind, min, max }) => [kind, min, max])).toEqual(Array(4).fill(["admin", 20, 33]));
  expect(rooms.filter(({ required }) => required)).toHaveLength(2);
  expect(subjects[0]).toEqual({ id: "physics", teachers: 0 });
  await expect(generate({ ...options, maxSize: 25 })).rejects.toThrow(
    "4 classes of 20–25 hold 80–100 students, not 120",
  );
});
