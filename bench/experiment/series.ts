import type { Entry } from "../../instances/library/entry.js";
import { recognise } from "../../instances/library/library.js";
import type { Claim } from "../measures/verdict.js";
import type { Entrant, RunRecord } from "./formats.js";
import type { Results } from "./store.js";
import { batchesOf } from "./tasks.js";

/** The finished runs of one solver on one instance. */
export interface Series {
  readonly instance: string;
  readonly solver: Entrant;
  readonly records: readonly RunRecord[];
  readonly planned: number;
  /** Two series with the same are the same runs: of one column under two spellings, or one instance under two names. */
  readonly identity: string;
  readonly library: Entry | null;
}

export function seriesOf({ experiment, instances, runs }: Results): Series[] {
  const entries = new Map([...instances].map(([hash, instance]) => [hash, recognise(instance)]));
  return batchesOf(experiment).map(({ instance, solver, runs: planned }) => ({
    instance: instance.name,
    solver,
    records: planned.flatMap(({ key }) => {
      const run = runs.get(key);
      // It may have been made under another spelling of the column. Stored runs that crashed with a plan may say feasible.
      return run ? { ...run, solver: solver.name, status: run.error === null ? run.status : "error" } : [];
    }),
    planned: planned.length,
    identity: planned[0].key,
    library: entries.get(instance.hash)!,
  }));
}

export function claimsOf(entry: Entry | null): Claim[] {
  return entry ? [{ solver: "the library", status: entry.status, objective: entry.best, bound: entry.bound }] : [];
}

/** Without the runs that a free edition refused outright, which say nothing of time or quality. */
export function begunIn({ records }: Pick<Series, "records">): RunRecord[] {
  return records.filter(({ tooLarge, objective }) => !tooLarge || objective !== null);
}

export function hasFailed({ error, tooLarge }: RunRecord): boolean {
  return error !== null && !tooLarge;
}
