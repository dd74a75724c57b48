import type { Instance } from "../../instances/problem/instance.js";
import type { Status } from "../../solvers/interface/solver.js";

/** Consecutive runs of one solver on one instance, in one process. */
export interface Block {
  readonly status: Status;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly runs: readonly { readonly objective: number | null; readonly cpuSeconds: number }[];
  /** An invalid plan or a crash. */
  readonly fault: string | null;
}

export interface BlockRequest {
  readonly instance: Instance;
  /** The instance's file. */
  readonly file: string;
  readonly seed: number;
  readonly runs: number;
  readonly timeLimit: number;
  readonly cold: boolean;
  readonly memoryLimit?: number;
}

/** One solver as one commit has it. */
export type Side = (request: BlockRequest) => Promise<Block>;
