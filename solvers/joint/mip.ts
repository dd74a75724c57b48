import { meetsTarget } from "../../core/classes.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { type Regrouping, regroupingOf, toJointPlan } from "../../core/regrouping.js";
import { Best } from "../../exact/proof/incumbent.js";
import { realiseDesign } from "../../heuristics/joint/tidy.js";
import type { JointPlan } from "../../instances/problem/instance.js";
import { buildFor } from "../../models/backends/build-for.js";
import { loadBackend } from "../../models/backends/index.js";
import { jointClassModel, jointModel } from "../../models/joint/pooled.js";
import { backendFor, proofIn } from "../interface/formulation.js";
import type { LocalContext } from "../interface/in-process.js";
import type { Solve } from "../interface/solver.js";
import { jointOptions } from "./search.js";

/**
 * The pooled model, cold. Its solutions count classes and have no students in them, so each is given real classes: by an
 * LP and rounding as they come, and the last by an integer program if that has not met the bound.
 */
export const jointMip: Solve<JointPlan> = async (instance, context: LocalContext<JointPlan>) => {
  const indexed = indexInstance(instance);
  const { target, random, onImprovement, start } = jointOptions(instance, context);
  const backend = await backendFor(context);
  const { model, decode } = await buildFor(context.backend, () => jointModel(instance, target));
  const incumbent = new Best(indexed, onImprovement);
  const consider = (found: Regrouping | null): void =>
    incumbent.take(found && meetsTarget(found.indexed, target) ? found : null);
  incumbent.take(start ?? null);
  const realise = realiseDesign(indexed, random);
  const { secondsLeft, seed } = context;
  const answer = await backend(model, {
    secondsLeft,
    seed,
    onSolution: (found) => consider(realise(decode(found))),
    onBound: context.reportOpenBound,
  });
  const { values, bound = null, infeasible } = { values: answer.values, ...proofIn(answer, context) };
  if (bound !== null) context.reportBound(bound);

  if (values) consider(realise(decode(values)));
  if (values && incumbent.admits(model.objectiveAt(values)) && secondsLeft() > 0) {
    const design = decode(values);
    const classes = jointClassModel(indexed, design);
    const whole = (await (await loadBackend(context.backend))(classes.model, { secondsLeft, seed })).values;
    if (whole) consider(regroupingOf(indexed, design.offerings, classes.decode(whole)));
  }
  return { solution: incumbent.best && toJointPlan(instance, incumbent.best), bound, infeasible };
};
