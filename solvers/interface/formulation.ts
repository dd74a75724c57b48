import type { Instance } from "../../instances/problem/instance.js";
import { loadBackend } from "../../models/backends/index.js";
import type { Formulation } from "../../models/linear/linear-model.js";
import type { Solve, SolveContext, SolverAnswer } from "./solver.js";

export async function solveFormulation<Solution>(
  { model, decode }: Formulation<Solution>,
  context: SolveContext<Solution>,
): Promise<SolverAnswer<Solution>> {
  const backend = await loadBackend(context.backend);
  const { values, bound, infeasible } = await backend(model, {
    secondsLeft: context.secondsLeft,
    seed: context.seed,
    onSolution: (found) => context.reportIncumbent(decode(found)),
    onBound: context.reportBound,
  });
  return { solution: values && decode(values), bound, infeasible };
}

/** A model handed to the back end as it is, with no start and no reduction. */
export function cold<Solution>(formulate: (instance: Instance) => Formulation<Solution>): Solve<Solution> {
  return (instance, context) => solveFormulation(formulate(instance), context);
}
