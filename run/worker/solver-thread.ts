// Runs solvers. It is a thread of its own, so the process stays responsive while a solver blocks.
import { parentPort, type Worker, workerData } from "node:worker_threads";
import { TooLarge } from "../../models/linear/model-size.js";
import type { LocalContext } from "../../solvers/interface/in-process.js";
import { SETTING_NAMES, type SolverAnswer } from "../../solvers/interface/solver.js";
import { messageOf } from "../../support/errors.js";
import { ScratchError } from "../../support/files.js";
import { Clock, wallSeconds } from "./clock.js";
import { describeFault } from "./fault-place.js";
import { type EntryKind, JournalWriter } from "./journal.js";
import { type Loaded, loadSolver } from "./load-solver.js";
import { Flood, MOST_OUTPUT } from "./output-limits.js";
import { type Job, smallSeed, typedParameters, type WorkerMessage } from "./protocol.js";

/** The value is copied before it is stamped, since reading it may run the solver's code. */
type HandOver = (kind: EntryKind, text: string) => void;

const send = (message: WorkerMessage): void => parentPort!.postMessage(message);
/** It goes past the journal, which may be what cannot be written. The harness then ends this process. */
const blameScratch = ({ reason }: ScratchError): void => send({ type: "scratchFault", cause: reason });
const journal = new JournalWriter(workerData.scratch, blameScratch);
const clock = new Clock(workerData.mark, workerData.shared);
/** A worker serves one solver. Whichever job comes first pays for loading it. */
let solver: Loaded | undefined;
let printed = 0;
const threads = new Set<Worker>();
process.on("worker", (thread) => threads.add(thread.once("exit", () => threads.delete(thread))));

// Node holds a thread's output in memory until the thread is idle, which a solver may never be.
for (const stream of [process.stdout, process.stderr])
  stream._writev = (chunks, done) => {
    for (const { chunk, encoding } of printed > MOST_OUTPUT.log ? [] : chunks) {
      const bytes = typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk;
      const isLast = (printed += bytes.length) > MOST_OUTPUT.log;
      journal.append("console", isLast ? "\n[The rest of this run's output is left out.]\n" : bytes, clock.stamp());
    }
    done();
  };

// Listening only between jobs lets the thread end, and the run fail, if a solver awaits something that never comes.
parentPort!.once("message", async function serve(job: Job) {
  await run(job);
  parentPort!.once("message", serve);
});

async function run(job: Job): Promise<void> {
  const { target } = job;
  let [over, flooded] = [false, false];
  const handOver: HandOver = (kind, text) => void (over || journal.append(kind, text, clock.stamp()));
  printed = 0;
  clock.restart();
  try {
    const program =
      typeof target === "string" ? null : (await import("./program.js")).prepareProgram(target, job, journal);
    send({ type: "start", clock: clock.restart(program !== null) });
    const answer = program
      ? await program(clock).then(() => ({ solution: null }))
      : await callModule(target as string, job, handOver);
    journal.append("answer", textOf(answer), clock.lastStamp());
  } catch (error) {
    if (error instanceof ScratchError) return blameScratch(error);
    flooded = error instanceof Flood;
    const message = typeof target === "string" ? describeFault(error) : messageOf(error);
    journal.append(error instanceof TooLarge ? "tooLarge" : "failure", message, clock.lastStamp());
  }
  over = true;
  // Node tells of a new thread only on the next tick.
  await new Promise(setImmediate);
  send({ type: "done", usage: clock.stamp(), lingering: threads.size > 0, flooded });
}

/** Whatever a solver returned, as JSON. What is no answer stays none, for the judge to refuse. */
function textOf(answer: unknown): string {
  if (typeof answer !== "object" || answer === null || !("solution" in answer || "slotting" in answer)) return "null";
  const { slotting = null, solution = slotting, bound, infeasible } = answer as Record<string, unknown>;
  return JSON.stringify({ solution, bound: typeof bound === "number" ? bound : null, infeasible: infeasible === true });
}

async function callModule(target: string, job: Job, handOver: HandOver): Promise<SolverAnswer<unknown>> {
  if (!solver) {
    solver = await loadSolver(job.stage, target, job.settings);
    const { kind, files, instanceVersion, models } = solver;
    send({ type: "loaded", declaration: { kind, files, instanceVersion, models } });
    // Threads started on import belong to the solver, and not to a run.
    await new Promise(setImmediate);
    threads.clear();
  }
  return job.instance ? solver.solve(job.instance, contextFor(job, handOver)) : { solution: null };
}

function contextFor(
  { stage, seed, timeLimit, settings, parameters = {}, minFixed, start, keepsLog, errand }: Job,
  handOver: HandOver,
): LocalContext<unknown> {
  const deadline = clock.start.wallSeconds + timeLimit;
  let lastBound: number | undefined;
  let lastOpenBound: number | null = null;
  const given = { ...settings, effort: settings.effort === "max" ? Infinity : settings.effort };
  const context: LocalContext<unknown> = {
    ...given,
    ...(start && { start }),
    problem: stage,
    minFixed,
    seed,
    smallSeed: smallSeed(seed),
    parameters: typedParameters(parameters),
    secondsLeft: () => deadline - wallSeconds(),
    reportIncumbent: (solution) => handOver("incumbent", JSON.stringify(solution) ?? "null"),
    reportBound(bound) {
      if (bound !== lastBound && Number.isFinite(bound)) handOver("bound", String((lastBound = bound)));
    },
    reportStats: (stats) => handOver("stats", JSON.stringify(stats) ?? "null"),
    ...(errand && { errand }),
    ...(keepsLog && { onLog: (text) => void ((printed += text.length) > MOST_OUTPUT.log || handOver("log", text)) }),
    reportOpenBound(bound) {
      if (bound !== lastOpenBound) handOver("openBound", JSON.stringify((lastOpenBound = bound)));
    },
  };
  // A run is stored under the settings that it looked at, so that a change to any other does not repeat it.
  for (const setting of SETTING_NAMES) {
    const settle = (value: unknown): unknown => {
      Object.defineProperty(context, setting, { value, writable: true, enumerable: true });
      return value;
    };
    const get = (): unknown => {
      handOver("read", setting);
      return Object.isFrozen(context) ? given[setting] : settle(given[setting]);
    };
    Object.defineProperty(context, setting, { get, set: settle, enumerable: true, configurable: true });
  }
  return context;
}
