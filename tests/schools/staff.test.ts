import { describe, expect, test } from "vitest";
import { limitsOf } from "../../instances/problem/courses.js";
import type { Teacher } from "../../schools/formats/staff.js";
import { assignTeachers, withStaff } from "../../schools/staff/assign-teachers.js";
import { staffErrors } from "../../schools/staff/check-staff.js";
import { meetNeeds, type Need } from "../../schools/staff/needs.js";
import { groupBy, product, range, sum } from "../../support/arrays.js";
import { pick, randomInt, seededRandom } from "../../support/random.js";
import { speaking } from "../../support/wording.js";
import { SMALL, SMALL_PLAN, TIERED } from "../helpers/instances.js";

test("teachers set the limits of their subjects and tiers", () => {
  const teachers = [
    { name: "a", subject: "physics", tiers: ["A"], mostSections: 1 },
    { name: "b", subject: "physics" },
    { name: "c", subject: "chemistry", mostSections: 0 },
  ];
  expect(
    limitsOf(withStaff(TIERED, teachers))
      .slice(0, 4)
      .map((limit) => [limit.teachers, limit.sections]),
  ).toEqual([
    [2, 4],
    [2, 4],
    [1, Infinity],
    [0, Infinity],
  ]);
  expect(withStaff(SMALL, [teachers[1]]).version).toBe(1);
});

test.each(range(150))("the assignment is the best by each goal in turn, seed %i", async (seed) => {
  const random = seededRandom(seed);
  const label = () => pick(random, ["1", "2", "3"]);
  const teachers = range(1 + randomInt(random, 3)).map((t): Teacher => ({
    name: `T${t}`,
    subject: "physics",
    tiers: pick(random, [undefined, undefined, ["A"], ["B"]]),
    mostSections: pick(random, [undefined, 0, 1, 2]),
    heads: pick(random, [undefined, label()]),
    teaches: [label()],
  }));
  const former = new Map<string, string>();
  const student = () => ({ id: `S${former.set(`S${former.size + 1}`, label()).size}`, class: label(), subjects: [] });
  const isEvenFirst = seed % 3 === 0;
  const uncapped = pick(random, isEvenFirst ? ["none"] : ["1", "none"]);
  const needs = range(1 + randomInt(random, 6))
    .map(label)
    .map((time): Need => ({
      subject: "physics",
      tier: pick(random, ["A", "B"]),
      time,
      isCapped: time !== uncapped,
      kept: pick(random, [undefined, undefined, undefined, "T0", "T1"]),
      lessons: isEvenFirst ? 4 : undefined,
      students: range(randomInt(random, 3)).map(student),
    }));
  const scoreOf = (chosen: (Teacher | undefined)[]) => {
    const duties = needs.flatMap((need, i) => (chosen[i] ? { ...need, teacher: chosen[i] } : []));
    const loads = [...groupBy(duties, ({ teacher }) => teacher)];
    const isValid =
      duties.every(({ teacher, tier }) => teacher.tiers?.includes(tier!) ?? true) &&
      loads.every(
        ([{ mostSections = 9 }, own]) =>
          new Set(own.map(({ time }) => time)).size === own.length &&
          own.filter(({ isCapped }) => isCapped).length <= mostSections,
      );
    const pupils = duties.flatMap(({ teacher, students }) =>
      students.map((one) => [one.class === teacher.heads, former.get(one.id) === teacher.teaches![0]]),
    );
    const familiar = [0, 1].map((goal) => pupils.filter((met) => met[goal]).length);
    const evenness = -sum(loads.map(([, own]) => own.length ** 2));
    const goals = [
      duties.length,
      duties.filter(({ teacher, kept }) => teacher.name === kept).length,
      ...(isEvenFirst ? [evenness, ...familiar] : [...familiar, evenness]),
    ];
    return isValid ? goals.reduce((score, goal) => 100 * score + goal) : -Infinity;
  };
  const chosen = await meetNeeds(needs, teachers, former);
  expect(scoreOf(needs.map((need) => chosen.get(need)))).toBe(
    Math.max(...product(needs.map(() => [undefined, ...teachers])).map(scoreOf)),
  );
});

describe("who teaches a plan", () => {
  const teachers = SMALL.subjects.map(({ id }) => ({ name: id.toUpperCase(), subject: id }));
  const assign = (some) =>
    assignTeachers([{ id: "electives", instance: SMALL, plan: SMALL_PLAN }], some, { former: new Map() }, speaking());

  test("says who is lacking", async () => {
    const { lacking } = await assign(
      teachers.map((teacher) => ({ ...teacher, mostSections: teacher.subject === "biology" ? 1 : 3 })).slice(1),
    );
    expect(lacking).toEqual([
      "A teacher of physics is lacking for A in slot 1: nobody teaches it.",
      expect.stringMatching(/^A teacher of biology is lacking for . in slot .: BIOLOGY has a full load of 1\.$/),
    ]);
  });

  test.each([
    [{ A: ["CHEMISTRY", "CHEMISTRY", "BIOLOGY"] }, /"CHEMISTRY" does not teach physics/],
    [{ A: [null, "CHEMISTRY", "BIOLOGY"] }, /physics in room "A" in slot 1 has no teacher/],
    [{ A: ["NOBODY", "CHEMISTRY", "BIOLOGY"] }, /unknown teacher "NOBODY"/],
    [{ X: ["PHYSICS", null, null] }, /which is shut.*"PHYSICS" is in "A" and "X" in slot 1/],
  ])("is judged by the checker: %j", async (change, message) => {
    const staff = await assign(teachers);
    expect(staffErrors(SMALL, SMALL_PLAN, staff)).toEqual([]);
    expect(staffErrors(SMALL, SMALL_PLAN, { ...staff, electives: { ...staff.electives, ...change } }).join()).toMatch(
      message,
    );
    expect(
      staffErrors(SMALL, SMALL_PLAN, {
        ...staff,
        teachers: teachers.map((teacher) => ({ ...teacher, mostSections: 1 })),
      }).join(),
    ).toMatch(/"CHEMISTRY" has 2 sections, but takes at most 1/);
  });
});
