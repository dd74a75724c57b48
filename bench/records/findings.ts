import { basename } from "node:path";
import { z } from "zod";
import { checkCertificate } from "../../instances/certificate/check.js";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { contentOf } from "../../instances/formats/plain-format.js";
import { readPlan } from "../../instances/formats/plan-format.js";
import { isInDoubt } from "../../instances/library/distrust.js";
import { CERTIFICATE, type Entry, holds, instanceOf } from "../../instances/library/entry.js";
import type { Instance, Plan } from "../../instances/problem/instance.js";
import { shortfallWeightOf } from "../../instances/problem/weight.js";
import { creditFor, originSchema, type ResultOrigin } from "../../run/entrants/origin.js";
import type { Claim } from "../../run/harness/verdict.js";
import { attempt, faultsIn, InputError } from "../../support/errors.js";
import { readBytes } from "../../support/files.js";
import { readJson } from "../../support/json.js";
import { VERSION } from "../../support/package.js";
import { isRecord, validate } from "../../support/validation.js";
import { makesPlans } from "../experiment/formats.js";
import type { Results } from "../experiment/store.js";
import { batchesOf } from "../experiment/tasks.js";

// What experiments and result files have found, in one form.

export interface Finding extends Claim {
  /** As its problem poses it. */
  readonly instance: Instance;
  /** It has passed the checker, which counted `objective`. */
  readonly plan: Plan | null;
  /** Null unless it is a certificate or one of our own solvers, since only their proofs count. */
  readonly method: string | null;
  /** Its file calls it optimal, and that is not believed. */
  readonly withdrawn?: boolean;
}

const NO_PROOF = { status: "unknown", bound: null, method: null } as const;

const resultSchema = z.object({
  solver: z.string(),
  status: z.enum(["optimal", "feasible", "infeasible", "unknown", "error"]),
  objective: z.number().nullable(),
  bound: z.number().nullable(),
  runs: z.array(z.object({ seed: z.number(), objective: z.number().nullable(), invalid: z.boolean().optional() })),
  /** Absent in results of release 0.2 and earlier. */
  origin: originSchema.optional(),
});

function describeRun(solver: string, seed: number, timeLimit: number, zouban: string): string {
  return `${solver}, seed ${seed}, ${timeLimit} s, zouban ${zouban}`;
}

/** The store has checked each plan. */
export function findingsIn(results: Results): Finding[] {
  return batchesOf(results.experiment).flatMap(({ instance, solver, runs }) =>
    runs.flatMap(({ key }): Finding[] => {
      const run = results.runs.get(key);
      if (!run || !makesPlans(solver)) return [];
      const name = solver.source === null ? (solver.column?.solver ?? solver.name) : null;
      const { solver: label, method } = creditFor(solver.name, name, run.settings, run.parameters);
      return [
        {
          instance: results.instances.get(instance.hash)!,
          solver: describeRun(label, run.seed, run.timeLimit, run.provenance.zouban),
          plan: run.plan,
          objective: run.objective,
          withdrawn: run.withdrawn,
          ...(method && !run.invalid ? { status: run.status, bound: run.bound, method } : NO_PROOF),
        },
      ];
    }),
  );
}

/** Checks it against the suite's instance that it names. */
export async function findingInCertificate(path: string, entries: readonly Entry[]): Promise<Finding> {
  let instance: Instance | undefined;
  const certified = await checkCertificate(path, (digest) => {
    const entry = entries.find(({ problem, content }) => problem === "teaching" && content === digest);
    if (!entry) throw new InputError(`${path}: the suite does not hold the instance of this certificate`);
    return (instance = instanceOf(entry));
  });
  if (certified.fault !== undefined) throw new InputError(certified.fault);
  const claim =
    certified.bound === Infinity
      ? ({ status: "infeasible", bound: null } as const)
      : ({ status: "unknown", bound: certified.bound } as const);
  return {
    ...claim,
    instance: instance!,
    plan: null,
    objective: null,
    method: CERTIFICATE,
    solver: `${CERTIFICATE}, checked by zouban ${VERSION}`,
  };
}

/** A result of `solve` or `joint`, or a bare plan. `stated` is its instance, where the user has named that. */
export function findingIn(path: string, entries: readonly Entry[], stated?: Instance): Finding {
  const value = attempt(() => readJson(path));
  const result = isRecord(value) && "runs" in value ? validate(resultSchema, value, path) : null;
  const { origin } = result ?? {};
  const { pose, check } = PROBLEMS[origin?.problem ?? entries[0].problem];
  const instance = stated ? pose(stated, "--instance") : instanceAmong(entries, path, origin);
  if (origin && (origin.content !== contentOf(instance) || origin.shortfallWeight !== shortfallWeightOf(instance)))
    throw new InputError(`${path}: this result is for another instance than the one that --instance names`);

  const plan = result?.objective === null ? null : readPlan(path, instance);
  const { objective = null, errors = [] } = plan ? check(instance, plan) : {};
  if (errors.length > 0) {
    const hint = stated ? [] : ["if its instance has other ids than the suite's, name its file with --instance"];
    throw faultsIn(path, [...hint, ...errors.map((error) => `not a valid plan: ${error}`)]);
  }
  const run = result?.runs.find((one) => one.objective === result.objective);
  const finding = { instance, plan, objective, ...NO_PROOF };
  if (!result || !run) return { ...finding, solver: `a plan in ${basename(path)}` };
  if (!origin) return { ...finding, solver: `${result.solver}, seed ${run.seed}` };
  const start = origin.start === null ? "" : ` from a plan of ${origin.start}`;
  // A bound under a least number of fixed subjects says nothing of the plans that fix fewer.
  const counts = origin.method !== null && origin.minFixed === 0 && !result.runs.some(({ invalid }) => invalid);
  // A result has no wall time, which could show that its run was not stopped.
  const withdrawn = result.status === "optimal" && isInDoubt(origin.method, origin.zouban);
  return {
    ...finding,
    withdrawn,
    solver: describeRun(origin.solver + start, run.seed, origin.timeLimit, origin.zouban),
    ...(counts && !withdrawn && { status: result.status, bound: result.bound, method: origin.method }),
  };
}

function instanceAmong(entries: readonly Entry[], path: string, origin?: ResultOrigin): Instance {
  if (origin) {
    const entry = entries.find((one) => holds(one, origin.content, origin.shortfallWeight));
    if (entry) return instanceOf(entry);
    throw new InputError(`${path}: the suite does not hold the instance of this result`);
  }
  readBytes(path);
  const fitting = entries.filter((entry) =>
    attempt(() => PROBLEMS[entry.problem].check(instanceOf(entry), readPlan(path, instanceOf(entry))).valid),
  );
  if (fitting.length === 1 || entries.length === 1) return instanceOf(fitting[0] ?? entries[0]);
  throw new InputError(
    `${path}: this is a valid plan for ${fitting.length || "none"} of the suite's instances; name the file of its own with --instance`,
  );
}
