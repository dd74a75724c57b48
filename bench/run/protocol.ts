// What passes between the harness and a worker process.
import type { Instance } from "../../instances/problem/instance.js";
import type { SolveContext, Solver, SolverAnswer, SolverSettings } from "../../solvers/interface/solver.js";
import type { Stage } from "../../solvers/registry.js";

export type JobSettings = SolverSettings & Pick<SolveContext, "policy">;

export interface Job {
  readonly stage: Stage;
  /** A built-in name, or the absolute path of a module. */
  readonly solver: string;
  /** Null asks only that the solver be loaded. */
  readonly instance: Instance | null;
  readonly seed: number;
  /** Wall-clock seconds. */
  readonly timeLimit: number;
  /** How long past its limit the solver may take to hand in its answer before it is killed. */
  readonly graceSeconds: number;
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
  | {
      readonly type: "answer";
      readonly answer: SolverAnswer<unknown>;
      readonly usage: Usage;
      /** A thread that the run started is still going. */
      readonly lingering: boolean;
    }
  | { readonly type: "overrun"; readonly usage: Usage }
  | { readonly type: "failure"; readonly message: string; readonly usage: Usage };

/** What a solver says of itself. */
export type Declaration = Pick<Solver, "kind" | "files">;

export type WorkerMessage =
  | { readonly type: "start"; readonly clock: ClockStart }
  | { readonly type: "loaded"; readonly declaration: Declaration }
  | Progress
  | Ending;
