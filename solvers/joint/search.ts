import { tidyRegrouping } from "../../heuristics/joint/tidy.js";
import { type JointOptions, jointVns } from "../../heuristics/joint/vns.js";
import { jointCauses } from "../../instances/checker/causes.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { toJointPlan } from "../../core/regrouping.js";
import type { Instance, JointPlan } from "../../instances/problem/instance.js";
import { fixingAtLeast } from "../../instances/problem/policies.js";
import { searchSettings } from "../interface/search-settings.js";
import type { Solve, SolveContext } from "../interface/solver.js";

export const jointSearch: Solve<JointPlan> = (instance, context) => {
  if (jointCauses(instance).length > 0) return { solution: null, infeasible: true };
  const options = jointOptions(instance, context);
  const found = jointVns(indexInstance(instance), options);
  return { solution: found && toJointPlan(instance, tidyRegrouping(found, options)) };
};

export function jointOptions(instance: Instance, context: SolveContext<JointPlan>): JointOptions {
  return {
    ...searchSettings(context),
    target: fixingAtLeast(context.minFixed),
    onImprovement: (found) => context.reportIncumbent(toJointPlan(instance, found)),
  };
}
