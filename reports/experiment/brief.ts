// What a terminal shows of an experiment: the paper's two tables and a line for each solver, cut to fit one screen.
import type { Entrant, Experiment } from "../../bench/experiment/formats.js";
import type { Summary } from "../../bench/experiment/summary.js";
import { MARKS } from "../content/outcomes.js";
import type { Table } from "../content/table.js";
import { tableToText } from "../render/text.js";
import { BASELINE, timeVerdict } from "./equal-time.js";
import { adminFinding } from "./findings.js";
import { cautions, experimentTables, LIBRARY } from "./tables.js";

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

const LEGEND = [
  ...Object.entries(MARKS).map(([mark, meaning]) => [new RegExp(` \\w*${mark}`), `${mark}: ${meaning}.`] as const),
  [/†/, "†: against the best plan known, which is not proven optimal."],
  [/‡/, LIBRARY],
] as const;

const isOwnModel = ({ kind, source, column }: Entrant): boolean =>
  kind === "exact" && (source !== null || Object.keys(column?.parameters ?? {}).length > 0);

export function briefOf(experiment: Experiment, summary: Summary): string[] {
  const hasGrid = experiment.solvers.some(({ name, column }) => column && column.solver !== name);
  const omitted: typeof OMITTED = {
    ...OMITTED,
    ...(hasGrid && OMITTED_OF_TESTS),
    // Whoever brings a model, tunes a back end or asks for seeds is comparing formulations.
    ...((experiment.exactRuns || experiment.solvers.some(isOwnModel)) && {
      proofs: [],
      "proof-tests": OMITTED_OF_TESTS["time-tests"],
    }),
    ...(summary.equalTime && !summary.baselines && { progress: ["ended early"] }),
  };
  const isLeftOut = ({ id, rows }: Table): boolean =>
    (id === "proof-tests" && rows.length > MOST_TESTS) ||
    (id === "time-tests" && "proofs" in omitted && experiment.solvers.every(({ kind }) => kind === "exact"));
  const tables = experimentTables(experiment, summary).flatMap((table) =>
    table.id in omitted && !isLeftOut(table) ? shortened(table, omitted[table.id]) : [],
  );
  const admin = adminFinding(experiment, summary);
  const time = summary.equalTime && timeVerdict(experiment, summary);
  return [...cautions(summary), ...tables.map(tableToText), time || [], admin ?? []].flat();
}

function shortened(table: Table, omitted: readonly string[]): Table {
  const isKept = (_: unknown, i: number): boolean => !omitted.includes(table.columns[i].head);
  const rows = table.rows.map((row) => row.filter(isKept));
  const figures = rows.flat().flatMap((cell) => (typeof cell === "string" ? [] : cell.figure.replace(/^≥ /, "")));
  const marks: string[] = LEGEND.flatMap(([mark, meaning]) =>
    figures.some((figure) => mark.test(figure)) ? meaning : [],
  );
  if (table.id === "baselines") marks.unshift(BASELINE);
  return { ...table, columns: table.columns.filter(isKept), rows, notes: marks.length > 0 ? [marks.join(" ")] : [] };
}
