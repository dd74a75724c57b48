import { parse } from "node:path";
import type { Shard } from "../../bench/experiment/tasks.js";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { JOBS } from "../../run/entrants/options.js";
import { InputError, quote } from "../../support/errors.js";
import {
  EXACT_RUNS_FLAG,
  EXPERIMENT_FLAGS,
  experimentOptions,
  solverList,
  splitSolvers,
} from "../support/experiment-flags.js";
import { command, numeric, repeatable, text } from "../support/flags.js";
import { EXIT, withProgress } from "../support/output.js";
import { SHOW_FLAGS, showExperiment } from "../support/show-experiment.js";

function parseShard(values: string[]): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(values.join()) ?? []).map(Number);
  if (!(index >= 1 && index <= count))
    throw new InputError(`--shard: expected I/N with I from 1 to N, such as 2/8, found ${quote(values.join())}`);
  return { index, count };
}

export default command({
  command: "bench [instances..]",
  describe: "Compare solvers, store every run and write reports; run it again to resume",
  builder: (yargs) =>
    yargs.positional("instances", { type: "string", array: true, describe: "Instance files" }).options({
      out: text("out", "Folder for runs and reports (default results/STUDY, results/SUITE or results/bench)"),
      solver: solverList("default: all the problem's; a path adds your own"),
      admin: { type: "boolean", describe: "Run the admin models too (default, unless --solver is given)" },
      ...EXPERIMENT_FLAGS,
      ...EXACT_RUNS_FLAG,
      jobs: numeric("jobs", JOBS, "Worker processes (default: one for each core)"),
      shard: repeatable("I/N: run only the I-th of N parts, counting from 1", parseShard),
      "retry-failed": { type: "boolean", describe: "Run again what crashed" },
      rerun: repeatable("Solvers whose stored runs are set aside and made again", splitSolvers),
      ...SHOW_FLAGS,
    }),
  async handler(flags) {
    const { runExperiment } = await import("../../bench/experiment/run-experiment.js");
    const {
      admin,
      jobs,
      shard,
      retryFailed,
      rerun,
      out = `results/${flags.config ? parse(flags.config).name : flags.instances?.length ? "bench" : parse(flags.suite ?? PROBLEMS[flags.problem ?? "teaching"].suite).name}`,
    } = flags;
    const options = {
      ...experimentOptions(flags),
      out,
      admin,
      jobs,
      shard,
      retryFailed,
      rerun,
      baselines: flags.baselines,
      labels: flags.label,
      by: flags.by,
      columns: flags.columns,
      pdf: flags.pdf,
    };
    const { brokenSolvers } = await showExperiment(
      out,
      (report) => withProgress((observer) => runExperiment(options, observer, report)),
      { json: flags.json, allTables: flags.allTables },
    );
    if (brokenSolvers.length > 0) process.exitCode = EXIT.failure;
  },
});
