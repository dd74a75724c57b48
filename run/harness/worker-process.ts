import type { ChildProcess } from "node:child_process";
import { rm } from "node:fs/promises";
import type { SettingName } from "../../solvers/interface/solver.js";
import { requireRoomIn, ScratchError } from "../../support/files.js";
import { wallSeconds } from "../worker/clock.js";
import { JournalReader } from "../worker/journal.js";
import { type Family, killFamily, livingMembers, TICK_SECONDS } from "../worker/processes.js";
import type { Declaration, Ending, Job, Progress, Signal, Usage, WorkerMessage } from "../worker/protocol.js";
import { Intake } from "./intake.js";
import type { Launched } from "./launch.js";

/** Beyond the time limit, for a worker that hangs as it starts or is too wedged to call time itself. */
const BACKSTOP_SECONDS = 20;
/** WebAssembly never gives memory back, so a process that has grown this large would cramp the runs after it. */
const MOST_MEMORY_MB = 1024;
const SHARE_OF_LIMIT = 0.8;

/** One child process, which does jobs for one solver, one at a time, until it is retired. */
export class WorkerProcess {
  /** False once it has crashed, overrun, or been left with anything that the next run would pay for. */
  usable = true;
  /** Null until the solver has been loaded. */
  declaration: Declaration | null = null;
  /** The CPU time of all its jobs so far. */
  spentSeconds = 0;
  /** In any job so far, since a module may remember what it read. */
  readonly settingsRead = new Set<SettingName>();

  private readonly child: ChildProcess;
  private readonly family: Family | null;
  private readonly exited: Promise<string>;
  /** Its files are gone too. */
  private readonly closed: Promise<void>;
  private readonly journal: JournalReader;
  /** The job in hand, whose journal must outlast the process. */
  private working: Promise<unknown> = Promise.resolve();
  /** Programs that the solver started on import, which stay. */
  private residents = new Set<number>();
  private readonly scratch: string;

  constructor({ child, family, scratch, exited }: Launched) {
    [this.child, this.family, this.scratch] = [child, family, scratch];
    this.journal = new JournalReader(scratch);
    this.exited = exited.finally(() => (this.usable = false));
    this.closed = this.exited.then(async () => {
      await this.working.catch(() => {});
      this.journal.close();
      await rm(scratch, { recursive: true, force: true, maxRetries: 5 }).catch(() => {});
    });
  }

  async run(job: Job, onProgress: (progress: Progress) => void = () => {}): Promise<Ending> {
    const ending = await (this.working = this.work(job, onProgress));
    const most = Math.min(MOST_MEMORY_MB, SHARE_OF_LIMIT * (job.memoryLimit ?? Infinity));
    const isCramped = job.instance !== null && ending.usage.peakMemoryMb > most;
    const isClean = ending.type === "answer" || (ending.type === "failure" && ending.tooLarge);
    if (!this.usable || !isClean || isCramped) await this.retire();
    return ending;
  }

  /** Kills the process, and any program that it started. */
  async retire(): Promise<void> {
    this.kill();
    await this.closed;
  }

  private kill(): void {
    if (this.usable && this.family && this.child.exitCode === null && this.child.signalCode === null)
      killFamily(this.family);
    this.usable = false;
  }

  /** Whatever is still running is stopped before the backlog is read, so that no run outlasts its limit for that. */
  private async work(job: Job, onProgress: (progress: Progress) => void): Promise<Ending> {
    const intake = new Intake(job, this.journal, onProgress, this.settingsRead);
    const signal = await intake.follow(this.send(job));
    const living = this.family ? livingMembers(this.family) : [];
    if (job.instance === null) this.residents = new Set(living);
    if (signal?.type !== "done" || signal.lingering || living.some((pid) => !this.residents.has(pid))) {
      this.kill();
      await this.exited;
    }

    if (signal?.type === "scratchFault") throw new ScratchError(signal.cause);
    const ending = await intake.finish(signal);
    // A solver that could not write its own files is not to blame.
    if (ending.type === "failure") requireRoomIn(this.scratch);
    const usage = signal ? merged(ending.usage, signal.usage) : ending.usage;
    this.spentSeconds += usage.cpuSeconds;
    return { ...ending, usage };
  }

  private send(job: Job): Promise<Signal> {
    const { child } = this;
    let startedAt = Infinity;
    // A worker that has died or hangs cannot tell its CPU time, and its last stamp may be long ago.
    const usageUpTo = (most: number): Usage => {
      const seconds = Math.max(0, Math.min(most, wallSeconds() - startedAt));
      return { cpuSeconds: seconds, wallSeconds: seconds, peakMemoryMb: 0, cpuFrom: "wall time" };
    };
    let backstop: NodeJS.Timeout | undefined;
    return new Promise<Signal>((resolve) => {
      child.on("message", (message: WorkerMessage) => {
        if (message.type === "loaded") this.declaration = message.declaration;
        else if (message.type === "start") startedAt = message.clock.wallSeconds;
        else resolve(message);
      });
      void this.exited.then((message) => resolve({ type: "failure", message, usage: usageUpTo(job.timeLimit) }));
      backstop = setTimeout(
        () => resolve({ type: "overrun", usage: usageUpTo(Infinity) }),
        (job.timeLimit + BACKSTOP_SECONDS) * 1000,
      );
      child.send(job, () => {});
    }).finally(() => {
      clearTimeout(backstop);
      child.removeAllListeners("message");
    });
  }
}

/** The solver's last stamp, with what only the worker's samples saw. Those end a moment later, so a tick more means nothing. */
function merged(stamp: Usage, { cpuSeconds, peakMemoryMb, cpuFrom }: Usage): Usage {
  return {
    ...stamp,
    peakMemoryMb: Math.max(stamp.peakMemoryMb, peakMemoryMb),
    cpuSeconds: cpuSeconds > stamp.cpuSeconds + TICK_SECONDS ? cpuSeconds : stamp.cpuSeconds,
    ...(cpuFrom && { cpuFrom }),
  };
}
