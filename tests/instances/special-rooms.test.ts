import { expect, test } from "vitest";
import { indexInstance } from "../../core/indexed-instance.js";
import { extraPools } from "../../core/rooms.js";
import { countingCauses } from "../../instances/checker/causes.js";
import { checkPlan } from "../../instances/checker/check.js";
import { parseInstance, versionNote } from "../../instances/formats/instance-format.js";
import { contentOf, toPlainInstance } from "../../instances/formats/plain-format.js";
import { anonymous } from "../../instances/problem/anonymous.js";
import { withLimits } from "../../instances/problem/courses.js";
import { forbiddenIn, type Instance } from "../../instances/problem/instance.js";
import { otherSubjectsOf } from "../../schools/planning/other-subjects.js";
import { diagnose } from "../../solvers/feasibility/diagnose.js";
import { generate } from "../../solvers/random-instance.js";
import { builtIn, builtInNames } from "../../solvers/registry.js";
import { bestObjective } from "../helpers/brute-force.js";
import { workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN, solveHere, TIERED } from "../helpers/instances.js";

const { run, write } = workspace();
const banning = (bans: Record<string, unknown>, version = 3) =>
  ({ ...SMALL, version, rooms: SMALL.rooms.map((room) => ({ ...room, forbidden: bans[room.id] })) }) as Instance;
/** History has to move to the extra room, or to class A's. */
const SPECIAL = banning({ B: ["history"] });

test("the checker refuses a subject in a room that forbids it, in any tier", () => {
  expect(checkPlan(SPECIAL, SMALL_PLAN).errors).toEqual(['room "B" may not teach "history"']);
  expect(checkPlan(banning({ X: ["history"] }), SMALL_PLAN).objective).toBe(2);
  const tiered = { ...TIERED, version: 3, rooms: banning({ X: ["physics"] }).rooms } as Instance;
  const plan = {
    ...SMALL_PLAN,
    version: 2,
    offerings: { X: ["physics", null, null] },
    tiers: { X: ["B", null, null] },
  };
  expect(checkPlan(tiered, plan).errors).toContain('room "X" may not teach "physics"');
});

test("before version 3 the field is the user's own: kept, noted, ignored and hidden", () => {
  for (const version of [1, 2]) {
    const old = parseInstance(banning({ A: "no food", B: ["history"] }, version), "f");
    expect(old.rooms[0].forbidden).toBe("no food");
    expect(versionNote(old, "f")).toBe(
      'f: the forbidden subjects of "B" are ignored, since they count only from version 3.',
    );
    expect(checkPlan(old, SMALL_PLAN).objective).toBe(2);
    expect(anonymous(old)).toStrictEqual({
      version: 1,
      subjects: SMALL.subjects,
      rooms: SMALL.rooms,
      students: SMALL.students,
    });
    expect(contentOf(old)).toBe(contentOf(SMALL));
  }
  expect(anonymous(banning({ B: [] })).version).toBe(1);
  expect(anonymous(SPECIAL)).toMatchObject({ version: 3, rooms: [{}, { forbidden: ["history"] }, {}] });
  expect(contentOf(SPECIAL)).not.toBe(contentOf(SMALL));
});

test.each([
  [{ B: ["music"] }, /rooms\[1\] \("B"\): unknown subject "music"/],
  [{ B: ["history", "history"] }, /listed twice/],
  [{ A: ["physics"] }, /"physics" is both required and forbidden/],
  [{ B: "history" }, /rooms\[1\].*forbidden/],
])("%j is refused", (bans, message) => {
  expect(() => parseInstance(banning(bans), "f")).toThrow(message);
});

test("the plain format ends each room with its forbidden courses", () => {
  const lines = toPlainInstance(banning({ X: ["history", "chemistry"] })).split("\n");
  expect([lines[0], ...lines.slice(6, 9)]).toEqual([
    "3 4 3 4 4",
    "1 2 4 0 -1 -1 0",
    "1 2 4 -1 -1 -1 0",
    "0 2 4 -1 -1 -1 2 1 3",
  ]);
});

