// What passes between the harness and a worker process.
import type { Instance } from "../../instances/instance.js";
import type { Stage } from "../../solvers/registry.js";
import type { SolveContext, Solver, SolverAnswer, SolverSettings } from "../../solvers/solver.js";

export type JobSettings = SolverSettings & Pick<SolveContext, "policy">;

export interface Job {
  readonly stage: Stage;
  /** A built-in name, or the absolute path of a module. */
  readonly solver: string;
  /** Null asks only that the solver be loaded, to learn its kind. */
  readonly instance: Instance | null;
  readonly seed: number;
  /** Wall-clock seconds. */
  readonly timeLimit: number | null;
  readonly settings: JobSettings;
}

export interface Usage {
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  readonly peakMemoryMb: number;
}

/** The readings at which a run's clocks started. */
export interface ClockStart {
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
}

export type Progress =
  | { readonly type: "incumbent"; readonly solution: unknown; readonly usage: Usage }
  | { readonly type: "bound"; readonly bound: number; readonly usage: Usage };

export type Ending =
  | { readonly type: "answer"; readonly answer: SolverAnswer<unknown>; readonly usage: Usage }
  | { readonly type: "overrun"; readonly usage: Usage }
  | { readonly type: "failure"; readonly message: string; readonly usage: Usage };

export type WorkerMessage =
  { readonly type: "start"; readonly kind: Solver["kind"]; readonly clock: ClockStart } | Progress | Ending;

/** How long past its limit a run may take to hand in its answer before it is killed. */
export const GRACE_SECONDS = 0.25;
