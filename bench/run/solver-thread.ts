// Runs solvers. It is a thread of its own, so the process stays responsive while a solver blocks.
import { parentPort, type Worker } from "node:worker_threads";
import { messageOf } from "../../instances/support/errors.js";
import { SETTING_NAMES, type SolveContext, type Solver, type SolverAnswer } from "../../solvers/interface/solver.js";
import { startClock, usageSince, wallSeconds } from "./clock.js";
import { describeFault } from "./fault-place.js";
import { loadSolver } from "./load-solver.js";
import { type ClockStart, type Job, smallSeed, type WorkerMessage } from "./protocol.js";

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
  let clock = startClock();
  try {
    const { target } = job;
    const program =
      typeof target === "string" ? null : (await import("./program.js")).prepareProgram(target, job, send);
    clock = startClock(program !== null);
    send({ type: "start", clock });
    const answer = await (program ? program(() => usageSince(clock)) : callModule(target as string, job, clock, send));
    const usage = usageSince(clock);
    await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
    await new Promise(setImmediate);
    send({ type: "answer", answer, usage, lingering: threads.size > 0 });
  } catch (error) {
    send({
      type: "failure",
      message: typeof job.target === "string" ? describeFault(error) : messageOf(error),
      usage: usageSince(clock),
    });
  }
  over = true;
}

async function callModule(target: string, job: Job, clock: ClockStart, send: Send): Promise<SolverAnswer<unknown>> {
  if (!solver) {
    solver = await loadSolver(job.stage, target);
    send({
      type: "loaded",
      declaration: { kind: solver.kind, files: solver.files, instanceVersion: solver.instanceVersion },
    });
    // Threads started on import belong to the solver, and not to a run.
    await new Promise(setImmediate);
    threads.clear();
  }
  return job.instance ? solver.solve(job.instance, contextFor(job, clock, send)) : { solution: null };
}

function contextFor(
  { stage, seed, timeLimit, settings, parameters = {}, minFixed }: Job,
  clock: ClockStart,
  send: Send,
): SolveContext<unknown> {
  let lastBound: number | undefined;
  const context: SolveContext<unknown> = {
    ...settings,
    problem: stage,
    minFixed,
    seed,
    smallSeed: smallSeed(seed),
    parameters: Object.fromEntries(Object.entries(parameters).map(([key, text]) => [key, typedValue(text)])),
    secondsLeft: () => clock.wallSeconds + timeLimit - wallSeconds(),
    reportIncumbent: (solution) => send({ type: "incumbent", solution, usage: usageSince(clock) }),
    reportBound(bound) {
      if (bound !== lastBound) send({ type: "bound", bound: (lastBound = bound), usage: usageSince(clock) });
    },
  };
  // A run is stored under the settings that it looked at, so that a change to any other does not repeat it.
  for (const setting of SETTING_NAMES) {
    const settle = (value: unknown): unknown => {
      Object.defineProperty(context, setting, { value, writable: true, enumerable: true });
      return value;
    };
    const get = (): unknown => {
      send({ type: "read", setting });
      return Object.isFrozen(context) ? settings[setting] : settle(settings[setting]);
    };
    Object.defineProperty(context, setting, { get, set: settle, enumerable: true, configurable: true });
  }
  return context;
}

function typedValue(text: string): string | number | boolean {
  if (text === "true" || text === "false") return text === "true";
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : text;
}
