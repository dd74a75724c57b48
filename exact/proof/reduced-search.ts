// Settles plans in whole students, by the reduced integer program: those of one layout, or all there are.
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { loadHighs } from "../../models/backends/highs.js";
import { loadBackend } from "../../models/backends/index.js";
import type { Term } from "../../models/linear/linear-model.js";
import { teachingReducedModel } from "../../models/teaching/reduced.js";
import type { SearchControl } from "../branching/branch-and-bound.js";
import { withHighsSearch } from "../branching/highs-relaxation.js";
import type { ProofContext } from "./context.js";
import type { Incumbent } from "./incumbent.js";

/** Returns Infinity if none of them is left that could beat the incumbent, and otherwise a bound on those that are. */
export async function searchReducedModel(
  indexed: IndexedInstance,
  layout: Int8Array | null,
  incumbent: Incumbent,
  context: ProofContext,
): Promise<number> {
  if (context.secondsLeft() <= 0) return -Infinity;
  const mayTeach = (room: number, course: number): boolean =>
    layout?.subarray(room * SLOT_COUNT, (room + 1) * SLOT_COUNT).includes(course) ?? true;
  const { model, branching, decode, fixLayout } = teachingReducedModel(indexed, mayTeach);
  for (const [variable, value] of layout ? fixLayout(layout) : [])
    model.lower[variable] = model.upper[variable] = value;

  if ((context.backend ?? "highs") === "highs") {
    const control: SearchControl = {
      limit: () => incumbent.limit,
      onSolution: (values, value) => incumbent.considerSolution(decode(values), value),
      shouldStop: context.shouldStop,
      counter: context.counter,
    };
    return withHighsSearch(await loadHighs(), model, branching, control, (tree) =>
      tree.search(undefined, layout === null),
    );
  }

  // Other back ends branch in their own way, so they get the cut-off as a row.
  model.addRow(
    "cutoff",
    model.cost.map((cost, variable): Term => [cost, variable]),
    "<=",
    incumbent.limit,
  );
  const backend = await loadBackend(context.backend);
  const { values, bound, infeasible, stopped } = await backend(model, {
    secondsLeft: context.secondsLeft,
    seed: context.seed,
    onSolution: (found) => incumbent.consider(decode(found)),
  });
  // A back end that was stopped may leave slack in its solution, so only its bound is held against the ledger.
  if (values) incumbent.considerSolution(decode(values), bound ?? -Infinity);
  if (bound !== null && incumbent.admits(bound)) return bound;
  return infeasible || !stopped ? Infinity : -Infinity;
}
