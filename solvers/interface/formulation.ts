import { type Backend, type MipAnswer, stoppedAnswer } from "../../models/backends/backend.js";
import { buildFor } from "../../models/backends/build-for.js";
import { measuredBackend, sizeOf } from "../../models/backends/measured.js";
import { tuningIn } from "../../models/backends/options.js";
import type { Formulation } from "../../models/linear/linear-model.js";
import { formulationOf, type ModelSolver } from "../../models/model-solver.js";
import type { LocalContext } from "./in-process.js";
import type { Solve, SolverAnswer } from "./solver.js";

/** The run's back end, with its options, its log and its stats. On the errand of a relaxation, it solves only that. */
export async function backendFor(context: LocalContext<unknown>): Promise<Backend> {
  const { backend: name = "highs", parameters, reportStats, onLog } = context;
  if (context.errand === "relax")
    return async (model) => {
      reportStats(sizeOf(model));
      const relaxation = await (await import("../../models/backends/highs.js")).relaxationOf(model, context);
      if (relaxation !== null) reportStats({ relaxation });
      return stoppedAnswer(model, null);
    };
  const backend = await measuredBackend(name, tuningIn(parameters), reportStats);
  return (model, request) => backend(model, { ...request, onLog });
}

export async function solveFormulation<Solution>(
  formulate: () => Formulation<Solution>,
  context: LocalContext<Solution>,
): Promise<SolverAnswer<Solution>> {
  const backend = await backendFor(context);
  const formulation = context.errand ? formulate() : await buildFor(context.backend, formulate);
  const answer = await backend(formulation.model, {
    secondsLeft: context.secondsLeft,
    seed: context.seed,
    hint: context.start && formulation.encode?.(context.start),
    onSolution: (found) => context.reportIncumbent(formulation.decode(found)),
    onBound: context.reportOpenBound,
    onWork: context.onWork,
  });
  return { solution: answer.values && formulation.decode(answer.values), ...proofIn(answer, context) };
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

/** Ours and a user's alike: the model is handed to the back end as it is, with no plan of ours and no reduction. */
export function solverOfModel<Solution>(solver: ModelSolver): Solve<Solution> {
  return async (instance, context: LocalContext<Solution>) => {
    const { parameters, minFixed } = context;
    const formulate = (): Formulation<Solution> =>
      formulationOf(solver, instance, { ...parameters, ...(minFixed && { minFixed }) }) as Formulation<Solution>;
    if (context.errand !== "blame") return solveFormulation(formulate, context);
    const { excludingRow } = await import("./excluding-row.js");
    return { solution: (await excludingRow(formulate(), solver.problem, instance, context)) as Solution };
  };
}
