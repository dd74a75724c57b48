import { slottingOf } from "../../core/from-plan.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { type Regrouping, toJointPlan } from "../../core/regrouping.js";
import { tidyRegrouping } from "../../heuristics/joint/tidy.js";
import { type JointOptions, jointVns } from "../../heuristics/joint/vns.js";
import { searchFor } from "../../heuristics/until-limit.js";
import { jointCauses } from "../../instances/checker/causes.js";
import { PROBLEMS } from "../../instances/checker/problems.js";
import type { Instance, JointPlan } from "../../instances/problem/instance.js";
import { fixingAtLeast } from "../../instances/problem/policies.js";
import { searchSettings } from "../interface/search-settings.js";
import type { Solve, SolveContext } from "../interface/solver.js";

export const jointSearch: Solve<JointPlan> = (instance, context) => {
  if (jointCauses(instance).length > 0) return { solution: null, infeasible: true };
  const options = jointOptions(instance, context);
  const indexed = indexInstance(instance);
  const { best, bound } = searchFor(
    options,
    (effort, start) => jointVns(indexed, { ...options, effort, start }),
    (found) => tidyRegrouping(found, options),
    ({ cost }) => cost === 0,
  );
  return { solution: best && toJointPlan(instance, best), bound };
};

export function jointOptions(instance: Instance, context: SolveContext<JointPlan>): JointOptions {
  return {
    ...searchSettings(context),
    start: context.start && regroupingIn(instance, context.start),
    target: fixingAtLeast(context.minFixed),
    onImprovement: (found) => context.reportIncumbent(toJointPlan(instance, found)),
  };
}

function regroupingIn(instance: Instance, plan: JointPlan): Regrouping {
  const formed = PROBLEMS.joint.settle(instance, plan);
  const indexed = indexInstance(formed);
  return { indexed, ...slottingOf(formed, indexed, plan) };
}
