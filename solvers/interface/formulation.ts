import type { Instance } from "../../instances/problem/instance.js";
import { loadBackend } from "../../models/backends/index.js";
import type { Formulation } from "../../models/linear/linear-model.js";
import type { LocalContext } from "./in-process.js";
import type { Solve, SolverAnswer } from "./solver.js";

export async function solveFormulation<Solution>(
  { model, decode, encode }: Formulation<Solution>,
  context: LocalContext<Solution>,
): Promise<SolverAnswer<Solution>> {
  const backend = await loadBackend(context.backend);
  const { values, bound, infeasible } = await backend(model, {
    secondsLeft: context.secondsLeft,
    seed: context.seed,
    hint: context.start && encode?.(context.start),
    onSolution: (found) => context.reportIncumbent(decode(found)),
    onBound: context.reportBound,
    onWork: context.onWork,
  });
  return { solution: values && decode(values), bound, infeasible };
}

/** A model handed to the back end as it is, with no start and no reduction. */
export function cold<Solution>(formulate: (instance: Instance) => Formulation<Solution>): Solve<Solution> {
  return (instance, context) => solveFormulation(formulate(instance), context);
}
