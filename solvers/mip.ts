import type { Instance } from "../instances/instance.js";
import { adminPaperModel } from "../models/admin-paper.js";
import { loadBackend } from "../models/backends/index.js";
import type { Formulation } from "../models/linear-model.js";
import { teachingGroupedModel } from "../models/teaching-grouped.js";
import { teachingPaperModel } from "../models/teaching-paper.js";
import type { SolveContext, Solver, SolverAnswer } from "./solver.js";

export async function solveFormulation<Solution>(
  { model, decode }: Formulation<Solution>,
  context: SolveContext<Solution>,
): Promise<SolverAnswer<Solution>> {
  const backend = await loadBackend(context.backend);
  const { values, bound, infeasible } = await backend(model, {
    secondsLeft: context.secondsLeft,
    onSolution: (found) => context.reportIncumbent(decode(found)),
    onBound: context.reportBound,
  });
  return { solution: values && decode(values), bound, infeasible };
}

/** A model handed to the back end as it is, with no start and no reduction. */
function cold<Solution>(formulate: (instance: Instance) => Formulation<Solution>): Solver<Solution> {
  return { kind: "exact", solve: (instance, context) => solveFormulation(formulate(instance), context) };
}

export const teachingPaper = cold(teachingPaperModel);
export const teachingGrouped = cold(teachingGroupedModel);
export const adminPaper = cold(adminPaperModel);
