import { range } from "../../instances/support/arrays.js";
import { digest } from "../provenance/digest.js";
import type { Entrant, Experiment } from "./formats.js";

/** All the runs of one solver on one instance. A batch is the unit of workers and of shards. */
export interface Batch {
  readonly instance: Experiment["instances"][number];
  readonly solver: Entrant;
  readonly runs: readonly { readonly key: string; readonly seed: number }[];
}

/**
 * A run's seed follows from the main seed, the instance and the run's number, and its key from everything that could
 * change its result. Both are part of the stored format: version 1 experiments are read through this function.
 */
export function batchesOf({ instances, solvers, seed: mainSeed, runs, settings, cold, code }: Experiment): Batch[] {
  const { backend = "highs", effort = 1, without = [] } = settings;
  return instances.flatMap((instance) =>
    solvers.map((solver) => ({
      instance,
      solver,
      runs: range(solver.kind === "heuristic" ? runs : 1).map((number) => {
        const seed = parseInt(digest(mainSeed, instance.hash, number).slice(0, 10), 16);
        const { stage, name, source, timeLimit } = solver;
        return {
          seed,
          key: digest(
            code,
            instance.hash,
            stage,
            name,
            source,
            timeLimit,
            seed,
            cold,
            backend,
            effort,
            without.toSorted(),
          ),
        };
      }),
    })),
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