test("rooms are alike only if they forbid the same subjects", () => {
  const extra = [["history"], ["physics"], ["history"], []].map((forbidden, i) => ({
    ...SMALL.rooms[2],
    id: `X${i}`,
    forbidden,
  }));
  const instance = { ...SPECIAL, rooms: [...SMALL.rooms.slice(0, 2), ...extra] };
  expect(extraPools(indexInstance(instance))).toEqual([[2, 4], [3], [5]]);
});

test.each(builtInNames("teaching"))("%s keeps to them", async (name) => {
  const instance = { ...SPECIAL, rooms: SPECIAL.rooms.slice(0, 2).map((room) => ({ ...room, required: [] })) };
  const optimum = bestObjective(instance)!;
  expect(optimum).toBeGreaterThan(2);
  const { solution } = await solveHere(await builtIn("teaching", name)!.load(), instance, { effort: 0.05 });
  const { errors, objective } = checkPlan(instance, solution);
  expect(errors).toEqual([]);
  expect(objective).toBeLessThanOrEqual(name === "vns-paper" ? optimum + 1 : optimum);
});

test("a diagnosis counts the seats that a subject may use, and names a ban to lift", async () => {
  const nowhere = banning({ A: ["history"], B: ["history"], X: ["history", "biology"] });
  const { causes, cures } = (await solveHere(diagnose, nowhere)).solution!;
  expect(causes).toEqual(["3 students must take history, but no room may teach it."]);
  expect(cures.map(({ text }) => text)).toEqual([
    "Add 1 extra room of 4 seats that may teach any subject.",
    'Let room "X" teach history.',
  ]);
  expect(bestObjective(banning({ A: ["history"], B: ["history"], X: ["biology"] }))).not.toBeNull();
  expect(countingCauses(banning({ A: ["biology"], X: ["biology"] }))).toEqual([
    "6 students must take biology, but the 1 room that may teach it can seat at most 4 in three slots.",
  ]);
  expect(countingCauses(banning({ B: ["physics", "history"] }))[0]).toMatch(/"B" must teach three .* only 2/);
});

test("the generator gives a subject just so many rooms, also where it has to add others", async () => {
  const options = { students: 40, seed: 3, mode: "7c3", grouping: "random", classes: 1, required: 1 } as const;
  const instance = parseInstance(await generate({ ...options, specialRooms: { technology: 1, physics: 2 } }), "f");
  const roomsFor = (subject) => instance.rooms.filter(({ forbidden }) => !forbidden?.includes(subject)).length;
  expect(instance.rooms.length).toBeGreaterThan(3);
  expect(["technology", "physics", "history"].map(roomsFor)).toEqual([1, 2, instance.rooms.length]);
  expect((await generate({ students: 6, seed: 1, specialRooms: { physics: 99 } })).version).toBe(1);
  await expect(generate({ ...options, specialRooms: { music: 1 } })).rejects.toThrow('no subject "music"');
});

test("a user's solver gets special rooms only if it says that it knows them", () => {
  write("special.json", SPECIAL);
  const source = (version) =>
    `export default { kind: "heuristic", instanceVersion: ${version}, solve(i) { throw new Error(i.rooms[1].forbidden) } }`;
  const refused = run("solve", "special.json", "--solver", write("two.mjs", source(2)));
  expect([refused.code, refused.stderr]).toEqual([
    2,
    expect.stringMatching(/special rooms \(version 3\).*instanceVersion: 3/),
  ]);
  expect(run("solve", "special.json", "--json", "--solver", write("three.mjs", source(3))).json().errors[0]).toMatch(
    /history/,
  );
});

test("a school's special rooms hold for its other three subjects, and under caps", async () => {
  const school = await generate({ students: 20, seed: 1, grouping: "random", specialRooms: { biology: 2 } });
  expect(forbiddenIn(otherSubjectsOf(school, new Map()), school.rooms[0])).toEqual(["biology"]);
  expect(withLimits(school, () => ({ sections: 9 })).version).toBe(3);
});
