// The paper's Tables 3 and 4, the admin models, and the statistics that the paper lacks.
import { type Entrant, type Experiment, makesPlans, problemOf } from "../../bench/experiment/formats.js";
import type { PairedTest } from "../../bench/experiment/paired-tests.js";
import type { Row, SolverRow } from "../../bench/experiment/rows.js";
import type { Results } from "../../bench/experiment/store.js";
import type { Summary } from "../../bench/experiment/summary.js";
import type { Totals } from "../../bench/experiment/totals.js";
import { plural } from "../../support/wording.js";
import { MARKS } from "../content/outcomes.js";
import {
  type Cell,
  type Column,
  type Figure,
  fixed,
  NONE,
  number,
  percent,
  plain,
  probability,
  type Table,
  under,
  withColumns,
} from "../content/table.js";
import { EVIDENCE } from "../library/listing.js";
import { factorTables, featureTable, growthTable } from "./by-factor.js";
import { baselineTables, describeDoubt, progressTable, timeWarnings } from "./equal-time.js";
import { lacksPlans, marksOf, type Standing, statusOf, totalMarks } from "./marks.js";
import { ownStats, proofsByInstance, proofTotals, SHIFTED_TIME } from "./proof-tables.js";

const SIGNS = {
  ...MARKS,
  "†": "against the best plan known, which is not proven optimal",
  "‡": "the library's value, not proven in this experiment",
};

/** What Tables 3 and 4 say of their columns. In print they keep the paper's own, which are those that are not minor. */
const HEADS: Readonly<Record<string, Omit<Column, "head">>> = {
  students: { short: "n" },
  classes: { minor: true },
  extra: { minor: true, note: "Extra counts extra rooms." },
  optimum: { short: "opt." },
  "best known": { short: "known" },
  status: { minor: true },
  evidence: { minor: true, note: `Evidence is the library's: ${EVIDENCE}.` },
  "CPU s": { note: "CPU is the mean of one run." },
  mean: { minor: true },
  gap: { note: "Gap is (best − optimum) / optimum." },
  diff: { minor: true, note: "Diff is best − optimum." },
  "to bound": { minor: true, note: "To bound is the gap against the best bound." },
  objective: { short: "obj.", note: "The objective is weight × shortfall + moves." },
  shortfall: { short: "sf." },
  moves: { short: "mv." },
  "extra used": { short: "xr.", note: "Extra used counts extra rooms." },
  mixed: { minor: true, note: "Mixed counts sections with students of other classes." },
};

/** With only the chosen columns, if any of them is the table's own. */
function asChosen(table: Table, chosen: readonly string[] = []): Table {
  const headOf = ({ head, group }: Column): string => (group === "CPU s" ? group : head);
  const isChosen = (column: Column): boolean =>
    chosen.includes(headOf(column).replace("CPU s", "cpu").replaceAll(" ", "-"));
  const isChoice = table.columns.some((column) => isChosen(column) && (column.group || table.id === "comparison"));
  const columns = table.columns.map((column) => ({
    ...column,
    ...HEADS[headOf(column)],
    ...(isChoice && { minor: false }),
  }));
  return withColumns({ ...table, columns }, (column, i) => i === 0 || !isChoice || isChosen(column));
}

export function namesOf({ solvers }: Experiment, of: "plans" | "admin", kind?: Entrant["kind"]): string[] {
  return solvers
    .filter((solver) => makesPlans(solver) === (of === "plans") && (kind ?? solver.kind) === solver.kind)
    .map(({ name }) => name);
}

