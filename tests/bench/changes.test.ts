import { describe, expect, test } from "vitest";
import { changesIn } from "../../bench/tracking/changes.js";
import { tracksOf } from "../../bench/tracking/tracks.js";
import { ratesOf } from "../../scripts/history-rates.js";
import { range } from "../../support/arrays.js";
import { seededRandom } from "../../support/random.js";
import { hasBrowser, overflowOf, visit } from "../helpers/browser.js";
import { workspace } from "../helpers/cli.js";

const { path, run, write } = workspace();
const hashOf = (i: number) => String(i).padStart(7, "0").padEnd(40, "a");
const RUN = { objective: 100, cpuSeconds: 1, timedOut: false, failed: false };
const PROVENANCE = {
  zouban: "",
  commit: null,
  dirty: null,
  code: "",
  node: "",
  highsPackage: "",
  highsCore: "",
  cpu: "",
  cores: 1,
  platform: "",
};

/** `change` gives what differs in a run or its result, by commit, instance and run. */
function historyOf(commits: number[], change: (commit: number, instance: number, run: number) => object, runs = 3) {
  return commits.map((i) => ({
    ...{ version: 1, commit: hashOf(i), parent: hashOf(i - 1), depth: i, dirty: false, subject: `<b>Commit ${i}` },
    ...{
      committedAt: "2026-01-01T00:00:00Z",
      measuredAt: "",
      machine: "m",
      label: "l",
      workload: "w",
      provenance: PROVENANCE,
      kernels: [],
    },
    results: range(4).map((k) => ({
      ...{ instance: `i${k}`, instanceHash: `h${k}`, solver: "s", status: "feasible", bound: null, ...change(i, k, 0) },
      runs: range(runs).map((r) => ({ ...RUN, ...change(i, k, r) })),
    })),
  }));
}
const changes = (...args: Parameters<typeof historyOf>) => changesIn(tracksOf(historyOf(...args))[0]);

test("under the machine's real noise, false changes are rare and a step of 30% is found", () => {
  const { falseAlarms, found } = ratesOf({ withReference: true, histories: 200, seed: "test" });
  expect(falseAlarms).toBeLessThanOrEqual(0.05);
  expect(found).toBeGreaterThanOrEqual(0.9);
});

describe("a change", () => {
  test("has its commit, its size and the instances most affected, and may be undone", () =>
    expect(changes(range(12), (i, k) => ({ cpuSeconds: i >= 4 && i < 9 && k >= 2 ? k * k : 1 }))).toMatchObject([
      {
        commit: hashOf(4),
        kind: "time",
        direction: "worse",
        unmeasured: 0,
        after: expect.closeTo(Math.sqrt(6)),
        instances: [{ instance: "i3" }, { instance: "i2" }],
      },
      { commit: hashOf(9), direction: "better" },
    ]));

  test("has a span where commits are unmeasured, in git's order whatever that of the lines", () =>
    expect(changes([30, 20, 0, 10], (i) => ({ objective: i > 13 ? 110 : 100 }))).toMatchObject([
      {
        commit: hashOf(20),
        since: hashOf(10),
        unmeasured: 9,
        kind: "quality",
        measure: "gap",
        after: expect.closeTo(1 / 11),
      },
    ]));

  test("is not the machine's, which the reference shares", () => {
    const slow = (i: number) => (i < 6 ? 1 : 2);
    expect(changes(range(12), (i) => ({ cpuSeconds: slow(i), referenceSeconds: 3 * slow(i) }))).toEqual([]);
    expect(changes(range(12), (i) => ({ cpuSeconds: slow(i), referenceSeconds: 3 }))).toHaveLength(1);
  });

  test("is not what other seeds would give", () => {
    const objectiveOf = (i: number, k: number, r: number) => 100 + 20 * seededRandom("stream", i < 6, k, r)();
    expect(changes(range(12), (...at) => ({ objective: objectiveOf(...at) }))).toEqual([]);
    expect(changes(range(12), (...at) => ({ objective: objectiveOf(...at) + (at[0] < 6 ? 0 : 25) }))).toHaveLength(1);
  });

  test("is not a plan that a run now and then misses within its limit, until that lasts", () => {
    const flickering = (seed: number, from: number) => (i: number, k: number) => ({
      timedOut: true,
      objective: k === 0 && (i >= from || seededRandom("flicker", seed, i)() < 0.1) ? 110 : 100,
    });
    expect(
      range(40).filter((seed) => changes(range(50), flickering(seed, 50), 1).length > 0).length,
    ).toBeLessThanOrEqual(2);
    expect(changes(range(50), flickering(1, 30), 1)).toMatchObject([{ measure: "gap", direction: "worse" }]);
  });

  test("is a failure, and no speed-up, where the slowest instance crashes", () => {
    const crash = (i: number, k: number) =>
      k > 0 ? {} : i < 3 ? { cpuSeconds: 50 } : { failed: true, objective: null, cpuSeconds: 0.01 };
    expect(changes(range(6), crash)).toMatchObject([
      { commit: hashOf(3), measure: "failures", direction: "worse", instances: [{ instance: "i0" }] },
    ]);
    expect(tracksOf(historyOf([2, 3], crash))[0].entries.map(({ scores }) => scores[0].cpuSeconds)).toEqual([
      expect.closeTo(50 ** 0.25),
      expect.closeTo(50 ** 0.25),
    ]);
  });

  test("is a lost proof only if that was not at the limit", () => {
    const lost = (seconds: number) => (i: number, k: number) =>
      k === 0 && i >= 5 ? { timedOut: true, cpuSeconds: 10 } : { status: "optimal", cpuSeconds: seconds };
    expect(changes(range(8), lost(9), 1)).toEqual([]);
    expect(changes(range(8), lost(1), 1)).toContainEqual(
      expect.objectContaining({ measure: "proofs", kind: "quality", before: 4, after: 3 }),
    );
  });
});

test("a solver without a plan has a gap of 100%, unless there is none to find", () => {
  const gapWith = (status: string) =>
    tracksOf(historyOf([0], () => ({ objective: null, status })))[0].entries[0].scores[0].gap;
  expect(["unknown", "infeasible"].map(gapWith)).toEqual([1, null]);
});

test.skipIf(!hasBrowser)(
  "a page of 500 commits leads with its changes, and fits a wide screen and a narrow one",
  async () => {
    const random = seededRandom("page");
    const history = historyOf(range(500), (i) => ({ cpuSeconds: (i < 321 ? 1 : 1.5) * (1 + 0.2 * random()) }));
    expect(
      run("report", write("h/history.jsonl", history.map((entry) => JSON.stringify(entry)).join("\n")), "--json").json()
        .changes,
    ).toMatchObject([{ commit: hashOf(321) }]);
    const mishaps = await visit(path("h/history.html"), 1280, async (page) => {
      expect(await page.locator("section").first().innerText()).toMatch(
        /s got worse at 0000321: time \+\d\d%.*"<b>Commit 321"/,
      );
      expect(await page.locator("#history-1 tbody tr").count()).toBe(20);
      const shown = () => page.locator("svg:visible").count();
      expect(await shown()).toBe(2);
      await page.getByText("Time on i2").click();
      expect(await shown()).toBe(3);
      await page.setViewportSize({ width: 360, height: 800 });
      expect(await overflowOf(page)).toBe(0);
      expect((await page.locator("svg:visible text").first().boundingBox())!.height).toBeGreaterThan(10);
    });
    expect(mishaps).toEqual([]);
  },
);
