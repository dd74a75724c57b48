import { subsetsOf } from "../../instances/problem/subjects.js";
import { SETTING_NAMES, type SettingName } from "../../solvers/interface/solver.js";
import { range } from "../../support/arrays.js";
import { digest } from "../../support/digest.js";
import type { Entrant, Experiment } from "./formats.js";

/** All the runs of one solver on one instance. A batch is the unit of workers and of shards. */
export interface Batch {
  readonly instance: Experiment["instances"][number];
  readonly solver: Entrant;
  readonly runs: readonly PlannedRun[];
}

export interface PlannedRun {
  /** Names the run within its experiment. */
  readonly key: string;
  readonly seed: number;
  /** The key under which it is stored: for a module, that of the settings which it read, and otherwise `key`. */
  keyAfterReading(read: readonly SettingName[]): string;
}

const POSSIBLE_READINGS = range(SETTING_NAMES.length + 1).flatMap((size) => subsetsOf(SETTING_NAMES, size));

/** Every key under which this run may have been stored. */
export function storedKeysOf(run: PlannedRun): string[] {
  return [...new Set(POSSIBLE_READINGS.map(run.keyAfterReading))];
}

/**
 * A run's seed follows from the main seed, the instance and the run's number, and its key from everything that could
 * change its result. Both are part of the stored format: experiments of every version are read through this function.
 */
export function batchesOf(experiment: Experiment): Batch[] {
  return experiment.instances.flatMap((instance) =>
    experiment.solvers.map((solver) => ({
      instance,
      solver,
      runs: range(solver.kind === "heuristic" ? experiment.runs : (experiment.exactRuns ?? 1)).map((number) => {
        const seed = seedOf(experiment.seed, instance.hash, number);
        const keyFor = (read: readonly SettingName[]): string => keyOf(experiment, instance.hash, solver, seed, read);
        const key = keyFor(SETTING_NAMES);
        return { seed, key, keyAfterReading: solver.column?.form === "module" ? keyFor : () => key };
      }),
    })),
  );
}

export function seedOf(mainSeed: number, instanceHash: string, number: number): number {
  return parseInt(digest(mainSeed, instanceHash, number).slice(0, 10), 16);
}

function keyOf(
  experiment: Experiment,
  instance: string,
  entrant: Entrant,
  seed: number,
  read: readonly SettingName[],
): string {
  const { cold, memoryLimit } = experiment;
  const { code, settings: general } = entrant.from ?? experiment;
  const { stage, name, source, timeLimit, column } = entrant;
  if (!column) {
    const { backend = "highs", effort = 1, without = [] } = general;
    return digest(code, instance, stage, name, source, timeLimit, seed, cold, backend, effort, without.toSorted());
  }
  const settings = read.map((setting) => [setting, column.settings[setting] ?? null]);
  const parameters = Object.entries(column.parameters).sort(([a], [b]) => (a < b ? -1 : 1));
  return digest(
    code,
    instance,
    stage,
    column.solver,
    source,
    timeLimit,
    seed,
    cold,
    settings,
    parameters,
    column.backend,
    ...(memoryLimit === undefined ? [] : [memoryLimit]),
  );
}

export interface Shard {
  /** From 1 to `count`. */
  readonly index: number;
  readonly count: number;
}

/** Deals batches out solver by solver, so that the slow solvers do not all land in one shard. */
export function shardOf(batches: readonly Batch[], experiment: Experiment, { index, count }: Shard): Batch[] {
  const bySolver = experiment.solvers.flatMap((solver) => batches.filter((batch) => batch.solver === solver));
  return bySolver.filter((_, i) => i % count === index - 1);
}
