// The paper's Tables 3 and 4, the admin models, and the statistics that the paper lacks.
import { mean } from "simple-statistics";
import { type Entrant, type Experiment, makesPlans, problemOf } from "../../bench/experiment/formats.js";
import type { PairedTest } from "../../bench/experiment/paired-tests.js";
import type { Row, SolverRow, Summary } from "../../bench/experiment/summary.js";
import { groupBy, sum } from "../../instances/support/arrays.js";
import { isProof } from "../../solvers/interface/solver.js";
import { type Cell, type Figure, fixed, NONE, number, percent, probability, type Table } from "../content/table.js";

type Outcome = Row["admin"][string];

const MARKS = "Marks: t, stopped by the time limit; f, failed; n, a run ended without a plan; m, runs are missing.";
export const LIBRARY = "‡: the library's value, not proven in this experiment.";
const GAPS =
  "Gap is (best − optimum) / optimum and diff is best − optimum; † marks one taken against an unproven bound. " +
  "Against an optimum of 0 the gap is 0 for a match and otherwise undefined, so read diff.";

export function namesOf({ solvers }: Experiment, of: "plans" | "admin", kind?: Entrant["kind"]): string[] {
  return solvers
    .filter((solver) => makesPlans(solver) === (of === "plans") && (kind ?? solver.kind) === solver.kind)
    .map(({ name }) => name);
}

export function experimentTables(experiment: Experiment, summary: Summary): Table[] {
  const [exact, heuristics] = (["exact", "heuristic"] as const).map((kind) => namesOf(experiment, "plans", kind));
  const [all, admin] = [namesOf(experiment, "plans"), namesOf(experiment, "admin")];
  const tables = [
    comparison(summary, exact, heuristics, experiment.runs),
    heuristics.length > 0 && planDetails(summary, heuristics),
    exact.length > 0 && proofs(summary, exact, problemOf(experiment.solvers).title),
    admin.length > 0 && adminModels(summary, admin),
    overview(summary, all),
    new Set(summary.rows.map(familyOf)).size > 1 && families(summary, all),
    heuristics.length > 0 && spread(summary, heuristics),
    summary.tests.length > 0 && gapTests(summary),
    summary.timeTests.length > 0 && timeTests(summary),
  ];
  // A table is often pasted on its own, so each carries the warnings.
  return tables.flatMap((table) => (table ? { ...table, notes: [...cautions(summary), ...table.notes] } : []));
}

export function cautions({ complete, finishedRuns, plannedRuns, errors }: Summary): string[] {
  return [
    ...(complete ? [] : [`INCOMPLETE: only ${finishedRuns} of ${plannedRuns} runs have finished.`]),
    ...(errors.length > 0 ? ["ERROR: a solver gave an invalid plan or a false proof in this experiment."] : []),
  ];
}

function marksOf(outcome: Outcome & Partial<SolverRow>): string {
  const unexplained =
    outcome.status !== "infeasible" && (outcome.withoutPlan ?? 0) > outcome.timeOuts + outcome.failures;
  const marks = [
    outcome.timeOuts > 0 && "t",
    (outcome.failures > 0 || outcome.status === "error") && "f",
    unexplained && "n",
    outcome.missing > 0 && "m",
  ];
  return marks.some(Boolean) ? ` ${marks.filter(Boolean).join("")}` : "";
}

const under = (group: string, ...heads: string[]): Table["columns"] => heads.map((head) => ({ group, head }));
const plain = (...heads: string[]): Table["columns"] => heads.map((head) => ({ head }));
const cpuOf = (outcome: Outcome): Figure => fixed(outcome.cpuSeconds, 2, marksOf(outcome));
const statusOf = ({ status, missing, cpuSeconds }: Outcome): string =>
  missing > 0 && cpuSeconds === null ? "not run" : status;

function optimumOf({ optimum, bound, status, fromLibrary }: Row): Figure {
  if (status === "infeasible") return { figure: "∞" };
  const mark = fromLibrary ? "‡" : "";
  return optimum === null && bound !== null ? { figure: `≥ ${number(bound, mark).figure}` } : number(optimum, mark);
}

