// The entry point of a worker process. It relays the solver thread's signals, calls time, watches memory, and makes sure that
// nothing outlives the harness, even one that was killed outright.
import { rmSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { sum } from "../../instances/support/arrays.js";
import { forgetPeak, memoryMb, startClock, usageSince, wallSeconds } from "./clock.js";
import { describeFault } from "./fault-place.js";
import { killFamily, membersOf, peakMbOf } from "./processes.js";
import { type Job, memoryFault, type Usage, type WorkerMessage } from "./protocol.js";

const HEAP_LIMIT_MB = 4096;
/** A reading takes about a fifth of a millisecond. Seeking orphans takes far longer, so only some readings under a limit do. */
const SAMPLES = { milliseconds: 50, betweenSweeps: 10 };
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

let clock = startClock();
let job: Job | undefined;
let timer: NodeJS.Timeout | undefined;
let sampler: NodeJS.Timeout | undefined;
let peakMemoryMb = 0;

function send(message: WorkerMessage): void {
  process.send!(message, (error: Error | null) => error && vanish());
}

function fail(message: string): void {
  send({ type: "failure", message, usage: usage() });
}

function usage(): Usage {
  const now = usageSince(clock);
  return { ...now, peakMemoryMb: (peakMemoryMb = Math.max(peakMemoryMb, now.peakMemoryMb)) };
}

/** A program's peak cannot be read once it has ended, and the solver's thread may be too busy to read it before. */
function watchMemory({ memoryLimit = Infinity }: Job): NodeJS.Timeout {
  let samples = (peakMemoryMb = 0);
  forgetPeak();
  return setInterval(() => {
    const sweeps = memoryLimit < Infinity && ++samples % SAMPLES.betweenSweeps === 0;
    const orphans = sweeps ? membersOf({ leader: process.pid, mark }).orphans : [];
    peakMemoryMb = Math.max(peakMemoryMb, memoryMb(clock) + sum(orphans.map(({ pid }) => peakMbOf(pid))));
    if (peakMemoryMb > memoryLimit) fail(memoryFault(memoryLimit));
  }, SAMPLES.milliseconds);
}

const thread = new Worker(new URL("solver-thread.js", import.meta.url), {
  workerData: scratch,
  resourceLimits: { maxOldGenerationSizeMb: HEAP_LIMIT_MB },
});
process.on("message", (next: Job) => thread.postMessage((job = next)));
thread.on("message", (message: WorkerMessage) => {
  if (message.type === "start") {
    clock = message.clock;
    const delay = clock.wallSeconds + job!.timeLimit + job!.graceSeconds - wallSeconds();
    // This only ends the run. What counts is settled by the stamps, however late or early the timer fires.
    timer = setTimeout(() => send({ type: "overrun", usage: usage() }), delay * 1000);
    sampler = watchMemory(job!);
    return;
  }
  if (message.type !== "done") return send(message);
  clearTimeout(timer);
  clearInterval(sampler);
  send({ ...message, peakMemoryMb });
});
thread.on("error", (error: NodeJS.ErrnoException) =>
  fail(error?.code === "ERR_WORKER_OUT_OF_MEMORY" ? "the solver ran out of memory" : describeFault(error)),
);
thread.on("exit", () => fail("the solver ended without an answer"));
