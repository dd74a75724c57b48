// The library. Everything exported here is a promise to users, so it stays small.
import { z } from "zod";
import type { ExperimentOptions } from "./bench/experiment/options.js";
import { runExperiment } from "./bench/experiment/run-experiment.js";
import type { Summary } from "./bench/experiment/summary.js";
import { type Certified, checkCertificate as checkFile } from "./instances/certificate/check.js";
import { checkPlan, type PlanCheck } from "./instances/checker/check.js";
import { PROBLEMS } from "./instances/checker/problems.js";
import { parseInstance, requireClasses } from "./instances/formats/instance-format.js";
import { parsePlan } from "./instances/formats/plan-format.js";
import { type GenerateOptions, generateOptionsSchema } from "./instances/generator/options.js";
import type { Instance, Plan } from "./instances/problem/instance.js";
import { type CertifyOptions, type CertifyResult, certifyTeaching } from "./run/certify.js";
import { SECONDS } from "./run/entrants/options.js";
import { type JointOptions, type JointResult, solveJoint } from "./run/joint.js";
import { type SolveOptions, type SolveResult, solveTeaching } from "./run/solve.js";
import { requireValidStart } from "./run/start.js";
import { generate as randomInstance } from "./solvers/random-instance.js";
import { ensureWritable } from "./support/files.js";
import { validate } from "./support/validation.js";

export { InputError } from "./support/errors.js";
export type {
  Instance,
  JointPlan,
  Plan,
  Room,
  SlottingByIds as Slotting,
  Student,
  Subject,
  Tier,
} from "./instances/problem/instance.js";
export type { SolveContext, Solver, SolverAnswer, Status } from "./solvers/interface/solver.js";
export type {
  Certified,
  CertifyOptions,
  CertifyResult,
  GenerateOptions,
  JointOptions,
  JointResult,
  PlanCheck,
  SolveOptions,
  SolveResult,
  Summary as BenchResult,
};

export interface BenchOptions extends ExperimentOptions {
  /** The folder for runs and reports. Runs that it already holds are not repeated. */
  readonly out: string;
  /** Worker processes. Default: one for each core. */
  readonly jobs?: number;
  /** Solvers whose stored runs are set aside and made again. */
  readonly rerun?: readonly string[];
}

/** A random instance with its admin classes formed. The same options give the same instance everywhere. */
export async function generate(options: GenerateOptions): Promise<Instance> {
  return randomInstance(validate(generateOptionsSchema, options, "options"));
}

/** Plans the teaching classes in a worker process. A plan in the result has passed the checker. */
export async function solve(instance: Instance, options?: SolveOptions): Promise<SolveResult> {
  return solveTeaching(parseInstance(instance, "instance"), options);
}

/** Forms the admin classes and plans their sections together. Any classes in the instance are ignored. */
export async function joint(instance: Instance, options?: JointOptions): Promise<JointResult> {
  return solveJoint(parseInstance(instance, "instance"), options);
}

/** Judges a plan, or the result of `solve`, by every rule, and counts its objective. */
export function check(instance: Instance, plan: Plan | SolveResult): PlanCheck {
  return checkPlan(parseInstance(instance, "instance"), parsePlan(plan, "plan"));
}

/** Writes a certificate for the best lower bound that it reaches in time: the optimum, given enough. It blocks the thread. */
export async function certify(instance: Instance, options: CertifyOptions): Promise<CertifyResult> {
  const schema = z.object({ out: z.string().min(1), timeLimit: SECONDS.optional() });
  const [parsed, settings] = [parseInstance(instance, "instance"), validate(schema, options, "options")];
  requireClasses(parsed, "instance");
  ensureWritable(settings.out);
  const start = options.start && parsePlan(options.start, "start");
  if (start) requireValidStart(PROBLEMS.teaching, parsed, start, "start");
  return certifyTeaching(parsed, { ...settings, start });
}

/** The bound that a certificate's file proves for the instance, or why it proves none. */
export async function checkCertificate(instance: Instance, file: string): Promise<Certified> {
  const parsed = parseInstance(instance, "instance");
  requireClasses(parsed, "instance");
  return checkFile(file, () => parsed);
}

/** Runs or resumes an experiment, and writes its reports. */
export async function bench(options: BenchOptions): Promise<Summary> {
  const { out } = validate(z.object({ out: z.string().min(1) }), options, "options");
  const { writeExperimentReport } = await import("./reports/experiment/report.js");
  const observer = { notify: (notice: string) => process.emitWarning(notice), progress() {} };
  return runExperiment(options, observer, (results) => writeExperimentReport(out, results).summary);
}
