import type { Stage } from "../../solvers/registry.js";
import type { Declaration, Ending, JobSettings } from "../worker/protocol.js";
import { launch } from "./launch.js";
import { WorkerProcess } from "./worker-process.js";

const LOADING_SECONDS = 60;

/** Lends out worker processes, and leaves none behind. */
export async function withWorkers<T>(use: (workers: Workers) => Promise<T>): Promise<T> {
  const workers = new Workers();
  try {
    return await use(workers);
  } finally {
    await workers.retireAll();
  }
}

export class Workers {
  private readonly all = new Set<WorkerProcess>();
  /** By solver, a worker that loaded it only to hear its declaration. Its first runs need not load it again. */
  private readonly waiting = new Map<string, WorkerProcess>();

  start(isTimed = true): WorkerProcess {
    for (const worker of this.all) if (!worker.usable) this.all.delete(worker);
    const worker = new WorkerProcess(launch(isTimed));
    this.all.add(worker);
    return worker;
  }

  /** A worker with the solver loaded, or why there is none. */
  async load(
    stage: Stage,
    solver: string,
    settings: JobSettings = {},
    isTimed = true,
  ): Promise<WorkerProcess | string> {
    const waiting = this.waiting.get(solver);
    this.waiting.delete(solver);
    if (waiting?.usable) return waiting;
    const worker = this.start(isTimed);
    const ending: Ending = await worker.run({
      stage,
      target: solver,
      instance: null,
      seed: 0,
      timeLimit: LOADING_SECONDS,
      graceSeconds: 0,
      settings,
    });
    if (ending.type === "answer") return worker;
    return ending.type === "failure" ? ending.message : `it did not finish loading within ${LOADING_SECONDS} s`;
  }

  /** What a user's module says of itself, or why it cannot be loaded. */
  async declarationOf(solver: string): Promise<Declaration | string> {
    const worker = await this.load("teaching", solver);
    if (typeof worker === "string") return worker;
    // A model's worker must load its back end too, which is not yet known.
    if (worker.declaration!.models) await worker.retire();
    else this.waiting.set(solver, worker);
    return worker.declaration!;
  }

  async retireAll(): Promise<void> {
    await Promise.all([...this.all].map((worker) => worker.retire()));
  }
}
