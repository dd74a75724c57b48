import { availableParallelism } from "node:os";
import { dirname, resolve } from "node:path";
import { z } from "zod";
import { expandGrids, labelOf } from "../../run/entrants/grid.js";
import { JOBS } from "../../run/entrants/options.js";
import { withWorkers } from "../../run/harness/workers.js";
import { isBuildStale } from "../../run/provenance/provenance.js";
import { sum } from "../../support/arrays.js";
import { InputError, quote } from "../../support/errors.js";
import { validate } from "../../support/validation.js";
import { defineExperiment, type Definition } from "./define.js";
import { execute } from "./execute.js";
import type { Entrant } from "./formats.js";
import type { ExperimentOptions } from "./options.js";
import { type Reporter, type Results, Store } from "./store.js";
import { batchesOf, type Shard, shardOf } from "./tasks.js";

export interface Observer {
  notify(notice: string): void;
  /** Called once before the first run, and after each. */
  progress(done: number, total: number, label: string): void;
}

export interface RunOptions extends ExperimentOptions {
  /** The folder for runs and reports. */
  readonly out: string;
  /** Worker processes. Default: one for each core. */
  readonly jobs?: number;
  readonly shard?: Shard;
  /** Run again what crashed. */
  readonly retryFailed?: boolean;
  /** Solvers whose stored runs are set aside and made again, by name, label or path. */
  readonly rerun?: readonly string[];
}

const optionsSchema = z.object({ jobs: JOBS.default(availableParallelism()), rerun: z.array(z.string()).default([]) });

/** Makes the runs that the folder lacks, storing each as it ends, and has the reports written. */
export function runExperiment<T>(options: RunOptions, observer: Observer, report: Reporter<T>): Promise<T> {
  const { jobs, rerun } = validate(optionsSchema, options, "options");
  return withWorkers(async (workers) => {
    const definition = await defineExperiment(options, workers, observer.notify);
    const { experiment, instances, ownSuite, baselines, view } = definition;
    const repeated = new Set(rerun.flatMap((given) => entrantsCalled(given, definition)));
    if (isBuildStale())
      observer.notify(
        'The source has changed since the last "npm run build". Runs use the old build, and are marked dirty.',
      );
    const store = new Store(options.out, observer.notify);
    const runs = new Map((await store.begin(definition, report)).runs);

    const wanted = options.shard ? shardOf(batchesOf(experiment), experiment, options.shard) : batchesOf(experiment);
    // All at once, so that an interrupted rerun resumes, and never mixes old runs with new.
    for (const run of wanted.flatMap((batch) => (repeated.has(batch.solver) ? batch.runs : []))) {
      store.forget(run);
      runs.delete(run.key);
    }
    // Copies of one instance under two names share their runs, as do two spellings of one configuration.
    const claimed = new Set<string>();
    const isDue = ({ key }: { key: string }): boolean =>
      !claimed.has(key) &&
      claimed.add(key) &&
      (!runs.has(key) ||
        runs.get(key)!.unvouched !== undefined ||
        (options.retryFailed === true && runs.get(key)!.error !== null));
    const due = wanted
      .map((batch) => ({ ...batch, runs: batch.runs.filter(isDue) }))
      .filter((batch) => batch.runs.length > 0);
    const reusedRuns = claimed.size - sum(due.map((batch) => batch.runs.length));
    if (reusedRuns > 0)
      observer.notify(
        `Resuming: ${reusedRuns} of ${claimed.size} runs are reused from ${options.out}; --rerun SOLVER makes a solver's again.`,
      );

    let done = reusedRuns;
    observer.progress(done, claimed.size, "");
    // Other shards may have written to the same folder meanwhile.
    const gather = (): Results => ({
      ...(options.shard ? store.resultsOf(experiment, instances) : { experiment, instances, runs, ownSuite, view }),
      reusedRuns,
      baselines,
    });
    await execute(definition, due, { workers, jobs }, ({ key, record, log }, { instance, solver }) => {
      runs.set(key, store.save(record, log));
      observer.progress(++done, claimed.size, `${instance.name} ${solver.name}`);
    }).catch(async (error) => {
      await store.publish(gather, report).catch(() => {});
      throw error;
    });
    return store.publish(gather, report);
  });
}

function entrantsCalled(given: string, { launches }: Definition): Entrant[] {
  const points = expandGrids([given]);
  const called = [...launches].filter(([{ name: label }, { name, source }]) =>
    points.some(({ solver, parameters }) => {
      const isSame =
        solver === name || (source !== null && [source.files[0], dirname(source.files[0])].includes(resolve(solver)));
      return isSame && (Object.keys(parameters).length === 0 || label === labelOf(name, parameters));
    }),
  );
  if (called.length === 0) throw new InputError(`--rerun: ${quote(given)} is not among the solvers`);
  return called.map(([entrant]) => entrant);
}
