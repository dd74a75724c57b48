import { tidy } from "../../heuristics/vns/tidy.js";
import { vns } from "../../heuristics/vns/vns.js";
import { countingCauses } from "../../instances/checker/causes.js";
import { type IndexedInstance, indexInstance } from "../../instances/indexed/indexed-instance.js";
import { seatStudents } from "../../instances/indexed/seating.js";
import type { MipAnswer } from "../../models/backends/backend.js";
import { loadBackend } from "../../models/backends/index.js";
import { resourcesModel } from "../../models/teaching/resources.js";
import type { SolveContext, Solve } from "../interface/solver.js";
import { Incumbent } from "../proof/incumbent.js";
import { prove } from "../proof/proof.js";
import { searchOptions } from "./searches.js";

/** A plan from `vns`, on this run's own clock, and then a proof that nothing is cheaper. */
export const exact: Solve = async (instance, context) => {
  if (countingCauses(instance).length > 0) return { solution: null, infeasible: true };
  const indexed = indexInstance(instance);
  const options = searchOptions(instance, indexed, context);
  const start = vns(indexed, options);
  const feasibility = start ? null : await decideFeasibility(indexed, context);
  if (feasibility?.infeasible) return { solution: null, infeasible: true };

  const incumbent = new Incumbent(indexed, (found) => found.cost !== start?.cost && options.onImprovement?.(found));
  if (start) incumbent.offer(start);
  const open = await prove(indexed, incumbent, {
    ...options,
    backend: context.backend,
    secondsLeft: context.secondsLeft,
    onBound: (bound) => context.reportBound(incumbent.boundGiven(bound)),
  });

  if (!incumbent.best && open === Infinity && feasibility?.values)
    throw new Error("the proof ruled out every plan, but the resources model has one");
  if (!incumbent.best)
    return open === Infinity
      ? { solution: null, infeasible: true }
      : { solution: null, bound: incumbent.boundGiven(open) };
  context.reportBound(incumbent.boundGiven(open));
  return {
    solution: seatStudents(instance, indexed, tidy(indexed, incumbent.best, options)),
    bound: incumbent.boundGiven(open),
  };
};

/** The resources model decides this in moments, where a search by cost would have no cut-off to prune with. */
async function decideFeasibility(indexed: IndexedInstance, { backend, secondsLeft }: SolveContext): Promise<MipAnswer> {
  const solve = await loadBackend(backend);
  return solve(resourcesModel(indexed).model, { secondsLeft });
}
