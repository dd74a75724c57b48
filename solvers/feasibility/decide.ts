import type { Highs } from "highs";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { MipRequest } from "../../models/backends/backend.js";
import { solveOn } from "../../models/backends/highs.js";
import { withHighsSearch } from "../../models/branching/highs-relaxation.js";
import { resourcesModel } from "../../models/teaching/resources.js";

/** Our own search knows that slots are alike, and settles most schools in far fewer. HiGHS's is the better at finding a rare plan. */
const MOST_NODES = 2000;

/** Whether the instance has any plan, whatever it costs and whatever its classes; null on a time-out. */
export function hasPlan(highs: Highs, indexed: IndexedInstance, { secondsLeft }: MipRequest): boolean | null {
  const { model, branching } = resourcesModel(indexed);
  let [isFound, nodes] = [false, 0];
  const control = {
    limit: () => (isFound ? -1 : 1),
    onSolution: () => void (isFound = true),
    shouldStop: () => nodes++ >= MOST_NODES || secondsLeft() <= 0,
  };
  if (withHighsSearch(highs, model, branching, control, (tree) => tree.search()) === Infinity) return isFound;
  const { values, infeasible } = solveOn(highs, model, { secondsLeft });
  return values || infeasible ? !infeasible : null;
}
