// The back ends in Python, on the real solvers.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { withClasses } from "../../instances/problem/instance.js";
import { UNLIMITED, within } from "../../models/backends/backend.js";
import { loadBackend, outsideSolver } from "../../models/backends/index.js";
import { LinearModel, type Term, times } from "../../models/linear/linear-model.js";
import { groupedModel } from "../../models/teaching/grouped.js";
import { solveTeaching } from "../../run/solve.js";
import { adminGrouped, adminPaper } from "../../solvers/admin/mip.js";
import { jointMip } from "../../solvers/joint/mip.js";
import { exact } from "../../solvers/teaching/exact.js";
import { teachingGrouped, teachingPaper } from "../../solvers/teaching/mip.js";
import { range, sum } from "../../support/arrays.js";
import { randomInt, seededRandom } from "../../support/random.js";
import { claimsOf, expectProof } from "../crosscheck/agreement.js";
import { tinyInstance } from "../crosscheck/edge-instances.js";
import { bestClasses, bestObjective } from "../helpers/brute-force.js";
import { hasPackage, isInstalled, PYTHON, workspace } from "../helpers/cli.js";
import { confirmed, SMALL, solveHere } from "../helpers/instances.js";

const { path, script, write, runWith, run } = workspace();
afterEach(() => vi.unstubAllEnvs());

const PACKAGES = { cplex: "cplex", gurobi: "gurobipy", scip: "pyscipopt", highspy: "highspy" } as const;
const installed = new Set(Object.keys(PACKAGES).filter((name) => hasPackage(PACKAGES[name])));

/** Market split, after Cornuéjols and Dawande: small enough for any licence, and hours of work. With slack, plans are easy. */
function marketSplit(hasSlack: boolean) {
  const [model, random] = [new LinearModel("min", 1), seededRandom("split")];
  const x = range(60).map((j) => model.addVariable(`x_${j}`, { upper: 1 }));
  model.addVariable("constant", { lower: 3, upper: 3, cost: 1 });
  for (const i of range(7)) {
    const terms = x.map((variable): Term => [randomInt(random, 100), variable]);
    const half = sum(terms.map(([a]) => a)) >> 1;
    if (hasSlack) terms.push([1, model.addVariable(`s_${i}`, { upper: half, cost: 1 })]);
    model.addRow("split", terms, "=", half);
  }
  return model;
}

function wide(variables: number) {
  const model = new LinearModel("max", 1);
  model.addRow(
    "sum",
    times(
      1,
      range(variables).map((j) => model.addVariable(`x_${j}`, { upper: 1, cost: 1 })),
    ),
    "<=",
    7,
  );
  return model;
}

