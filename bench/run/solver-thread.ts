// Runs solvers. It is a thread of its own, so the process stays responsive while a solver blocks.
import { parentPort } from "node:worker_threads";
import { messageOf } from "../../instances/errors.js";
import { runsProgram } from "../../models/backends/index.js";
import { loadSolver } from "../../solvers/registry.js";
import type { SolveContext } from "../../solvers/solver.js";
import { startClock, usageSince, wallSeconds } from "./clock.js";
import type { ClockStart, Job, WorkerMessage } from "./protocol.js";

type Send = (message: WorkerMessage) => void;

// Listening only between jobs lets the thread end, and the run fail, if a solver awaits something that never comes.
parentPort!.once("message", async function serve(job: Job) {
  await run(job);
  parentPort!.once("message", serve);
});

async function run(job: Job): Promise<void> {
  let over = false;
  const send: Send = (message) => void (over || parentPort!.postMessage(message));
  let clock = startClock();
  try {
    const solver = await loadSolver(job.stage, job.solver);
    // Everything from here on is timed: building the model, loading HiGHS, warm starts and decoding.
    clock = startClock();
    send({ type: "start", kind: solver.kind, clock });
    const answer = job.instance ? await solver.solve(job.instance, contextFor(job, clock, send)) : { solution: null };
    const usage = usageSince(clock, true);
    await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
    send({ type: "answer", answer, usage });
  } catch (error) {
    send({ type: "failure", message: messageOf(error), usage: usageSince(clock, true) });
  }
  over = true;
}

function contextFor({ seed, timeLimit, settings }: Job, clock: ClockStart, send: Send): SolveContext<unknown> {
  const deadline = clock.wallSeconds + (timeLimit ?? Infinity);
  const runsPrograms = runsProgram(settings.backend);
  let lastBound: number | undefined;
  return {
    ...settings,
    seed,
    secondsLeft: () => deadline - wallSeconds(),
    reportIncumbent: (solution) => send({ type: "incumbent", solution, usage: usageSince(clock, runsPrograms) }),
    reportBound(bound) {
      if (bound !== lastBound)
        send({ type: "bound", bound: (lastBound = bound), usage: usageSince(clock, runsPrograms) });
    },
  };
}
