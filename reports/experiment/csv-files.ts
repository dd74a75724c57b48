// The rows of summary.csv and runs.csv.
import { nameOf } from "../../bench/experiment/formats.js";
import { finalGapOf } from "../../bench/experiment/proofs.js";
import { type Series } from "../../bench/experiment/series.js";
import { type Summary } from "../../bench/experiment/summary.js";
import type { Stats } from "../../models/backends/measured.js";
import { outcomeOf } from "../../run/harness/outcome.js";
import { smallSeed } from "../../run/worker/protocol.js";
import { outcomesIn } from "../content/outcomes.js";
import type { CsvRecord } from "../render/csv.js";
import { isOurs } from "./dictionary.js";
import { type Standing, statusOf } from "./marks.js";

/** Scripts may read the released columns by position, so these come after all of them. */
const LAST_COLUMNS = [
  "fixedSubjects",
  "gapToBest",
  "tooLarge",
  "primalGapAt1",
  "primalGapAt10",
  "timeUsed",
  "endedEarly",
  "peakMemoryMb",
  "proofs",
  "unproven",
] as const;

/** A stat with the name of one of our columns gets "stats." in front. */
function withStats(stats: Stats = {}, record: CsvRecord): CsvRecord {
  const named = Object.entries(stats).map(([name, value]) => [
    isOurs(name) || /^\d+$/.test(name) ? `stats.${name}` : name,
    value,
  ]);
  return { ...record, ...Object.fromEntries(named) };
}

function wordsFor(one: Omit<Standing, "stats">): CsvRecord {
  return { status: statusOf(one), outcome: outcomesIn(one).join(", ") };
}

export function summaryRecords(series: readonly Series[], { rows, complete, problem }: Summary): CsvRecord[] {
  const typed = new Map(series.map(({ solver, configuration }) => [nameOf(solver), configuration]));
  const experiment = complete ? "complete" : "incomplete";
  return rows.flatMap(({ instance, students, classes, extraRooms, optimum, bound, solvers, admin, ...row }) => {
    const about = {
      bestKnown: row.bestKnown,
      fromLibrary: row.fromLibrary,
      family: row.family,
      ...row.features,
    };
    const sizes = { instance, students, classes, extraRooms };
    return [
      ...Object.entries(solvers).map(([solver, { stats, ...one }]) =>
        withStats(stats, {
          ...sizes,
          stage: problem,
          solver,
          optimum,
          bestBound: bound,
          ...Object.fromEntries(Object.entries(one).filter(([field]) => !LAST_COLUMNS.some((last) => last === field))),
          experiment,
          ...about,
          ...Object.fromEntries(LAST_COLUMNS.map((field) => [field, one[field]])),
          ...wordsFor(one),
          configuration: typed.get(solver)!,
          ...row.factors,
        }),
      ),
      ...Object.entries(admin).map(([solver, { stats, ...figures }]) =>
        withStats(stats, {
          ...sizes,
          stage: "admin",
          solver,
          ...figures,
          experiment,
          ...about,
          ...wordsFor(figures),
          configuration: solver,
          ...row.factors,
        }),
      ),
    ];
  });
}

const RUN_COLUMNS = [
  "stage",
  "solver",
  "seed",
  "status",
  "objective",
  "bound",
  "cpuSeconds",
  "setupSeconds",
  "wallSeconds",
  "peakMemoryMb",
  "timedOut",
  "error",
  "key",
] as const;

export function runRecords(series: readonly Series[], { complete, rows }: Summary): CsvRecord[] {
  const sizes = new Map(
    rows.map(({ instance, students, classes, extraRooms }) => [instance, { students, classes, extraRooms }]),
  );
  return series.flatMap(({ instance, solver, records, configuration, factors }) =>
    records.map((run) =>
      withStats(run.stats, {
        instance,
        ...Object.fromEntries(RUN_COLUMNS.map((column) => [column, run[column] ?? null])),
        // As the solver got it, so that the run can be repeated by hand.
        seed: solver.column?.form === "program" ? smallSeed(run.seed) : run.seed,
        status: run.tooLarge ? outcomeOf(run) : run.status,
        commit: run.provenance.commit,
        dirty: run.provenance.dirty,
        solverCommit: run.origin?.commit ?? null,
        solverDirty: run.origin?.dirty ?? null,
        log: run.log ?? null,
        experiment: complete ? "complete" : "incomplete",
        timeLimit: run.timeLimit,
        instanceFile: `instances/${run.instanceHash}.json`,
        backendVersion: run.backendVersion ?? null,
        tooLarge: run.tooLarge ?? false,
        outcome: outcomeOf(run),
        cpuFrom: run.cpuFrom ?? null,
        withdrawn: run.withdrawn ?? false,
        finalGap: solver.kind === "exact" && !run.tooLarge ? finalGapOf(run) : null,
        configuration,
        ...sizes.get(instance),
        ...factors,
      }),
    ),
  );
}
