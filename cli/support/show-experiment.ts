import type { Results } from "../../bench/experiment/store.js";
import { EXIT, note, print, printJson } from "./output.js";

/** Writes the reports, prints the tables and sets the exit code. */
export async function showExperiment(folder: string, results: Results, json?: boolean): Promise<void> {
  const { summarise } = await import("../../bench/experiment/summary.js");
  const { warningsOf, writeExperimentReport } = await import("../../reports/experiment-report.js");
  const { experimentTables } = await import("../../reports/experiment-tables.js");
  const { tableToText } = await import("../../reports/render/text.js");
  const summary = summarise(results);
  const page = writeExperimentReport(folder, results, summary);
  if (summary.errors.length > 0) process.exitCode = EXIT.failure;
  if (json) printJson(summary);
  else print(...experimentTables(results.experiment, summary).map(tableToText));
  warningsOf(results, summary).forEach(note);
  note(`Report: ${page}`);
}
