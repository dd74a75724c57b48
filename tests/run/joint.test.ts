import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { joint } from "../../index.js";
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { plainPlanReader, toPlainPlan } from "../../instances/formats/plain-format.js";
import { frontOf } from "../../run/front.js";
import { bestFront } from "../helpers/brute-force.js";
import { workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { run, write, path, script } = workspace();

const choices = { p: "physics", c: "chemistry", b: "biology", h: "history", g: "geography" };
/** Its cheapest plan does not fix the most subjects. */
const TRADE = {
  version: 1,
  subjects: Object.values(choices).map((id) => ({ id, teachers: 2 })),
  rooms: [
    { id: "A", kind: "admin", min: 1, max: 6 },
    { id: "B", kind: "admin", min: 1, max: 6 },
  ],
  students: "bch bcp bcp bcp bgh chp ghp"
    .split(" ")
    .map((letters, i) => ({ id: `S${i}`, subjects: [...letters].map((letter) => choices[letter]) })),
} as const;
const CLASSES = { S1: "A", S2: "A", S3: "A", S4: "B", S5: "B", S6: "B" };

describe("the checker of both stages", () => {
  const errorsOf = (classes, minFixed = 0) =>
    PROBLEMS.joint.check(SMALL, { ...SMALL_PLAN, classes }, minFixed).errors.join();

  test("counts moves from the plan's own classes", () => {
    expect(PROBLEMS.joint.check(SMALL, { ...SMALL_PLAN, classes: CLASSES }).objective).toBe(
      checkPlan(SMALL, SMALL_PLAN).objective,
    );
    expect(PROBLEMS.joint.check(SMALL, { ...SMALL_PLAN, classes: { ...CLASSES, S1: "B" } }).objective).toBe(5);
    expect(PROBLEMS.teaching.check(SMALL, { ...SMALL_PLAN, classes: { ...CLASSES, S1: "B" } }).objective).toBe(2);
  });

  test.each([
    [undefined, 0, /needs "classes"/],
    [{ ...CLASSES, S1: "X" }, 0, /"S1" has no admin class/],
    [{ ...CLASSES, S1: "B", S2: "B" }, 0, /class "A" has 1 students/],
    [{ ...CLASSES, S9: "A" }, 0, /unknown student "S9"/],
    [CLASSES, 5, /fix 4 subjects, and must fix 5/],
  ])("names what is wrong with %j", (classes, minFixed, message) =>
    expect(errorsOf(classes, minFixed)).toMatch(message),
  );

  test("takes a plan through plain integers with its classes", () => {
    const posed = PROBLEMS.joint.pose(SMALL, "small");
    const back = plainPlanReader(posed)(toPlainPlan(posed, { ...SMALL_PLAN, classes: CLASSES }), "plan");
    expect(PROBLEMS.joint.check(posed, back).objective).toBe(2);
  });
});

describe("a front", () => {
  const solve = (fixedSubjects, objective, bound) => ({
    fixedSubjects,
    objective,
    bound,
    status: objective === bound ? "optimal" : objective ? "feasible" : "unknown",
  });
  const pointsOf = (...solves) => frontOf(new Map(solves)).points.map((point) => Object.values(point).join(" "));

  test("keeps of two equal plans the one that fixes more", () => {
    const solves = [
      [0, solve(3, 10, 10)],
      [4, solve(5, 10, 10)],
      [6, solve(6, 12, 12)],
    ];
    expect(pointsOf(...solves)).toEqual(["5 10 10 optimal", "6 12 12 optimal"]);
    expect(frontOf(new Map(solves)).first.fixedSubjects).toBe(5);
  });

  test("shares plans downwards and bounds upwards, and shows where a proof is lacking", () => {
    expect(
      pointsOf([0, solve(3, 10, 10)], [4, solve(4, 15, 8)], [5, solve(5, 14, 14)], [6, solve(null, null, 2)]),
    ).toEqual(["3 10 10 optimal", "4 14 10 feasible", "5 14 14 optimal", "6  14 unknown"]);
  });

  test("is an error where a plan beats the proof for fewer fixed subjects", () => {
    expect(
      frontOf(
        new Map([
          [0, solve(3, 10, 10)],
          [4, solve(4, 9, null)],
        ]),
      ).contradictions[0],
    ).toMatch(/optimum of 10.*plan of 9/);
  });
});

describe("zouban joint", () => {
  const file = write("trade.json", TRADE);
  const optima = bestFront(TRADE);

  test("gives the front that brute force does, with its plot", () => {
    const { front, objective, fixedSubjects, instance, plan } = run(
      "joint",
      file,
      "--front",
      "--json",
      "--plot",
      "front.svg",
      "--html",
      "front.html",
      "--out",
      "result.json",
    ).json();
    const corners = optima.flatMap((cost, least) =>
      optima[least + 1] === cost ? [] : { fixedSubjects: least, objective: cost, bound: cost, status: "optimal" },
    );
    expect(corners.length).toBeGreaterThan(1);
    expect(front).toEqual(corners);
    expect({ objective, fixedSubjects }).toEqual({ objective: optima[0], fixedSubjects: corners[0].fixedSubjects });
    expect([checkPlan(instance, plan).objective, checkClasses(instance).fixedSubjects]).toEqual([
      objective,
      fixedSubjects,
    ]);
    expect(readFileSync(path("front.html"), "utf8")).toContain("The price of fixed subjects");
    expect(readFileSync(path("front.svg"), "utf8")).toMatch(/^<svg.*Fixed subjects/s);
    expect(run("check", file, "result.json", "--problem", "joint", "--json").json().objective).toBe(objective);
  });

  test("marks a heuristic's points as unproven", () => {
    expect(run("joint", file, "--front", "--solver", "vns", "--effort", "0.02").stdout).toMatch(/\d† +– +feasible +░/);
  });

  test.each([
    ["exact", TRADE],
    ["mip", SMALL],
  ])("%s keeps the most fixed subjects through the package", async (solver, instance) => {
    const front = bestFront(instance);
    expect(await joint(instance, { solver, minFixed: "max" })).toMatchObject({
      status: "optimal",
      objective: front.at(-1),
      fixedSubjects: front.length - 1,
      minFixed: front.length - 1,
    });
  });

  test.each([
    [[file, "--min-fixed", "6"], 1, /No classes fix more than/],
    [
      [write("tight.json", { ...TRADE, rooms: TRADE.rooms.map((room) => ({ ...room, max: 2 })) })],
      1,
      /must hold 2–4 students/,
    ],
    [
      [
        write("bare.json", {
          ...TRADE,
          subjects: TRADE.subjects.map(({ id }) => ({ id, teachers: Number(id !== "physics") })),
        }),
      ],
      1,
      /Add 1 physics teacher/,
    ],
    [[file, "--min-fixed", "most"], 2, /--min-fixed: expected a whole number/],
    [[file, "--solver", "vns-paper"], 2, /choose mip, vns, exact/],
    [[file, "--plot", "x.svg"], 2, /needs --front/],
  ])("says why there is no answer to %j", (args, code, message) => {
    const result = run("joint", ...args);
    expect([result.code, result.stderr]).toEqual([code, expect.stringMatching(message)]);
  });

  test("exports its model", () => {
    expect(run("export", file, "--model", "joint", "--min-fixed", "2", "--out", "joint.lp").code).toBe(0);
    expect(readFileSync(path("joint.lp"), "utf8")).toMatch(/fixed_\d+:[^:]*>= 2\n/);
  });
});

test("bench --problem joint judges users' solvers by their own classes, and resumes", () => {
  const plan = { ...SMALL_PLAN, classes: CLASSES };
  write(
    "mine.mjs",
    `export default { kind: "heuristic", solve: ({ students }, { problem }) =>
    ({ solution: problem === "joint" && students.length === 6 && !students[0].class ? ${JSON.stringify(plan)} : null }) };`,
  );
  script("classless.sh", `#!/bin/sh\necho "$@" >&2\necho '${JSON.stringify({ plan: SMALL_PLAN })}'\n`);
  const args = [
    "bench",
    write("small.json", SMALL),
    "--problem",
    "joint",
    "--solver",
    "exact,./mine.mjs,./classless.sh",
    "--runs",
    "1",
    "--cold",
    "--out",
    "out",
    "--json",
  ];
  const first = run(...args).json();
  expect(first.problem).toBe("joint");
  expect(first.rows[0]).toMatchObject({
    optimum: bestFront(SMALL)[0],
    solvers: { mine: { best: 2, fixedSubjects: 4 }, classless: { status: "error" } },
  });
  expect(first.errors.join()).toMatch(/classless.*needs "classes"/);
  expect(readFileSync(path("out", "report.md"), "utf8")).toContain("both stages at once");
  expect(run(...args).json()).toMatchObject({ reusedRuns: 3, rows: first.rows });
});
