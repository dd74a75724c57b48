import { type ProblemName, PROBLEMS } from "../../instances/checker/problems.js";
import { readPlan } from "../../instances/formats/plan-format.js";
import type { Instance, Plan } from "../../instances/problem/instance.js";
import { asJointPlan, requireValidStart } from "../../run/start.js";

/** Checks it here, so that a refusal names the file. */
export function startFrom(path: string | undefined, problem: ProblemName, instance: Instance): Plan | undefined {
  if (path === undefined) return undefined;
  const read = readPlan(path, PROBLEMS[problem].pose(instance, path));
  const plan = problem === "joint" ? asJointPlan(instance, read) : read;
  requireValidStart(PROBLEMS[problem], instance, plan, path);
  return plan;
}
