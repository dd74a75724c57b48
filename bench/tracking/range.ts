// Measures past commits. Each takes turns with one fixed commit, the reference, so that the machine's drift can be taken out.
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Configuration } from "../../run/entrants/configuration.js";
import { Audit } from "../../run/harness/audit.js";
import { Runner } from "../../run/harness/runner.js";
import { runProblem } from "../../run/harness/stages.js";
import { git, requireRepository } from "../../run/provenance/git.js";
import { currentProvenance, ownCode } from "../../run/provenance/provenance.js";
import { range } from "../../support/arrays.js";
import { attempt, InputError, quote } from "../../support/errors.js";
import { instanceHash } from "../experiment/instances.js";
import type { Observer } from "../experiment/run-experiment.js";
import { Store } from "../experiment/store.js";
import { seedOf } from "../experiment/tasks.js";
import { meanOf } from "../measures/statistics.js";
import { commitsUpTo, resolveCommit } from "./checkout.js";
import { describeCommit, type Measured, resultOf, workloadOf } from "./entry.js";
import { appendHistory, type HistoryEntry } from "./history.js";
import { type Build, type Lab, withLab } from "./lab.js";
import { callZouban } from "./revision.js";
import { openHistory, type TrackOptions } from "./track.js";

export interface RangeOptions extends TrackOptions {
  /** A..B as git means it, or one revision with all before it. */
  readonly range: string;
  readonly steps?: number;
}

export interface TrackedRange {
  readonly version: 1;
  /** The new ones. */
  readonly entries: readonly HistoryEntry[];
  /** The commits that the history had already, and those that did not build. */
  readonly reused: readonly string[];
  readonly skipped: readonly string[];
  readonly machine: string;
  readonly workload: string;
}

export async function trackRange(options: RangeOptions, observer: Observer): Promise<TrackedRange> {
  const top = requireRepository("track");
  const commits = evenlySpread(commitsIn(top, options.range), options.steps);
  if (commits.length === 0) observer.notify(`There is no commit in ${options.range}.`);
  return withLab(top, options, observer, async (lab) => {
    const common = workloadOf(lab.terms, lab.instances, await currentProvenance(ownCode()), options.machine);
    const { machine, workload } = common;
    const known = openHistory(options.history).filter(
      (one) => one.machine === machine && one.workload === workload && !one.dirty,
    );
    const [entries, reused, skipped]: [HistoryEntry[], string[], string[]] = [[], [], []];
    // One reference for the whole history, while it lasts.
    const earlier = known.findLast(
      ({ reference, results }) => reference && hasReference(results) && git(top, "cat-file", "-e", reference) !== null,
    )?.reference;
    let reference = earlier && commits.length > 0 ? await lab.tryBuild(earlier) : null;

    for (const [i, commit] of commits.entries()) {
      observer.progress(i, commits.length, commit.slice(0, 10));
      const had = new Set(
        known.flatMap((one) => (one.commit === commit ? one.results.map(({ solver }) => solver) : [])),
      );
      const isHad = (build: Build | null): boolean =>
        build?.configurations.every(({ label }) => had.has(label)) ?? false;
      const build = isHad(reference) ? reference : await lab.tryBuild(commit);
      if (!build) skipped.push(commit);
      else if (isHad(build)) reused.push(commit);
      else {
        const results = await measure(lab, build, reference ?? build, had);
        const measuredAt = new Date().toISOString();
        entries.push({
          version: 1,
          ...describeCommit(top, commit),
          dirty: false,
          reference: (reference ?? build).commit,
          measuredAt,
          ...common,
          results,
          kernels: [],
        });
        appendHistory(options.history, entries.at(-1));
        if (hasReference(results)) reference ??= build;
      }
      if (commit !== reference?.commit) lab.discard(commit);
    }
    observer.progress(commits.length, commits.length, "");
    if (skipped.length > 0 && skipped.length === commits.length)
      throw new InputError(`no commit of ${options.range} could be built`);
    return { version: 1, entries, reused, skipped, machine, workload };
  });
}

/** A commit that fails on everything is no use as one. */
function hasReference(results: HistoryEntry["results"]): boolean {
  return results.some(({ referenceSeconds }) => referenceSeconds !== undefined);
}

