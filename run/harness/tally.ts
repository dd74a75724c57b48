// The best valid solution and the best bound of one run, as they come.
import { TOLERANCE } from "../../instances/problem/instance.js";
import type { Usage } from "../worker/protocol.js";

/** Past this many points, a trace keeps only the last bound before each plan, so that its run can still be stored. */
const MOST_POINTS = 10_000;

export interface TracePoint {
  readonly cpuSeconds: number;
  readonly objective: number | null;
  readonly bound: number | null;
}

interface Assessed {
  readonly solution: unknown;
  readonly objective: number;
}

export interface Referee {
  readonly sense: "min" | "max";
  /** The solution, seated if it is a slotting, with its objective; or the first rule that it breaks. */
  assess(given: unknown): Assessed | string;
  /** The best bound that follows from this one, since not every number can be an objective. */
  tighten?(bound: number): number;
}

export class Tally<Solution> {
  solution: Solution | null = null;
  objective: number | null = null;
  /** Of the last point. The clock must not run back. */
  cpuSeconds = 0;
  /** The best that the solver has stated as proven. */
  private bound: number | null = null;
  /** The latest from a back end that has not ended as optimal. */
  private openBound: number | null = null;
  private readonly points: (TracePoint & { readonly openBound: number | null })[] = [];
  private fault: string | null = null;
  private readonly sign: number;
  /** A solution that comes again is the same object, and is checked once. */
  private readonly assessed = new WeakMap<object, Assessed>();

  constructor(private readonly referee: Referee) {
    this.sign = referee.sense === "min" ? 1 : -1;
  }

  addSolution(given: unknown, usage: Usage): void {
    if (this.fault) return;
    const assessed = this.assessed.get(given as object) ?? this.referee.assess(given);
    if (typeof assessed === "string") return void (this.fault = `the solver gave an invalid plan: ${assessed}`);
    this.assessed.set(given as object, assessed);
    const { solution, objective } = assessed;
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

  setOpenBound(bound: number | null, usage: Usage): void {
    this.openBound = bound;
    this.mark(usage);
  }

  addAnswer(answer: unknown, usage: Usage): void {
    if (typeof answer !== "object" || answer === null || !("solution" in answer))
      return void (this.fault ??= "solve() must return { solution }, where solution is a plan or null");
    if (answer.solution !== null && answer.solution !== undefined) this.addSolution(answer.solution, usage);
    if ("bound" in answer) this.addBound(answer.bound, usage);
  }

  faultGiven(claimsInfeasible: boolean): string | null {
    const { fault, objective } = this;
    if (fault || objective === null) return fault;
    if (claimsInfeasible) return "the solver called the instance infeasible, yet gave a valid plan";
    const bound = this.stronger(this.bound, this.openBound);
    if (bound !== null && this.sign * (bound - objective) > TOLERANCE)
      return `the solver's own plan of ${objective} refutes its bound of ${bound}`;
    return null;
  }

  /** The run's bound and trace. An open bound counts only if the last word bears it out, and it falls short of the best plan. */
  settled(): { bound: number | null; trace: TracePoint[] } {
    const { sign, objective } = this;
    const lastWord = this.stronger(this.bound, this.openBound);
    const counts = (open: number | null): boolean =>
      open !== null &&
      lastWord !== null &&
      sign * (open - lastWord) <= 0 &&
      (objective === null || sign * (objective - open) > TOLERANCE);
    const trace: TracePoint[] = [];
    let bound: number | null = null;
    for (const { openBound, ...point } of this.points) {
      bound = this.stronger(this.stronger(bound, point.bound), counts(openBound) ? openBound : null);
      const { objective: before = null, bound: boundBefore = null } = trace.at(-1) ?? {};
      if (point.objective !== before || bound !== boundBefore) trace.push({ ...point, bound });
    }
    return { bound, trace };
  }

  private stronger(a: number | null, b: number | null): number | null {
    return a === null || (b !== null && this.sign * (b - a) > 0) ? b : a;
  }

  private mark({ cpuSeconds }: Usage): void {
    const { points, objective, bound, openBound } = this;
    this.cpuSeconds = Math.max(this.cpuSeconds, cpuSeconds);
    if (points.length >= MOST_POINTS && points.at(-2)!.objective === objective) points.pop();
    points.push({ cpuSeconds: this.cpuSeconds, objective, bound, openBound });
  }
}
