import type { ProblemName } from "../../instances/checker/problems.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { InputError } from "../../instances/support/errors.js";

export function refuseJoint(problem: ProblemName | undefined): void {
  if (problem === "joint")
    throw new InputError("certificates are for given classes; there are none for the joint problem");
}

export function meets(objective: number | null, bound: number): boolean {
  return objective !== null && objective <= bound + TOLERANCE;
}

export function describeBound(bound: number, objective: number | null): string {
  if (bound === Infinity) return "Certified: no plan exists.";
  const verdict = meets(objective, bound)
    ? ", so the plan is optimal"
    : objective === null
      ? ""
      : `; the plan costs ${objective}`;
  return `Certified: no plan costs less than ${bound}${verdict}.`;
}
