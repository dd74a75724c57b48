// Measures what the harness costs a solver that reports often, after `npm run build`. It needs sh and cat.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "simple-statistics";
import { runExperiment } from "../dist/bench/experiment/run-experiment.js";
import { instanceOf, planOf } from "../dist/instances/library/entry.js";
import { entriesOf } from "../dist/instances/library/library.js";
import { range } from "../dist/support/arrays.js";

const [PLANS, CALLS, RUNS] = [3000, 300, 5];
const entry = entriesOf("quick").find(({ name }) => name.includes("-270-"));
const plan = planOf(entry);
const folder = mkdtempSync(join(tmpdir(), "zouban-overhead-"));
const write = (name, text) => (writeFileSync(join(folder, name), text, { mode: 0o755 }), join(folder, name));

async function underBench(solver, clock) {
  const options = { instances: [instanceOf(entry)], solvers: [solver], runs: RUNS, jobs: 1, out: `${solver}.out` };
  const { runs } = await runExperiment(options, { notify() {}, progress() {} }, (results) => results);
  if ([...runs.values()].some(({ objective }) => objective !== entry.best)) throw new Error(`${solver} lost its plan`);
  return median([...runs.values()].map((run) => run[clock])).toFixed(3);
}

function intoPipe(program) {
  const began = performance.now();
  execFileSync("sh", ["-c", `"${program}" | cat > /dev/null`]);
  return (performance.now() - began) / 1000;
}

// Lines that differ, so that none is spared its check.
const lines = write(
  "lines",
  range(PLANS)
    .map((step) => `${JSON.stringify({ plan, step })}\n`)
    .join(""),
);
const program = write("printing.sh", `#!/bin/sh\ncat "${lines}"`);
const moduleThat = (name, call) =>
  write(
    name,
    `const plan = ${JSON.stringify(plan)};
     export default { kind: "heuristic", solve({ students }, context) {
       if (students.length !== 270) return { solution: null };
       for (let i = 0; i < ${CALLS}; i++) ${call}(plan);
       return { solution: plan }; } };`,
  );

try {
  console.table({
    [`${PLANS} plans into a pipe, wall s`]: median(range(RUNS).map(() => intoPipe(program))).toFixed(3),
    [`${PLANS} plans under bench, wall s`]: await underBench(program, "wallSeconds"),
    [`${CALLS} calls of structuredClone, CPU s`]: await underBench(
      moduleThat("copying.mjs", "structuredClone"),
      "cpuSeconds",
    ),
    [`${CALLS} calls of reportIncumbent, CPU s`]: await underBench(
      moduleThat("reporting.mjs", "context.reportIncumbent"),
      "cpuSeconds",
    ),
  });
} finally {
  rmSync(folder, { recursive: true });
}
