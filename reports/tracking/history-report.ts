// Quality and time by commit. Each machine and workload gets its own table and plots, since their figures do not compare.
import * as Plot from "@observablehq/plot";
import { geometricMean, mean } from "simple-statistics";
import { primalGap } from "../../bench/measures/statistics.js";
import type { HistoryEntry } from "../../bench/tracking/history.js";
import { isProof } from "../../solvers/interface/solver.js";
import { groupBy, range } from "../../support/arrays.js";
import type { Plot as Figure } from "../content/document.js";
import { fixed, number, percent, type Table } from "../content/table.js";
import { drawChart, logAxis, looksOf } from "../render/chart.js";
import { writeDocument } from "../render/write-document.js";

/** One solver in one entry. */
interface Score {
  readonly solver: string;
  readonly gap: number;
  readonly cpuSeconds: number;
  readonly proved: number;
  readonly timeOuts: number;
  readonly failures: number;
  readonly withoutPlan: number;
  readonly tooLarge: number;
}

export interface Track {
  readonly title: string;
  /** Oldest commit first. */
  readonly entries: readonly (HistoryEntry & { readonly scores: readonly Score[] })[];
}

export function tracksOf(history: readonly HistoryEntry[]): Track[] {
  const bestKnown = new Map<string, number>();
  for (const { instanceHash, runs } of history.flatMap(({ results }) => results))
    bestKnown.set(
      instanceHash,
      runs.reduce(
        (best, { objective }) => Math.min(best, objective ?? Infinity),
        bestKnown.get(instanceHash) ?? Infinity,
      ),
    );

  const scoresOf = ({ results }: HistoryEntry): Score[] =>
    [...groupBy(results, ({ solver }) => solver)].map(([solver, own]) => ({
      solver,
      gap: mean(
        own.map(({ instanceHash, runs }) =>
          bestKnown.get(instanceHash) === Infinity
            ? 0
            : mean(runs.map(({ objective }) => primalGap(objective, bestKnown.get(instanceHash)!))),
        ),
      ),
      cpuSeconds: geometricMean(own.map(({ runs }) => Math.max(1e-4, mean(runs.map(({ cpuSeconds }) => cpuSeconds))))),
      proved: own.filter(({ status }) => isProof(status)).length,
      timeOuts: own.flatMap(({ runs }) => runs).filter(({ timedOut }) => timedOut).length,
      failures: own.flatMap(({ runs }) => runs).filter(({ failed, tooLarge }) => failed && !tooLarge).length,
      withoutPlan: own.flatMap(({ runs }) => runs).filter(({ objective }) => objective === null).length,
      tooLarge: own.flatMap(({ runs }) => runs).filter(({ tooLarge }) => tooLarge).length,
    }));
  return [...groupBy(history, ({ machine, workload }) => `${workload} ${machine}`).values()].map((entries) => ({
    title: `${entries[0].label} on ${entries[0].machine}`,
    entries: entries
      .toSorted((a, b) => Date.parse(a.committedAt) - Date.parse(b.committedAt))
      .map((entry) => ({ ...entry, scores: scoresOf(entry) })),
  }));
}

const commitOf = ({ commit, dirty }: HistoryEntry): string => commit.slice(0, 7) + (dirty ? "+" : "");

export function historyTables({ title, entries }: Track, index = 0): Table[] {
  const kernels = [...new Set(entries.flatMap((entry) => entry.kernels.map(({ name }) => name)))];
  const tables = [
    {
      id: `history-${index + 1}`,
      title: `Solvers by commit: ${title}`,
      columns: [
        "commit",
        "subject",
        "solver",
        "mean gap",
        "CPU s",
        "proved",
        "timed out",
        "too large",
        "failed",
        "no plan",
      ].map((head) => ({
        head,
      })),
      rows: entries.flatMap((entry) =>
        entry.scores.map(({ solver, gap, cpuSeconds, proved, timeOuts, tooLarge, failures, withoutPlan }) => [
          ...[commitOf(entry), entry.subject.slice(0, 50), solver],
          ...[
            percent(gap, 2),
            fixed(cpuSeconds, 3),
            number(proved),
            number(timeOuts),
            number(tooLarge),
            number(failures),
            number(withoutPlan),
          ],
        ]),
      ),
      notes: [
        "The gap is each run's primal gap to the best plan in the history; a run without a plan counts as 100%. CPU is the geometric mean over instances of one run's time. + marks uncommitted changes.",
      ],
    },
    {
      id: `kernels-${index + 1}`,
      title: `Kernels by commit, in microseconds: ${title}`,
      columns: ["commit", ...kernels].map((head) => ({ head })),
      rows: entries.map((entry) => [
        commitOf(entry),
        ...kernels.map((name) => fixed(entry.kernels.find((kernel) => kernel.name === name)?.microseconds ?? null, 1)),
      ]),
      notes: ["The median wall time of one call, from tinybench."],
    },
  ];
  return kernels.length > 0 ? tables : tables.slice(0, -1);
}

