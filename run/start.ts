import type { Problem } from "../instances/checker/problems.js";
import type { Instance, JointPlan, Plan } from "../instances/problem/instance.js";
import { withHomes } from "../instances/problem/numbering.js";
import { faultsIn } from "../support/errors.js";

// A plan that a user gives a solver to begin at.

export function requireValidStart(
  { check }: Problem,
  instance: Instance,
  plan: Plan,
  source: string,
  minFixed?: number,
): void {
  const { valid, errors } = check(instance, plan, minFixed);
  if (!valid)
    throw faultsIn(
      source,
      errors.map((error) => `not a valid start: ${error}`),
    );
}

/** A plan for the instance's own classes is one for both stages too. */
export function asJointPlan(instance: Instance, plan: Plan): Plan {
  const homes = instance.students.flatMap((student) => student.class ?? []);
  return "classes" in plan || homes.length < instance.students.length ? plan : withHomes(instance, plan, homes);
}

/** Without any added field, which might hold a name or a known optimum. */
export function barePlan(plan: Plan, isJoint: boolean): Plan {
  const { version, offerings, tiers, assignments, classes } = plan as JointPlan;
  return { version, offerings, ...(version > 1 && tiers && { tiers }), assignments, ...(isJoint && { classes }) };
}
