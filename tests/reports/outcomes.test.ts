// Wherever a time stands, it shows how its runs ended and whether they had one whole core.
import { readdirSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, test } from "vitest";
import { workspace } from "../helpers/cli.js";
import { awkwardInstance, DEAR_PLAN, SMALL } from "../helpers/instances.js";

const { path, run, script, write } = workspace();
const text = (file: string) => readFileSync(path(file), "utf8");
const csv = (file: string) => parse(text(file), { columns: true, bom: true }) as Record<string, string>[];
const exactThat = (name: string, body: string) =>
  write(`${name}.mjs`, `export default { kind: "exact", solve(_, context) { ${body} } };`);

describe("an exact solver's time", () => {
  const plan = JSON.stringify(DEAR_PLAN);
  let terminal: string;
  beforeAll(() => {
    const solvers = [
      "exact",
      exactThat("quitter", `return { solution: ${plan}, bound: 1 };`),
      exactThat("slow", `context.reportIncumbent(${plan}); for (;;);`),
      exactThat("broken", `context.reportIncumbent(${plan}); throw new Error("no");`),
    ];
    const limits = ["--time-limit", "30", "--time-limit", "slow=1"];
    terminal = run(
      "bench",
      write("s.json", SMALL),
      "--solver",
      solvers.join(),
      "--cold",
      ...limits,
      "--out",
      "ends",
    ).stdout;
  });

  test("is marked unless it proved its answer", () => {
    expect(terminal).toMatch(/small .* [\d.]+ +[\d.]+ u +[\d.]+ t +[\d.]+ f\n/);
    expect(terminal).toMatch(/quitter .* [\d.]+ u /);
    expect(terminal).toMatch(/u: unproven.*t: timed out.*f: failed/s);
    for (const table of ["comparison", "exact", "overview"])
      expect(text(`ends/tables/${table}.tex`)).toMatch(/\d.{1,2}u\b/);
    expect(text("ends/report.md")).toContain("Unproven, since the solver gave up: 1 of quitter. Timed out: 1 of slow.");
    expect(text("ends/report.md")).toContain("quitter stopped before the limit");
  });

  test.each(["runs", "summary"])("has the same words in %s.csv", (file) =>
    expect(csv(`ends/${file}.csv`).map(({ outcome }) => outcome)).toEqual([
      "proved",
      "unproven",
      "timed out",
      "failed",
    ]),
  );

  test("has them in solve too", () =>
    expect(run("solve", "s.json", "--solver", "./quitter.mjs").stdout).toContain("1 run of quitter (unproven)"));
});

test.each([
  ["our own limit", "mip-paper", { students: 3000, admin: 60, extra: 2, subjects: 6 }],
  ["jslp's", "mip-paper[backend=jslp]", { students: 200, admin: 4, extra: 2, subjects: 6 }],
])("a model past %s is too large in every place", (name, solver, shape) => {
  const file = write("large.json", awkwardInstance(1, shape));
  const { code, stdout } = run("bench", file, "--solver", solver, "--cold", "--out", name);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/– L\n[^]*L: too large/)]);
  for (const table of ["runs", "summary"])
    expect(csv(`${name}/${table}.csv`)).toMatchObject([{ status: "too large", outcome: "too large" }]);
  expect(run("solve", file, "--solver", solver).stdout).toMatch(/Status: +too large/);
});

describe.skipIf(process.platform === "win32")("runs that met a limit of 25 s", () => {
  const idle = ["one", "other"].map((name) => script(`${name}.sh`, `#!/bin/sh\n# ${name}`));
  /** Reports on them as if `other` had been billed so. */
  function reportWith(cpuSeconds: number, more = {}) {
    run(
      "bench",
      write("s.json", SMALL),
      "--solver",
      idle.join(),
      "--runs",
      "1",
      "--time-limit",
      "25",
      "--out",
      "cores",
    );
    for (const file of readdirSync(path("cores/runs"))) {
      const stored = { ...JSON.parse(text(`cores/runs/${file}`)), cpuFrom: undefined };
      const billed = stored.solver === "other" ? { cpuSeconds, ...more } : { cpuSeconds: 24.8 };
      write(`cores/runs/${file}`, { ...stored, wallSeconds: 25, timedOut: true, ...billed });
    }
    const { stderr, json } = run("report", "cores", "--json");
    return {
      stderr,
      equalTime: json().equalTime,
      page: text("cores/report.md"),
      table: text("cores/tables/overview.tex"),
    };
  }

  test("had equal time on one core each", () =>
    expect(reportWith(25.1)).toMatchObject({ equalTime: true, page: expect.stringContaining("had equal time") }));

  test.each([
    [99, /other used more than one core in 1 run: 4.0 cores/],
    [4, /other was starved in 1 run, which met the time limit on 0.16 cores/],
  ])("did not if one took %d s of CPU", (seconds, warning) => {
    const { equalTime, ...texts } = reportWith(seconds);
    expect([equalTime, texts.page.includes("columns had equal time")]).toEqual([false, false]);
    for (const told of Object.values(texts)) expect(told).toMatch(warning);
  });

  test("say where wall time stands in", () =>
    expect(reportWith(25, { cpuFrom: "wall time" }).table).toMatch(/1 run of other.*wall time stands in/));
});