describe.each(Object.keys(PACKAGES) as (keyof typeof PACKAGES)[])("%s", (backend) => {
  const onIt = test.skipIf(!installed.has(backend));

  onIt("agrees with brute force on every model, infeasible ones too", async () => {
    const optima = new Set<number>();
    for (const seed of [0, 1, 2, 3, 4, 5, 9, 11]) {
      const instance = tinyInstance(seed);
      const optimum = bestObjective(instance) ?? Infinity;
      optima.add(optimum);
      expectProof(await claimsOf(teachingGrouped, instance, { backend }), optimum, `seed ${seed}`);
    }
    expect([optima.has(Infinity), optima.size > 3]).toEqual([true, true]);
    expectProof(await claimsOf(teachingPaper, SMALL, { backend }), 2, "mip-paper");
    expectProof(await claimsOf(exact, SMALL, { backend, without: ["menus", "patterns"], effort: 0.01 }), 2, "exact");
    expectProof(await claimsOf(jointMip, withClasses(SMALL, []), { backend, problem: "joint" }), 0, "joint");
    for (const solver of [adminPaper, adminGrouped])
      expect((await solveHere(solver, SMALL, { backend })).bound).toBe(bestClasses(SMALL));
  });

  onIt("at a time-out has its plan and bound, or only a bound", async () => {
    const solve = await loadBackend(backend);
    const model = marketSplit(true);
    const { values, bound } = await solve(model, within(0.3));
    expect([model.admits(values!), model.objectiveAt(values!) > 3, bound]).toEqual([true, true, 3]);
    expect(await solve(marketSplit(false), within(0.2))).toEqual({
      values: null,
      bound: 3,
      infeasible: false,
      stopped: true,
    });
  });

  onIt("reports as it goes, so that a kill loses nothing, and starts again after one", async () => {
    vi.stubEnv(
      "ZOUBAN_PYTHON",
      script(`own-${backend}`, `#!/bin/sh\necho $$ > "${path("pid")}"\nexec "${PYTHON}" "$@"`),
    );
    const [solve, heard] = [await loadBackend(backend), new Set<string>()];
    const hear = (what: string) => {
      if (!heard.has(what) && heard.add(what).size === 2)
        process.kill(Number(readFileSync(path("pid"), "utf8")), "SIGKILL");
    };
    const request = { ...within(100), onSolution: () => hear("plan"), onBound: () => hear("bound") };
    await expect(solve(marketSplit(true), request)).rejects.toThrow(`${backend} failed: Python was killed by SIGKILL`);
    expect((await solve(wide(9), UNLIMITED)).bound).toBe(7);
  });

  onIt("works in a Chinese folder under a locale that is not UTF-8", async () => {
    mkdirSync(path("临时"), { recursive: true });
    vi.stubEnv("TMPDIR", path("临时"));
    const locale = "LC_ALL=C PYTHONCOERCECLOCALE=0 PYTHONUTF8=0 PYTHONIOENCODING=gbk";
    vi.stubEnv("ZOUBAN_PYTHON", script("gbk", `#!/bin/sh\n${locale} exec "${PYTHON}" "$@"`));
    expect((await (await loadBackend(backend))(wide(9), UNLIMITED)).bound).toBe(7);
  });

  onIt("says why it cannot read a model", async () => {
    const model = wide(3);
    model.upper[1] = "1\nNO SUCH SECTION\n" as never;
    await expect((await loadBackend(backend))(model, UNLIMITED)).rejects.toThrow(/read|section|line|error/i);
  });

  test.skipIf(!isInstalled("python3"))("names the pip command where its package is missing", () => {
    const python = script("bare python", '#!/bin/sh\nexec python3 -I -S "$@"');
    const { code, stderr } = runWith(
      { ZOUBAN_PYTHON: python },
      "solve",
      write("s.json", SMALL),
      "--solver",
      "mip",
      "--backend",
      backend,
    );
    expect([code, stderr]).toEqual([2, expect.stringContaining(`"${python}" -m pip install ${PACKAGES[backend]}\n`)]);
  });
});

test.skipIf(!installed.has("scip"))("SCIP tells apart seeds that differ by 2^16", async () => {
  const solve = await loadBackend("scip");
  const { model } = groupedModel(confirmed("p02-45-312").instance);
  // With nothing to gain, it ends at the first plan that it meets.
  model.cost.fill(0);
  const planOf = async (seed: number) => String((await solve(model, { ...UNLIMITED, seed })).values);
  const plans = await Promise.all([1, 1, 1 + 2 ** 16, 1 + 2 ** 17, 2 ** 31 - 2 ** 16 + 1].map(planOf));
  expect([plans[0] === plans[1], new Set(plans).size > 1]).toEqual([true, true]);
});

test.skipIf(!installed.has("gurobi"))("a gurobi.env in the working folder has no effect", () => {
  write("gurobi.env", "Cutoff 1\n");
  const env = { ZOUBAN_PYTHON: script("anew", `#!/bin/sh\nexec "${PYTHON}" "$@"`) };
  const { json } = runWith(env, "solve", write("s.json", SMALL), "--solver", "mip", "--backend", "gurobi", "--json");
  expect(json()).toMatchObject({ status: "optimal", objective: 2 });
});

test("a missing interpreter is named", async () => {
  vi.stubEnv("ZOUBAN_PYTHON", path("nothing"));
  await expect(outsideSolver("scip")).rejects.toThrow(
    /nothing: it was not found; name an interpreter in ZOUBAN_PYTHON/,
  );
});

