// What changed in a history, and then its quality and time by commit.
import { type Change, changesIn } from "../../bench/tracking/changes.js";
import type { Track } from "../../bench/tracking/tracks.js";
import type { Document } from "../content/document.js";
import { fixed, number, percent, plain, type Table } from "../content/table.js";
import { writeDocument } from "../render/write-document.js";
import { changesTable, describeCalm, describeChange, shortHash } from "./changes.js";
import { historyPlots } from "./history-plots.js";

/** The entries that a table shows, and the changes that are told in words. history.csv and the table of changes have all. */
const LATEST = { entries: 20, changes: 10 };

export type Judged = Track & { readonly changes: readonly Change[] };

export function judged(track: Track): Judged {
  return { ...track, changes: changesIn(track) };
}

export function historyTables({ title, entries: all }: Track, index = 0): Table[] {
  const entries = all.slice(-LATEST.entries);
  const kernels = [...new Set(entries.flatMap((entry) => entry.kernels.map(({ name }) => name)))];
  const tables = [
    {
      id: `history-${index + 1}`,
      title: `Solvers by commit: ${title}`,
      columns: plain(
        "commit",
        "subject",
        "solver",
        "primal gap",
        "CPU s",
        "proved",
        "timed out",
        "too large",
        "failed",
        "no plan",
      ),
      rows: entries.flatMap((entry) =>
        entry.scores.map(({ solver, gap, cpuSeconds, proved, timeOuts, tooLarge, failures, withoutPlan }) => [
          ...[
            shortHash(entry),
            entry.subject.slice(0, 50),
            solver,
            percent(gap, 2),
            fixed(cpuSeconds, 3, failures > 0 ? " f" : ""),
          ],
          ...[proved, timeOuts, tooLarge, failures, withoutPlan].map((count) => number(count)),
        ]),
      ),
      notes: [
        ...(all.length > entries.length
          ? [`These are the last ${entries.length} of ${all.length} entries; history.csv has all.`]
          : []),
        "The primal gap is a mean over runs, against the library's best plan or else the history's; a run without a plan counts as 100%. CPU is the geometric mean over instances of one run's time.",
        ...(entries.some(({ dirty }) => dirty) ? ["+ marks uncommitted changes."] : []),
      ],
      marks: { f: "some runs failed, and their time is left out" },
    },
    {
      id: `kernels-${index + 1}`,
      title: `Kernels by commit, in microseconds: ${title}`,
      columns: plain("commit", ...kernels),
      rows: entries.map((entry) => [
        shortHash(entry),
        ...kernels.map((name) => fixed(entry.kernels.find((kernel) => kernel.name === name)?.microseconds ?? null, 1)),
      ]),
      notes: ["The median wall time of one call, from tinybench."],
    },
  ];
  return kernels.length > 0 ? tables : tables.slice(0, -1);
}

/** Newest first. */
export function historyFindings(tracks: readonly Judged[]): string[] {
  return tracks.flatMap(({ title, entries, changes }) => {
    const told = changes.slice(-LATEST.changes).reverse().map(describeChange);
    if (changes.length > told.length)
      told.push(`The page's table of changes has ${changes.length - told.length} earlier ones.`);
    if (changes.length === 0) told.push(describeCalm(new Set(entries.map(shortHash)).size));
    return told.map((text) => (tracks.length > 1 ? `${title}: ${text}` : text));
  });
}

/** Without its plots, as a job summary can hold it. */
export function historyDocument(tracks: readonly Judged[]): Document {
  const entries = tracks.flatMap((track) => track.entries);
  return {
    title: "zouban history",
    warnings: [],
    findings: historyFindings(tracks),
    facts: [
      [
        "Entries",
        `${entries.length}, of which ${entries.filter(({ reference }) => reference).length} took turns with a reference commit, by which their times are corrected`,
      ],
      ["Machines", [...new Set(entries.map(({ machine }) => machine))].join("; ")],
    ],
    tables: tracks.flatMap((track, i) => [
      ...(track.changes.length > 0 ? [changesTable(`changes-${i + 1}`, track.title, track.changes.toReversed())] : []),
      ...historyTables(track, i),
    ]),
    plots: [],
  };
}

/** Writes every format into the folder, and returns the path of the page. */
export function writeHistoryReport(folder: string, tracks: readonly Judged[]): string {
  const records = tracks.flatMap(({ entries }) =>
    entries.flatMap(({ machine, label, workload, commit, dirty, committedAt, subject, scores }) =>
      scores.map(({ solver, gap, cpuSeconds, proved, timeOuts, failures, withoutPlan, tooLarge }) => ({
        ...{ machine, label, workload, commit, dirty, committedAt, subject },
        ...{ solver, gap, cpuSeconds, proved, timeOuts, failures, withoutPlan, tooLarge },
      })),
    ),
  );
  const plots = tracks.flatMap((track, i) => historyPlots(track, i, track.changes));
  return writeDocument(folder, "history", { ...historyDocument(tracks), plots }, { history: records });
}
