import { indexInstance } from "../../core/indexed-instance.js";
import { seatStudents } from "../../core/seating.js";
import { Incumbent } from "../../exact/proof/incumbent.js";
import { prove } from "../../exact/proof/proof.js";
import { tidy } from "../../heuristics/vns/tidy.js";
import { vns } from "../../heuristics/vns/vns.js";
import { countingCauses } from "../../instances/checker/causes.js";
import { loadHighs } from "../../models/backends/highs.js";
import { hasPlan } from "../feasibility/decide.js";
import type { Solve } from "../interface/solver.js";
import { searchOptions } from "./searches.js";

/** A plan from `vns`, on this run's own clock, and then a proof that nothing is cheaper. */
export const exact: Solve = async (instance, context) => {
  if (countingCauses(instance).length > 0) return { solution: null, infeasible: true };
  if (instance.version > 3) return (await import("./bracket.js")).bracket(instance, context, exact);
  const indexed = indexInstance(instance);
  const options = searchOptions(instance, indexed, context);
  const start = vns(indexed, options);
  // This takes moments, where a search by cost would have no cut-off to prune with.
  const isFeasible = start !== null || hasPlan(await loadHighs(), indexed, context);
  if (isFeasible === false) return { solution: null, infeasible: true };

  const incumbent = new Incumbent(indexed, (found) => found.cost !== start?.cost && options.onImprovement?.(found));
  if (start) incumbent.consider(start);
  const counter = { nodes: 0 };
  const open = await prove(indexed, incumbent, {
    ...options,
    backend: context.backend,
    seed: context.seed,
    secondsLeft: context.secondsLeft,
    onBound: (bound) => context.reportBound(incumbent.boundGiven(bound)),
    onRoot: (bound) => context.reportStats({ rootBound: incumbent.boundGiven(bound) }),
    counter,
  });
  context.reportStats({ ...counter, ...options.tally.stats });

  if (!incumbent.best && open === Infinity && isFeasible)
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
