import { PROBLEMS } from "../../instances/checker/problems.js";
import { Audit } from "../../run/harness/audit.js";
import { Runner } from "../../run/harness/runner.js";
import { runProblem } from "../../run/harness/stages.js";
import type { Workers } from "../../run/harness/workers.js";
import { groupBy, range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { inParallel } from "../../support/parallel.js";
import type { Definition } from "./define.js";
import type { Entrant, RunRecord } from "./formats.js";
import type { Batch, PlannedRun } from "./tasks.js";

export interface FinishedRun {
  /** That of the planned run. */
  readonly key: string;
  readonly record: RunRecord;
  readonly log: string;
}

/**
 * Runs the batches on `jobs` workers, and hands over each run as it ends. A solver whose files change meanwhile is
 * stopped, since its runs would pass for those of the old files; the others finish, and then that is an error.
 */
export async function execute(
  definition: Definition,
  batches: readonly Batch[],
  { workers, jobs }: { workers: Workers; jobs: number },
  onRun: (run: FinishedRun, batch: Batch) => void,
): Promise<void> {
  const { cold } = definition.experiment;
  const queue = new BatchQueue(batches);
  const changed = new Map<Entrant, string>();

  await inParallel(range(jobs), jobs, async (_, abandoned) => {
    for (let solver = queue.join(); solver && !abandoned(); solver = queue.join()) {
      const launch = definition.launches.get(solver)!;
      const runner = new Runner(workers, { ...launch, cold });
      const audit = new Audit(workers, runner.contestant);
      for (let batch = queue.take(solver); batch; batch = queue.take(solver))
        for (const run of batch.runs) {
          if (abandoned() || changed.has(solver)) break;
          const finished = await runOne(runner, audit, definition, batch, run);
          const file = launch.watched.map((files) => files.changedFile()).find(Boolean);
          if (file) changed.set(solver, file);
          else onRun(finished, batch);
        }
      await Promise.all([runner.close(), audit.close()]);
    }
  });
  const faults = [...changed].map(
    ([{ name }, file]) => `${file} changed while ${name} was running, so its runs from then on were not kept.`,
  );
  if (faults.length > 0)
    throw new InputError(
      `${faults.join("\n")}\nRun the command again to measure the new code. If a solver writes that file itself, declare its "files" and leave that one out.`,
    );
}

/** A worker stays with its solver to the end, and then prefers one that nobody has set up, so set-ups are few. */
class BatchQueue {
  private readonly waiting = new Map<Entrant, { batches: Batch[]; workers: number }>();

  constructor(batches: readonly Batch[]) {
    for (const [solver, own] of groupBy(batches, (batch) => batch.solver))
      this.waiting.set(solver, { batches: own, workers: 0 });
  }

  join(): Entrant | undefined {
    const [next] = [...this.waiting]
      .filter(([, { batches }]) => batches.length > 0)
      .sort(([, a], [, b]) => a.workers - b.workers);
    if (next) next[1].workers++;
    return next?.[0];
  }

  take(solver: Entrant): Batch | undefined {
    return this.waiting.get(solver)!.batches.shift();
  }
}

async function runOne(
  runner: Runner,
  audit: Audit,
  { experiment: { memoryLimit }, instances, provenance, launches }: Definition,
  batch: Batch,
  { key, seed, keyAfterReading }: PlannedRun,
): Promise<FinishedRun> {
  const { name, stage, timeLimit } = batch.solver;
  const { settings, parameters, origin, named, outside } = launches.get(batch.solver)!;
  const request = { instance: instances.get(batch.instance.hash)!, seed, timeLimit, memoryLimit, keepsLog: true };
  const { solution, log, ...result } = await audit.review(await runProblem<unknown>(runner, request), request);
  const unvouched = named?.doubt();
  const record: RunRecord = {
    version: 1,
    key: keyAfterReading(runner.settingsRead),
    instanceHash: batch.instance.hash,
    stage,
    solver: name,
    seed,
    timeLimit,
    ...(memoryLimit && { memoryLimit }),
    settings,
    parameters,
    ...result,
    finishedAt: new Date().toISOString(),
    provenance,
    ...(outside?.version && { backendVersion: outside.version }),
    ...(origin && { origin }),
    ...(unvouched && { unvouched }),
    plan: null,
    classes: null,
    [PROBLEMS[stage].storedAs]: solution,
  };
  return { key, record, log };
}
