import type { Fixing, LinearModel } from "../linear/linear-model.js";
import { marginOf, roundUp } from "../linear/margins.js";

export interface MipRequest {
  /** Wall-clock seconds left; Infinity without a limit. */
  secondsLeft(): number;
  /** Stop after this many nodes: a limit that, unlike the clock, gives the same answer every time. HiGHS only. */
  readonly nodeLimit?: number;
  /** For the back ends in Python. The others keep their own default. */
  readonly seed?: number;
  /** Columns of a known solution, which the back end completes if it can. */
  readonly hint?: readonly Fixing[];
  onSolution?(values: ArrayLike<number>): void;
  onBound?(bound: number): void;
  /** Called now and then, so that a caller whose thread is blocked can show that it lives. HiGHS only. */
  onWork?(): void;
}

export interface MipAnswer {
  readonly values: ArrayLike<number> | null;
  /** Proven, and rounded to the model's step. */
  readonly bound: number | null;
  readonly infeasible: boolean;
}

export type Backend = (model: LinearModel, request: MipRequest) => Promise<MipAnswer>;

export const INFEASIBLE: MipAnswer = { values: null, bound: null, infeasible: true };
export const UNLIMITED: MipRequest = { secondsLeft: () => Infinity };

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

/**
 * What a solver's bound proves. Nodes within the gap of the incumbent were pruned unexplored, so the bound counts
 * only that far; the rest follows from the optimum being a multiple of the step.
 */
export function provenBound(model: LinearModel, bound: number | undefined, incumbent?: number): number | null {
  // Solvers write "no bound yet" as infinity, or as 1e50 or the like.
  if (bound === undefined || !(Math.abs(bound) < 1e15)) return null;
  const sign = model.sense === "min" ? 1 : -1;
  const reach = Number.isFinite(incumbent) ? sign * incumbent! - absoluteGap(model) : Infinity;
  return sign * roundUp(Math.min(sign * bound, reach), model.step) + 0;
}
