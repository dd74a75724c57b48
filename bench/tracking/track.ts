import { realpathSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { expandGrids } from "../../run/entrants/grid.js";
import { isSolverPath } from "../../run/entrants/solver-choice.js";
import { withWorkers, type Workers } from "../../run/harness/workers.js";
import { areTracked, isDirty, repositoryOf, requireRepository } from "../../run/provenance/git.js";
import { builtInNames } from "../../solvers/registry.js";
import { sum } from "../../support/arrays.js";
import { ensureFolder } from "../../support/files.js";
import { type ClockDoubt, clockDoubtsIn } from "../experiment/clock-doubts.js";
import { defineExperiment } from "../experiment/define.js";
import { execute } from "../experiment/execute.js";
import { makesPlans, type RunRecord } from "../experiment/formats.js";
import type { ExperimentOptions } from "../experiment/options.js";
import type { Observer } from "../experiment/run-experiment.js";
import { seriesOf } from "../experiment/series.js";
import { errorsIn } from "../experiment/summary.js";
import { batchesOf } from "../experiment/tasks.js";
import { termsOf } from "../experiment/terms.js";
import { describeCommit, resultOf, workloadOf } from "./entry.js";
import { appendHistory, type HistoryEntry, readHistory } from "./history.js";
import { measureKernels } from "./kernels.js";

/** Within the report's folder, which may be kept in git. */
const REPORT_FILES = /^(history\.(html|md|tex|csv)|(plots|tables)[/\\](history|kernels|changes)[\w-]*\.(svg|tex))$/;

export interface TrackOptions extends ExperimentOptions {
  readonly history: string;
  /** The folder of its report. */
  readonly out: string;
  readonly jobs: number;
  /** A name for this machine. Default: its processor, cores, system and Node version. */
  readonly machine?: string;
}

/** Measures afresh, never from stored runs, and appends the result. `errors` lists invalid plans and false proofs. */
export function track(options: TrackOptions, observer: Observer): Promise<Tracked> {
  return withWorkers((workers) => trackWith(workers, options, observer));
}

interface Tracked {
  readonly entry: HistoryEntry;
  readonly errors: readonly string[];
  readonly clockDoubts: readonly ClockDoubt[];
}

/** Shows that the history can be read and written, before anything is measured. */
export function openHistory(path: string): HistoryEntry[] {
  ensureFolder(dirname(path));
  appendHistory(path);
  return readHistory(path, () => {});
}

async function trackWith(workers: Workers, options: TrackOptions, observer: Observer): Promise<Tracked> {
  const terms = termsOf(options);
  const { solvers = builtInNames(terms.problem, "trackedRuns") } = terms;
  const isAllOwn = expandGrids(solvers).every(({ solver }) => isSolverPath(solver));
  if (!isAllOwn) requireRepository("track");
  const definition = await defineExperiment({ ...options, solvers }, workers, observer.notify);
  const files = [...definition.launches.values()].flatMap(({ source }) => source?.files ?? []);
  const top = (isAllOwn && repositoryOf(files[0])) || requireRepository("track");
  const { commit, ...about } = describeCommit(top, "HEAD");
  openHistory(options.history);
  const [history, out] = [options.history, options.out].map((path) => realpathSync(path));
  const isOutput = (path: string): boolean =>
    resolve(top, path) === history || REPORT_FILES.test(relative(out, resolve(top, path)));
  const dirty = isDirty(top, isOutput) || !areTracked(top, files);

  const runs = new Map<string, RunRecord>();
  const batches = batchesOf(definition.experiment);
  const total = sum(batches.map((batch) => batch.runs.length));
  let done = 0;
  observer.progress(done, total, "");
  await execute(definition, batches, { workers, jobs: options.jobs }, ({ key, record }, { instance, solver }) => {
    runs.set(key, record);
    observer.progress(++done, total, `${instance.name} ${solver.name}`);
  });

  const series = seriesOf({ ...definition, runs });
  const instances = new Map(
    definition.experiment.instances.map(({ name, hash }) => [name, { ...definition.instances.get(hash)!, name }]),
  );
  const entry: HistoryEntry = {
    version: 1,
    commit,
    dirty,
    ...about,
    measuredAt: new Date().toISOString(),
    ...workloadOf(terms, [...instances.values()], definition.provenance, options.machine),
    // A history knows only objectives that are minimised.
    results: series
      .filter(({ solver }) => makesPlans(solver))
      .map(({ instance, solver, records }) => resultOf(terms, instances.get(instance)!, solver.name, records)),
    // Our kernels say nothing about a commit of somebody else's solver.
    kernels: isAllOwn ? [] : await measureKernels(),
  };
  appendHistory(options.history, entry);
  return { entry, errors: errorsIn(series), clockDoubts: clockDoubtsIn(series) };
}
