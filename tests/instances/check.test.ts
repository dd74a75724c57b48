import { describe, expect, test } from "vitest";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { sectionsOf, summarisePlan } from "../../instances/checker/sections.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

function errorsAfter(change) {
  const [instance, plan] = structuredClone([SMALL, SMALL_PLAN] as const);
  change(instance, plan);
  const result = checkPlan(instance, plan);
  expect(result).toMatchObject({ valid: false, objective: null });
  return result.errors.join("\n");
}

describe("the teaching checker", () => {
  test("counts moves", () => {
    expect(checkPlan(SMALL, SMALL_PLAN)).toEqual({ valid: true, objective: 2, moves: 2, shortfall: 0, errors: [] });
  });

  test("charges an open empty section its whole minimum, at the instance's weight", () => {
    const plan = { ...SMALL_PLAN, offerings: { ...SMALL_PLAN.offerings, X: [null, "history", "history"] } };
    expect(checkPlan(SMALL, plan)).toMatchObject({ objective: 22, shortfall: 4 });
    expect(checkPlan({ ...SMALL, shortfallWeight: 0.5 }, plan).objective).toBe(4);
  });

  test.each([
    ["a subject missed", (_, plan) => (plan.assignments.S3[0] = "A"), /"S3" does not take "history"/],
    ["a student left out", (_, plan) => delete plan.assignments.S1, /"S1" needs a room/],
    ["two slots only", (_, plan) => plan.assignments.S1.pop(), /"S1" needs a room/],
    ["a shut room attended", (_, plan) => (plan.assignments.S1[0] = "X"), /"S1" does not take "physics"/],
    ["an admin room shut", (_, plan) => (plan.offerings.B[2] = null), /"B" must teach three different/],
    ["an admin room repeating", (_, plan) => (plan.offerings.B[2] = "history"), /"B" must teach three different/],
    ["a fourth slot", (_, plan) => plan.offerings.X.push(null), /"X" lists 4 slots/],
    ["H1, capacity", (instance) => (instance.rooms[0].max = 2), /"A" holds 3 students in slot 1/],
    ["H2, a room attended", (_, plan) => (plan.assignments.S1[0] = "Z"), /unknown room "Z"/],
    ["H2, a room opened", (_, plan) => (plan.offerings.Z = ["history", null, null]), /unknown room "Z"/],
    ["H3, teachers", (_, plan) => (plan.offerings.X[0] = "physics"), /"physics" has 2 sections in slot 1/],
    ["H4, in an admin room", (instance) => (instance.rooms[0].required = ["history"]), /"A" must teach "history"/],
    ["H4, in an extra room", (instance) => (instance.rooms[2].required = ["history"]), /"X" must teach "history"/],
    ["an unknown subject", (_, plan) => (plan.offerings.X[0] = "music"), /unknown subject "music"/],
    ["an unknown student", (_, plan) => (plan.assignments.S9 = ["A", "A", "A"]), /unknown student "S9"/],
    ["a student with no class", (instance) => delete instance.students[0].class, /"S1" has no admin class/],
    [
      "an id that objects inherit",
      (instance) => (instance.students[0].id = "constructor"),
      /"constructor" needs a room/,
    ],
  ])("rejects %s", (_, change, message) => expect(errorsAfter(change)).toMatch(message));
});

describe("the admin checker", () => {
  test("counts fixed subjects, and none for an empty class", () => {
    const rooms = [...SMALL.rooms, { id: "E", kind: "admin" as const, min: 0, max: 3 }];
    expect(checkClasses({ ...SMALL, rooms })).toMatchObject({ valid: true, fixedSubjects: 4 });
  });

  test("rejects classes out of range and students without one", () => {
    const students = SMALL.students.map((student, i) => ({ ...student, class: i === 0 ? undefined : "B" }));
    expect(checkClasses({ ...SMALL, students }).errors).toEqual([
      'student "S1" has no admin class',
      'class "A" has 0 students, outside 2–4',
      'class "B" has 5 students, outside 2–4',
    ]);
  });
});

test("a section can leave its slot only if it is whole and nobody leaves it", () => {
  const oneWay = { ...SMALL, students: SMALL.students.slice(0, 5) };
  const plan = { ...SMALL_PLAN, assignments: Object.fromEntries(Object.entries(SMALL_PLAN.assignments).slice(0, 5)) };
  const firstSlot = sectionsOf(oneWay, plan).filter(({ slot }) => slot === 0);
  expect(firstSlot.map(({ sources, detachable }) => [sources, detachable])).toEqual([
    [[], false],
    [["A"], false],
  ]);
  expect(summarisePlan(oneWay, plan)).toMatchObject({
    mixedSections: 1,
    maxSources: 1,
    detachableSections: 4,
    extraRoomsUsed: 0,
  });
});