function gapsOf(row: Row, { gap, gapToBound, difference }: SolverRow): Figure[] {
  const mark = row.optimum === null && difference !== null ? "†" : "";
  return [percent(gap ?? gapToBound, 1, mark), number(difference, mark)];
}

function comparison({ rows }: Summary, exact: readonly string[], heuristics: readonly string[], runs: number): Table {
  return {
    id: "comparison",
    title: `Table 3. Exact solvers against heuristics (best of ${runs} runs)`,
    columns: [
      ...plain("instance", "students", "classes", "extra", "optimum", "status"),
      ...under("CPU s", ...exact),
      ...heuristics.flatMap((name) => under(name, "best", "mean", "CPU s", "gap", "diff")),
    ],
    rows: rows.map((row) => [
      row.instance,
      ...[row.students, row.classes, row.extraRooms].map((count) => number(count)),
      optimumOf(row),
      row.status,
      ...exact.map((name) => cpuOf(row.solvers[name])),
      ...heuristics
        .map((name) => row.solvers[name])
        .flatMap((one) => [number(one.best), fixed(one.mean, 1), cpuOf(one), ...gapsOf(row, one)]),
    ]),
    notes: [
      "Extra is the number of extra rooms. CPU is for one run, building the model included.",
      GAPS,
      ...(rows.some(({ fromLibrary }) => fromLibrary) ? [LIBRARY] : []),
      MARKS,
    ],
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
          number(one.best, marksOf(one)),
          ...[one.shortfall, one.moves, one.extraRoomsUsed, one.mixedSections].map((count) => number(count)),
          ...(fixes ? [number(one.fixedSubjects)] : []),
        ]),
    ]),
    notes: [
      "The objective is weight × shortfall + moves. Extra used counts extra rooms; mixed counts sections with students of other classes.",
      MARKS,
    ],
  };
}

function outcomesTable(
  rows: readonly Row[],
  names: readonly string[],
  stage: "solvers" | "admin",
  best: string,
): Pick<Table, "columns" | "rows"> {
  const cellsOf = (outcome: Outcome): Cell[] => [
    statusOf(outcome),
    number(outcome.best),
    number(outcome.bound),
    cpuOf(outcome),
  ];
  return {
    columns: [
      ...plain("instance", "students"),
      ...names.flatMap((name) => under(name, "status", best, "bound", "CPU s")),
    ],
    rows: rows.map((row) => [
      row.instance,
      number(row.students),
      ...names.flatMap((name) => cellsOf(row[stage][name])),
    ]),
  };
}

function proofs({ rows }: Summary, exact: readonly string[], problem: string): Table {
  return {
    id: "exact",
    title: `Exact solvers for ${problem}`,
    ...outcomesTable(rows, exact, "solvers", "best"),
    notes: [MARKS],
  };
}

function adminModels({ rows }: Summary, names: readonly string[]): Table {
  const notes = ["Fixed is the number of fixed (class, subject) pairs, which is maximised.", MARKS];
  return { id: "admin", title: "Admin-class models", ...outcomesTable(rows, names, "admin", "fixed"), notes };
}

