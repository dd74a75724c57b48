import { tableToText } from "../../reports/render/text.js";
import { comparisonTable } from "../../reports/tracking/comparison-table.js";
import { JOBS, positive, RUNS, SECONDS, SEED } from "../../run/entrants/options.js";
import { ensureWritable, writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import { SUITE_FLAG, TRACKED_SOLVERS_FLAG } from "../support/experiment-flags.js";
import { command, JSON_FLAG, numeric, text } from "../support/flags.js";
import { EXIT, note, print, printJson, withProgress } from "../support/output.js";

export default command({
  command: "compare <rev-a> <rev-b> [instances..]",
  describe: "Build two commits, interleave their runs, and exit 1 if the second is worse",
  builder: (yargs) =>
    yargs
      .positional("rev-a", { type: "string", demandOption: true, describe: "The baseline" })
      .positional("rev-b", { type: "string", demandOption: true, describe: "The revision under test" })
      .positional("instances", { type: "string", array: true, describe: "Instance files" })
      .options({
        ...SUITE_FLAG,
        solver: TRACKED_SOLVERS_FLAG,
        rounds: numeric(
          "rounds",
          RUNS,
          "Pairs for each solver and instance (default: enough for 20 pairs a solver, and at least 3)",
        ),
        runs: numeric("runs", RUNS, "Runs on each side of a pair (default: more for quicker solvers)"),
        seed: numeric("seed", SEED, "The first seed (default 1)"),
        "time-limit": numeric("time-limit", SECONDS, "Seconds for one run (default 60)"),
        "time-threshold": numeric("time-threshold", positive(100), "The least slowdown that counts (default 0.1)"),
        "quality-threshold": numeric(
          "quality-threshold",
          positive(1),
          "The least rise in mean gap that counts (default 0.005)",
        ),
        alpha: numeric("alpha", positive(1), "Significance level of the whole comparison (default 0.05)"),
        jobs: numeric("jobs", JOBS, "Pairs at a time (default 1, for steady times)"),
        out: text("out", "Write the comparison, with every run, to this file"),
        ...JSON_FLAG,
      }),
  async handler(flags) {
    const { compare } = await import("../../bench/tracking/compare.js");
    const { instances = [], suite, problem, solver, rounds, runs, seed = 1, timeLimit = 60, jobs = 1 } = flags;
    const thresholds = {
      time: flags.timeThreshold ?? 0.1,
      quality: flags.qualityThreshold ?? 0.005,
      alpha: flags.alpha ?? 0.05,
    };
    const options = {
      revisions: [flags.revA, flags.revB],
      instances,
      suite,
      problem,
      solvers: solver,
      rounds,
      runs,
      seed,
      timeLimit,
      jobs,
      ...thresholds,
    } as const;
    if (flags.out) ensureWritable(flags.out);
    const comparison = await withProgress((observer) => compare(options, observer));
    if (flags.out) writeWhole(flags.out, formatJson(comparison));
    const findings = comparison.regressions.map(({ kind, message }) => `REGRESSION (${kind}): ${message}`);
    if (findings.length > 0) process.exitCode = EXIT.failure;
    if (flags.json) printJson(comparison);
    else print(tableToText(comparisonTable(comparison)), findings.join("\n") || "No regression.");
    for (const warning of comparison.warnings) note(`Warning: ${warning}.`);
  },
});