function commitsIn(top: string, text: string): string[] {
  const ends = text.split("..");
  if (ends.length > 2 || text.includes("..."))
    throw new InputError(`--range: expected A..B, such as v1.0..HEAD, found ${quote(text)}`);
  const [last, after] = ends.reverse().map((end) => resolveCommit(top, end || "HEAD"));
  const commits = commitsUpTo(top, last, after);
  if (commits.length === 0 && last !== after)
    throw new InputError(`--range: there is no commit in ${quote(text)}; give the older end first`);
  return commits;
}

/** With the last, and if there is room the first. */
function evenlySpread<T>(all: readonly T[], count = Infinity): readonly T[] {
  if (count >= all.length) return all;
  return range(count).map((i) => all[count === 1 ? all.length - 1 : Math.round((i * (all.length - 1)) / (count - 1))]);
}

/** Leaves out the solvers that the history has `had` for this commit. */
async function measure(
  lab: Lab,
  build: Build,
  reference: Build,
  had: ReadonlySet<string>,
): Promise<HistoryEntry["results"]> {
  const results: HistoryEntry["results"] = [];
  for (const [s, { label }] of build.configurations.entries()) {
    if (had.has(label)) continue;
    const samplers = [build, reference].map((one) => samplerOf(lab, one, one.configurations[s]));
    for (const [i, instance] of lab.instances.entries()) {
      const [turns, runs] = [samplers.map((sampler) => sampler.turnsOn(i)), [[], []] as Measured[][]];
      for (let turn = 0; turns.some(({ length }) => turn < length); turn++)
        for (const side of (turn + i) % 2 ? [0, 1] : [1, 0]) runs[side].push(...((await turns[side][turn]?.()) ?? []));
      const fault = runs[0].find(({ error }) => error !== null)?.error;
      if (fault) lab.observer.notify(`${build.commit.slice(0, 10)}: ${label} fails on ${instance.name}: ${fault}`);
      const referenceSeconds = runs[1].every(({ error }) => error === null)
        ? meanOf(runs[1].map((run) => run.cpuSeconds))!
        : undefined;
      results.push({ ...resultOf(lab.terms, instance, label, runs[0]), referenceSeconds });
    }
    await Promise.all(samplers.map((sampler) => sampler.close()));
  }
  return results;
}

/** Makes the runs that `track` would, with the same seeds, in as many turns as it can. */
interface Sampler {
  turnsOn(instance: number): (() => Promise<Measured[]>)[];
  close(): Promise<unknown>;
}

function samplerOf(lab: Lab, build: Build, configuration: Configuration): Sampler {
  const { seed, runs, exactRuns, cold, memoryLimit, problem } = lab.terms;
  const timeLimit = lab.terms.limitOf(configuration);
  if (configuration.source) {
    const runner = new Runner(lab.workers, { ...configuration, cold });
    const audit = new Audit(lab.workers, runner.contestant);
    return {
      turnsOn: (i) =>
        range(configuration.kind === "heuristic" ? runs : exactRuns).map((number) => async () => {
          const request = {
            instance: lab.instances[i],
            seed: seedOf(seed, instanceHash(lab.instances[i]), number),
            timeLimit,
            memoryLimit,
          };
          return [await audit.review(await runProblem(runner, request), request)];
        }),
      close: () => Promise.all([runner.close(), audit.close()]),
    };
  }
  // The commit's own `bench` makes the runs, and reading them checks each plan with our checker.
  const out = join(lab.workshop.folder, "runs");
  const flags = {
    seed,
    runs,
    "exact-runs": exactRuns > 1 && exactRuns,
    "time-limit": timeLimit,
    cold,
    "memory-limit": memoryLimit,
    problem: problem !== "teaching" && problem,
    jobs: 1,
    out,
  };
  const bench = async (file: string): Promise<Measured[]> => {
    rmSync(out, { recursive: true, force: true });
    const { stderr } = await callZouban(lab.workshop, build, ["bench", file], configuration, flags);
    const faults: string[] = [];
    const made = attempt(() => [...new Store(out, (fault) => faults.push(fault)).load().runs.values()]) ?? [];
    const error = faults[0] ?? (made.length > 0 ? null : stderr.trim().split("\n").at(-1)!);
    return error === null
      ? made
      : [...made, { status: "error", objective: null, bound: null, cpuSeconds: 0, timedOut: false, error }];
  };
  return { turnsOn: (i) => [() => bench(lab.files[i])], close: async () => {} };
}
