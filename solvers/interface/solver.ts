import type { Instance, Plan, SlottingByIds } from "../../instances/problem/instance.js";
import type { Policy } from "../../instances/problem/policies.js";
import type { BackendName } from "../../models/backends/index.js";
import type { Stats } from "../../models/backends/measured.js";

/** `optimal` and `infeasible` are proven; `unknown` means stopped with no plan. */
export type Status = "optimal" | "feasible" | "infeasible" | "unknown" | "error";

export function isProof(status: string): boolean {
  return status === "optimal" || status === "infeasible";
}

/** Choices that a user makes for a run. A solver ignores those that do not concern it. */
export interface SolverSettings {
  /** The MIP solver behind a model; `highs` when absent. */
  readonly backend?: BackendName;
  /** Multiplies a heuristic's default work budget. With `max` it works until its time limit. */
  readonly effort?: number | "max";
  /** Parts of `vns` and `exact` to switch off. */
  readonly without?: readonly string[];
}

export const SETTING_NAMES = ["backend", "effort", "without"] as const;
export type SettingName = (typeof SETTING_NAMES)[number];

/** A slotting may stand in for a plan. */
export type Seatable<Solution> = Solution extends Plan ? SlottingByIds | { readonly slotting: SlottingByIds } : never;

/** `Solution` is a plan, or in stage 1 each student's class. */
export interface SolveContext<Solution = Plan> extends SolverSettings {
  /** Infinity stands for `max`. */
  readonly effort?: number;
  /** A valid solution to begin at, if the user gave one. */
  readonly start?: Solution;
  /** Up to 2^48. */
  readonly seed: number;
  /** The seed below 2^31, for generators that take no more. It is what a program would get. */
  readonly smallSeed: number;
  /** From `NAME[key=value]`. */
  readonly parameters: Readonly<Record<string, string | number | boolean>>;
  /** In stage 1 only. */
  readonly policy?: Policy;
  /** Which problem this is. In `joint` the students come without classes, and the plan must give them. */
  readonly problem?: "teaching" | "joint" | "admin" | "mixed" | "diagnosis";
  /** In `joint` only: the subjects that the classes must fix in all, if any. */
  readonly minFixed?: number;
  /** Wall-clock seconds until the time limit; Infinity without one. A run that overstays is killed. */
  secondsLeft(): number;
  /** Hands in a solution early. It joins the trace, and is kept if the run is killed or crashes. */
  reportIncumbent(solution: Solution | Seatable<Solution>): void;
  /** Hands in a proven bound on the optimum, likewise. */
  reportBound(bound: number): void;
  /** Hands in any numbers by name, such as `{ nodes: 12 }`. The last of each name is stored with the run. */
  reportStats(stats: Stats): void;
}

/**
 * A solver states no objective and no status. The harness counts the objective with the checker, and says `optimal`
 * only where the bound meets it.
 */
export interface SolverAnswer<Solution = Plan> {
  /** The best plan, or null if there is none beyond those already reported. */
  readonly solution: Solution | null;
  /** A proven bound on the optimum. */
  readonly bound?: number | null;
  /** True only with a proof that no solution exists. */
  readonly infeasible?: boolean;
}

/** The instance comes without its name. */
export type Solve<Solution = Plan> = (
  instance: Instance,
  context: SolveContext<Solution>,
) => SolverAnswer<Solution> | Promise<SolverAnswer<Solution>>;

/** Forms admin classes: the solution is the id of each student's room, in the students' order. */
export type SolveAdmin = Solve<readonly string[]>;

export interface Solver<Solution = Plan> {
  /** `bench` runs a heuristic once for each seed, and an exact solver once. */
  readonly kind: "heuristic" | "exact";
  /** The files and folders that it reads or runs, relative to its module. Stored runs are reused while they are unchanged. */
  readonly files?: readonly string[];
  /** The newest version of instance that it understands. Default 1; 2 has tiers and caps on sections, 3 special rooms, and 4 whole sections. */
  readonly instanceVersion?: Instance["version"];
  /** Called once for each run. It may be async. */
  readonly solve: Solve<Solution>;
}
