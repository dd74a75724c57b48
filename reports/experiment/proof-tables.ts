// The tables by which formulations are compared, and that of solvers' own stats.
import { type Experiment, makesPlans, nameOf } from "../../bench/experiment/formats.js";
import { type ProofMeasures, type ProofTotals, SHIFTS } from "../../bench/experiment/proofs.js";
import { meanStats, type Row } from "../../bench/experiment/rows.js";
import type { Summary } from "../../bench/experiment/summary.js";
import { entryOf } from "../../support/arrays.js";
import { MARKS } from "../content/outcomes.js";
import { type Figure, fixed, number, percent, plain, type Table, under } from "../content/table.js";
import { MODEL_STATS } from "./dictionary.js";
import { joinedMarks, marksOf, type Standing } from "./marks.js";

export const SHIFTED_TIME = `Time is the geometric mean of CPU seconds, shifted by ${SHIFTS.seconds} s, in which a run without a proof counts with its time limit.`;
const BOUNDS =
  "The LP is the model's relaxation, solved off the clock, and the root bound is the solver's own before it branches. " +
  `The final gap is (objective − bound) / objective as a run ends, and 100% without either. Nodes are a geometric mean, shifted by ${SHIFTS.nodes}.`;

const labelOf = ({ solver, stage }: ProofTotals): string => nameOf({ name: solver, stage });
const standingOf = (own: ProofTotals, row: Row): Standing => row[makesPlans(own) ? "solvers" : "admin"][own.solver];
const solvedOf = ({ solved, runs }: ProofMeasures): Figure => ({ figure: `${solved}/${runs}` });

export function proofTotals({ proofs, rows }: Summary): Table {
  return {
    id: "proofs",
    title: "Time to proof, and the strength of bounds",
    columns: [...plain("solver", "solved", "time s", "nodes"), ...under("gap", "LP", "root", "final")],
    rows: proofs.map((own) => [
      labelOf(own),
      solvedOf(own),
      fixed(own.shiftedSeconds, 2, joinedMarks(rows.map((row) => marksOf(standingOf(own, row), row, "exact")))),
      fixed(own.shiftedNodes, 0),
      ...(["relaxationGap", "rootGap", "finalGap"] as const).map((gap) =>
        percent(
          own[gap],
          1,
          own.rows.some((row) => row.runs > 0 && row.bestKnown !== null && row[gap] === null) ? " s" : "",
        ),
      ),
    ]),
    notes: [
      `Solved counts runs. ${SHIFTED_TIME}`,
      `${BOUNDS} The gap of a bound is its distance from the best known objective, as a share of the larger. Means are over instances.`,
    ],
    marks: { ...MARKS, s: "some instances have no such bound, and are left out" },
  };
}

export function proofsByInstance({ proofs, rows }: Summary): Table {
  return {
    id: "models",
    title: "Models and their bounds, by instance",
    keys: 2,
    columns: [
      ...plain("instance", "solver"),
      ...under("size", "rows", "columns", "nonzeros"),
      ...under("objective", "LP", "root", "best known"),
      ...plain("nodes", "final gap", "solved", "time s"),
    ],
    rows: rows.flatMap((row, i) =>
      proofs.map((own) => {
        const [standing, measures] = [standingOf(own, row), own.rows[i]];
        const told = (name: string, decimals = 0): Figure => fixed(standing.stats[name] ?? null, decimals);
        return [
          row.instance,
          labelOf(own),
          ...[told("rows"), told("columns"), told("nonzeros"), told("relaxation", 1), told("rootBound", 1)],
          number(measures.bestKnown),
          fixed(measures.shiftedNodes, 0),
          percent(measures.finalGap),
          solvedOf(measures),
          fixed(measures.shiftedSeconds, 2, marksOf(standing, row, "exact")),
        ];
      }),
    ),
    notes: [`Figures are means over seeds. ${SHIFTED_TIME}`, BOUNDS],
    marks: MARKS,
  };
}

/** Null if no solver tells more than the tables above show. */
export function ownStats({ solvers }: Experiment, { rows }: Summary): Table | null {
  const planners = solvers.filter(makesPlans);
  const means = planners.map(({ name }) => meanStats(rows.map((row) => row.solvers[name].stats)));
  const names = planners.flatMap(({ kind }, i) =>
    Object.keys(means[i]).filter((name) => kind !== "exact" || !Object.hasOwn(MODEL_STATS, name)),
  );
  if (names.length === 0) return null;
  return {
    id: "stats",
    title: "What the solvers told of themselves",
    columns: plain("stat", ...planners.map(({ name }) => name)),
    rows: [...new Set(names)].map((name) => [name, ...means.map((stats) => number(entryOf(stats, name) ?? null))]),
    notes: ["Each is a mean over instances, of the mean of a run. runs.csv has every run's."],
  };
}
