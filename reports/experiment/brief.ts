// What a terminal shows of an experiment: the paper's two tables and a line for each solver, cut to fit one screen.
import type { Entrant } from "../../bench/experiment/formats.js";
import type { Results } from "../../bench/experiment/store.js";
import type { Summary } from "../../bench/experiment/summary.js";
import { type Table, withColumns } from "../content/table.js";
import { tableToText } from "../render/text.js";
import { BASELINE, timeVerdict } from "./equal-time.js";
import { adminFinding } from "./findings.js";
import { cautions, experimentTables } from "./tables.js";

/** By table, the columns that are left to the report. */
const OMITTED: Readonly<Record<string, readonly string[]>> = {
  comparison: ["evidence", "status", "mean", "diff"],
  plans: ["students", "mixed"],
  overview: ["primal integral", "finished", "missing"],
  baselines: [],
};
/** Likewise for the tests, which are the point of a grid. */
const OMITTED_OF_TESTS = { tests: ["instances", "effect size", "p"], "time-tests": ["differing", "effect size", "p"] };
/** The pairs of six solvers. */
const MOST_TESTS = 15;
const MOST_INSTANCES = 25;

const isOwnModel = ({ kind, source, column }: Entrant): boolean =>
  kind === "exact" && (source !== null || Object.keys(column?.parameters ?? {}).length > 0);

export function briefOf(results: Pick<Results, "experiment" | "view">, summary: Summary): string[] {
  const { experiment, view } = results;
  const hasGrid = experiment.solvers.some(({ name, column }) => column && column.solver !== name);
  const omitted: typeof OMITTED = {
    ...OMITTED,
    ...(hasGrid && OMITTED_OF_TESTS),
    // Whoever brings a model, tunes a back end or asks for seeds is comparing formulations.
    ...((experiment.exactRuns || experiment.solvers.some(isOwnModel)) && {
      proofs: [],
      "proof-tests": OMITTED_OF_TESTS["time-tests"],
    }),
    ...(view?.columns && { comparison: [], plans: [] }),
    ...(summary.by.length > 0 && { growth: [] }),
    ...(summary.equalTime && !summary.baselines && { progress: ["ended early"] }),
  };
  const all = experimentTables(results, summary);
  const isLeftOut = ({ id, rows }: Table): boolean =>
    // A large study is read by its factors.
    (["comparison", "plans"].includes(id) && summary.by.length > 0 && rows.length > MOST_INSTANCES) ||
    (id === "proof-tests" && rows.length > MOST_TESTS) ||
    (id === "time-tests" && "proofs" in omitted && experiment.solvers.every(({ kind }) => kind === "exact"));
  const tables = all.flatMap((table) =>
    (table.id in omitted || table.id.startsWith("by-")) && !isLeftOut(table)
      ? shortened(table, omitted[table.id] ?? [])
      : [],
  );
  const admin = adminFinding(experiment, summary);
  const time = summary.equalTime && timeVerdict(experiment, summary);
  return [...cautions(summary), ...tables.map(tableToText), time || [], admin ?? []].flat();
}

/** Of its notes, only the meanings of its marks stay. */
function shortened(table: Table, omitted: readonly string[]): Table {
  const { columns, ...rest } = withColumns(table, ({ head }) => !omitted.includes(head));
  return {
    ...rest,
    columns: columns.map(({ head, group }) => ({ head, group })),
    notes: table.id === "baselines" ? [BASELINE] : [],
  };
}
