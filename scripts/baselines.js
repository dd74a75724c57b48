// Measures the baselines that ship with the library. Run it on an idle machine, after `npm run build`:
//   node scripts/baselines.js [SUITE...]
import { runExperiment } from "../dist/bench/experiment/run-experiment.js";
import { seriesOf } from "../dist/bench/experiment/series.js";
import { errorsIn } from "../dist/bench/experiment/summary.js";
import { checkpointsOf } from "../dist/bench/measures/quality.js";
import { meanOf } from "../dist/bench/measures/statistics.js";
import { baselinesFile } from "../dist/instances/library/baselines.js";
import { SUITE_NAMES } from "../dist/instances/library/library.js";
import { describeMachine } from "../dist/run/provenance/provenance.js";
import { writeWhole } from "../dist/support/files.js";
import { formatJson } from "../dist/support/json.js";

/** Published comparisons rest on these, so they never change. */
const SECONDS = { quick: 1, paper: 1, scale: 2, hard: 2, tuning: 1, joint: 1, tiered: 1, open: 2 };

for (const suite of process.argv.length > 2 ? process.argv.slice(2) : SUITE_NAMES) {
  const protocol = { timeLimit: SECONDS[suite], runs: 3, seed: 1, effort: "max" };
  const solvers = suite === "joint" ? ["vns", "exact"] : ["vns-paper", "vns", "exact"];
  const options = { suite, solvers, ...protocol, jobs: 1, out: `results/baselines/${suite}` };
  const series = await runExperiment(options, { notify: console.error, progress() {} }, seriesOf);
  const runs = series.flatMap(({ records }) => records);
  const faults = [...errorsIn(series), ...runs.flatMap(({ error }) => error ?? [])];
  if (faults.length > 0) throw new Error(faults.join("\n"));

  const results = {};
  for (const { instance, solver, records } of series)
    (results[instance] ??= {})[solver.name] = {
      proved: records.some(({ status }) => status === "optimal"),
      cpuSeconds: Number(meanOf(records.map(({ cpuSeconds }) => cpuSeconds)).toFixed(3)),
      runs: records.map(checkpointsOf),
    };
  const { provenance } = runs[0];
  const about = { machine: describeMachine(provenance), zouban: provenance.zouban };
  const commit = provenance.dirty ? null : provenance.commit;
  writeWhole(baselinesFile(suite), formatJson({ version: 1, suite, protocol, ...about, commit, results }));
  console.log(`Wrote ${baselinesFile(suite)}`);
}
