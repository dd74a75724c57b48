import { existsSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { findCertificate } from "../../exact/certificate/certify.js";
import { Prover } from "../../exact/certificate/prover.js";
import { Simplex } from "../../exact/simplex/simplex.js";
import { Variable } from "../../exact/simplex/variable.js";
import { certify, checkCertificate } from "../../index.js";
import { certifiedStatus } from "../../instances/certificate/check.js";
import { Claim } from "../../instances/certificate/claim.js";
import { evidenceOf, instanceOf, planOf } from "../../instances/library/entry.js";
import { storedSuite } from "../../instances/library/library.js";
import { range } from "../../support/arrays.js";
import { workspace } from "../helpers/cli.js";
import { confirmed, SMALL } from "../helpers/instances.js";

const { run, write, path } = workspace();
const entryOf = (suite: string, name: string) => storedSuite(suite).entries.find((one) => one.name.startsWith(name))!;
// HiGHS has confirmed its optimum of 66. Some of its layouts need branches on a group's lessons.
const P03 = entryOf("paper", "p03");
let lines: string[];
const packed = (name: string, own: readonly string[]) => write(name, gzipSync(own.join("\n")));
const headed = (change: object) => [JSON.stringify({ ...JSON.parse(lines[0]), ...change }), ...lines.slice(1)];

beforeAll(() => {
  write("p03.json", instanceOf(P03));
  const made = run("certify", "p03.json", "--out", "p03.gz", "--plan-out", "plan.json", "--json");
  expect(made.json()).toMatchObject({ status: "optimal", objective: 66, bound: 66 });
  lines = gunzipSync(readFileSync(path("p03.gz")))
    .toString()
    .trimEnd()
    .split("\n");
});

test("a certificate and a plan that meets it prove an optimum", () => {
  expect(JSON.parse(lines[0])).toMatchObject({ version: 1, instance: P03.content, bound: 66 });
  const check = (...args: string[]) => run("check", "p03.json", ...args, "--certificate", "p03.gz");
  expect(check("plan.json", "--json").json()).toMatchObject({ valid: true, objective: 66, bound: 66, optimal: true });
  expect(check("--json").json()).toMatchObject({ valid: true, objective: null, bound: 66, optimal: false });
  expect(check("plan.json").stdout).toContain("no plan costs less than 66, so the plan is optimal");
  const lower = run(
    "check",
    "p03.json",
    "plan.json",
    "--certificate",
    packed("low.gz", headed({ bound: 60 })),
    "--json",
  );
  expect([lower.code, lower.json()]).toMatchObject([0, { bound: 60, optimal: false }]);
});

test.each([
  ["a raised claim", () => headed({ bound: 66.001 }), /line \d+: its prices leave room/],
  ["a claim of no plan", () => headed({ bound: null }), /leave room/],
  ["a claim in words", () => headed({ bound: "66" }), /line 1: expected/],
  ["a later version", () => headed({ version: 2 }), /version 1, not 2/],
  ["another instance", () => headed({ instance: "0" }), /another instance/],
  ["a proof cut short", () => lines.slice(0, -1), /before its proof does/],
  ["a head alone", () => lines.slice(0, 1), /ends after line 1/],
  ["nothing", () => [], /ends after line 0/],
  ["a surplus line", () => [...lines, "{}"], /has ended already/],
  ["a line that is no JSON", () => lines.with(2, "{"), /line 3: the line is malformed/],
  ["a fraction", () => [lines[0], '{"assume":[0,"<=",0.5]}'], /line 2: assume.2 is malformed/],
  ["an unknown count", () => [lines[0], '{"assume":[99999,"<=",0]}'], /no count 99999/],
  [
    "huge prices",
    () => [lines[0], JSON.stringify({ prices: { scale: 1, seats: Array(18).fill(2 ** 45), counts: [], shares: [] } })],
    /overflow/,
  ],
  ["an endless line", () => [lines[0], " ".repeat(3e6)], /line 2 is longer than the limit of 1 MiB/],
  ["endless branching", () => [lines[0], ...Array(40_000).fill('{"assume":[0,">=",0]}')], /more cases wait/],
])("%s is refused", (_, make, cause) => {
  const result = run("check", "p03.json", "plan.json", "--certificate", packed("bad.gz", make()), "--json");
  expect([result.code, result.json()]).toMatchObject([
    1,
    { valid: false, bound: null, optimal: false, infeasible: false },
  ]);
  expect(result.json().errors).toEqual([expect.stringMatching(cause)]);
});

test("files that are no certificates are refused, and missing ones are bad input", async () => {
  const instance = instanceOf(P03);
  const whole = readFileSync(path("p03.gz"));
  truncateSync(write("huge.gz", ""), 2 ** 28 + 1);
  for (const [file, cause] of [
    [write("text.gz", lines.join("\n")), /not a whole gzip file/],
    [write("cut.gz", whole.subarray(0, -4)), /not a whole gzip file/],
    [path("huge.gz"), /limit of 256 MiB/],
  ] as const)
    expect((await checkCertificate(instance, file)).fault).toMatch(cause);
  for (const args of [
    ["check", "p03.json", "--certificate", "missing.gz"],
    ["check", "p03.json", "--certificate", "."],
    ["check", "p03.json", "--certificate", "p03.gz", "--problem", "joint"],
    ["certify", "p03.json", "--out", "j.gz", "--problem", "joint"],
    ["certify", "p03.json", "--out", "p03.json"],
    ["library", "certify", "--suite", "joint"],
  ])
    expect(run(...args)).toMatchObject({ code: 2, stderr: expect.not.stringContaining("fault in zouban") });
});

test("infeasibility is certified", async () => {
  const instance = { ...SMALL, subjects: SMALL.subjects.map((subject) => ({ ...subject, teachers: 0 })) };
  expect(await certify(instance, { out: path("none.gz") })).toMatchObject({ status: "infeasible", bound: null });
  const result = run("check", write("none.json", instance), "--certificate", "none.gz", "--json");
  expect([result.code, result.json()]).toMatchObject([0, { bound: null, infeasible: true }]);
});

test("stopped early, it certifies the bound reached, which is at least that by course", () => {
  // A separate integer program gives this instance a bound by course of 325; its pattern bound is 299. The clock ticks with each look at it.
  const entry = entryOf("hard", "h37");
  let ticks = 0;
  const { bound } = findCertificate(instanceOf(entry), planOf(entry), () => 4000 - ticks++, false);
  expect(bound).toBeGreaterThanOrEqual(325);
  expect(bound).toBeLessThan(entry.best!);
  expect(findCertificate(instanceOf(entry), planOf(entry), () => 0).lines).toHaveLength(1);
});

test.each([
  [5, 87, 86],
  [0, 3.5, 3],
  [0.25, 3, 2.75],
  [1 / 3, 10 / 3, 3],
  [Math.PI, 1 + Math.PI, 4],
])("under a weight of %f, the dearest cost below %f is %f", (shortfallWeight, bound, dearest) => {
  const claim = new Claim({ ...confirmed("p05-90-312").instance, shortfallWeight }, bound);
  expect(claim.at(2 ** 30).limit / 2 ** 30).toBeCloseTo(dearest, 8);
});

test("a suite's certificates are made, checked and recorded", () => {
  run("library", "create", "p03.json", "--out", "mine.json");
  const entry = () => run("library", "list", "--suite", "mine.json", "--json").json().entries[0];
  expect(run("library", "record", packed("bad.gz", headed({ bound: 67 })), "--suite", "mine.json").code).toBe(2);
  run("library", "record", packed("low.gz", headed({ bound: 60 })), "plan.json", "--suite", "mine.json");
  expect(entry()).toMatchObject({ status: "feasible", bound: 60, confirmedBy: [], evidence: null });
  expect(run("library", "certify", "--suite", "mine.json", "--out", "kept").code).toBe(0);
  expect(readdirSync(path("kept"))).toEqual(["p03-45-6c3.cert.gz"]);
  run("library", "record", "kept/p03-45-6c3.cert.gz", "--suite", "mine.json");
  expect(entry()).toMatchObject({ status: "optimal", bound: 66, confirmedBy: ["certificate"], evidence: "certified" });

  const hurried = run("library", "certify", "--suite", "mine.json", "--time-limit", "0.001");
  expect([hurried.code, hurried.stdout]).toEqual([1, expect.stringContaining("has it as certified, but only")]);
  expect(existsSync(path("p03-45-6c3.cert.gz"))).toBe(false);
});

test.each([
  ["optimal", "exact, seed 1", [], "exact alone"],
  ["optimal", "exact, seed 1", ["mip[backend=cplex]"], "another solver"],
  ["optimal", "mip, seed 1", [], "another solver"],
  ["optimal", "exact, seed 1", ["mip", "certificate"], "certified"],
  ["feasible", "certificate", [], null],
] as const)("%s by %s, confirmed by %j, rests on: %s", (status, boundBy, confirmedBy, evidence) => {
  expect(evidenceOf({ status, boundBy, confirmedBy: [...confirmedBy] })).toBe(evidence);
});

describe("where costs are huge", () => {
  // Each of 800 classes has one student, and must teach in all three slots.
  const instance = {
    version: 1 as const,
    shortfallWeight: 10_000,
    subjects: ["physics", "chemistry", "biology"].map((id) => ({ id, teachers: 800 })),
    rooms: range(800).map((r) => ({ id: `R${r}`, kind: "admin" as const, min: 100_000, max: 100_000 })),
    students: range(800).map((r) => ({ id: `S${r}`, class: `R${r}`, subjects: ["physics", "chemistry", "biology"] })),
  };
  const least = 10_000 * 3 * 800 * 99_999;

  test("a plan above the bound is not optimal", () => {
    expect([least + 2, least + 0.001, least].map((cost) => certifiedStatus(least, cost))).toEqual([
      "feasible",
      "feasible",
      "optimal",
    ]);
    expect([certifiedStatus(0, 1e-13), certifiedStatus(0.3, 0.1 * 3)]).toEqual(["feasible", "optimal"]);
  });

  test("a bound gains nothing by its rounding", () =>
    expect([least + 0.004, least + 1].map((bound) => new Claim(instance, bound).bound)).toEqual([least, least + 1]));
});

test("an optimum of 0 is certified only with a certificate", () => {
  const evidenceWith = (...confirmedBy: string[]) => evidenceOf({ status: "optimal", boundBy: null, confirmedBy });
  expect([evidenceWith(), evidenceWith("certificate")]).toEqual(["costs nothing", "certified"]);
});

test("a large simplex looks at the clock between its pivots", () => {
  // Each row needs a pivot of its own.
  const pivotsIf = (shouldStop: boolean) => {
    const slacks = range(1000).map((row) => Object.assign(new Variable([row], [-1], 0, 1), { lower: 1, upper: 1 }));
    const others = range(1000).map((row) => Object.assign(new Variable([row], [1], 0.5, 1), { upper: 2 }));
    const simplex = new Simplex(slacks, others, 0, () => shouldStop);
    simplex.restart();
    simplex.optimise();
    return simplex.pivots;
  };
  expect([pivotsIf(false), pivotsIf(true) < 50]).toEqual([1000, true]);
});

test("no attempt at a proof begins after the limit", () => {
  const attempt = vi.spyOn(Prover.prototype, "attempt");
  findCertificate(instanceOf(P03), planOf(P03), () => -1);
  expect(attempt).not.toHaveBeenCalled();
});
