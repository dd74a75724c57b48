import { certifiedStatus } from "../../instances/certificate/check.js";
import type { ProblemName } from "../../instances/checker/problems.js";
import { InputError } from "../../support/errors.js";

export function refuseJoint(problem: ProblemName | undefined): void {
  if (problem === "joint")
    throw new InputError("certificates are for given classes; there are none for the joint problem");
}

export function describeBound(bound: number, objective: number | null): string {
  if (bound === Infinity) return "Certified: no plan exists.";
  const verdict =
    certifiedStatus(bound, objective) === "optimal"
      ? ", so the plan is optimal"
      : objective === null
        ? ""
        : `; the plan costs ${objective}`;
  return `Certified: no plan costs less than ${bound}${verdict}.`;
}
