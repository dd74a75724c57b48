// The outside MIP solvers. CPLEX is played by a mock that prints what its documentation and public logs show.
import { symlinkSync } from "node:fs";
import { delimiter } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { within } from "../../models/backends/backend.js";
import { CPLEX } from "../../models/backends/cplex.js";
import { outsideSolver, loadBackend } from "../../models/backends/index.js";
import { LinearModel } from "../../models/linear/linear-model.js";
import { workspace } from "../helpers/cli.js";

const { path, script, write } = workspace();
afterEach(() => vi.unstubAllEnvs());

const mock = (name: string, code: string) => script(name, `#!${process.execPath}\n${code}`);

const solutionFile = (code: number, constraints = "") =>
  `<?xml version="1.0"?><CPLEXSolution><header problemName="m" solutionStatusValue="${code}"/>
   <linearConstraints>${constraints}</linearConstraints><variables>\n<variable name="x_0" index="0" value="7"/></variables></CPLEXSolution>`;

async function solveOn(backend: "cbc" | "cplex", heard = {}) {
  const model = new LinearModel("min", 1);
  model.addVariable("x_0", { upper: 9, cost: 1 });
  return (await loadBackend(backend))(model, { ...within(600), ...heard });
}

describe.skipIf(process.platform === "win32")("CPLEX", () => {
  const NO_SOLUTION = "CPLEX Error  1217: No solution exists.";
  const BOUND = "Current MIP best bound =  4.5000000000e+00 (gap = 2.5)";
  function play(lines: string[], code?: number) {
    const writing = code ? `require("fs").writeFileSync("model.sol", ${JSON.stringify(solutionFile(code))});` : "";
    vi.stubEnv("ZOUBAN_CPLEX", mock("cplex", `console.log(${JSON.stringify(lines.join("\n"))}); ${writing}`));
  }

  test.each([
    [["MIP - Integer optimal solution:  Objective =  7"], 101, [[7], 7, false]],
    [["MIP - Integer optimal, tolerance (0/0.5):  Objective =  7"], 102, [[7], 7, false]],
    [["MIP - Integer optimal with unscaled infeasibilities"], 115, [[7], null, false]],
    [["MIP - Time limit exceeded, integer feasible:  Objective =  7", BOUND], 107, [[7], 5, false]],
    [["MIP - Time limit exceeded, no integer solution.", BOUND, NO_SOLUTION], undefined, [null, 5, false]],
    [["MIP - Integer infeasible.", NO_SOLUTION], undefined, [null, null, true]],
    [["MIP - Integer infeasible or unbounded.", NO_SOLUTION], undefined, [null, null, true]],
  ])("%j is an answer", async (lines, code, expected) => {
    play(lines, code);
    const { values, bound, infeasible } = await solveOn("cplex");
    expect([values, bound, infeasible]).toEqual(expected);
  });

  test.each([
    [
      ["CPLEX Error  1001: Out of memory.", "MIP - Error termination, no integer solution.", NO_SOLUTION],
      undefined,
      /1001: Out of memory/,
    ],
    [
      ["CPLEX> CPLEX Error  1016: Community Edition. Problem size limits exceeded.", ..."......", NO_SOLUTION],
      undefined,
      /0 rows and 1 columns, and CPLEX's Community Edition/,
    ],
    [["MIP - Memory limit exceeded, no integer solution.", NO_SOLUTION], undefined, /memory limit/],
    [["MIP - Memory limit exceeded, integer feasible:  Objective =  7"], 111, /memory limit/],
    [["MIP - Error termination, integer feasible:  Objective =  7"], 109, /Error termination/],
    [["MIP - Out of memory, no tree, integer feasible:  Objective =  7"], 116, /Out of memory/],
    [["Segmentation fault"], undefined, /Segmentation fault/],
  ])("%j is a failure, which keeps any plan", async (lines, code, message) => {
    play(lines, code);
    const onSolution = vi.fn();
    await expect(solveOn("cplex", { onSolution })).rejects.toThrow(message);
    expect(onSolution.mock.calls).toEqual(code ? [[[7]]] : []);
  });

  test("the constraints in a solution file are passed over unread", () => {
    const unparsable = '<constraint name="x" value="1" <<< &'.repeat(1000);
    expect(CPLEX.outcomeOf("", solutionFile(101, unparsable))!.values).toEqual(new Map([["x_0", 7]]));
  });
});

describe.skipIf(process.platform !== "linux")("CBC", () => {
  test("tells its bounds while it runs, though it buffers its output as C does", async () => {
    // sed prints through C's stdio, and ends only once the bound has been heard or the wait given up.
    const heard = path("heard");
    const body = `(echo "Continuous objective value is 4.5 - 0.04 seconds"
      for i in $(seq 100); do [ -e "${heard}" ] && echo "Stopped on time" > model.sol && break; sleep 0.1; done) | sed ""`;
    script("buffering/cbc", `#!/bin/sh\n${body}`);
    vi.stubEnv("ZOUBAN_CBC", path("buffering/cbc"));
    const onBound = vi.fn(() => write("heard", ""));
    await solveOn("cbc", { onBound });
    expect(onBound.mock.calls).toEqual([[5]]);
  });

  test("is found past entries of PATH that cannot be read", async () => {
    symlinkSync(path("loop"), path("loop"));
    mock("bin/cbc", "");
    vi.stubEnv("PATH", [path("loop"), write("file", ""), path("bin")].join(delimiter));
    expect(await outsideSolver("cbc")).toEqual({ file: path("bin/cbc") });
  });
});
