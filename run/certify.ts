import { gzipSync } from "node:zlib";
import { findCertificate } from "../exact/certificate/certify.js";
import { certifiedStatus, checkCertificate, type Head } from "../instances/certificate/check.js";
import { checkPlan } from "../instances/checker/check.js";
import { contentOf } from "../instances/formats/plain-format.js";
import { type Instance, type Plan, TOLERANCE } from "../instances/problem/instance.js";
import { refuseWholeRules } from "../instances/problem/whole.js";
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
  /** The version of this format. */
  readonly version: 1;
  /** The certificate's path. */
  readonly file: string;
  /** What the certificate proves, together with the plan. */
  readonly status: Status;
  /** The cost of `plan`. */
  readonly objective: number | null;
  /** Null if no plan exists. */
  readonly bound: number | null;
  /** The certificate's lines. */
  readonly lines: number;
  /** The size of its file. */
  readonly bytes: number;
  /** The wall time that making it took. */
  readonly seconds: number;
  /** The wall time that checking it took. */
  readonly checkSeconds: number;
  /** The best that is known, which may be better than the start. */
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
  refuseWholeRules(instance, "certificates do");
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
