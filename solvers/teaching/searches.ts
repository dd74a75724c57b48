import { paperVns } from "../../heuristics/paper/vns.js";
import type { SearchOptions } from "../../heuristics/search.js";
import { tidy } from "../../heuristics/vns/tidy.js";
import { vns } from "../../heuristics/vns/vns.js";
import { countingCauses } from "../../instances/checker/causes.js";
import { type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { seatStudents } from "../../core/seating.js";
import type { Instance } from "../../instances/problem/instance.js";
import { searchSettings } from "../interface/search-settings.js";
import type { SolveContext, Solve } from "../interface/solver.js";

/** Seating the students, which every plan passes through, is the paper's final polish too: see cell-seating.ts. */
export const vnsPaper: Solve = (instance, context) => {
  const indexed = indexInstance(instance);
  const found = paperVns(indexed, searchOptions(instance, indexed, context));
  return { solution: found && seatStudents(instance, indexed, found) };
};

export const vnsBest: Solve = (instance, context) => {
  if (countingCauses(instance).length > 0) return { solution: null, infeasible: true };
  const indexed = indexInstance(instance);
  const options = searchOptions(instance, indexed, context);
  const found = vns(indexed, options);
  return { solution: found && seatStudents(instance, indexed, tidy(indexed, found, options)) };
};

export function searchOptions(instance: Instance, indexed: IndexedInstance, context: SolveContext): SearchOptions {
  return {
    ...searchSettings(context),
    onImprovement: (slotting) => context.reportIncumbent(seatStudents(instance, indexed, slotting)),
  };
}
