// The last stage of a proof: whatever the cheap bounds left open goes to the reduced integer program.
import type { IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { BranchAndBound } from "../../models/backends/branch-and-bound.js";
import { loadHighs } from "../../models/backends/highs.js";
import { loadBackend } from "../../models/backends/index.js";
import type { Term } from "../../models/linear/linear-model.js";
import { type ReducedFormulation, teachingReducedModel } from "../../models/teaching/reduced.js";
import type { ProofContext } from "./context.js";
import type { Incumbent } from "./incumbent.js";

/** A set of plans, with a lower bound on them: all plans, those of one menu, or those of one layout. */
export type OpenCase =
  | { readonly kind: "everything"; readonly bound: number }
  | { readonly kind: "menu" | "layout"; readonly bound: number; readonly offerings: Int8Array };

/** `cases` come by rising bound. Returns Infinity if all are settled, else a bound on what is left. */
export async function settleCases(
  indexed: IndexedInstance,
  cases: readonly OpenCase[],
  mayTeach: (room: number, subject: number) => boolean,
  incumbent: Incumbent,
  context: ProofContext,
): Promise<number> {
  if (context.secondsLeft() <= 0) return cases[0].bound;
  const formulation = teachingReducedModel(indexed, mayTeach);
  if ((context.backend ?? "highs") === "highs") return branchOnCases(formulation, cases, incumbent, context);
  return Math.max(cases[0].bound, await handToBackend(formulation, incumbent, context));
}

async function branchOnCases(
  formulation: ReducedFormulation,
  cases: readonly OpenCase[],
  incumbent: Incumbent,
  context: ProofContext,
): Promise<number> {
  const tree = new BranchAndBound(await loadHighs(), formulation.model, formulation.branching, {
    limit: () => incumbent.limit,
    onSolution: (values, value) => incumbent.offerSolution(formulation.decode(values), value),
    shouldStop: () => context.secondsLeft() <= 0,
  });
  try {
    for (const [i, open] of cases.entries()) {
      if (!incumbent.admits(open.bound)) break;
      context.onBound(open.bound);
      const fix = open.kind === "menu" ? formulation.fixMenu : formulation.fixLayout;
      const left = tree.search(open.kind === "everything" ? [] : fix(open.offerings), open.kind !== "layout");
      if (left !== Infinity) return Math.min(Math.max(left, open.bound), cases[i + 1]?.bound ?? Infinity);
    }
    return Infinity;
  } finally {
    tree.dispose();
  }
}

/** Other back ends branch in their own way, so they get the whole reduced model with the cut-off as a row. */
async function handToBackend(
  { model, decode }: ReducedFormulation,
  incumbent: Incumbent,
  context: ProofContext,
): Promise<number> {
  model.addRow(
    "cutoff",
    model.cost.map((cost, column): Term => [cost, column]),
    "<=",
    incumbent.limit,
  );
  const backend = await loadBackend(context.backend);
  const { values, bound, infeasible } = await backend(model, {
    secondsLeft: context.secondsLeft,
    onSolution: (found) => incumbent.offer(decode(found)),
    onBound: context.onBound,
  });
  // A back end that was stopped may leave slack in its solution, so only its bound is held against the ledger.
  if (values) incumbent.offerSolution(decode(values), bound ?? -Infinity);
  return infeasible ? Infinity : (bound ?? -Infinity);
}
