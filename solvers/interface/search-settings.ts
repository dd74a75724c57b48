import type { SearchOptions } from "../../heuristics/search.js";
import { seededRandom } from "../../support/random.js";
import type { SolveContext } from "./solver.js";

/** What every search takes from its run. */
export function searchSettings<Solution>(
  context: SolveContext<Solution>,
): Omit<SearchOptions, "onImprovement" | "start"> {
  return {
    random: seededRandom("search", context.seed),
    effort: context.effort ?? 1,
    without: context.without ?? [],
    shouldStop: () => context.secondsLeft() <= 0,
  };
}
