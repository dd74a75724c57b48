import type { ProblemName } from "../../instances/checker/problems.js";
import type { Instance } from "../../instances/problem/instance.js";
import type { SolverSettings } from "../../solvers/interface/solver.js";
import type { View } from "./view.js";

export interface ExperimentOptions extends SolverSettings, Omit<View, "solvers"> {
  /** A study file, whose options stand where no other is given. */
  readonly config?: string;
  /** Default `teaching`, or the suite's own. */
  readonly problem?: ProblemName;
  /** Instances, or the paths of their files. */
  readonly instances?: readonly (Instance | string)[];
  /** A name, or the path of a suite's file. Default `quick`, or `joint` for that problem, if there are no instances. */
  readonly suite?: string;
  /** Built-in names or paths, with any parameters in brackets. Default: the problem's built-in solvers. */
  readonly solvers?: readonly string[];
  /** Whether to run the two admin models too. Default: only for `teaching`, when `solvers` is absent. */
  readonly admin?: boolean;
  /** For each heuristic on each instance. Default 10. */
  readonly runs?: number;
  /** For each exact solver on each instance, with different seeds. Default 1. */
  readonly exactRuns?: number;
  /** Each run's seed follows from this, the instance and the run's number. Default 1. */
  readonly seed?: number;
  /** Wall-clock seconds for each run. Default 60, or the suite's own. */
  readonly timeLimit?: number;
  /** Limits for single solvers, by name or label. */
  readonly timeLimits?: Readonly<Record<string, number>>;
  /** A new process for every run, which then pays for loading and compiling the solver. */
  readonly cold?: boolean;
  /** In MB, for each run with the programs that it starts. */
  readonly memoryLimit?: number;
  /** Show our solvers' shipped results beside these, and take the suite's protocol for what no option sets. */
  readonly baselines?: boolean;
}
