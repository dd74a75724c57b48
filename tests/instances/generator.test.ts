import { expect, test, vi } from "vitest";
import { mayHaveCounts } from "../../core/bounds/section-counts.js";
import { featuresOf } from "../../core/features.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { parseInstance } from "../../instances/formats/instance-format.js";
import { type HARD_FAMILIES, hardOptions, wideOptions } from "../../instances/generator/wide.js";
import { instanceOf } from "../../instances/library/entry.js";
import { entriesOf } from "../../instances/library/library.js";
import { generate } from "../../solvers/random-instance.js";
import { vnsBest } from "../../solvers/teaching/searches.js";
import { digest } from "../../support/digest.js";
import { heartbeat } from "../../support/heartbeat.js";
import { solveHere } from "../helpers/instances.js";

test("a seed gives the instance that it gave in every release", async () => {
  const instances = await Promise.all(
    entriesOf("quick").map(({ generator, name }) => generate({ ...generator, name })),
  );
  expect(digest(instances)).toBe("20f65e31d899b5283993");
});

test("seeds that share digits give different instances", async () => {
  const schools = await Promise.all([1, 11, 111].map((seed) => generate({ students: 60, seed, grouping: "random" })));
  expect(new Set(schools.map(({ students }) => digest(students))).size).toBe(3);
});

test.each(
  (["3+1+2", "6c3", "7c3"] as const).flatMap((mode) => [45, 150, 420].map((students) => [mode, students] as const)),
)("%s with %i students is feasible and not trivial", async (mode, students) => {
  const instance = parseInstance(await generate({ mode, students, seed: students }), "generated");
  expect(checkClasses(instance).valid).toBe(true);
  const { solution } = await solveHere(vnsBest, instance, { effort: 0.3 });
  expect(checkPlan(instance, solution!).objective).toBeGreaterThan(0);
});

test.each([
  ["3+1+2", 12],
  ["6c3", 20],
  ["7c3", 35],
  ["10c3", 120],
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

test.each([
  [{ sizes: "narrow" }, "narrowness", 0.75],
  [{ sizes: "uneven" }, "roomSizes", 3],
  [{ grouping: "random" }, "mixing", 0.25],
  [{ grouping: "loose", sizes: "narrow" }, "crowdedRooms", 0],
  [{ required: 3 }, "requiredSubjects", 2],
] as const)("%j raises %s above %d", async (twist, feature, threshold) => {
  const usual = { students: 270, classes: 6, seed: 2 };
  expect(featuresOf(await generate(usual))[feature]).toBeLessThanOrEqual(threshold);
  expect(featuresOf(await generate({ ...usual, ...twist }))[feature]).toBeGreaterThan(threshold);
});

test("the written rules still lead to the options of the hard and tuning suites", () => {
  for (const { family, generator } of entriesOf("hard"))
    expect(generator).toEqual(hardOptions(family as keyof typeof HARD_FAMILIES, generator.seed));
  for (const { generator } of entriesOf("tuning")) expect(generator).toEqual(wideOptions(generator.seed));
});

test("long work is heard of every few seconds, and quick work never", () => {
  const [now, lines] = [vi.spyOn(performance, "now").mockReturnValue(0), [] as string[]];
  const beat = heartbeat((line) => lines.push(line));
  for (let second = 0; second <= 45; second++) {
    now.mockReturnValue(1000 * second);
    beat("Drawing");
  }
  expect(lines).toEqual([2, 6, 14, 29, 44].map((second) => `Drawing (${second} s so far)`));
});

test.each(["ten-subjects", "uneven-rooms"])(
  "a search for a plan leaves %s as the model alone drew it",
  async (family) => {
    const entry = entriesOf("hard").find((one) => one.family === family)!;
    expect(await generate({ ...entry.generator!, name: entry.name })).toEqual(instanceOf(entry));
  },
);

test("that ten subjects clash in six rooms is seen without a model", async () => {
  // The resources model agrees, in half a minute.
  const instance = await generate({ students: 200, seed: 1, mode: "10c3", grouping: "random", popularity: "uniform" });
  const clashIn = (rooms: number) =>
    !mayHaveCounts(indexInstance({ ...instance, rooms: instance.rooms.slice(0, rooms) }));
  expect([instance.rooms.length, clashIn(6), clashIn(7)]).toEqual([7, true, false]);
});