export function experimentTables(
  { experiment, view }: Pick<Results, "experiment" | "view">,
  summary: Summary,
): Table[] {
  const [exact, heuristics] = (["exact", "heuristic"] as const).map((kind) => namesOf(experiment, "plans", kind));
  const [all, admin] = [namesOf(experiment, "plans"), namesOf(experiment, "admin")];
  const remarks = [...timeWarnings(experiment, { ...summary, baselines: undefined }), ...summary.notes];
  const tables = [
    ...factorTables(summary),
    summary.growth.length > 0 && growthTable(summary),
    summary.explanations.length > 0 && featureTable(summary),
    asChosen(comparison(summary, exact, heuristics, experiment.runs), view?.columns),
    heuristics.length > 0 && asChosen(planDetails(summary, heuristics), view?.columns),
    exact.length > 0 && proofs(summary, exact, problemOf(experiment.solvers).title),
    summary.proofs.length > 0 && proofTotals(summary),
    summary.proofTests.length > 0 && proofTests(summary),
    summary.proofs.length > 0 && proofsByInstance(summary),
    admin.length > 0 && adminModels(summary, admin),
    overview(experiment, summary, all),
    progressTable(experiment, summary),
    ...baselineTables(experiment, summary),
    summary.families.length > 1 && families(experiment, summary, all),
    heuristics.length > 0 && spread(summary, heuristics),
    summary.tests.length > 0 && gapTests("tests", "between heuristics", summary.tests, remarks),
    summary.planTests.some(({ pairs }) => pairs > 0) &&
      gapTests("plan-tests", "of the exact solvers' plans", summary.planTests, remarks),
    summary.timeTests.length > 0 && timeTests(summary),
    ownStats(experiment, summary),
  ];
  // A table is often pasted on its own, so each carries the warnings.
  const doubtsOf = ({ id, columns }: Table): string[] =>
    ["time-tests", "proof-tests", "growth"].includes(id) ||
    columns.some(({ head, group }) => [head, group].some((name) => name === "CPU s" || name === "time s"))
      ? summary.clockDoubts.map(describeDoubt)
      : [];
  return tables.flatMap((table) =>
    table ? { ...table, notes: [...cautions(summary), ...doubtsOf(table), ...table.notes] } : [],
  );
}

export function cautions({ complete, finishedRuns, plannedRuns, errors }: Summary): string[] {
  return [
    ...(complete ? [] : [`INCOMPLETE: only ${finishedRuns} of ${plannedRuns} runs have finished.`]),
    ...(errors.length > 0 ? ["ERROR: a solver gave an invalid plan or a false proof in this experiment."] : []),
  ];
}

/** A mean over the runs that have a plan. */
const meanCell = (one: SolverRow, row: Row): Figure => fixed(one.mean, 1, lacksPlans(one, row) ? " n" : "");
const cpuOf = (one: Standing, row: Row, kind: Entrant["kind"]): Figure =>
  fixed(one.cpuSeconds, 2, marksOf(one, row, kind));

function optimumOf({ optimum, bound, status, fromLibrary }: Row): Figure {
  if (status === "infeasible") return { figure: "∞" };
  const mark = fromLibrary ? "‡" : "";
  return optimum === null && bound !== null ? { figure: `≥ ${number(bound, mark).figure}` } : number(optimum, mark);
}

const isOpen = ({ optimum, bound, bestKnown }: Row): boolean =>
  optimum === null && bound !== null && bestKnown !== null;

function gapsOf(row: Row, { best, gap, gapToBest }: SolverRow): Figure[] {
  const mark = isOpen(row) && best !== null ? "†" : "";
  const reference = isOpen(row) ? row.bestKnown : row.optimum;
  return [
    percent(gap ?? gapToBest, 1, mark),
    number(best === null || reference === null ? null : best - reference, mark),
  ];
}

function comparisonTitle(exact: readonly string[], heuristics: readonly string[], runs: number): string {
  if (heuristics.length === 0) return "Exact solvers";
  return `${exact.length > 0 ? "Exact solvers against heuristics" : "Heuristics"} (best of ${plural(runs, "run")})`;
}

function comparison({ rows }: Summary, exact: readonly string[], heuristics: readonly string[], runs: number): Table {
  const ifOpen = <T>(cell: T): T[] => (rows.some(isOpen) ? [cell] : []);
  const ifKnown = <T>(cell: T): T[] => (rows.some(({ library }) => library?.evidence) ? [cell] : []);
  return {
    id: "comparison",
    title: `Table 3. ${comparisonTitle(exact, heuristics, runs)}`,
    columns: [
      ...plain(
        "instance",
        "students",
        "classes",
        "extra",
        "optimum",
        ...ifOpen("best known"),
        "status",
        ...ifKnown("evidence"),
      ),
      ...under("CPU s", ...exact),
      ...heuristics.flatMap((name) => under(name, "best", "mean", "CPU s", "gap", "diff", ...ifOpen("to bound"))),
    ],
    rows: rows.map((row) => [
      row.instance,
      ...[row.students, row.classes, row.extraRooms].map((count) => number(count)),
      optimumOf(row),
      ...ifOpen(number(row.bestKnown)),
      row.status,
      ...ifKnown(row.library?.evidence ?? NONE.figure),
      ...exact.map((name) => cpuOf(row.solvers[name], row, "exact")),
      ...heuristics
        .map((name) => row.solvers[name])
        .flatMap((one) => [
          number(one.best),
          meanCell(one, row),
          cpuOf(one, row, "heuristic"),
          ...gapsOf(row, one),
          ...ifOpen(percent(one.gapToBound)),
        ]),
    ]),
    notes: [],
    marks: SIGNS,
  };
}

