import { join } from "node:path";
import type { Reporter } from "../../bench/experiment/store.js";
import type { Summary } from "../../bench/experiment/summary.js";
import { JSON_FLAG } from "./flags.js";
import { EXIT, note, print, printJson } from "./output.js";

export const SHOW_FLAGS = {
  "all-tables": { type: "boolean", describe: "Print every table of the report, in full" },
  baselines: {
    type: "boolean",
    describe: "Show our solvers' shipped results beside these; bench then follows the suite's protocol by default",
  },
  ...JSON_FLAG,
} as const;

/** Gets the results, which writes their reports into the folder; then prints the tables and sets the exit code. */
export async function showExperiment(
  folder: string,
  gather: <T>(report: Reporter<T>) => Promise<T>,
  { json, allTables, baselines }: { json?: boolean; allTables?: boolean; baselines?: boolean },
): Promise<Summary> {
  const { warningsOf, writeExperimentReport } = await import("../../reports/experiment/report.js");
  const { experimentTables } = await import("../../reports/experiment/tables.js");
  const { briefOf } = await import("../../reports/experiment/brief.js");
  const { tableToText } = await import("../../reports/render/text.js");
  const { findingsIn } = await import("../../bench/records/findings.js");
  const { improve } = await import("../../bench/records/improve.js");
  const [results, summary] = await gather(
    (found) => [found, writeExperimentReport(folder, { ...found, baselines: found.baselines ?? baselines })] as const,
  );
  if (summary.errors.length > 0) process.exitCode = EXIT.failure;
  if (json) printJson(summary);
  else if (allTables) print(...experimentTables(results.experiment, summary).map(tableToText));
  else print(...briefOf(results.experiment, summary));
  warningsOf(results, summary).forEach(note);
  const { changes } = improve(results.ownSuite ?? [], results.ownSuite ? findingsIn(results) : []);
  if (changes.length > 0)
    note(
      `These runs improve on ${results.experiment.suite}; "zouban library record ${folder} --suite FILE" takes them in.`,
    );
  note(`Report: ${join(folder, "report.html")}`);
  return summary;
}
