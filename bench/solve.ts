import { z } from "zod";
import { sum } from "../instances/arrays.js";
import { checkPlan } from "../instances/check.js";
import { requireClasses } from "../instances/instance-format.js";
import type { Instance, Plan } from "../instances/instance.js";
import { type PlanSummary, summarisePlan } from "../instances/sections.js";
import { validate } from "../instances/validation.js";
import { externalProgram } from "../models/backends/index.js";
import type { Diagnosis } from "../solvers/diagnose.js";
import type { SolverSettings, Status } from "../solvers/solver.js";
import { RUNS, SECONDS, SEED, settingsSchema } from "./options.js";
import type { Judged } from "./run/judge.js";
import { runDiagnosis, runTeaching } from "./run/stages.js";
import { withWorker } from "./run/worker-process.js";
import { chooseSolver } from "./solver-choice.js";
import { verdictOf } from "./verdict.js";

export const DEFAULT_TIME_LIMIT = 600;
const DIAGNOSIS_SECONDS = 20;

export interface SolveOptions extends SolverSettings {
  /** A built-in name or the path of a module. Default `exact`. */
  readonly solver?: string;
  /** Runs use this seed and the ones after it. Default 1. */
  readonly seed?: number;
  readonly runs?: number;
  /** Wall-clock seconds for each run. Default 600. */
  readonly timeLimit?: number;
  /** A new process for every run. */
  readonly cold?: boolean;
}

export interface SolveResult {
  readonly version: 1;
  readonly solver: string;
  readonly status: Status;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly moves: number | null;
  readonly shortfall: number | null;
  /** Over all runs. */
  readonly cpuSeconds: number;
  readonly runs: readonly {
    readonly seed: number;
    readonly status: Status;
    readonly objective: number | null;
    readonly cpuSeconds: number;
    readonly peakMemoryMb: number;
    readonly timedOut: boolean;
    /** The run gave a plan that breaks a rule, or contradicted itself. */
    readonly invalid: boolean;
  }[];
  readonly errors: readonly string[];
  readonly sections: PlanSummary | null;
  /** Why there is no plan, when the instance is infeasible. */
  readonly diagnosis: Diagnosis | null;
  readonly plan: Plan | null;
}

const optionsSchema = settingsSchema.extend({
  solver: z.string().default("exact"),
  seed: SEED.default(1),
  runs: RUNS.default(1),
  timeLimit: SECONDS.default(DEFAULT_TIME_LIMIT),
  cold: z.boolean().default(false),
});

/** Plans the teaching classes of a valid instance, in a worker process. */
export async function solveTeaching(instance: Instance, options: SolveOptions = {}): Promise<SolveResult> {
  const {
    solver: given,
    seed,
    runs: count,
    timeLimit,
    cold,
    ...settings
  } = validate(optionsSchema, options, "options");
  requireClasses(instance, instance.name ?? "instance");
  await externalProgram(settings.backend);
  const solver = await chooseSolver(given);

  const runs: (Judged<Plan> & { seed: number; solver: string })[] = [];
  await withWorker(async (worker) => {
    for (let next = seed; next < seed + count; next++) {
      const run = await runTeaching(worker, instance, { solver: solver.target, seed: next, timeLimit, settings });
      runs.push({ ...run, seed: next, solver: `the run with seed ${next}` });
    }
  }, cold);

  const { status, best, bound, contradictions } = verdictOf(runs);
  const plan = best?.solution ?? null;
  // A heuristic that found nothing may have met an infeasible school; the diagnosis can prove that.
  const worthAsking = status === "infeasible" || (status === "unknown" && !runs.some((run) => run.timedOut));
  const diagnosis = worthAsking ? await runDiagnosis(instance, Math.min(timeLimit, DIAGNOSIS_SECONDS)) : null;
  const check = plan && checkPlan(instance, plan);
  return {
    version: 1,
    solver: solver.name,
    status: diagnosis ? "infeasible" : status,
    objective: best?.objective ?? null,
    bound,
    moves: check?.moves ?? null,
    shortfall: check?.shortfall ?? null,
    cpuSeconds: sum(runs.map((run) => run.cpuSeconds)),
    runs: runs.map(({ seed, status, objective, cpuSeconds, peakMemoryMb, timedOut, invalid }) => ({
      seed,
      status,
      objective,
      cpuSeconds,
      peakMemoryMb,
      timedOut,
      invalid,
    })),
    errors: [...new Set([...contradictions, ...runs.flatMap((run) => run.error ?? [])])],
    sections: plan && summarisePlan(instance, plan),
    diagnosis,
    plan,
  };
}
