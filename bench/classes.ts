import { adminRooms, type Instance, withClasses } from "../instances/problem/instance.js";
import type { Policy } from "../instances/problem/policies.js";
import { sum } from "../instances/support/arrays.js";
import { InputError } from "../instances/support/errors.js";
import { plural } from "../instances/support/wording.js";
import { within } from "../models/backends/backend.js";
import { type BackendName, externalProgram } from "../models/backends/index.js";
import { explainPolicy } from "../solvers/admin/policy.js";
import type { Status } from "../solvers/interface/solver.js";
import { Runner } from "./run/runner.js";
import { runAdmin } from "./run/stages.js";
import { withWorkers } from "./run/workers.js";

const EXPLANATION_SECONDS = 10;

export interface ClassesResult {
  readonly version: 1;
  readonly status: Status;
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
  readonly effort?: number;
  readonly cold?: boolean;
}

/** Forms admin classes afresh, in a worker process. */
export async function formClasses(instance: Instance, options: ClassesOptions): Promise<ClassesResult> {
  const { solver, timeLimit, policy = "most-fixed", backend, effort, seed = 1, cold = false } = options;
  if (solver === "mip-paper" && policy !== "most-fixed")
    throw new InputError(`the paper's model has no policies; use --solver mip for ${policy}`);
  await externalProgram(backend);
  const contestant = { stage: "admin", target: solver, settings: { backend, policy, effort }, cold } as const;
  const run = await withWorkers((workers) => runAdmin(new Runner(workers, contestant), { instance, seed, timeLimit }));
  const errors = run.error === null ? [] : [run.error];
  if (run.status === "infeasible")
    errors.push(sizeMismatch(instance) ?? (await explainPolicy(instance, policy, within(EXPLANATION_SECONDS))));
  return {
    version: 1,
    status: run.status,
    fixedSubjects: run.objective,
    bound: run.bound,
    cpuSeconds: run.cpuSeconds,
    setupSeconds: run.setupSeconds,
    errors,
    instance: run.solution && withClasses(instance, run.solution),
  };
}

/** The one way in which classes without a policy can be impossible. */
function sizeMismatch(instance: Instance): string | null {
  const rooms = adminRooms(instance);
  const [least, most] = [sum(rooms.map(({ min }) => min)), sum(rooms.map(({ max }) => max))];
  const students = instance.students.length;
  if (least <= students && students <= most) return null;
  return `The ${plural(rooms.length, "admin class", "admin classes")} must hold ${least}–${most} students in all, but there are ${students}.`;
}
