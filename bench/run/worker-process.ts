import { type ChildProcess, fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileError } from "../../instances/files.js";
import type { Solver } from "../../solvers/solver.js";
import { compiled, PACKAGE_ROOT } from "./package.js";
import type { Ending, Job, Progress, Usage, WorkerMessage } from "./protocol.js";

/** Beyond the time limit, for a worker that hangs as it starts or is too wedged to call time itself. */
const BACKSTOP_SECONDS = 20;

export interface Finished {
  readonly ending: Ending;
  /** Null if the solver could not be loaded. */
  readonly kind: Solver["kind"] | null;
}

/** Lends out a worker process, and leaves none behind. */
export async function withWorker<T>(use: (worker: WorkerProcess) => Promise<T>, cold = false): Promise<T> {
  const worker = new WorkerProcess(cold);
  try {
    return await use(worker);
  } finally {
    await worker.retire();
  }
}

/** Runs jobs one at a time in a child process. After an overrun or a crash the next job gets a new one. */
export class WorkerProcess {
  private child: { process: ChildProcess; closed: Promise<string> } | null = null;

  /** @param cold start a new process for every job, so that each pays for compiling its own code. */
  constructor(private readonly cold: boolean) {}

  async run(job: Job, onProgress: (progress: Progress) => void = () => {}): Promise<Finished> {
    const { process: child, closed } = (this.child ??= spawnWorker());
    let usage: Usage = { cpuSeconds: 0, wallSeconds: 0, peakMemoryMb: 0 };
    let kind: Finished["kind"] = null;
    let backstop: NodeJS.Timeout | undefined;
    const ending = await new Promise<Ending>((resolve) => {
      const end = (last: Ending): void => {
        child.removeAllListeners("message");
        resolve(last);
      };
      child.on("message", (message: WorkerMessage) => {
        if (message.type === "start") kind = message.kind;
        else if (message.type === "incumbent" || message.type === "bound") {
          usage = message.usage;
          onProgress(message);
        } else end(message);
      });
      void closed.then((message) => resolve({ type: "failure", message, usage }));
      if (job.timeLimit !== null)
        backstop = setTimeout(() => end({ type: "overrun", usage }), (job.timeLimit + BACKSTOP_SECONDS) * 1000);
      child.send(job);
    });
    clearTimeout(backstop);
    if (this.cold || ending.type !== "answer") await this.retire();
    return { ending, kind };
  }

  /** Kills the process, and any program that it started. */
  async retire(): Promise<void> {
    const { child } = this;
    this.child = null;
    if (child?.process.pid === undefined) return;
    killGroup(child.process);
    await child.closed;
  }
}

/** `closed` gives what to tell the user if the process went of its own accord. */
function spawnWorker(): { process: ChildProcess; closed: Promise<string> } {
  const scratch = makeScratch("zouban-run-");
  const child = fork(compiled(PACKAGE_ROOT, "bench", "run", "worker.js"), [scratch], {
    // One thread compiles, collects and solves, so CPU time does not depend on how many cores happen to be idle.
    execArgv: ["--single-threaded"],
    env: { ...process.env, TMPDIR: scratch },
    serialization: "advanced",
    // Whatever a solver prints goes to standard error, and cannot spoil --json.
    stdio: ["ignore", 2, 2, "ipc"],
    detached: process.platform !== "win32",
  });
  const closed = new Promise<string>((resolve) => {
    child.on("error", (error) => child.pid === undefined && resolve(`the worker could not start: ${error.message}`));
    child.on("close", (code, signal) =>
      resolve(`the worker died (${signal ?? `code ${code}`}); it may have run out of memory`),
    );
  });
  return { process: child, closed: closed.finally(() => rmSync(scratch, { recursive: true, force: true })) };
}

/** For a child that was started as the leader of its own process group. */
export function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
  } catch {
    // It has gone already.
  }
}

export function makeScratch(prefix: string): string {
  try {
    return mkdtempSync(join(tmpdir(), prefix));
  } catch (error) {
    throw fileError("write to the temporary folder", tmpdir(), error);
  }
}
