// Turns what a solver said into a result. Nothing is taken on trust but its bound, and that only if no plan beats it.
import { TOLERANCE } from "../../instances/problem/instance.js";
import { runsProgram } from "../../models/backends/index.js";
import type { Stats } from "../../models/backends/measured.js";
import type { Status } from "../../solvers/interface/solver.js";
import { isRecord } from "../../support/validation.js";
import { memoryFault, type Usage } from "../worker/protocol.js";
import type { Runner, RunRequest } from "./runner.js";
import { type Referee, Tally, type TracePoint } from "./tally.js";

/** A long log is kept as this many characters from each end. */
const LOG_END = 2 ** 19;
/** Each is a column of a table. */
const MOST_STATS = { names: 100, letters: 64 };

export interface Judged<Solution> extends Usage {
  /** `error` also for a run that crashed after handing in a valid plan, which it keeps. */
  readonly status: Status;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly solution: Solution | null;
  /** The one-off CPU time of the process that made the run, which no run is charged. */
  readonly setupSeconds: number;
  /** The time limit, not the solver, ended the run. */
  readonly timedOut: boolean;
  /** Why the run failed. */
  readonly error: string | null;
  /** The solver broke a rule or contradicted itself, as opposed to merely crashing. */
  readonly invalid: boolean;
  /** The error is that the model was too large for its back end. */
  readonly tooLarge?: boolean;
  /** A point for each better plan and each better bound. */
  readonly trace: readonly TracePoint[];
  /** What the solver told of itself. Absent if nothing. */
  readonly stats?: Stats;
  /** What a program printed besides its results, or a back end's log. */
  readonly log: string;
}

export async function runAndJudge<Solution>(
  runner: Runner,
  request: RunRequest,
  referee: Referee,
): Promise<Judged<Solution>> {
  const tally = new Tally<Solution>(referee);
  let [log, infeasible] = ["", false];
  const stats = new Map<string, number>();
  if (request.start) tally.addSolution(request.start, { cpuSeconds: 0, wallSeconds: 0, peakMemoryMb: 0 });
  const ending = await runner.run(request, (progress) => {
    if (progress.type === "incumbent") tally.addSolution(progress.solution, progress.usage);
    else if (progress.type === "bound") tally.addBound(progress.bound, progress.usage);
    else if (progress.type === "openBound") tally.setOpenBound(progress.bound, progress.usage);
    else if (progress.type === "stats") addStats(stats, progress.stats);
    else if (progress.type === "infeasible") infeasible = true;
    else log += progress.text;
  });
  infeasible ||= ending.type === "answer" && ending.answer?.infeasible === true;
  if (ending.type === "answer") tally.addAnswer(ending.answer, ending.usage);

  const { solution, objective } = tally;
  const { bound, trace } = tally.settled();
  const fault = tally.faultGiven(infeasible);
  const { memoryLimit = Infinity } = request;
  const failure = ending.type === "failure" ? ending.message : null;
  const error = fault ?? (ending.usage.peakMemoryMb > memoryLimit ? memoryFault(memoryLimit) : failure);
  const proven = objective !== null && bound !== null && Math.abs(objective - bound) <= TOLERANCE;
  let status: Status = proven ? "optimal" : "feasible";
  if (error !== null || objective === null) status = error !== null ? "error" : infeasible ? "infeasible" : "unknown";

  // External solvers are told to stop early, so that they have time to write their plan.
  const share = runsProgram(runner.contestant.settings.backend) ? 0.75 : 0.99;
  const outOfTime = ending.type === "overrun" || ending.usage.wallSeconds >= share * request.timeLimit;
  return {
    status,
    objective: fault ? null : objective,
    bound: fault || infeasible ? null : proven ? objective : bound,
    solution: fault ? null : solution,
    ...ending.usage,
    cpuSeconds: Math.max(ending.usage.cpuSeconds, tally.cpuSeconds),
    setupSeconds: runner.setupSeconds,
    timedOut: outOfTime && (status === "feasible" || status === "unknown"),
    error,
    invalid: fault !== null,
    ...(!fault && ending.type === "failure" && ending.tooLarge && { tooLarge: true }),
    trace: fault ? [] : trace,
    ...(stats.size > 0 && { stats: Object.fromEntries(stats) }),
    log: log.length > 2 * LOG_END ? `${log.slice(0, LOG_END)}\n[…]\n${log.slice(-LOG_END)}` : log,
  };
}

/** What is no number, or is past a limit, is passed over: programs logged such lines before stats had a meaning. */
export function addStats(stats: Map<string, number>, told: unknown): void {
  for (const [name, value] of isRecord(told) ? Object.entries(told) : []) {
    const fits = stats.has(name) || (stats.size < MOST_STATS.names && name.length <= MOST_STATS.letters);
    if (fits && name !== "" && name !== "__proto__" && Number.isFinite(value)) stats.set(name, value as number);
  }
}
