// Turns what a solver said into a result. Nothing is taken on trust but its bound, and that only if no plan beats it.
import { TOLERANCE } from "../../instances/problem/instance.js";
import { runsProgram } from "../../models/backends/index.js";
import type { Status } from "../../solvers/interface/solver.js";
import type { Usage } from "./protocol.js";
import type { Runner, RunRequest } from "./runner.js";

/** A long log is kept as this many characters from each end. */
const LOG_END = 2 ** 19;

export interface TracePoint {
  readonly cpuSeconds: number;
  readonly objective: number | null;
  readonly bound: number | null;
}

export interface Judged<Solution> extends Usage {
  readonly status: Status;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly solution: Solution | null;
  /** The one-off CPU time of the process that made the run, which no run is charged. */
  readonly setupSeconds: number;
  /** The time limit, not the solver, ended the run. */
  readonly timedOut: boolean;
  /** Why the run failed. A run that crashed after handing in a valid plan has both this and status `feasible`. */
  readonly error: string | null;
  /** The solver broke a rule or contradicted itself, as opposed to merely crashing. */
  readonly invalid: boolean;
  /** A point for each better plan and each better bound. */
  readonly trace: readonly TracePoint[];
  /** What a program printed besides its results. */
  readonly log: string;
}

export interface Referee {
  readonly sense: "min" | "max";
  /** The solution's objective, or the first rule that it breaks. */
  assess(solution: unknown): number | string;
}

export async function runAndJudge<Solution>(
  runner: Runner,
  request: RunRequest,
  referee: Referee,
): Promise<Judged<Solution>> {
  const tally = new Tally<Solution>(referee);
  let log = "";
  const ending = await runner.run(request, (progress) => {
    if (progress.type === "incumbent") tally.addSolution(progress.solution, progress.usage);
    else if (progress.type === "bound") tally.addBound(progress.bound, progress.usage);
    else log += progress.text;
  });
  const answer = ending.type === "answer" ? ending.answer : undefined;
  if (ending.type === "answer") tally.addAnswer(ending.answer, ending.usage);

  const { solution, objective, trace } = tally;
  const infeasible = answer?.infeasible === true;
  const fault = tally.faultGiven(infeasible);
  const error = fault ?? (ending.type === "failure" ? ending.message : null);
  const proven = objective !== null && tally.bound !== null && Math.abs(objective - tally.bound) <= TOLERANCE;
  let status: Status = error ? "error" : infeasible ? "infeasible" : "unknown";
  if (objective !== null && !fault) status = proven ? "optimal" : "feasible";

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
    timedOut: outOfTime && (status === "feasible" || status === "unknown") && !error,
    error,
    invalid: fault !== null,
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

  constructor(private readonly referee: Referee) {
    this.sign = referee.sense === "min" ? 1 : -1;
  }

  addSolution(solution: unknown, usage: Usage): void {
    const objective = this.referee.assess(solution);
    if (typeof objective === "string") return void (this.fault ??= `the solver gave an invalid plan: ${objective}`);
    const gain = this.objective === null ? Infinity : this.sign * (this.objective - objective);
    // At equal cost the later one wins: it may have been tidied.
    if (gain < -TOLERANCE) return;
    [this.solution, this.objective] = [solution as Solution, objective];
    if (gain > TOLERANCE) this.mark(usage);
  }

  addBound(bound: unknown, usage: Usage): void {
    if (typeof bound !== "number" || !Number.isFinite(bound)) return;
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
    this.trace.push({ cpuSeconds: this.cpuSeconds, objective: this.objective, bound: this.bound });
  }
}