function planDetails({ rows, problem }: Summary, heuristics: readonly string[]): Table {
  // With given classes, it is the same for all.
  const fixes = problem !== "teaching";
  return {
    id: "plans",
    title: "Table 4. The heuristics' best plans",
    columns: [
      ...plain("instance", "students"),
      ...heuristics.flatMap((name) =>
        under(name, "objective", "shortfall", "moves", "extra used", "mixed", ...(fixes ? ["fixed"] : [])),
      ),
    ],
    rows: rows.map((row) => [
      row.instance,
      number(row.students),
      ...heuristics
        .map((name) => row.solvers[name])
        .flatMap((one) => [
          number(one.best, marksOf(one, row, "heuristic")),
          ...[one.shortfall, one.moves, one.extraRoomsUsed, one.mixedSections].map((count) => number(count)),
          ...(fixes ? [number(one.fixedSubjects)] : []),
        ]),
    ]),
    notes: [],
    marks: MARKS,
  };
}

function outcomesTable(
  rows: readonly Row[],
  names: readonly string[],
  stage: "solvers" | "admin",
  best: string,
): Pick<Table, "columns" | "rows"> {
  const cellsOf = (outcome: Standing, row: Row): Cell[] => [
    outcome.cpuSeconds === null && outcome.tooLarge === 0 ? "not run" : statusOf(outcome),
    number(outcome.best),
    number(outcome.bound),
    cpuOf(outcome, row, "exact"),
  ];
  return {
    columns: [
      ...plain("instance", "students"),
      ...names.flatMap((name) => under(name, "status", best, "bound", "CPU s")),
    ],
    rows: rows.map((row) => [
      row.instance,
      number(row.students),
      ...names.flatMap((name) => cellsOf(row[stage][name], row)),
    ]),
  };
}

function proofs({ rows }: Summary, exact: readonly string[], problem: string): Table {
  return {
    id: "exact",
    title: `Exact solvers for ${problem}`,
    ...outcomesTable(rows, exact, "solvers", "best"),
    notes: [],
    marks: MARKS,
  };
}

function adminModels({ rows }: Summary, names: readonly string[]): Table {
  const notes = ["Fixed is the number of fixed (class, subject) pairs, which is maximised."];
  return {
    id: "admin",
    title: "Admin-class models",
    ...outcomesTable(rows, names, "admin", "fixed"),
    notes,
    marks: MARKS,
  };
}

function overview(experiment: Experiment, { rows, totals, horizon }: Summary, names: readonly string[]): Table {
  const outOf = (count: number, all: number): Figure => ({ figure: `${count}/${all}` });
  const ifRefused = <T>(cell: T): T[] => (names.some((name) => totals[name].tooLarge > 0) ? [cell] : []);
  const cellsOf = (name: string, own: Totals): Cell[] => [
    outOf(own.proved, own.instances),
    outOf(own.optimal, own.withOptimum),
    percent(own.meanGap, 2, `${own.hasOpenGaps ? "†" : ""}${own.lacksPlans ? " n" : ""}`),
    outOf(own.gapsTaken, own.gapsWanted),
    percent(own.hitRate, 0),
    fixed(own.primalIntegral, 2),
    fixed(own.cpuSeconds, 2, totalMarks(experiment, name, rows)),
    fixed(own.setupSeconds, 2),
    fixed(own.peakMemoryMb, 0),
    ...[own.runs, own.timeOuts, own.failures, ...ifRefused(own.tooLarge), own.withoutPlan, own.missing].map((count) =>
      number(count),
    ),
  ];
  return {
    id: "overview",
    title: "Solvers over all instances",
    columns: [
      ...plain("solver", "proved"),
      ...under("best of its runs", "optimal", "mean gap", "over"),
      ...under("mean of a run", "hit rate", "primal integral", "CPU s"),
      ...plain("set-up s", "peak MB"),
      ...under("runs", "finished", "timed out", "failed", ...ifRefused("too large"), "no plan", "missing"),
    ],
    rows: names.map((name) => [name, ...cellsOf(name, totals[name])]),
    notes: [
      "The mean gap is that of its best run, (best − optimum) / optimum, and not the primal gap. It covers the instances with a proven optimum or bound on which the solver has a plan; over counts them. " +
        "A hit is a run that reaches the optimum or, without a proof, the best plan known. A run with no plan is a miss.",
      `The primal integral is that of (objective − best known) / objective, taken as 1 before the first plan, over the first ${horizon} s of CPU.`,
      "Set-up is the CPU time of loading, compiling and warming up, paid once for each process and charged to no run. " +
        "Peak is the most memory that a run held, with its programs.",
    ],
    marks: SIGNS,
  };
}

