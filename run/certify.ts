import { gzipSync } from "node:zlib";
import { findCertificate } from "../exact/certificate/certify.js";
import { certifiedStatus, checkCertificate, type Head } from "../instances/certificate/check.js";
import { checkPlan } from "../instances/checker/check.js";
import { contentOf } from "../instances/formats/plain-format.js";
import { type Instance, type Plan, TOLERANCE } from "../instances/problem/instance.js";
import { isProof, type Status } from "../solvers/interface/solver.js";
import { statOf, writeWhole } from "../support/files.js";
import { VERSION } from "../support/package.js";
import { withWorkers, type Workers } from "./harness/workers.js";
import { type SolveResult, solverOf } from "./solve.js";

export interface CertifyOptions {
  /** The certificate's file. */
  readonly out: string;
  /** A valid plan, whose cost is the bound to aim at. Without one, `exact` looks for it first. */
  readonly start?: Plan;
  /** Seconds until the best certificate so far is written. Default 600. */
  readonly timeLimit?: number;
}

export interface CertifyResult {
  readonly version: 1;
  readonly file: string;
  /** What the certificate proves, together with the plan. */
  readonly status: Status;
  readonly objective: number | null;
  /** Null if no plan exists. */
  readonly bound: number | null;
  readonly lines: number;
  readonly bytes: number;
  readonly seconds: number;
  readonly checkSeconds: number;
  readonly plan: Plan | null;
}

/** Of the time limit. */
const FOR_A_PLAN = 0.3;

/** The instance must have classes. Writes a certificate, and reports what the checker makes of the file. `isOpen` says that the start's cost is out of reach. */
export async function certifyTeaching(
  instance: Instance,
  { out, start, timeLimit = 600 }: CertifyOptions,
  isOpen = false,
): Promise<CertifyResult> {
  const began = performance.now();
  const solve = async (workers: Workers): Promise<SolveResult> =>
    (await solverOf("teaching", { timeLimit: FOR_A_PLAN * timeLimit }, workers, { warmUp: false }))(instance);
  const solved = start ? null : await withWorkers(solve);
  // Starting a worker would use up a short limit.
  const seconds = (): number => (performance.now() - began) / 1000 - (solved?.setupSeconds ?? 0);
  const mayFinish = solved ? isProof(solved.status) : !isOpen;
  const found = findCertificate(instance, start ?? solved!.plan, () => timeLimit - seconds(), mayFinish);
  const bound = found.bound === Infinity ? null : found.bound;
  const head: Head = { version: 1, instance: contentOf(instance), bound, zouban: VERSION };
  writeWhole(out, gzipSync(`${JSON.stringify(head)}\n${found.lines.join("\n")}\n`, { level: 3 }));

  const written = seconds();
  const checked = await checkCertificate(out, () => instance);
  if (checked.fault !== undefined) throw new Error(`the checker refuses a new certificate: ${checked.fault}`);
  const { objective = null, errors = [] } = found.plan ? checkPlan(instance, found.plan) : {};
  if (errors.length > 0 || (objective !== null && objective < found.bound - TOLERANCE))
    throw new Error(`a certificate for ${bound} came with a plan of ${objective}: ${errors[0] ?? "it is valid"}`);
  return {
    version: 1,
    file: out,
    status: certifiedStatus(checked.bound, objective),
    objective,
    bound: bound && checked.bound,
    lines: found.lines.length + 1,
    bytes: statOf(out)!.size,
    seconds: written,
    checkSeconds: seconds() - written,
    plan: found.plan,
  };
}
