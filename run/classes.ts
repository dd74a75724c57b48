import { classCauses } from "../instances/checker/causes.js";
import { PROBLEMS } from "../instances/checker/problems.js";
import type { Instance } from "../instances/problem/instance.js";
import type { Policy } from "../instances/problem/policies.js";
import { within } from "../models/backends/backend.js";
import { type BackendName } from "../models/backends/index.js";
import type { Stats } from "../models/backends/measured.js";
import { explainPolicy } from "../solvers/admin/policy.js";
import type { SolverSettings, Status } from "../solvers/interface/solver.js";
import { InputError } from "../support/errors.js";
import { type Language, speaking } from "../support/wording.js";
import { chooseOne } from "./entrants/configuration.js";
import { requireSupport } from "./entrants/solver-choice.js";
import { Audit } from "./harness/audit.js";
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
  readonly stats?: Stats;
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
  const { run, outside } = await withWorkers(async (workers) => {
    const configuration = await chooseOne(solver, "admin", { backend, effort }, workers);
    const { name, source, settings, outside } = configuration;
    if ((source || name === "mip-paper") && policy !== "most-fixed")
      throw new InputError(`${source ? name : "the paper's model"} has no policies; use --solver mip for ${policy}`);
    const posed = PROBLEMS.admin.pose(instance, "instance");
    requireSupport([configuration], [posed]);
    const runner = new Runner(workers, { ...configuration, settings: { ...settings, policy }, cold, warmUp: false });
    const request = { instance: posed, seed, timeLimit, memoryLimit: options.memoryLimit };
    const run = await runProblem<string[]>(runner, request);
    // Under a policy the optimum is another, and our own models need no challenge.
    return { run: source ? await new Audit(workers, runner.contestant, runner).review(run, request) : run, outside };
  });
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
    ...(run.stats && { stats: run.stats }),
    errors,
    instance: run.solution && PROBLEMS.admin.settle(instance, run.solution),
  };
}
