import { realpathSync } from "node:fs";
import { dirname, relative } from "node:path";
import { expandGrids } from "../../run/entrants/grid.js";
import { isSolverPath } from "../../run/entrants/solver-choice.js";
import { verdictOf } from "../../run/harness/verdict.js";
import { withWorkers, type Workers } from "../../run/harness/workers.js";
import { areTracked, git, isDirty, repositoryOf, requireRepository } from "../../run/provenance/git.js";
import { describeMachine } from "../../run/provenance/provenance.js";
import { builtInNames } from "../../solvers/registry.js";
import { sum } from "../../support/arrays.js";
import { digest } from "../../support/digest.js";
import { InputError } from "../../support/errors.js";
import { ensureFolder } from "../../support/files.js";
import { type ClockDoubt, clockDoubtsIn } from "../experiment/clock-doubts.js";
import { defineExperiment } from "../experiment/define.js";
import { execute } from "../experiment/execute.js";
import type { RunRecord } from "../experiment/formats.js";
import { chooseProblem } from "../experiment/instances.js";
import type { ExperimentOptions } from "../experiment/options.js";
import type { Observer } from "../experiment/run-experiment.js";
import { seriesOf } from "../experiment/series.js";
import { withStudy } from "../experiment/study.js";
import { errorsIn } from "../experiment/summary.js";
import { batchesOf } from "../experiment/tasks.js";
import { appendHistory, type HistoryEntry, readHistory } from "./history.js";
import { measureKernels } from "./kernels.js";

export interface TrackOptions extends ExperimentOptions {
  readonly history: string;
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

async function trackWith(workers: Workers, options: TrackOptions, observer: Observer): Promise<Tracked> {
  const study = withStudy(options);
  const { solvers = builtInNames(chooseProblem(study), "trackedRuns"), timeLimit, timeLimits } = study;
  const isAllOwn = expandGrids(solvers).every(({ solver }) => isSolverPath(solver));
  if (!isAllOwn) requireRepository("track");
  const definition = await defineExperiment({ ...options, solvers }, workers, observer.notify);
  const files = [...definition.launches.values()].flatMap(({ source }) => source?.files ?? []);
  const top = (isAllOwn && repositoryOf(files[0])) || requireRepository("track");
  const [commit, committedAt, subject = ""] = git(top, "log", "-1", "--format=%H%n%cI%n%s")?.split("\n") ?? [];
  if (!commit) throw new InputError(`${top}: the repository has no commit to track yet`);
  const { experiment, provenance } = definition;
  ensureFolder(dirname(options.history));
  appendHistory(options.history);
  readHistory(options.history, () => {});
  const ownPath = relative(top, realpathSync(options.history));
  const dirty = isDirty(top, ownPath.startsWith("..") ? undefined : ownPath) || !areTracked(top, files);

  const runs = new Map<string, RunRecord>();
  const batches = batchesOf(experiment);
  const total = sum(batches.map((batch) => batch.runs.length));
  let done = 0;
  observer.progress(done, total, "");
  await execute(definition, batches, { workers, jobs: options.jobs }, ({ key, record }, { instance, solver }) => {
    runs.set(key, record);
    observer.progress(++done, total, `${instance.name} ${solver.name}`);
  });

  const series = seriesOf({ ...definition, runs });
  const entry: HistoryEntry = {
    version: 1,
    commit,
    dirty,
    subject,
    committedAt,
    measuredAt: new Date().toISOString(),
    machine: options.machine ?? describeMachine(provenance),
    label: experiment.suite ?? experiment.instances.map(({ name }) => name).join(", "),
    workload: digest(
      // Entries of release 0.1 paid for compiling, so their times must not share a plot with these.
      "set-up apart",
      experiment.instances.map(({ hash }) => hash),
      experiment.seed,
      experiment.runs,
      experiment.cold,
      experiment.settings,
      timeLimit,
      timeLimits,
      ...(experiment.memoryLimit === undefined ? [] : [experiment.memoryLimit]),
      ...(experiment.exactRuns === undefined ? [] : [{ exactRuns: experiment.exactRuns }]),
    ),
    provenance,
    results: series.map(({ instance, solver, records }) => {
      const { status, bound } = verdictOf(records);
      return {
        instance,
        instanceHash: records[0].instanceHash,
        solver: solver.name,
        status,
        bound,
        runs: records.map(({ objective, cpuSeconds, timedOut, error, tooLarge }) => ({
          objective,
          cpuSeconds,
          timedOut,
          failed: error !== null,
          ...(tooLarge && { tooLarge }),
        })),
      };
    }),
    // Our kernels say nothing about a commit of somebody else's solver.
    kernels: isAllOwn ? [] : await measureKernels(),
  };
  appendHistory(options.history, entry);
  return { entry, errors: errorsIn(series), clockDoubts: clockDoubtsIn(series) };
}
