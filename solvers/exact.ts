import { tidy } from "../heuristics/vns/tidy.js";
import { vns } from "../heuristics/vns/vns.js";
import { countingCauses } from "../instances/causes.js";
import { objectiveStep, type School, schoolOf } from "../instances/school.js";
import { seatStudents } from "../instances/seating.js";
import { type MipAnswer, roundUp } from "../models/backends/backend.js";
import { loadBackend } from "../models/backends/index.js";
import { resourcesModel } from "../models/resources.js";
import { searchOptions } from "./heuristic.js";
import type { SolveContext, Solver } from "./solver.js";
import { Incumbent } from "./proof/incumbent.js";
import { prove } from "./proof/proof.js";

/** A plan from `vns`, on this run's own clock, and then a proof that nothing is cheaper. */
export const exact: Solver = {
  kind: "exact",
  async solve(instance, context) {
    if (countingCauses(instance).length > 0) return { solution: null, infeasible: true };
    const school = schoolOf(instance);
    const options = searchOptions(instance, school, context);
    const start = vns(school, options);
    const feasibility = start ? null : await decideFeasibility(school, context);
    if (feasibility?.infeasible) return { solution: null, infeasible: true };

    const incumbent = new Incumbent(school, (found) => found.cost !== start?.cost && options.onImprovement?.(found));
    if (start) incumbent.offer(start);
    const overall = (bound: number): number =>
      Math.min(incumbent.best?.cost ?? Infinity, Math.max(0, roundUp(bound, objectiveStep(school))));
    const open = await prove(school, incumbent, {
      ...options,
      backend: context.backend,
      secondsLeft: context.secondsLeft,
      onBound: (bound) => context.reportBound(overall(bound)),
    });

    if (!incumbent.best && open === Infinity && feasibility?.values)
      throw new Error("the proof ruled out every plan, but the resources model has one");
    if (!incumbent.best)
      return open === Infinity ? { solution: null, infeasible: true } : { solution: null, bound: overall(open) };
    context.reportBound(overall(open));
    return { solution: seatStudents(instance, school, tidy(school, incumbent.best, options)), bound: overall(open) };
  },
};

/** The resources model decides this in moments, where a search by cost would have no cut-off to prune with. */
async function decideFeasibility(school: School, { backend, secondsLeft }: SolveContext): Promise<MipAnswer> {
  const solve = await loadBackend(backend);
  return solve(resourcesModel(school).model, { secondsLeft });
}
