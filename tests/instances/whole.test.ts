import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { countingCauses } from "../../instances/checker/causes.js";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { parseInstance, versionNote } from "../../instances/formats/instance-format.js";
import { contentOf, toPlainInstance } from "../../instances/formats/plain-format.js";
import { anonymous } from "../../instances/problem/anonymous.js";
import type { Instance } from "../../instances/problem/instance.js";
import { withFreeSections } from "../../instances/problem/whole.js";
import { groupedModel, paperModel, seat, solveModel } from "../../models/index.js";
import { diagnose } from "../../solvers/feasibility/diagnose.js";
import { generate } from "../../solvers/random-instance.js";
import { range } from "../../support/arrays.js";
import { workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN, solveHere } from "../helpers/instances.js";

const { run, write, path } = workspace();
const ARTS = ["politics", "history", "geography"];
const CLASSES = ["A", "B", "C", "D"];
/** Four like classes of two, in full rooms. One teacher cannot take four sections in three slots. */
const FOUR = {
  version: 4,
  freeSections: true,
  subjects: ARTS.map((id) => ({ id, teachers: id === "geography" ? 1 : 4 })),
  rooms: CLASSES.map((id) => ({ id, kind: "admin", min: 1, max: 2 })),
  students: range(8).map((i) => ({ id: `S${i}`, class: CLASSES[i >> 1], subjects: ARTS })),
} satisfies Instance;
const AT_HOME = {
  version: 1 as const,
  offerings: Object.fromEntries(CLASSES.map((id) => [id, ARTS])),
  assignments: Object.fromEntries(FOUR.students.map(({ id, class: home }) => [id, [home, home, home]])),
};
const keeping = (whole: Record<string, unknown>, base: Instance = SMALL, version = 4) =>
  ({ ...base, version, rooms: base.rooms.map((room) => ({ ...room, whole: whole[room.id] })) }) as Instance;
const withGeography = (limit: object) => ({
  ...FOUR,
  subjects: FOUR.subjects.with(2, { ...FOUR.subjects[2], ...limit }),
});
/** A has three and B one, so filling B to its min of 2 takes a student of A each time: 3 moves, against a shortfall of 15. */
const LOPSIDED = {
  version: 1,
  subjects: ARTS.map((id) => ({ id, teachers: 2 })),
  rooms: ["A", "B"].map((id) => ({ id, kind: "admin", min: 2, max: 3 })),
  students: range(4).map((i) => ({ id: `S${i}`, class: i < 3 ? "A" : "B", subjects: ARTS })),
} satisfies Instance;

test("a free section needs no teacher in its slot, but one at some time, and counts as a section", () => {
  expect(checkPlan(FOUR, AT_HOME).objective).toBe(0);
  expect(checkPlan({ ...FOUR, freeSections: false }, AT_HOME).errors).toEqual([
    '"geography" has 4 sections in slot 3, but only 1 teachers',
  ]);
  expect(checkPlan(withGeography({ teachers: 0 }), AT_HOME).valid).toBe(false);
  expect(checkPlan(withGeography({ sections: 3 }), AT_HOME).errors).toEqual([
    '"geography" has 4 sections, but may have only 3',
  ]);
  const swapped = { ...AT_HOME, assignments: { ...AT_HOME.assignments, S0: ["A", "A", "B"], S2: ["B", "B", "A"] } };
  expect(checkPlan(FOUR, swapped).errors).toEqual([
    '"geography" has 2 sections in slot 3 that are not free, but only 1 teachers',
  ]);
});

test("a whole subject is broken by a guest, and by a student who leaves", () => {
  expect(checkPlan(keeping({ A: ["chemistry"] }), SMALL_PLAN).objective).toBe(2);
  const plan = {
    version: 1 as const,
    offerings: { A: ARTS, B: ARTS },
    assignments: { S0: ["B", "A", "A"], S1: ["A", "A", "A"], S2: ["A", "A", "A"], S3: ["B", "B", "B"] },
  };
  for (const id of ["A", "B"]) {
    expect(checkPlan(keeping({ [id]: ["politics"] }, LOPSIDED), plan).errors).toEqual([
      `class "${id}" must take "politics" whole, in its own room and with nobody else`,
    ]);
    expect(checkPlan(keeping({ [id]: ["history"] }, LOPSIDED), plan).valid).toBe(true);
  }
});

