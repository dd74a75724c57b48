import { existsSync } from "node:fs";
import type { InferredOptionTypes } from "yargs";
import type { ExperimentOptions } from "../../bench/experiment/options.js";
import { isSuite, SUITE_NAMES } from "../../instances/library/library.js";
import { RUNS, SECONDS, SEED } from "../../run/entrants/options.js";
import { builtInNames } from "../../solvers/registry.js";
import { InputError, quote } from "../../support/errors.js";
import {
  type Flag,
  listOf,
  numeric,
  pairsOf,
  parseNumber,
  PROBLEM_FLAG,
  repeatable,
  single,
  SOLVER_SETTING_FLAGS,
  text,
} from "./flags.js";

export function suiteFlag(describe: string): Flag<string> {
  const choices = `${SUITE_NAMES.join(", ")}, or the path of a suite's file`;
  return single("suite", `${describe}: ${choices}`, (value) => {
    if (isSuite(value)) return value;
    throw new InputError(`--suite: unknown value ${quote(value)}; choose ${choices}`);
  });
}

export const SUITE_FLAG = {
  ...PROBLEM_FLAG,
  suite: suiteFlag("A set of instances (default quick or joint, if no file is given)"),
};

/** A path may itself hold a comma. */
export function splitSolvers(values: string[]): string[] {
  return values.flatMap((value) => (existsSync(value) ? value : listOf([value])));
}

export function solverList(describe: string): Flag<string[]> & { alias: "solvers" } {
  return {
    ...repeatable(
      `Solvers as NAME, ./PATH or NAME[key=[a,b]], repeated or joined by commas (${describe})`,
      splitSolvers,
    ),
    alias: "solvers",
  };
}

export const TRACKED_SOLVERS_FLAG = solverList(`default ${builtInNames("teaching", "trackedRuns").join(", ")}`);

function parseTimeLimits(values: string[]): Pick<ExperimentOptions, "timeLimit" | "timeLimits"> {
  const seconds = (value: string): number => parseNumber("time-limit", value, SECONDS);
  const entries = listOf(values);
  const named = pairsOf(
    "time-limit",
    entries.filter((entry) => entry.includes("=")),
    "mip-paper=60",
  );
  return {
    timeLimit: entries
      .filter((entry) => !entry.includes("="))
      .map(seconds)
      .at(-1),
    timeLimits: Object.fromEntries(named.map(([solver, value]) => [solver, seconds(value)])),
  };
}

export const EXACT_RUNS_FLAG = {
  "exact-runs": numeric(
    "exact-runs",
    RUNS,
    "Runs of each exact solver on each instance, with different seeds (default 1)",
  ),
};

/** What `bench`, `track` and `compare` have in common. */
export const EXPERIMENT_FLAGS = {
  config: text("config", "A study file in YAML or JSON, with instances, solvers, seeds and limits; flags override it"),
  ...SUITE_FLAG,
  runs: numeric("runs", RUNS, "Runs of each heuristic on each instance (default 10)"),
  seed: numeric("seed", SEED, "The main seed, from which each run's follows (default 1)"),
  "time-limit": repeatable(
    "Seconds for one run (default 60, or the suite's own), or SOLVER=SECONDS; may be repeated",
    parseTimeLimits,
  ),
  ...SOLVER_SETTING_FLAGS,
};

export function experimentOptions(
  flags: InferredOptionTypes<typeof EXPERIMENT_FLAGS> & {
    instances?: string[];
    solver?: string[];
    "exact-runs"?: number;
  },
): ExperimentOptions {
  const { config, problem, instances, suite, solver: solvers, runs, seed, backend, effort, without, cold } = flags;
  return {
    config,
    problem,
    instances,
    suite,
    solvers,
    runs,
    seed,
    backend,
    effort,
    without,
    cold,
    exactRuns: flags["exact-runs"],
    memoryLimit: flags["memory-limit"],
    ...flags["time-limit"],
  };
}