function overview({ rows, horizon }: Summary, names: readonly string[]): Table {
  const summaryOf = (name: string): Cell[] => {
    const own = rows.map((row) => row.solvers[name]);
    const outOf = (count: number, all: number): Figure => ({ figure: `${count}/${all}` });
    const proven = rows.filter(({ optimum }) => optimum !== null).length;
    return [
      name,
      outOf(own.filter(({ status }) => isProof(status)).length, rows.length),
      outOf(own.filter(({ gap }) => gap === 0).length, proven),
      percent(meanOver(own, "gap"), 2),
      outOf(own.filter(({ gap }) => gap !== null).length, proven),
      percent(meanOver(own, "hitRate"), 0),
      fixed(meanOver(own, "primalIntegral"), 2),
      fixed(meanOver(own, "cpuSeconds"), 2),
      fixed(meanOver(own, "setupSeconds"), 2),
      ...(["runs", "timeOuts", "failures", "withoutPlan", "missing"] as const).map((field) =>
        number(sum(own.map((one) => one[field]))),
      ),
    ];
  };
  return {
    id: "overview",
    title: "Solvers over all instances",
    columns: [
      ...plain("solver", "proved"),
      ...under("best of its runs", "optimal", "mean gap", "over"),
      ...under("mean of a run", "hit rate", "primal integral", "CPU s"),
      ...plain("set-up s"),
      ...under("runs", "finished", "time-outs", "failed", "no plan", "missing"),
    ],
    rows: names.map(summaryOf),
    notes: [
      "The mean gap covers the instances with a proven optimum on which the solver has a plan; over counts them. " +
        "A hit is a run that reaches the optimum or, without a proof, the best plan known. A run with no plan is a miss.",
      `The primal integral is that of (objective − best known) / objective, taken as 1 before the first plan, over the first ${horizon} s of CPU.`,
      "Set-up is the CPU time of loading, compiling and warming up, paid once for each process and charged to no run.",
    ],
  };
}

const familyOf = ({ library }: Row): string => library?.family ?? "other";

function families({ rows }: Summary, names: readonly string[]): Table {
  return {
    id: "families",
    title: "Results by family",
    columns: [
      ...plain("family", "instances", "open"),
      ...names.flatMap((name) => under(name, "proved", "hit rate", "primal gap", "CPU s")),
    ],
    rows: [...groupBy(rows, familyOf)].map(([family, own]) => [
      family,
      number(own.length),
      number(own.filter(({ status }) => !isProof(status)).length),
      ...names
        .map((name) => own.map(({ solvers }) => solvers[name]))
        .flatMap((results) => [
          number(results.filter(({ status }) => isProof(status)).length),
          percent(meanOver(results, "hitRate"), 0),
          percent(meanOver(results, "primalGap"), 2),
          fixed(meanOver(results, "cpuSeconds"), 2),
        ]),
    ]),
    notes: [
      "A family is the library's cause of difficulty, and open counts the instances that nobody has proved. The other figures are means of a run. summary.csv has each instance's features.",
    ],
  };
}

function meanOver(
  results: readonly SolverRow[],
  field: "gap" | "hitRate" | "primalGap" | "primalIntegral" | "cpuSeconds" | "setupSeconds",
): number | null {
  const values = results.flatMap((one) => one[field] ?? []);
  return values.length > 0 ? mean(values) : null;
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
          fixed(one.mean, 1),
          fixed(one.standardDeviation, 1),
          percent(one.hitRate, 0),
          fixed(one.primalIntegral, 3),
          one.runs === 0 ? NONE : { figure: `${one.runs - one.withoutPlan}/${one.runs}${marksOf(one)}` },
        ]),
    ]),
    notes: [
      "Mean and sample standard deviation are over the runs with a plan. † marks a value that is not proven optimal.",
      MARKS,
    ],
  };
}

function testTable(
  tests: readonly PairedTest[],
  head: string,
  sizeOf: (meanDifference: number) => Figure,
): Pick<Table, "columns" | "rows"> {
  return {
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

function gapTests({ tests }: Summary): Table {
  return {
    id: "tests",
    title: "Paired tests between heuristics",
    ...testTable(tests, "mean difference", (difference) => percent(difference, 2)),
    notes: [
      "Two-sided Wilcoxon signed-rank test on each instance's mean primal gap, in which a run without a plan counts as 100%.",
      TESTS,
    ],
  };
}

function timeTests({ timeTests: tests }: Summary): Table {
  return {
    id: "time-tests",
    title: "Paired tests of CPU time between settings of one solver",
    ...testTable(tests, "first / second", (difference) => fixed(Math.exp(difference), 2)),
    notes: [
      "Two-sided Wilcoxon signed-rank test on the logarithm of each instance's mean CPU time; the ratio is a geometric mean. " +
        "A time-out counts with the time that it took, and an instance with a failed run is left out.",
      TESTS,
    ],
  };
}
