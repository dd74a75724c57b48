import type { Fixing, LinearModel } from "../linear/linear-model.js";
import { marginOf, roundUp } from "../linear/margins.js";

export interface MipRequest {
  /** Wall-clock seconds left; Infinity without a limit. */
  secondsLeft(): number;
  /** Stop after this many nodes: a limit that, unlike the clock, gives the same answer every time. HiGHS only. */
  readonly nodeLimit?: number;
  /** Without one, a back end keeps its own default. */
  readonly seed?: number;
  /** Default 1. */
  readonly threads?: number;
  /** The back end's own, by its own names. They are set after ours, so they must have passed options.ts. */
  readonly options?: Readonly<Record<string, string>>;
  /** Variables of a known solution, which the back end completes if it can. */
  readonly hint?: readonly Fixing[];
  onSolution?(values: ArrayLike<number>): void;
  /** A bound from a search that is still running. The answer's bound replaces it. */
  onBound?(bound: number): void;
  /** The nodes done, which are 0 within the root, and the bound as the back end states it. The last call says so. */
  onTree?(nodes: number, bound: number, isLast: boolean): void;
  /** Without this, a back end is kept silent. */
  onLog?(text: string): void;
  /** Called now and then, so that a caller whose thread is blocked can show that it lives. HiGHS only. */
  onWork?(): void;
}

export interface MipAnswer {
  readonly values: ArrayLike<number> | null;
  /** Proven, and rounded to the model's step. It meets the solution's objective only if the back end ended as optimal. */
  readonly bound: number | null;
  readonly infeasible: boolean;
  /** The back end ended with neither of its proofs. */
  readonly stopped: boolean;
}

export type Backend = (model: LinearModel, request: MipRequest) => Promise<MipAnswer>;

export const INFEASIBLE: MipAnswer = { values: null, bound: null, infeasible: true, stopped: false };
export const UNLIMITED: MipRequest = { secondsLeft: () => Infinity };

/** For an outside solver. NumPy would start a thread for each core, and CPLEX take settings that no run's key shows. */
export function solverEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", ILOG_CPLEX_PARAMETER_FILE: undefined };
}

export function within(seconds: number): MipRequest {
  const deadline = performance.now() + seconds * 1000;
  return { secondsLeft: () => (deadline - performance.now()) / 1000 };
}

/** A search may stop once its incumbent is this close to its bound: no multiple of the step lies between them. */
export function absoluteGap(model: LinearModel): number {
  return Math.min(0.9 * model.step, model.step - marginOf(model.step));
}

/** A solver gains up to this, times a cost, by bending a row. That must stay well below a step. */
export function toleranceOf(model: LinearModel): number {
  return Math.max(1e-9, Math.min(1e-6, model.step / 100));
}

// Every back end's answer is INFEASIBLE or comes from one of these two, according to the status that it ended with.

export function optimalAnswer(model: LinearModel, values: ArrayLike<number>, objective: number): MipAnswer {
  // Nodes within the gap of the solution were pruned unexplored, so the proof reaches only that far.
  const bound = rounded(model, signOf(model) * objective - absoluteGap(model));
  return { values, bound, infeasible: false, stopped: false };
}

/** `bound` is the one that the back end gave on stopping, if any. */
export function stoppedAnswer(model: LinearModel, values: ArrayLike<number> | null, bound?: number): MipAnswer {
  const objective = values ? model.objectiveAt(values) : undefined;
  return { values, bound: openBound(model, bound, objective), infeasible: false, stopped: true };
}

/** What a bound proves that comes from an unfinished search. It stays short of the incumbent's objective, if there is one. */
export function openBound(model: LinearModel, bound = NaN, incumbent = NaN): number | null {
  const sign = signOf(model);
  const best = Number.isFinite(incumbent) ? sign * incumbent : Infinity;
  // Solvers write "no bound yet" as infinity, or as 1e50 or the like.
  if (!(Math.abs(bound) < 1e15)) return null;
  // A search with so small a gap would have ended. If it has not, its bound may mean nothing.
  if (sign * bound >= best - absoluteGap(model)) return null;
  return rounded(model, Math.min(sign * bound, best - model.step));
}

export function signOf(model: LinearModel): 1 | -1 {
  return model.sense === "min" ? 1 : -1;
}

/** The optimum is a multiple of the step. This takes a bound as if the model minimised, and gives it in the model's own sense. */
function rounded(model: LinearModel, lower: number): number {
  return signOf(model) * roundUp(lower, model.step) + 0;
}