test.for([
  ["cplex", 1000],
  ["gurobi", 2000],
] as const)("the free %s takes %i columns and no more", async ([backend, most], { skip }) => {
  skip(!installed.has(backend) || !(await outsideSolver(backend))!.version!.endsWith("size-limited"));
  const solve = await loadBackend(backend);
  await expect(solve(wide(most + 1), UNLIMITED)).rejects.toThrow(
    new RegExp(`1 rows and ${most + 1} columns.* at most ${most} of each`),
  );
  expect((await solve(wide(most), UNLIMITED)).bound).toBe(7);
});

describe.skipIf(!installed.has("cplex"))("CPLEX", () => {
  test("has its version in its runs and their keys, and a mark for what it refuses", async ({ skip }) => {
    const { version } = (await outsideSolver("cplex"))!;
    skip(!version!.endsWith("size-limited"));
    const args = [
      "bench",
      write("s.json", SMALL),
      write("large.json", confirmed("p17-450-6c3").instance),
      "--solver",
      "mip",
      "--backend",
      "cplex",
      "--cold",
      "--out",
      "out",
    ];
    const { code, stdout, stderr } = run(...args);
    expect([code, stdout, stderr]).toEqual([
      0,
      expect.stringMatching(/– L\n/),
      expect.stringMatching(/Too large: p17.*\d+ rows and \d+ columns/),
    ]);
    expect(run(...args, "--json").json()).toMatchObject({
      reusedRuns: 2,
      failures: [],
      rows: [
        { optimum: 2 },
        { solvers: { mip: { tooLarge: 1, failures: 0, timeOuts: 0, withoutPlan: 0, cpuSeconds: null } } },
      ],
    });
    expect(readFileSync(path("out", "runs.csv"), "utf8")).toContain(version);
    const newer = script("newer", `#!/bin/sh\n"${PYTHON}" "$@" | sed -u 's/"CPLEX /"CPLEX 1/'`);
    expect(runWith({ ZOUBAN_PYTHON: newer }, ...args, "--json").json().reusedRuns).toBe(0);
  });

  test("refuses a large model before building it can use up a short limit", async ({ skip }) => {
    skip(!(await outsideSolver("cplex"))!.version!.endsWith("size-limited"));
    const options = { solver: "mip-paper", backend: "cplex", timeLimit: 0.5 } as const;
    expect(await solveTeaching(confirmed("p24-900-6c3").instance, options)).toMatchObject({
      runs: [{ outcome: "too large" }],
      errors: [expect.stringMatching(/at least \d+ rows and 10000 columns/)],
    });
  });

  test("pays for starting Python as set-up", async () => {
    // A start that takes a second of CPU, however fast the machine.
    const slow = `"${PYTHON}" -c "import time\nwhile time.process_time() < 1: pass"`;
    vi.stubEnv(
      "ZOUBAN_PYTHON",
      script(
        "slow",
        `#!/bin/sh\n[ -e "${path("asked")}" ] && ${slow}\ntouch "${path("asked")}"\nexec "${PYTHON}" "$@"`,
      ),
    );
    const result = await solveTeaching(SMALL, { solver: "mip", backend: "cplex" });
    expect([result.status, result.setupSeconds >= 1, result.cpuSeconds < result.setupSeconds - 0.5]).toEqual([
      "optimal",
      true,
      true,
    ]);
  });

  test("as a program, is read as its library writes", async () => {
    const program = join(import.meta.dirname, "../helpers/cplex-program.py");
    vi.stubEnv("ZOUBAN_CPLEX", script("cplex", `#!/bin/sh\nexec "${PYTHON}" "${program}" "$@"`));
    expectProof(await claimsOf(teachingGrouped, SMALL, { backend: "cplex" }), 2, "the program");
    const [solve, hard, none] = [await loadBackend("cplex"), marketSplit(true), wide(3)];
    expect(hard.admits((await solve(hard, within(0.3))).values!)).toBe(true);
    expect(await solve(marketSplit(false), within(0.2))).toEqual({
      values: null,
      bound: null,
      infeasible: false,
      stopped: true,
    });
    none.addRow("more", [[2, 0]], "=", 1);
    expect((await solve(none, UNLIMITED)).infeasible).toBe(true);
  });
});
