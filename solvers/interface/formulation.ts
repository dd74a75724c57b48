import type { Instance } from "../../instances/problem/instance.js";
import type { MipAnswer } from "../../models/backends/backend.js";
import { buildFor } from "../../models/backends/free-editions.js";
import { loadBackend } from "../../models/backends/index.js";
import type { Formulation } from "../../models/linear/linear-model.js";
import type { LocalContext } from "./in-process.js";
import type { Solve, SolverAnswer } from "./solver.js";

export async function solveFormulation<Solution>(
  formulate: () => Formulation<Solution>,
  context: LocalContext<Solution>,
): Promise<SolverAnswer<Solution>> {
  const backend = await loadBackend(context.backend);
  const { model, decode, encode } = await buildFor(context.backend, backend, formulate);
  const answer = await backend(model, {
    secondsLeft: context.secondsLeft,
    seed: context.seed,
    hint: context.start && encode?.(context.start),
    onSolution: (found) => context.reportIncumbent(decode(found)),
    onBound: context.reportOpenBound,
    onWork: context.onWork,
  });
  return { solution: answer.values && decode(answer.values), ...proofIn(answer, context) };
}

/**
 * What a solver may claim on a back end's word. A plan can cost less than the back end knows, since a start or a decoding may
 * beat its solution. So the bound of one that was stopped is kept apart, where it cannot pass for a proof of that plan.
 */
export function proofIn(
  { bound, infeasible, stopped }: MipAnswer,
  { reportOpenBound }: Pick<LocalContext<unknown>, "reportOpenBound">,
): Pick<SolverAnswer, "bound" | "infeasible"> {
  reportOpenBound?.(bound);
  return { bound: stopped ? null : bound, infeasible };
}

/** A model handed to the back end as it is, with no start and no reduction. */
export function cold<Solution>(formulate: (instance: Instance) => Formulation<Solution>): Solve<Solution> {
  return (instance, context) => solveFormulation(() => formulate(instance), context);
}
