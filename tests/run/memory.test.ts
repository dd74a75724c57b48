import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { path, run, script, write } = workspace();
const PLAN = JSON.stringify(SMALL_PLAN);
const holding = (mb: number, milliseconds: number) =>
  `"${process.execPath}" -e 'globalThis.held = Buffer.alloc(${mb} * 2 ** 20, 1); setTimeout(() => {}, ${milliseconds})'`;
const program = (name: string, body: string) => script(name, `#!/bin/sh\necho '{"plan":${PLAN}}'\n${body}`);

describe.skipIf(process.platform !== "linux")("a run that passes its memory limit ends, and keeps its plan", () => {
  test.each([
    [
      "a busy module",
      write(
        "greedy.mjs",
        `export default { kind: "heuristic", solve(_, { reportIncumbent }) {
           reportIncumbent(${PLAN}); globalThis.held = Buffer.alloc(300 * 2 ** 20, 1); for (;;); } };`,
      ),
    ],
    ["two children of a program", program("pair.sh", `${holding(130, 60_000)} &\n${holding(130, 60_000)}`)],
    ["a child that its program abandons", program("orphan.sh", `(${holding(300, 60_000)} &)\nsleep 60`)],
  ])("%s", (_, solver) => {
    const result = run(
      "solve",
      write("small.json", SMALL),
      "--solver",
      solver,
      "--memory-limit",
      "300",
      "--time-limit",
      "50",
      "--json",
    );
    expect(result.json()).toMatchObject({
      objective: 2,
      errors: ["the run passed its memory limit of 300 MB"],
      runs: [{ status: "error", timedOut: false }],
    });
  });

  test("but one within it has its peak in the tables, and the limit in its key", () => {
    const solver = program("modest.sh", holding(150, 400));
    const bench = (limit: string) =>
      run(
        "bench",
        write("small.json", SMALL),
        "--solver",
        solver,
        "--runs",
        "1",
        "--cold",
        "--memory-limit",
        limit,
        "--out",
        "peaks",
        "--json",
      ).json();
    const { totals, failures } = bench("600");
    expect([failures, totals.modest.peakMemoryMb > 150]).toEqual([[], true]);
    expect(readFileSync(path("peaks/report.md"), "utf8")).toMatch(
      new RegExp(`peak MB[^]*modest .* ${totals.modest.peakMemoryMb.toFixed(0)} `),
    );
    expect(bench("100")).toMatchObject({
      reusedRuns: 0,
      failures: [expect.stringContaining("memory limit of 100 MB")],
    });
  });
});
