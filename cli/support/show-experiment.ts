import { join } from "node:path";
import type { Reporter } from "../../bench/experiment/store.js";
import type { Summary } from "../../bench/experiment/summary.js";
import { BY_NAMES, COLUMN_NAMES, type View } from "../../bench/experiment/view.js";
import { InputError, quote } from "../../support/errors.js";
import { JSON_FLAG, listOf, parseChoice, repeatable } from "./flags.js";
import { EXIT, note, print, printJson } from "./output.js";

/** SOLVER=LABEL, where the solver may have = within its brackets. */
function parseLabels(values: string[]): Record<string, string> {
  return Object.fromEntries(
    values.map((value) => {
      const [, solver, label] = /^([^=[]+(?:\[.*?\])?)=(.*\S.*)$/s.exec(value) ?? [];
      if (!solver)
        throw new InputError(
          `--label: expected SOLVER=LABEL, such as 'mip[backend=cplex]=CPLEX', found ${quote(value)}`,
        );
      return [solver.trim(), label.trim()];
    }),
  );
}

export const SHOW_FLAGS = {
  label: repeatable("SOLVER=LABEL: what tables and plots call a solver", parseLabels),
  by: repeatable("One or two factors or features to break the results down by, such as teacherSlack,mode", (values) => {
    const names = listOf(values).map((name) => name.replace(/-([a-z])/g, (_, letter) => letter.toUpperCase()));
    if (names.length > 2) throw new InputError(`--by: expected one or two names, found ${names.length}`);
    return names.map((name) => parseChoice("by", name, BY_NAMES));
  }),
  columns: repeatable("The columns of Tables 3 and 4, such as students,optimum,cpu,gap", (values) =>
    listOf(values).map((name) =>
      parseChoice(
        "columns",
        name
          .toLowerCase()
          .replace(/^cpu s$/, "cpu")
          .replaceAll(" ", "-"),
        COLUMN_NAMES,
      ),
    ),
  ),
  pdf: { type: "boolean", describe: "Write each plot as a PDF too, for one column of a journal" },
  "all-tables": { type: "boolean", describe: "Print every table of the report, in full" },
  baselines: {
    type: "boolean",
    describe: "Show our solvers' shipped results beside these; bench then follows the suite's protocol by default",
  },
  ...JSON_FLAG,
} as const;

interface Show extends Omit<View, "labels"> {
  readonly label?: View["labels"];
  readonly json?: boolean;
  readonly allTables?: boolean;
  readonly baselines?: boolean;
}

/** Gets the results, which writes their reports into the folder; then prints the tables and sets the exit code. */
export async function showExperiment(
  folder: string,
  gather: <T>(report: Reporter<T>) => Promise<T>,
  { json, allTables, baselines, label, ...flags }: Show,
): Promise<Summary> {
  const viewOver = ({ solvers, labels, by, columns, pdf }: View = {}): View => ({
    solvers: flags.solvers ?? solvers,
    labels: { ...labels, ...label },
    by: flags.by ?? by,
    columns: flags.columns ?? columns,
    pdf: flags.pdf ?? pdf,
  });
  const { warningsOf, writeExperimentReport } = await import("../../reports/experiment/report.js");
  const { experimentTables } = await import("../../reports/experiment/tables.js");
  const { briefOf } = await import("../../reports/experiment/brief.js");
  const { tableToText } = await import("../../reports/render/text.js");
  const { findingsIn } = await import("../../bench/records/findings.js");
  const { improve } = await import("../../bench/records/improve.js");
  const { results, shown, summary } = await gather((results) => ({
    results,
    ...writeExperimentReport(folder, {
      ...results,
      baselines: results.baselines ?? baselines,
      view: viewOver(results.view),
    }),
  }));
  if (summary.errors.length > 0) process.exitCode = EXIT.failure;
  if (json) printJson(summary);
  else if (allTables) print(...experimentTables(shown, summary).map(tableToText));
  else print(...briefOf(shown, summary));
  warningsOf(shown, summary).forEach(note);
  const { changes } = improve(results.ownSuite ?? [], results.ownSuite ? findingsIn(results) : []);
  if (changes.length > 0)
    note(
      `These runs improve on ${results.experiment.suite}; "zouban library record ${folder} --suite FILE" takes them in.`,
    );
  note(`Report: ${join(folder, "report.html")}`);
  return summary;
}
