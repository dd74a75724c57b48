// A history as series. Each machine and workload is a track of its own, since their figures do not compare.
import { mean, median, quantile, sampleVariance } from "simple-statistics";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { instanceOf } from "../../instances/library/entry.js";
import { presentSuites, storedSuite } from "../../instances/library/library.js";
import { git, isShallow } from "../../run/provenance/git.js";
import { isProof } from "../../solvers/interface/solver.js";
import { groupBy, sum } from "../../support/arrays.js";
import { shortened } from "../../support/errors.js";
import { instanceHash } from "../experiment/instances.js";
import { meanOf, primalGap } from "../measures/statistics.js";
import type { HistoryEntry } from "./history.js";

type Result = HistoryEntry["results"][number];
/** The lower and the upper end of a band. */
export type Spread = readonly [number, number];

/** One solver on one instance, in one entry. */
export interface Part {
  readonly instance: string;
  readonly runs: Result["runs"];
  readonly proved: boolean;
  /** Of each run that did not fail, with the machine's drift taken out where there is a reference. */
  readonly seconds: readonly number[];
  /** Of each run. Empty for an instance that is proven to have no plan. */
  readonly gaps: readonly number[];
}

/** One solver in one entry. */
export interface Score {
  readonly solver: string;
  readonly parts: readonly Part[];
  /** The mean primal gap, the quartiles of its runs', and the variance that other seeds would give the mean. */
  readonly gap: number | null;
  readonly gapSpread: Spread | null;
  readonly gapVariance: number;
  /** The geometric mean over instances, and the quartiles of its runs about that. Null if every run failed. */
  readonly cpuSeconds: number | null;
  readonly timeSpread: Spread | null;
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

export const logOf = (seconds: number): number => Math.log(Math.max(1e-4, seconds));

/** @param folders where git may know the commits of entries that do not state their place. */
export function tracksOf(history: readonly HistoryEntry[], folders: readonly string[] = []): Track[] {
  const bestKnown = bestKnownIn(history.flatMap(({ results }) => results));
  const tracks = [...groupBy(placed(history, folders), ({ machine, workload }) => `${workload} ${machine}`).values()];
  const nameOf = ([{ label, machine }]: readonly HistoryEntry[]): string => `${shortened(label, 60)} on ${machine}`;
  return tracks.map((own) => {
    const hasDepths = own.every(({ depth }) => depth !== undefined);
    const byDepth = (a: HistoryEntry, b: HistoryEntry): number => a.depth! - b.depth! || 0;
    const entries = own.toSorted(
      (a, b) =>
        (hasDepths && byDepth(a, b)) ||
        Date.parse(a.committedAt) - Date.parse(b.committedAt) ||
        byDepth(a, b) ||
        Number(a.dirty) - Number(b.dirty),
    );
    return {
      title:
        nameOf(own) +
        distinction(
          own,
          tracks.filter((other) => nameOf(other) === nameOf(own)),
        ),
      entries: scored(entries, bestKnown),
    };
  });
}

/** The settings in which a track differs from others of its name. */
function distinction(track: readonly HistoryEntry[], namesakes: readonly (readonly HistoryEntry[])[]): string {
  if (namesakes.length === 1) return "";
  const settingsOf = (entries: readonly HistoryEntry[]): HistoryEntry["settings"] =>
    entries.find(({ settings }) => settings)?.settings;
  const [own, all] = [settingsOf(track), namesakes.map(settingsOf).filter((other) => other !== undefined)];
  const flags = [...new Set(all.flatMap(Object.keys))].filter((flag) =>
    all.some((other) => other[flag] !== own?.[flag]),
  );
  const stated = own && flags.length > 0 && flags.map((flag) => `${flag} ${own[flag] ?? "default"}`).join(", ");
  return `, with ${stated || `the settings ${track[0].workload.slice(0, 6)}`}`;
}

function placed(history: readonly HistoryEntry[], folders: readonly string[]): readonly HistoryEntry[] {
  const last = history.findLast(({ depth }) => depth === undefined);
  const top =
    last &&
    folders.find(
      (folder) => git(folder, "cat-file", "-e", "--end-of-options", last.commit) !== null && !isShallow(folder),
    );
  if (!top) return history;
  return history.map((entry) => {
    const ancestors =
      entry.depth === undefined &&
      git(top, "rev-list", "--topo-order", "--parents", "--end-of-options", entry.commit, "--")?.split("\n");
    return ancestors ? { ...entry, parent: ancestors[0].split(" ")[1], depth: ancestors.length } : entry;
  });
}

/** By instance: the library's or a suite's best plan, unless the history has a better. Null if it is proven to have none. */
function bestKnownIn(results: readonly Result[]): Map<string, number | null> {
  const names = new Set(results.map(({ instance }) => instance));
  // Entries of earlier releases state no values, but a library instance is known by its name and hash.
  const entries = presentSuites().flatMap((suite) => storedSuite(suite).entries.filter(({ name }) => names.has(name)));
  const stored = new Map(
    entries.map((entry) => [instanceHash(PROBLEMS[entry.problem].pose(instanceOf(entry), entry.name)), entry.best]),
  );
  return new Map(
    [...groupBy(results, (result) => result.instanceHash)].map(([hash, own]) => {
      const values = own.flatMap(({ bestKnown, runs }) => [bestKnown, ...runs.map(({ objective }) => objective)]);
      const best = values.reduce<number>(
        (least, value) => Math.min(least, value ?? Infinity),
        stored.get(hash) ?? Infinity,
      );
      return [hash, best === Infinity && own.some(({ status }) => status === "infeasible") ? null : best];
    }),
  );
}

function scored(entries: readonly HistoryEntry[], bestKnown: ReadonlyMap<string, number | null>): Track["entries"] {
  const medians = <T>(
    items: readonly T[],
    keyOf: (item: T) => string,
    valueOf: (item: T) => number,
  ): Map<string, number> => new Map([...groupBy(items, keyOf)].map(([key, own]) => [key, median(own.map(valueOf))]));
  const referenceOf = ({ reference }: HistoryEntry, { solver, instance }: Result): string =>
    JSON.stringify([reference, solver, instance]);
  const usualReference = medians(
    entries.flatMap((entry) => entry.results.flatMap((result) => (result.referenceSeconds ? { entry, result } : []))),
    ({ entry, result }) => referenceOf(entry, result),
    ({ result }) => result.referenceSeconds!,
  );
  const partsOf = (entry: HistoryEntry): (Part & { solver: string })[] =>
    entry.results.map((result) => {
      const { solver, instance, status, runs, referenceSeconds } = result;
      const [best, drift] = [
        bestKnown.get(result.instanceHash)!,
        referenceSeconds ? referenceSeconds / usualReference.get(referenceOf(entry, result))! : 1,
      ];
      return {
        ...{ solver, instance, runs, proved: isProof(status) },
        seconds: runs.flatMap(({ failed, cpuSeconds }) => (failed ? [] : cpuSeconds / drift)),
        gaps: best === null ? [] : runs.map(({ objective }) => primalGap(objective, best)),
      };
    });
  const parts = entries.map(partsOf);
  const keyOf = ({ solver, instance }: { solver: string; instance: string }): string =>
    JSON.stringify([solver, instance]);
  const usual = medians(
    parts.flat().filter(({ seconds }) => seconds.length > 0),
    keyOf,
    ({ seconds }) => logOf(mean([...seconds])),
  );
  return entries.map((entry, i) => ({
    ...entry,
    scores: [...groupBy(parts[i], ({ solver }) => solver)].map(([solver, own]) =>
      scoreOf(
        solver,
        own,
        own.map((part) => usual.get(keyOf(part))),
      ),
    ),
  }));
}

/** @param usual by part, its median log time in the track. */
function scoreOf(solver: string, parts: readonly Part[], usual: readonly (number | undefined)[]): Score {
  const quartiles = (values: number[]): Spread | null =>
    values.length > 0 ? [quantile(values, 0.25), quantile(values, 0.75)] : null;
  // An instance on which every run failed counts as having changed like the others. Its crash must not pass for speed.
  const level = meanOf(usual.filter((value) => value !== undefined))!;
  const timeOf = (seconds: number, i: number): number => logOf(seconds) - usual[i]! + level;
  const logTime = meanOf(parts.flatMap(({ seconds }, i) => (seconds.length > 0 ? timeOf(mean([...seconds]), i) : [])));
  const gaps = parts.map((part) => [...part.gaps]).filter(({ length }) => length > 0);
  const count = (has: (run: Result["runs"][number]) => boolean | undefined): number =>
    parts.flatMap(({ runs }) => runs).filter(has).length;
  return {
    solver,
    parts,
    gap: meanOf(gaps.map((own) => mean(own))),
    gapSpread: quartiles(gaps.flat()),
    gapVariance:
      sum(gaps.map((own) => (own.length > 1 ? sampleVariance(own) / own.length : 0))) / Math.max(1, gaps.length) ** 2,
    cpuSeconds: logTime === null ? null : Math.exp(logTime),
    timeSpread: quartiles(parts.flatMap(({ seconds }, i) => seconds.map((time) => Math.exp(timeOf(time, i))))),
    proved: parts.filter(({ proved }) => proved).length,
    timeOuts: count(({ timedOut }) => timedOut),
    failures: count(({ failed, tooLarge }) => failed && !tooLarge),
    withoutPlan: count(({ objective }) => objective === null),
    tooLarge: count(({ tooLarge }) => tooLarge),
  };
}
