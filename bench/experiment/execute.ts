import type { Definition } from "./define.js";
import type { RunRecord } from "./formats.js";
import { inParallel } from "../parallel.js";
import { runAdmin, runTeaching } from "../run/stages.js";
import { withWorker, type WorkerProcess } from "../run/worker-process.js";
import type { Batch } from "./tasks.js";

/** Runs the batches on `jobs` workers, and hands over each run as it ends. */
export async function execute(
  definition: Definition,
  batches: readonly Batch[],
  jobs: number,
  onRun: (record: RunRecord, batch: Batch) => void,
): Promise<void> {
  await inParallel(batches, jobs, (batch, abandoned) =>
    withWorker(async (worker) => {
      for (const run of batch.runs) if (!abandoned()) onRun(await runOne(worker, definition, batch, run), batch);
    }, definition.experiment.cold),
  );
}

async function runOne(
  worker: WorkerProcess,
  { experiment, instances, targets, provenance }: Definition,
  batch: Batch,
  { key, seed }: Batch["runs"][number],
): Promise<RunRecord> {
  const { name, stage, timeLimit } = batch.solver;
  const { settings } = experiment;
  const instance = instances.get(batch.instance.hash)!;
  const request = { solver: stage === "teaching" ? targets.get(name)! : name, seed, timeLimit, settings };
  const { solution, ...result } = await (stage === "teaching" ? runTeaching : runAdmin)(worker, instance, request);
  return {
    version: 1,
    key,
    instanceHash: batch.instance.hash,
    stage,
    solver: name,
    seed,
    timeLimit,
    settings,
    ...result,
    finishedAt: new Date().toISOString(),
    provenance,
    plan: stage === "teaching" ? (solution as RunRecord["plan"]) : null,
    classes: stage === "admin" ? (solution as RunRecord["classes"]) : null,
  };
}
