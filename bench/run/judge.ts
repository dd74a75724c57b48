// Turns what a solver said into a result. Nothing is taken on trust but its bound, and that only if no plan beats it.
import { TOLERANCE } from "../../instances/problem/instance.js";
import { runsProgram } from "../../models/backends/index.js";
import type { Status } from "../../solvers/interface/solver.js";
import { memoryFault, type Usage } from "./protocol.js";
import type { Runner, RunRequest } from "./runner.js";

/** A long log is kept as this many characters from each end. */
const LOG_END = 2 ** 19;
/** Past this many points, a trace keeps only the last bound before each plan, so that its run can still be stored. */
const MOST_POINTS = 10_000;

export interface TracePoint {
  readonly cpuSeconds: number;
  readonly objective: number | null;
  readonly bound: number | null;
}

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
  /** The error is that a free edition of a solver refused the model. */
  readonly tooLarge?: boolean;
  /** A point for each better plan and each better bound. */
  readonly trace: readonly TracePoint[];
  /** What a program printed besides its results. */
  readonly log: string;
}

export interface Referee {
  readonly sense: "min" | "max";
  /** The solution's objective, or the first rule that it breaks. */
  assess(solution: unknown): number | string;
  /** The best bound that follows from this one, since not every number can be an objective. */
  tighten?(bound: number): number;
}

export async function runAndJudge<Solution>(
  runner: Runner,
  request: RunRequest,
  referee: Referee,
): Promise<Judged<Solution>> {
  const tally = new Tally<Solution>(referee);
  let [log, infeasible] = ["", false];
  if (request.start) tally.addSolution(request.start, { cpuSeconds: 0, wallSeconds: 0, peakMemoryMb: 0 });
  const ending = await runner.run(request, (progress) => {
    if (progress.type === "incumbent") tally.addSolution(progress.solution, progress.usage);
    else if (progress.type === "bound") tally.addBound(progress.bound, progress.usage);
    else if (progress.type === "infeasible") infeasible = true;
    else log += progress.text;
  });
  infeasible ||= ending.type === "answer" && ending.answer?.infeasible === true;
  if (ending.type === "answer") tally.addAnswer(ending.answer, ending.usage);

  const { solution, objective, trace } = tally;
  const fault = tally.faultGiven(infeasible);
  const { memoryLimit = Infinity } = request;
  const failure = ending.type === "failure" ? ending.message : null;
  const error = fault ?? (ending.usage.peakMemoryMb > memoryLimit ? memoryFault(memoryLimit) : failure);
  const proven = objective !== null && tally.bound !== null && Math.abs(objective - tally.bound) <= TOLERANCE;
  let status: Status = proven ? "optimal" : "feasible";
  if (error !== null || objective === null) status = error !== null ? "error" : infeasible ? "infeasible" : "unknown";

  // External solvers are told to stop early, so that they have time to write their plan.
  const share = runsProgram(runner.contestant.settings.backend) ? 0.75 : 0.99;
  const outOfTime = ending.type === "overrun" || ending.usage.wallSeconds >= share * request.timeLimit;
  return {
    status,
    objective: fault ? null : objective,
    bound: fault || infeasible ? null : proven ? objective : tally.bound,
    solution: fault ? null : solution,
    ...ending.usage,
    cpuSeconds: Math.max(ending.usage.cpuSeconds, tally.cpuSeconds),
    setupSeconds: runner.setupSeconds,
    timedOut: outOfTime && (status === "feasible" || status === "unknown"),
    error,
    invalid: fault !== null,
    ...(!fault && ending.type === "failure" && ending.tooLarge && { tooLarge: true }),
    trace: fault ? [] : trace,
    log: log.length > 2 * LOG_END ? `${log.slice(0, LOG_END)}\n[…]\n${log.slice(-LOG_END)}` : log,
  };
}

/** The best valid solution and the best bound of one run. */
class Tally<Solution> {
  solution: Solution | null = null;
  objective: number | null = null;
  bound: number | null = null;
  readonly trace: TracePoint[] = [];
  /** Of the last point. A program that ends unwaited-for takes its time with it, but the clock must not run back. */
  cpuSeconds = 0;
  private fault: string | null = null;
  private readonly sign: number;
  /** A solution that comes again is the same object, and is checked once. */
  private readonly assessed = new WeakMap<object, number>();

  constructor(private readonly referee: Referee) {
    this.sign = referee.sense === "min" ? 1 : -1;
  }

  addSolution(solution: unknown, usage: Usage): void {
    if (this.fault) return;
    const objective = this.assessed.get(solution as object) ?? this.referee.assess(solution);
    if (typeof objective === "string") return void (this.fault = `the solver gave an invalid plan: ${objective}`);
    this.assessed.set(solution as object, objective);
    const gain = this.objective === null ? Infinity : this.sign * (this.objective - objective);
    // At equal cost the later one wins: it may have been tidied.
    if (gain < -TOLERANCE) return;
    [this.solution, this.objective] = [solution as Solution, objective];
    if (gain > TOLERANCE) this.mark(usage);
  }

  addBound(stated: unknown, usage: Usage): void {
    if (typeof stated !== "number" || !Number.isFinite(stated)) return;
    const bound = this.referee.tighten?.(stated) ?? stated;
    if (this.bound !== null && this.sign * (bound - this.bound) <= 0) return;
    this.bound = bound;
    this.mark(usage);
  }

  addAnswer(answer: unknown, usage: Usage): void {
    if (typeof answer !== "object" || answer === null || !("solution" in answer))
      return void (this.fault ??= "solve() must return { solution }, where solution is a plan or null");
    if (answer.solution !== null && answer.solution !== undefined) this.addSolution(answer.solution, usage);
    if ("bound" in answer) this.addBound(answer.bound, usage);
  }

  faultGiven(claimsInfeasible: boolean): string | null {
    const { fault, objective, bound } = this;
    if (fault || objective === null) return fault;
    if (claimsInfeasible) return "the solver called the instance infeasible, yet gave a valid plan";
    if (bound !== null && this.sign * (bound - objective) > TOLERANCE)
      return `the solver's own plan of ${objective} refutes its bound of ${bound}`;
    return null;
  }

  private mark({ cpuSeconds }: Usage): void {
    this.cpuSeconds = Math.max(this.cpuSeconds, cpuSeconds);
    if (this.trace.length >= MOST_POINTS && this.trace.at(-2)!.objective === this.objective) this.trace.pop();
    this.trace.push({ cpuSeconds: this.cpuSeconds, objective: this.objective, bound: this.bound });
  }
}
