import { slottingOf } from "../../core/from-plan.js";
import { type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { seatStudents } from "../../core/seating.js";
import { Incumbent } from "../../exact/proof/incumbent.js";
import { menusBelow } from "../../exact/proof/menu-list.js";
import { paperVns } from "../../heuristics/paper/vns.js";
import { type Found, type SearchOptions, Tally } from "../../heuristics/search.js";
import { searchFor } from "../../heuristics/until-limit.js";
import { tidy } from "../../heuristics/vns/tidy.js";
import { vns } from "../../heuristics/vns/vns.js";
import { countingCauses } from "../../instances/checker/causes.js";
import type { Instance } from "../../instances/problem/instance.js";
import { searchSettings } from "../interface/search-settings.js";
import type { Solve, SolveContext } from "../interface/solver.js";

/** For the list of menus that could beat a plan, which is a proof if it is empty. */
const PROOF_NODES = 50_000;

/** Seating the students, which every plan passes through, is the paper's final polish too: see cell-seating.ts. */
export const vnsPaper: Solve = (instance, context) => {
  const indexed = indexInstance(instance);
  const options = searchOptions(instance, indexed, context);
  const { best, bound } = searchFor(
    options,
    (effort, start) => paperVns(indexed, { ...options, effort, start }),
    (found) => found,
    ({ cost }) => cost === 0,
  );
  context.reportStats(options.tally.stats);
  return { solution: best && seatStudents(instance, indexed, best), bound };
};

export const vnsBest: Solve = (instance, context) => {
  if (countingCauses(instance).length > 0) return { solution: null, infeasible: true };
  const indexed = indexInstance(instance);
  const options = searchOptions(instance, indexed, context);
  const { best, bound } = searchFor(
    options,
    (effort, start) => vns(indexed, { ...options, effort, start }),
    (found) => tidy(indexed, found, options),
    (found) => !options.without.includes("menus") && hasNoLowerMenu(indexed, found),
  );
  context.reportStats(options.tally.stats);
  return { solution: best && seatStudents(instance, indexed, best), bound };
};

function hasNoLowerMenu(indexed: IndexedInstance, found: Found): boolean {
  const incumbent = new Incumbent(indexed);
  incumbent.consider(found);
  return !incumbent.admits(menusBelow(indexed, incumbent, { menus: 1, nodes: PROOF_NODES }).floor);
}

export function searchOptions(
  instance: Instance,
  indexed: IndexedInstance,
  context: SolveContext,
): SearchOptions & { tally: Tally } {
  return {
    ...searchSettings(context),
    parameters: context.parameters,
    tally: new Tally(),
    start: context.start && slottingOf(instance, indexed, context.start),
    onImprovement: (slotting) => context.reportIncumbent(seatStudents(instance, indexed, slotting)),
  };
}
