// The entry point of a worker process. It relays the solver thread's signals, calls time, and makes sure that
// nothing outlives the harness, even one that was killed outright.
import { rmSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { startClock, usageSince, wallSeconds } from "./clock.js";
import { describeFault } from "./fault-place.js";
import { killFamily } from "./processes.js";
import type { Job, WorkerMessage } from "./protocol.js";

const HEAP_LIMIT_MB = 4096;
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

function send(message: WorkerMessage): void {
  process.send!(message, (error: Error | null) => error && vanish());
}

function fail(message: string): void {
  send({ type: "failure", message, usage: usageSince(clock) });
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
    timer = setTimeout(() => send({ type: "overrun", usage: usageSince(clock) }), delay * 1000);
    return;
  }
  if (message.type === "done") clearTimeout(timer);
  send(message);
});
thread.on("error", (error: NodeJS.ErrnoException) =>
  fail(error?.code === "ERR_WORKER_OUT_OF_MEMORY" ? "the solver ran out of memory" : describeFault(error)),
);
thread.on("exit", () => fail("the solver ended without an answer"));
