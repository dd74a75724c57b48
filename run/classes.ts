import { classCauses } from "../instances/checker/causes.js";
import { PROBLEMS } from "../instances/checker/problems.js";
import type { Instance } from "../instances/problem/instance.js";
import type { Policy } from "../instances/problem/policies.js";
import { within } from "../models/backends/backend.js";
import { type BackendName, outsideSolver } from "../models/backends/index.js";
import { explainPolicy } from "../solvers/admin/policy.js";
import type { SolverSettings, Status } from "../solvers/interface/solver.js";
import { builtIn } from "../solvers/registry.js";
import { InputError } from "../support/errors.js";
import { type Language, speaking } from "../support/wording.js";
import { settingsFor } from "./entrants/configuration.js";
import { type Outcome, outcomeOf } from "./harness/outcome.js";
import { Runner } from "./harness/runner.js";
import { runProblem } from "./harness/stages.js";
import { withWorkers } from "./harness/workers.js";
import type { CpuSource } from "./worker/protocol.js";

const EXPLANATION_SECONDS = 10;

export interface ClassesResult {
  readonly version: 1;
  /** Of a solver behind a Python back end. */
  readonly backendVersion?: string;
  readonly status: Status;
  readonly outcome: Outcome;
  readonly cpuFrom?: CpuSource;
  readonly fixedSubjects: number | null;
  readonly bound: number | null;
  readonly cpuSeconds: number;
  readonly setupSeconds: number;
  readonly errors: readonly string[];
  readonly instance: Instance | null;
}

export interface ClassesOptions {
  readonly solver: string;
  readonly timeLimit: number;
  readonly policy?: Policy;
  readonly backend?: BackendName;
  readonly seed?: number;
  readonly effort?: SolverSettings["effort"];
  readonly memoryLimit?: number;
  readonly cold?: boolean;
  readonly lang?: Language;
}

/** Forms admin classes afresh, in a worker process. */
export async function solveAdmin(instance: Instance, options: ClassesOptions): Promise<ClassesResult> {
  const { solver, timeLimit, policy = "most-fixed", backend, effort, seed = 1, cold = false } = options;
  if (policy === "fewest-moves")
    throw new InputError(
      'fewest-moves chooses the classes together with their sections; use "zouban joint" or "zouban plan"',
    );
  if (solver === "mip-paper" && policy !== "most-fixed")
    throw new InputError(`the paper's model has no policies; use --solver mip for ${policy}`);
  const outside = await outsideSolver(backend);
  const contestant = {
    stage: "admin",
    target: solver,
    settings: { ...settingsFor(builtIn("admin", solver)!, { backend, effort }), policy },
    cold,
    warmUp: false,
  } as const;
  const run = await withWorkers((workers) =>
    runProblem<string[]>(new Runner(workers, contestant), {
      instance,
      seed,
      timeLimit,
      memoryLimit: options.memoryLimit,
    }),
  );
  const errors = run.error === null ? [] : [run.error];
  const say = speaking(options.lang);
  if (run.status === "infeasible")
    errors.push(
      classCauses(instance, say)[0] ?? (await explainPolicy(instance, policy, within(EXPLANATION_SECONDS), say)),
    );
  return {
    version: 1,
    ...(outside?.version && { backendVersion: outside.version }),
    status: run.status,
    outcome: outcomeOf(run),
    ...(run.cpuFrom && { cpuFrom: run.cpuFrom }),
    fixedSubjects: run.objective,
    bound: run.bound,
    cpuSeconds: run.cpuSeconds,
    setupSeconds: run.setupSeconds,
    errors,
    instance: run.solution && PROBLEMS.admin.settle(instance, run.solution),
  };
}