test("before version 4 both fields are the user's own, and an instance that uses neither is not version 4", () => {
  const old = parseInstance({ ...keeping({ A: ["history"], B: 7 }, SMALL, 3), freeSections: true }, "f");
  expect(versionNote(old, "f")).toMatch(/whole subjects of "A" are ignored.*version 4.\n.*free sections are ignored/);
  expect(checkPlan(old, SMALL_PLAN).objective).toBe(2);
  for (const same of [old, { ...keeping({ A: [] }), freeSections: false }]) {
    expect(anonymous(same)).toStrictEqual(anonymous(SMALL));
    expect(contentOf(same)).toBe(contentOf(SMALL));
  }
  // They must not come to life when `plan` frees sections.
  expect(checkPlan(parseInstance(JSON.parse(JSON.stringify(withFreeSections(old))), "f"), SMALL_PLAN).objective).toBe(
    2,
  );
});

test("the plain format states both rules", () => {
  const lines = toPlainInstance(keeping({ B: ["history"] }, FOUR)).split("\n");
  expect([lines[0], lines[5], lines[6]]).toEqual(["4 3 4 4 3 1", "1 1 2 -1 -1 -1 0 0", "1 1 2 -1 -1 -1 0 1 1"]);
});

test.each([
  [keeping({ A: ["music"] }), /rooms\[0\] \("A"\): unknown subject "music"/],
  [keeping({ X: ["history"] }), /rooms\[2\] \("X"\): an extra room has no class/],
  [keeping({ A: ["history", "history"] }), /listed twice/],
  [
    { ...FOUR, rooms: [{ ...FOUR.rooms[0], whole: ["history"], forbidden: ["history"] }, ...FOUR.rooms.slice(1)] },
    /both whole and forbidden/,
  ],
  [{ ...FOUR, freeSections: "yes" }, /freeSections/],
])("bad rules are refused: %#", (instance, message) => {
  expect(() => parseInstance(instance, "f")).toThrow(message);
});

test("solve proves both rules, by default and with mip", () => {
  for (const solver of ["exact", "mip"]) {
    expect(run("solve", write("four.json", FOUR), "--solver", solver, "--json").json()).toMatchObject({
      status: "optimal",
      objective: 0,
    });
    const kept = write("kept.json", keeping({ A: ["history"] }, LOPSIDED));
    expect(run("solve", kept, "--solver", solver, "--json").json()).toMatchObject({ status: "optimal", objective: 7 });
  }
});

test("whatever does not know the rules refuses them", () => {
  const [free, whole] = [write("four.json", FOUR), write("kept.json", keeping({ A: ["history"] }, LOPSIDED))];
  const module = (version: number) =>
    write(
      `v${version}.mjs`,
      `export default { kind: "heuristic", instanceVersion: ${version}, solve: ({ freeSections }) => ({ solution: freeSections ? ${JSON.stringify(AT_HOME)} : null }) };`,
    );
  run("certify", write("small.json", SMALL), "--out", "small.cert.gz");
  for (const args of [
    ...["vns", "vns-paper", "mip-paper", module(3)].map((solver) => ["solve", free, "--solver", solver]),
    ["joint", free],
    ["classes", whole],
    ["certify", whole, "--out", "c.gz"],
    ["check", free, "--certificate", "small.cert.gz"],
    ["bench", free, "--solver", "vns", "--out", "refused"],
    ["bench", free, "--problem", "joint", "--out", "refused"],
    ...["teaching-paper", "joint", "admin", "admin-paper"].map((model) => [
      "export",
      whole,
      "--model",
      model,
      "--out",
      "m.lp",
    ]),
  ])
    expect(run(...args), args.join(" ")).toMatchObject({ code: 2, stderr: expect.stringContaining("(version 4)") });
  expect(() => paperModel(FOUR)).toThrow("version 4");
  expect(run("solve", free, "--solver", module(4), "--json").json().objective).toBe(0);
  expect(run("classes", free, "--json").json()).toMatchObject({ fixedSubjects: 12, instance: { freeSections: true } });
});

test("bench, export and a suite keep the rules", () => {
  const file = write("four.json", FOUR);
  const { totals, errors } = run("bench", file, "--out", "four", "--jobs", "1", "--json").json();
  expect([Object.keys(totals), errors]).toEqual([["mip", "exact"], []]);
  run("export", file, "--model", "teaching", "--out", "four.lp");
  expect(readFileSync(path("four.legend.csv"), "utf8")).toContain("1 if the section is free");
  run("library", "create", file, "--out", "suite.json");
  expect(run("library", "record", "four", "--suite", "suite.json").code).toBe(0);
  expect(JSON.parse(readFileSync(path("suite.json"), "utf8"))).toMatchObject({
    version: 3,
    entries: [{ status: "optimal", best: 0, instance: { freeSections: true } }],
  });
});

