// Runs solvers. It is a thread of its own, so the process stays responsive while a solver blocks.
import { parentPort, type Worker } from "node:worker_threads";
import type { SolveContext, Solver } from "../../solvers/interface/solver.js";
import { startClock, usageSince, wallSeconds } from "./clock.js";
import { describeFault } from "./fault-place.js";
import { loadSolver } from "./load-solver.js";
import type { ClockStart, Job, WorkerMessage } from "./protocol.js";

type Send = (message: WorkerMessage) => void;

/** A worker serves one solver. Whichever job comes first pays for loading it. */
let solver: Solver<unknown> | undefined;
const threads = new Set<Worker>();
process.on("worker", (thread) => threads.add(thread.once("exit", () => threads.delete(thread))));

// Listening only between jobs lets the thread end, and the run fail, if a solver awaits something that never comes.
parentPort!.once("message", async function serve(job: Job) {
  await run(job);
  parentPort!.once("message", serve);
});

async function run(job: Job): Promise<void> {
  let over = false;
  const send: Send = (message) => void (over || parentPort!.postMessage(message));
  const clock = startClock();
  send({ type: "start", clock });
  try {
    solver ??= await loadSolver(job.stage, job.solver);
    send({ type: "loaded", declaration: { kind: solver.kind, files: solver.files } });
    // Threads started on import belong to the solver, and not to a run.
    await new Promise(setImmediate);
    threads.clear();
    const answer = job.instance ? await solver.solve(job.instance, contextFor(job, clock, send)) : { solution: null };
    const usage = usageSince(clock);
    await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
    await new Promise(setImmediate);
    send({ type: "answer", answer, usage, lingering: threads.size > 0 });
  } catch (error) {
    send({ type: "failure", message: describeFault(error), usage: usageSince(clock) });
  }
  over = true;
}

function contextFor({ seed, timeLimit, settings }: Job, clock: ClockStart, send: Send): SolveContext<unknown> {
  let lastBound: number | undefined;
  return {
    ...settings,
    seed,
    secondsLeft: () => clock.wallSeconds + timeLimit - wallSeconds(),
    reportIncumbent: (solution) => send({ type: "incumbent", solution, usage: usageSince(clock) }),
    reportBound(bound) {
      if (bound !== lastBound) send({ type: "bound", bound: (lastBound = bound), usage: usageSince(clock) });
    },
  };
}