function families(experiment: Experiment, { rows, families: all }: Summary, names: readonly string[]): Table {
  return {
    id: "families",
    title: "Results by family",
    keys: 4,
    columns: plain("family", "instances", "open", "solver", "proved", "hit rate", "primal gap", "CPU s", "no plan"),
    rows: all.flatMap(({ family, instances, open, totals }) =>
      names.map((name) => [
        family,
        number(instances),
        number(open),
        name,
        number(totals[name].proved),
        percent(totals[name].hitRate, 0),
        percent(totals[name].primalGap, 2),
        fixed(
          totals[name].cpuSeconds,
          2,
          totalMarks(
            experiment,
            name,
            rows.filter((row) => (row.family ?? "other") === family),
          ),
        ),
        number(totals[name].withoutPlan),
      ]),
    ),
    notes: [
      "A family is the library's cause of difficulty, and open counts the instances that nobody has proved. No plan counts runs, and the other figures are means of a run. summary.csv has each instance's features.",
    ],
    marks: MARKS,
  };
}

function spread({ rows }: Summary, heuristics: readonly string[]): Table {
  return {
    id: "spread",
    title: "Spread over runs",
    columns: [
      ...plain("instance", "best known"),
      ...heuristics.flatMap((name) => under(name, "mean", "s.d.", "hit rate", "primal integral", "with plan")),
    ],
    rows: rows.map((row) => [
      row.instance,
      number(row.bestKnown, row.bestKnown !== null && row.optimum === null ? "†" : ""),
      ...heuristics
        .map((name) => row.solvers[name])
        .flatMap((one) => [
          meanCell(one, row),
          fixed(one.standardDeviation, 1),
          percent(one.hitRate, 0),
          fixed(one.primalIntegral, 3),
          one.runs === 0
            ? NONE
            : { figure: `${one.runs - one.withoutPlan}/${one.runs}${marksOf(one, row, "heuristic")}` },
        ]),
    ]),
    notes: ["Mean and sample standard deviation are over the runs with a plan."],
    marks: { ...MARKS, "†": "not proven optimal" },
  };
}

function testTable(
  tests: readonly PairedTest[],
  head: string,
  sizeOf: (meanDifference: number) => Figure,
): Pick<Table, "columns" | "rows" | "keys"> {
  return {
    keys: 2,
    columns: plain("first", "second", "instances", "differing", head, "effect size", "p", "corrected p"),
    rows: tests.map((test) => [
      test.first,
      test.second,
      number(test.instances),
      number(test.pairs),
      sizeOf(test.meanDifference),
      fixed(test.effect, 2),
      probability(test.pTwoSided),
      probability(test.pAdjusted),
    ]),
  };
}

const TESTS =
  "The effect size is the rank-biserial correlation; above 0, the second solver is the better. " +
  "The corrected p allows for the number of tests in this table, by Holm's method. Fewer than six differing instances cannot reach 0.05.";

function gapTests(id: string, of: string, tests: readonly PairedTest[], remarks: readonly string[]): Table {
  return {
    id,
    title: `Paired tests ${of}`,
    ...testTable(tests, "mean difference", (difference) => percent(difference, 2)),
    notes: [
      "Two-sided Wilcoxon signed-rank test on each instance's mean primal gap, in which a run without a plan counts as 100%.",
      TESTS,
      ...remarks,
    ],
  };
}

function proofTests({ proofTests: tests, notes }: Summary): Table {
  return {
    id: "proof-tests",
    title: "Paired tests of time to proof",
    ...testTable(tests, "first / second", (difference) => fixed(Math.exp(difference), 2)),
    notes: [
      `Two-sided Wilcoxon signed-rank test, with one pair for each instance, on the logarithm of its time over all seeds. ${SHIFTED_TIME} The ratio includes the shift.`,
      TESTS,
      ...notes,
    ],
  };
}

function timeTests({ timeTests: tests, notes }: Summary): Table {
  return {
    id: "time-tests",
    title: "Paired tests of CPU time between settings of one solver",
    ...testTable(tests, "first / second", (difference) => fixed(Math.exp(difference), 2)),
    notes: [
      "Two-sided Wilcoxon signed-rank test on the logarithm of each instance's mean CPU time; the ratio is a geometric mean. " +
        "A run that timed out counts with the time that it took, and an instance is left out if a run failed or an exact solver gave up.",
      TESTS,
      ...notes,
    ],
  };
}