test("a user can add a row about free sections", async () => {
  const { model, free, decode } = groupedModel(FOUR, { breakSymmetry: false });
  model.addRow("mine", [[1, free("A", 1, "geography")!]], "=", 1);
  const plan = decode((await solveModel(model)).values!);
  expect([plan.offerings.A[1], checkPlan(FOUR, plan).objective]).toEqual(["geography", 0]);
  expect(groupedModel(SMALL).free("A", 0, "chemistry")).toBeNull();
});

test("seating leaves alone what is whole or named, and what the teachers need", () => {
  const orders = [
    { class: "A", order: ARTS, students: 3 },
    { class: "B", order: ARTS, students: 1 },
  ];
  const costOf = (instance: Instance, free = {}) =>
    checkPlan(instance, seat(instance, { offerings: { A: ARTS, B: ARTS }, orders, free })).objective;
  const short = {
    ...LOPSIDED,
    version: 4,
    freeSections: true,
    subjects: LOPSIDED.subjects.with(0, { id: "politics", teachers: 1 }),
  } as Instance;
  expect([
    costOf(LOPSIDED),
    costOf(keeping({ A: ["history"] }, LOPSIDED)),
    costOf(LOPSIDED, { B: ARTS }),
    costOf(short),
  ]).toEqual([3, 7, 15, 7]);
});

test("the diagnosis counts free sections, and names a whole subject that cannot be", async () => {
  const mixed = {
    ...FOUR,
    students: [...FOUR.students, { id: "S8", class: "A", subjects: ARTS }],
    rooms: FOUR.rooms.with(1, { ...FOUR.rooms[1], max: 3 }),
  };
  expect(countingCauses(mixed)).toEqual([]);
  const { causes, cures } = (await solveHere(diagnose, keeping({ A: ["physics"] }))).solution!;
  expect(causes).toEqual(['Class "A" must take physics whole, but 1 of its 3 students do not take it.']);
  expect(cures).toMatchObject([{ text: 'Let class "A" mix with others in physics.', split: { A: ["physics"] } }]);
  const capped = (await solveHere(diagnose, withGeography({ sections: 3 }))).solution!;
  expect(capped.cures[0]).toMatchObject({ teachers: {}, sections: { geography: 1 } });
});

test("the generator adds the rules and changes nothing else", async () => {
  const plain = await generate({ students: 200, seed: 3 });
  const ruled = await generate({ students: 200, seed: 3, freeSections: true, whole: 2 });
  expect(JSON.stringify(ruled.students)).toBe(JSON.stringify(plain.students));
  const { classes } = checkClasses(ruled);
  const kept = ruled.rooms.flatMap(({ whole }, r) => (whole ? [[whole, classes[r].fixed]] : []));
  expect([ruled.version, ruled.freeSections, kept.length]).toEqual([4, true, 2]);
  for (const [whole, fixed] of kept) expect(whole).toEqual(fixed);
  expect(await generate({ students: 200, seed: 1, like: ruled })).toMatchObject({ version: 4, freeSections: true });
  await expect(generate({ students: 200, seed: 3, grouping: "random", whole: 2 })).rejects.toThrow(
    "only 0 of the classes",
  );
});

test("--fewest-mixed keeps the objective and gives its bound, also if it is stopped or fails", () => {
  const small = write("small.json", SMALL);
  // Each class has a student of a subject that it cannot teach as well.
  expect(run("solve", small, "--fewest-mixed", "--json").json()).toMatchObject({
    status: "optimal",
    objective: 2,
    mixedBound: 2,
    sections: { mixedSections: 2 },
  });
  expect(run("solve", small, "--json").json()).not.toHaveProperty("mixedBound");
  expect(run("solve", small, "--fewest-mixed").stdout).toMatch(/Fewest at this cost \(proven\): +2/);

  run("generate", "--students", "900", "--mode", "7c3", "--grouping", "random", "--out", "large.json");
  const first = run(
    "solve",
    "large.json",
    "--solver",
    "vns",
    "--effort",
    "0.1",
    "--out",
    "first.json",
    "--json",
  ).json();
  for (const more of [
    ["--time-limit", "0.3"],
    ["--backend", "jslp"],
  ]) {
    const second = run(
      "solve",
      "large.json",
      "--solver",
      "vns",
      "--effort",
      "0.01",
      "--without",
      "tidy",
      "--start",
      "first.json",
      "--fewest-mixed",
      "--json",
      ...more,
    ).json();
    expect(second.objective).toBeLessThanOrEqual(first.objective);
    expect(second.mixedBound).toBeLessThan(second.sections.mixedSections);
    expect(second.errors.join()).toMatch(more[0] === "--backend" ? /fewer mixed sections failed/ : /^$/);
  }
});
