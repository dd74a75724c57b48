// What passes between the harness and a worker process.
import type { Instance, Plan } from "../../instances/problem/instance.js";
import type { ModelSolver } from "../../models/model-solver.js";
import type { LocalContext } from "../../solvers/interface/in-process.js";
import type { SolveContext, Solver, SolverAnswer, SolverSettings } from "../../solvers/interface/solver.js";
import type { Stage } from "../../solvers/registry.js";

export type JobSettings = SolverSettings & Pick<SolveContext, "policy">;

/** A solver that runs as a process of its own. */
export interface Program {
  readonly command: readonly string[];
  /** Where it runs. */
  readonly folder: string;
  readonly format: "json" | "plain";
}

/** A built-in name, the absolute path of a module, or a program. */
export type Target = string | Program;

/** As typed, so that a program gets its own spelling of a number. */
export type Parameters = Readonly<Record<string, string>>;

export interface Job {
  readonly stage: Stage;
  readonly target: Target;
  /** Null asks only that the solver be loaded. */
  readonly instance: Instance | null;
  readonly seed: number;
  /** Wall-clock seconds. */
  readonly timeLimit: number;
  /** How long past its limit the solver may take to hand in its answer before it is killed. */
  readonly graceSeconds: number;
  readonly settings: JobSettings;
  readonly parameters?: Parameters;
  readonly minFixed?: number;
  readonly start?: Plan;
  /** In MB. */
  readonly memoryLimit?: number;
  /** Where a module runs, if not in the working folder. */
  readonly folder?: string;
  /** Whether a back end is to write its log. */
  readonly keepsLog?: boolean;
  readonly errand?: LocalContext<unknown>["errand"];
}

/** How a run's CPU time was found where the system could not give all of it. */
export const CPU_SOURCES = ["samples", "wall time"] as const;
export type CpuSource = (typeof CPU_SOURCES)[number];

export interface Usage {
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  readonly peakMemoryMb: number;
  readonly cpuFrom?: CpuSource;
}

/** The readings at which a run's clocks started. */
export interface ClockStart {
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  /** Of the earlier runs' programs that nobody waited for. */
  readonly vanishedSeconds: number;
  /** The solver is a program, so the worker's own time is the harness's and does not count. */
  readonly childrenOnly: boolean;
}

export type Progress =
  | { readonly type: "incumbent"; readonly solution: unknown; readonly usage: Usage }
  | { readonly type: "bound"; readonly bound: number; readonly usage: Usage }
  | { readonly type: "openBound"; readonly bound: number | null; readonly usage: Usage }
  | { readonly type: "stats"; readonly stats: unknown; readonly usage: Usage }
  | { readonly type: "infeasible"; readonly usage: Usage }
  | { readonly type: "log"; readonly text: string; readonly usage: Usage };

export type Ending =
  | { readonly type: "answer"; readonly answer: SolverAnswer<unknown>; readonly usage: Usage }
  | { readonly type: "overrun"; readonly usage: Usage }
  | { readonly type: "failure"; readonly message: string; readonly tooLarge?: true; readonly usage: Usage };

/** What a solver says of itself. */
export type Declaration = Pick<Solver, "kind" | "files" | "instanceVersion"> & {
  /** The problem of a module that is a model. */
  readonly models?: ModelSolver["problem"];
};

/** That a job is over. Messages can be slow and can race, so what came of it is in the journal. */
export type Signal =
  | {
      readonly type: "done";
      /** From the worker's main thread, which may have seen programs that have ended since. */
      readonly usage: Usage;
      /** A thread that the run started is still going. */
      readonly lingering: boolean;
      /** The program was stopped for printing too much. */
      readonly flooded: boolean;
    }
  | Exclude<Ending, { type: "answer" }>
  | { readonly type: "scratchFault"; readonly cause: string };

export type WorkerMessage =
  | { readonly type: "start"; readonly clock: ClockStart }
  | { readonly type: "loaded"; readonly declaration: Declaration }
  | Signal;

export function smallSeed(seed: number): number {
  return seed % 2 ** 31;
}

export function memoryFault(limit: number): string {
  return `the run passed its memory limit of ${limit} MB`;
}

export function typedParameters(parameters: Parameters): SolveContext["parameters"] {
  const typed = (text: string): string | number | boolean => {
    if (text === "true" || text === "false") return text === "true";
    return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : text;
  };
  return Object.fromEntries(Object.entries(parameters).map(([key, text]) => [key, typed(text)]));
}
