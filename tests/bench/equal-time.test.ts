import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkpointsOf, qualityOf } from "../../bench/measures/quality.js";
import { searchFor } from "../../heuristics/until-limit.js";
import { baselinesOf } from "../../instances/library/baselines.js";
import { instanceOf } from "../../instances/library/entry.js";
import { entriesOf, SUITE_NAMES } from "../../instances/library/library.js";
import { within } from "../../models/backends/backend.js";
import { jointSearch } from "../../solvers/joint/search.js";
import { vnsBest, vnsPaper } from "../../solvers/teaching/searches.js";
import { claimsOf } from "../crosscheck/agreement.js";
import { workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { path, run, script, write } = workspace();

describe("with the most effort", () => {
  test("a search goes on from its best plan until it is stopped or has a proof", () => {
    const searching = (costs: number[], proven: number) => {
      const starts: unknown[] = [];
      const { best, bound } = searchFor<{ cost: number }>(
        { effort: Infinity, shouldStop: () => starts.length === costs.length },
        (_, start) => ({ cost: costs[starts.push(start?.cost) - 1] }),
        (found) => found,
        ({ cost }) => cost === proven,
      );
      return [starts, best!.cost, bound];
    };
    expect(searching([9, 9, 7, 8], 0)).toEqual([[undefined, 9, 9, 7], 7, undefined]);
    expect(searching([9, 7, 8], 7)).toEqual([[undefined, 9], 7, 7]);
  });

  test.each([
    ["vns", vnsBest, "hard"],
    ["vns-paper", vnsPaper, "hard"],
    ["the joint vns", jointSearch, "joint"],
  ])("%s works until its limit", async (_, solver, suite) => {
    const entry = entriesOf(suite).at(-1)!;
    const clock = within(0.4);
    const claims = await claimsOf(solver, instanceOf(entry), { problem: entry.problem, effort: Infinity, ...clock });
    expect([clock.secondsLeft() <= 0, claims.bound]).toEqual([true, -Infinity]);
  });

  test("vns ends early on a proof", async () => {
    const clock = within(60);
    expect(await claimsOf(vnsBest, SMALL, { effort: Infinity, ...clock })).toEqual({ objective: 2, bound: 2 });
    expect(clock.secondsLeft()).toBeGreaterThan(0);
  });
});

test("the gaps at 1%, 10% and 100% of the limit count a run without a plan as 100%", () => {
  const trace = [
    { cpuSeconds: 0.1, objective: null, bound: 3 },
    { cpuSeconds: 0.5, objective: 20, bound: 3 },
    { cpuSeconds: 10.1, objective: 10, bound: 3 },
  ];
  const runs = [checkpointsOf({ trace, timeLimit: 10, objective: 10 }), [40, 40, 40] as const];
  expect(qualityOf(runs, 10)).toEqual({ hitRate: 0.5, primalGapAt1: 0.875, primalGapAt10: 0.625, primalGap: 0.375 });
});

describe("a report", () => {
  const answering = (name: string, waits: boolean) =>
    write(
      `${name}.mjs`,
      `export default { kind: "heuristic", async solve(_, { secondsLeft, reportIncumbent }) {
         reportIncumbent(${JSON.stringify(SMALL_PLAN)});
         if (${waits}) await new Promise((wake) => setTimeout(wake, 1000 * secondsLeft()));
         return { solution: null }; } };`,
    );
  const bench = (solvers: string[], ...more: string[]) =>
    run(
      "bench",
      write("small.json", SMALL),
      "--solver",
      solvers.join(),
      "--runs",
      "1",
      "--cold",
      "--time-limit",
      "0.6",
      "--out",
      "timed",
      "--json",
      ...more,
    );

  test("says whether the columns had equal time", () => {
    const [patient, other, hasty] = [answering("patient", true), answering("other", true), answering("hasty", false)];
    expect(bench([patient, other]).json().equalTime).toBe(true);
    expect(readFileSync(path("timed/report.md"), "utf8")).toContain("had equal time: 0.6 s a run");
    expect(bench([patient, hasty]).stderr).toContain("did not have equal time: hasty stopped before the limit");
    expect(readFileSync(path("timed/tables/progress.tex"), "utf8")).toContain("did not have equal time");
    expect(bench([patient, other], "--time-limit", "other=0.5").stderr).toContain("their limits are 0.5 and 0.6 s");
  });

  test("shows the baselines under their protocol, marked and outside its tests", () => {
    const idle = script("idle.sh", "#!/bin/sh\n");
    const { baselines, tests, totals } = run(
      "bench",
      "--suite",
      "scale",
      "--solver",
      idle,
      "--baselines",
      "--out",
      "beside",
      "--json",
    ).json();
    expect([totals.idle.runs, Object.keys(totals), tests]).toEqual([6, ["idle"], []]);
    expect(baselines.totals.map(({ solver, isBaseline }) => [solver, isBaseline])).toEqual([
      ["idle", false],
      ["vns-paper", true],
      ["vns", true],
      ["exact", true],
    ]);
    expect(baselines.departures).toEqual(["idle stopped before its limit"]);
    expect(readFileSync(path("beside/report.md"), "utf8")).toContain(baselinesOf("scale").machine.split(",").at(-1));
    expect(run("report", "beside", "--baselines").stdout).toMatch(/vns §[^]*another machine/);
    expect(run("report", "beside").stdout).not.toContain("§");
    expect(bench([idle], "--baselines").stderr).toContain("only for the library's instances");
  });
});

test.each(SUITE_NAMES)("the baselines of %s cover it, and agree with its values", (suite) => {
  const { results, protocol } = baselinesOf(suite);
  expect(Object.keys(results)).toEqual(entriesOf(suite).map(({ name }) => name));
  for (const { name, best, status } of entriesOf(suite))
    for (const [solver, { runs, proved }] of Object.entries(results[name])) {
      const least = Math.min(...runs.map(([, , objective]) => objective ?? Infinity));
      expect([runs.length, least >= best!]).toEqual([solver === "exact" ? 1 : protocol.runs, true]);
      if (proved) expect([least, status]).toEqual([best, "optimal"]);
    }
});
