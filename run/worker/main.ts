// The entry point of a worker process. It relays the solver thread's signals, calls time, samples memory and programs, and makes sure that
// nothing outlives the harness, even one that was killed outright.
import { rmSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { Clock, wallSeconds } from "./clock.js";
import { describeFault } from "./fault-place.js";
import { killFamily } from "./processes.js";
import { type Job, memoryFault, type WorkerMessage } from "./protocol.js";

const HEAP_LIMIT_MB = 4096;
/**
 * The seconds between samples, and the most of a core that they may take. A sample of memory takes about a fifth of a
 * millisecond, which a module pays for. Programs may be short-lived, so they are sampled more often while they come and go.
 */
const CALM = { seconds: 0.05, share: 0.01 };
const BUSY = { seconds: 0.01, share: 0.05, lastsSeconds: 0.5 };
const [scratch, mark] = process.argv.slice(2);

function vanish(): void {
  try {
    rmSync(scratch, { recursive: true, force: true });
  } finally {
    killFamily({ leader: process.pid, mark });
  }
}

process.on("disconnect", vanish);
if (!process.connected) vanish();

const clock = new Clock(mark);
let job: Job | undefined;
let timer: NodeJS.Timeout | undefined;
let sampler: NodeJS.Timeout | undefined;

function send(message: WorkerMessage): void {
  process.send!(message, (error: Error | null) => error && vanish());
}

function fail(message: string): void {
  send({ type: "failure", message, usage: clock.sample({ thoroughly: true }) });
}

/** A program cannot be read once it has ended, and the solver's thread may be too busy to read it before. */
function watch({ memoryLimit = Infinity }: Job): void {
  let [busyUntil, memoryDue] = [clock.start.childrenOnly ? Infinity : 0, 0];
  const sample = (): void => {
    const [began, programs] = [wallSeconds(), clock.programCount];
    const withMemory = began >= memoryDue;
    if (clock.sample({ withMemory }).peakMemoryMb > memoryLimit) return fail(memoryFault(memoryLimit));
    if (withMemory) memoryDue = began + CALM.seconds - BUSY.seconds / 2;
    if (clock.programCount !== programs) busyUntil = Math.max(busyUntil, began + BUSY.lastsSeconds);
    const { seconds, share } = began < busyUntil ? BUSY : CALM;
    // A sample that was merely held up by other work must not blind us for long.
    const rest = Math.min(Math.max(seconds, (wallSeconds() - began) / share), 5 * seconds);
    sampler = setTimeout(sample, rest * 1000);
  };
  sampler = setTimeout(sample, BUSY.seconds * 1000);
}

const thread = new Worker(new URL("solver-thread.js", import.meta.url), {
  workerData: { scratch, mark, shared: clock.shared },
  resourceLimits: { maxOldGenerationSizeMb: HEAP_LIMIT_MB },
});
process.on("message", (next: Job) => {
  // Only this thread may change it.
  if (next.folder) process.chdir(next.folder);
  thread.postMessage((job = next));
});
thread.on("message", (message: WorkerMessage) => {
  if (message.type === "start") {
    clock.follow(message.clock);
    const delay = clock.start.wallSeconds + job!.timeLimit + job!.graceSeconds - wallSeconds();
    // This only ends the run. What counts is settled by the stamps, however late or early the timer fires.
    timer = setTimeout(() => send({ type: "overrun", usage: clock.sample({ thoroughly: true }) }), delay * 1000);
    watch(job!);
  }
  if (message.type !== "done") return send(message);
  clearTimeout(timer);
  clearTimeout(sampler);
  send({ ...message, usage: clock.sample({ thoroughly: true }) });
});
thread.on("error", (error: NodeJS.ErrnoException) =>
  fail(error?.code === "ERR_WORKER_OUT_OF_MEMORY" ? "the solver ran out of memory" : describeFault(error)),
);
thread.on("exit", () => fail("the solver ended without an answer"));