function historyPlots({ title, entries }: Track, index: number): Figure[] {
  const byCommit = (
    id: string,
    heading: string,
    caption: string,
    valuesOf: (entry: Track["entries"][number]) => [string, number][],
    axisOf: (values: number[]) => Plot.ScaleOptions,
  ): Figure => {
    const points = entries.flatMap((entry, x) => valuesOf(entry).map(([name, y]) => ({ name, x, y })));
    const lines = groupBy(points, ({ name }) => name);
    const looks = looksOf([...lines.keys()]);
    const marks = [...looks].map(([name, { colour, symbol }]) => [
      Plot.line(lines.get(name), { x: "x", y: "y", stroke: colour }),
      Plot.dot(lines.get(name), { x: "x", y: "y", fill: colour, symbol, r: 4 }),
    ]);
    const ticks = range(entries.length).filter((x) => (entries.length - 1 - x) % Math.ceil(entries.length / 9) === 0);
    const x = {
      label: "Commit",
      type: "point",
      domain: range(entries.length),
      ticks,
      tickFormat: (at: number) => commitOf(entries[at]),
    } as const;
    return {
      id: `history-${index + 1}-${id}`,
      title: `${heading}: ${title}`,
      caption,
      ...drawChart(looks, "dots", { x, y: axisOf(points.map(({ y }) => y)), marks }),
    };
  };
  const plots = [
    byCommit(
      "quality",
      "Quality by commit",
      "Mean primal gap to the best plan in the history.",
      ({ scores }) => scores.map(({ solver, gap }) => [solver, gap]),
      (gaps) => ({
        label: "Mean primal gap",
        domain: [0, Math.max(0.01, ...gaps)],
        inset: 10,
        tickFormat: ".1%",
      }),
    ),
    byCommit(
      "time",
      "Time by commit",
      "CPU time of one run: the geometric mean over instances.",
      ({ scores }) => scores.map(({ solver, cpuSeconds }) => [solver, cpuSeconds]),
      (times) => logAxis("CPU seconds", times),
    ),
    byCommit(
      "kernels",
      "Kernels by commit",
      "The median wall time of one call.",
      ({ kernels }) => kernels.map(({ name, microseconds }) => [name, microseconds]),
      (times) => logAxis("Microseconds", times),
    ),
  ];
  return entries.some(({ kernels }) => kernels.length > 0) ? plots : plots.slice(0, -1);
}

/** Writes every format into the folder, and returns the path of the page. */
export function writeHistoryReport(folder: string, history: readonly HistoryEntry[]): string {
  const tracks = tracksOf(history);
  const records = tracks.flatMap(({ entries }) =>
    entries.flatMap(({ machine, label, workload, commit, dirty, committedAt, subject, scores }) =>
      scores.map((score) => ({ machine, label, workload, commit, dirty, committedAt, subject, ...score })),
    ),
  );
  const facts = [
    ["Entries", String(history.length)],
    ["Machines", [...new Set(history.map(({ machine }) => machine))].join("; ")],
  ] as const;
  const document = {
    title: "zouban history",
    warnings: [],
    facts,
    tables: tracks.flatMap(historyTables),
    plots: tracks.flatMap(historyPlots),
  };
  return writeDocument(folder, "history", document, { history: records });
}
