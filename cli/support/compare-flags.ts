// What `compare` and `bisect` have in common.
import type { InferredOptionTypes } from "yargs";
import type { CompareOptions, Comparison } from "../../bench/tracking/compare.js";
import { toMarkdown } from "../../reports/render/markdown.js";
import { comparisonDocument } from "../../reports/tracking/comparison-table.js";
import { JOBS, positive, RUNS } from "../../run/entrants/options.js";
import { ensureWritable, writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import { EXPERIMENT_FLAGS, experimentOptions, TRACKED_SOLVERS_FLAG } from "./experiment-flags.js";
import { JSON_FLAG, numeric, text } from "./flags.js";

export const COMPARE_FLAGS = {
  ...EXPERIMENT_FLAGS,
  solver: TRACKED_SOLVERS_FLAG,
  rounds: numeric(
    "rounds",
    RUNS,
    "Pairs for each solver and instance (default: enough for 20 pairs a solver, and at least 3)",
  ),
  runs: numeric("runs", RUNS, "Runs on each side of a pair (default: more for quicker solvers)"),
  "time-threshold": numeric("time-threshold", positive(100), "The least slowdown that counts (default 0.1)"),
  "quality-threshold": numeric(
    "quality-threshold",
    positive(1),
    "The least rise in mean primal gap that counts (default 0.005)",
  ),
  alpha: numeric("alpha", positive(1), "Significance level of one comparison (default 0.05)"),
  jobs: numeric("jobs", JOBS, "Pairs at a time (default 1, for steady times)"),
  out: text("out", "Write the result, as JSON, to this file"),
  markdown: text("markdown", "Write the verdict and its table to this file, for a job summary or a comment"),
  ...JSON_FLAG,
};

type Flags = InferredOptionTypes<typeof COMPARE_FLAGS> & { instances?: string[] };

export function compareOptions(flags: Flags, revisions: CompareOptions["revisions"]): CompareOptions {
  for (const file of [flags.out, flags.markdown]) if (file) ensureWritable(file);
  const thresholds = {
    time: flags["time-threshold"] ?? 0.1,
    quality: flags["quality-threshold"] ?? 0.005,
    alpha: flags.alpha ?? 0.05,
  };
  return { ...experimentOptions(flags), revisions, thresholds, rounds: flags.rounds, jobs: flags.jobs ?? 1 };
}

export function writeFiles(
  { out, markdown }: Flags,
  result: object,
  verdicts: string[],
  comparisons: readonly Omit<Comparison, "pairs">[],
): void {
  if (out) writeWhole(out, formatJson(result));
  if (markdown) writeWhole(markdown, toMarkdown(comparisonDocument(verdicts, comparisons)));
}
