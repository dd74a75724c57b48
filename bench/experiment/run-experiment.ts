import { availableParallelism } from "node:os";
import { sum } from "../../instances/arrays.js";
import { InputError } from "../../instances/errors.js";
import { ensureFolder } from "../../instances/files.js";
import { validate } from "../../instances/validation.js";
import { JOBS } from "../options.js";
import { isBuildStale } from "../provenance.js";
import { defineExperiment, type ExperimentOptions } from "./define.js";
import { execute } from "./execute.js";
import { differences, type Results, Store } from "./store.js";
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
}

/** Makes the runs that the folder lacks, storing each as it ends. */
export async function runExperiment(options: RunOptions, observer: Observer): Promise<Results> {
  const jobs = validate(JOBS, options.jobs ?? availableParallelism(), "jobs");
  const definition = await defineExperiment(options);
  const { experiment, instances } = definition;
  if (isBuildStale())
    observer.notify(
      'The source has changed since the last "npm run build". Runs use the old build, and are marked dirty.',
    );
  const store = new Store(options.out, observer.notify);
  store.begin(experiment, instances);

  const runs = new Map(store.resultsOf(experiment, instances).runs);
  const wanted = options.shard ? shardOf(batchesOf(experiment), experiment, options.shard) : batchesOf(experiment);
  // Copies of one instance under two names share their runs.
  const claimed = new Set<string>();
  const isDue = ({ key }: { key: string }): boolean =>
    !claimed.has(key) &&
    claimed.add(key) &&
    (!runs.has(key) || (options.retryFailed === true && runs.get(key)!.error !== null));
  const due = wanted
    .map((batch) => ({ ...batch, runs: batch.runs.filter(isDue) }))
    .filter((batch) => batch.runs.length > 0);
  let done = claimed.size - sum(due.map((batch) => batch.runs.length));
  if (done > 0) observer.notify(`Resuming: ${done} of ${claimed.size} runs are already in ${options.out}.`);

  observer.progress(done, claimed.size, "");
  await execute(definition, due, jobs, (record, { instance, solver }) => {
    store.save(record);
    runs.set(record.key, record);
    observer.progress(++done, claimed.size, `${instance.name} ${solver.name}`);
  });
  // Other shards may have written to the same folder meanwhile.
  return options.shard ? store.resultsOf(experiment, instances) : { experiment, instances, runs };
}

/** Copies the runs of one experiment's shards into one folder. */
export function mergeShards(folders: readonly string[], out: string, notify: Observer["notify"]): Results {
  const shards = folders.map((folder) => new Store(folder, notify).load());
  const { experiment, instances } = shards[0];
  shards.forEach((shard, i) => {
    if (shard.experiment.id !== experiment.id)
      throw new InputError(
        `${folders[i]} is not a shard of the experiment in ${folders[0]}: it has ${differences(shard.experiment, experiment)}`,
      );
  });
  ensureFolder(out);
  const store = new Store(out, notify);
  store.begin(experiment, instances);
  const runs = new Map(store.resultsOf(experiment, instances).runs);
  for (const [key, record] of shards.flatMap((shard) => [...shard.runs]))
    if (!runs.has(key)) {
      store.save(record);
      runs.set(key, record);
    }
  return { experiment, instances, runs };
}
