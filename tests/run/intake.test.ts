// What counts as handed over in time, and what taking it in costs.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { toPlainPlan } from "../../instances/formats/plain-format.js";
import { Intake } from "../../run/harness/intake.js";
import { solveTeaching } from "../../run/solve.js";
import { JournalReader, JournalWriter } from "../../run/worker/journal.js";
import { withLock } from "../../support/lock.js";
import { workspace } from "../helpers/cli.js";
import { DEAR_PLAN, SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { path, script, write } = workspace();
const at = (wallSeconds: number) => ({ cpuSeconds: wallSeconds, wallSeconds, peakMemoryMb: 1 });
const line = (result: object) => `${JSON.stringify(result)}\n`;
let made = 0;

function newJournal() {
  const folder = path(`journal-${made++}`);
  mkdirSync(folder);
  return { folder, writer: new JournalWriter(folder), reader: new JournalReader(folder) };
}

/** Reads a finished journal, under a limit of 1 s. */
async function takeIn(target, entries) {
  const { writer, reader } = newJournal();
  for (const [kind, content, stamp] of entries) writer.append(kind, content, at(stamp));
  const heard: unknown[] = [];
  const job = { stage: "teaching", target, instance: SMALL, seed: 1, timeLimit: 1, graceSeconds: 0.25, settings: {} };
  const hear = ({ usage, solution, bound }) => heard.push([usage.wallSeconds, solution ?? bound]);
  const ending = await new Intake(job, reader, hear, new Set()).finish({ type: "done" });
  return { heard, ending };
}

describe("the stamp alone decides what counts", () => {
  test("for a module, its answer included", async () => {
    const { heard, ending } = await takeIn("mine.mjs", [
      ["incumbent", JSON.stringify(DEAR_PLAN), 1.25],
      ["bound", "1", 1.25],
      ["incumbent", JSON.stringify(SMALL_PLAN), 1.251],
      ["bound", "2", 1.251],
      ["answer", JSON.stringify({ solution: SMALL_PLAN, bound: 2 }), 1.26],
    ]);
    expect(heard).toEqual([
      [1.25, DEAR_PLAN],
      [1.25, 1],
    ]);
    expect(ending.type).toBe("overrun");
  });

  test("for a program, whose line is handed over with its last byte", async () => {
    const best = line({ plan: SMALL_PLAN });
    const { heard } = await takeIn({ format: "json" }, [
      ["stdout", line({ plan: DEAR_PLAN }).slice(0, 9), 0.5],
      ["stdout", line({ plan: DEAR_PLAN }).slice(9) + best.slice(0, 9), 1.2],
      ["stdout", best.slice(9) + line({ infeasible: true }), 1.3],
    ]);
    expect(heard).toEqual([[1.2, DEAR_PLAN]]);
  });
});

test("a journal gives back what was written, across its files, and deletes what has been read", () => {
  const { folder, writer, reader } = newJournal();
  const sizes = [0, 9e6, 9e6, 1, 17e6, 5];
  sizes.forEach((size, i) => writer.append("stdout", Buffer.alloc(size, i), at(i)));
  expect(readdirSync(folder)).toHaveLength(3);
  sizes.forEach((size, i) => {
    const { content, usage } = reader.next()!;
    expect([content.equals(Buffer.alloc(size, i)), usage]).toEqual([true, at(i)]);
  });
  expect([reader.next(), readdirSync(folder).length]).toEqual([null, 1]);
});

describe.skipIf(process.platform === "win32")("a program", () => {
  const [worse, best] = [DEAR_PLAN, SMALL_PLAN].map((plan, i) => write(`plan-${i}`, line({ plan })));
  const backlog = write("backlog", line({ plan: DEAR_PLAN }).repeat(20_000));
  const solveWith = (body: string, timeLimit: number) =>
    solveTeaching(SMALL, { solver: script(`program-${made++}.sh`, `#!/bin/sh\n${body}\n`), timeLimit });

  test("behind a backlog keeps the plan that it printed in time, and not the one that came late", async () => {
    expect((await solveWith(`cat "${backlog}" "${best}"; sleep 100`, 1)).objective).toBe(2);
    expect((await solveWith(`sleep 0.8 & cat "${backlog}"; wait; cat "${best}"`, 0.5)).objective).toBe(12);
  });

  test("that prints plans without end is stopped, and keeps its plan", async () => {
    expect(await solveWith(`yes "$(cat "${worse}")"`, 60)).toMatchObject({
      objective: 12,
      errors: [expect.stringContaining("flood of output")],
    });
  });

  test("that exits with an error has failed, whatever it printed", async () => {
    expect((await solveWith(`cat "${best}"; exit 3`, 9)).runs).toMatchObject([{ status: "error", objective: 2 }]);
  });

  test.each([
    [5, 1.2, "optimal", 2],
    [5, 1.000001, "feasible", 1.000001],
    [2.5, 1.2, "feasible", 1.5],
    [2.5, 1.6, "optimal", 2],
    [Math.PI, 1.6, "feasible", 1.6],
  ])(
    "under a weight of %d, with a bound of %d on a plan of 2, is %s",
    async (shortfallWeight, given, status, bound) => {
      const solver = script(`bound-${made++}.sh`, `#!/bin/sh\ncat "${best}"; echo '{"bound": ${given}}'\n`);
      const result = await solveTeaching({ ...SMALL, shortfallWeight }, { solver });
      expect([result.status, result.bound]).toEqual([status, expect.closeTo(bound, 6)]);
    },
  );

  test("in the plain format gets the weight to its last digit, or is not run", async () => {
    const command = ["sh", "-c", `sed -n 2p "$0" >&2; echo plan ${toPlainPlan(SMALL, SMALL_PLAN)}`];
    const solver = write("plain.json", { kind: "heuristic", format: "plain", command });
    for (const shortfallWeight of [3.14159265, 0.1 + 0.2, 1 / 3, 9999.123]) {
      const { runs } = await solveTeaching({ ...SMALL, shortfallWeight }, { solver });
      const [numerator, denominator] = runs[0].log!.split(" ").map(Number);
      expect(Math.abs(numerator / denominator / shortfallWeight - 1)).toBeLessThan(1e-15);
    }
    await expect(solveTeaching({ ...SMALL, shortfallWeight: 1e-12 }, { solver })).rejects.toThrow("use JSON");
  });

  test("gets the arguments of its manifest as they were typed", async () => {
    script("typed/run", '#!/bin/sh\necho "$1 $2 $3 $4 $5 $6"');
    const solver = write("typed/solver.yaml", "kind: exact\ncommand: [./run, 3.10, 007, 1e3, true, 0x1F, null]");
    expect((await solveTeaching(SMALL, { solver })).runs[0].log).toBe("3.10 007 1e3 true 0x1F null\n");
  });
});

test("a module's plan counts as it stood when it was reported, and not after the limit", async () => {
  const solver = write(
    "late.mjs",
    `export default { kind: "heuristic", solve(_, context) {
       const plan = ${JSON.stringify(DEAR_PLAN)};
       context.reportIncumbent(plan);
       Object.assign(plan, ${JSON.stringify(SMALL_PLAN)});
       while (context.secondsLeft() > -0.251);
       context.reportIncumbent(plan);
       return { solution: plan, bound: 2 }; } };`,
  );
  expect(await solveTeaching(SMALL, { solver, timeLimit: 1, cold: true })).toMatchObject({
    objective: 12,
    bound: null,
  });
});

test("a lock holds through unbroken work that outlasts its lease, and is then given up", async () => {
  const file = write("guarded", "");
  const probe = `require("proper-lockfile").check(${JSON.stringify(file)}, { stale: 2000 }).then(console.log)`;
  const isHeld = () => spawnSync(process.execPath, ["-e", probe], { encoding: "utf8" }).stdout.trim();
  const during = await withLock(
    file,
    () => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3200), isHeld()),
    2,
  );
  expect([during, isHeld()]).toEqual(["true", "false"]);
});
