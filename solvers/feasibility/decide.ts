import type { Highs } from "highs";
import { mayHaveCounts } from "../../core/bounds/section-counts.js";
import { combinationsOf, type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { withHighsSearch } from "../../exact/branching/highs-relaxation.js";
import { vns } from "../../heuristics/vns/vns.js";
import { countingCauses } from "../../instances/checker/causes.js";
import { versionNeeded } from "../../instances/problem/courses.js";
import { adminRooms, type Instance, withClasses } from "../../instances/problem/instance.js";
import { relaxedOf } from "../../instances/problem/whole.js";
import type { MipRequest } from "../../models/backends/backend.js";
import { loadHighs, solveOn } from "../../models/backends/highs.js";
import { resourcesModel, resourcesOf } from "../../models/teaching/resources.js";
import { seededRandom } from "../../support/random.js";

/** Our own search knows that slots are alike, and settles most schools in far fewer. HiGHS's is the better at finding a rare plan. */
const MOST_NODES = 2000;
const SEARCH_EFFORT = 0.3;

/** Whether the instance has any plan, whatever it costs and whatever its classes; null on a time-out. */
export function hasPlan(highs: Highs, indexed: IndexedInstance, { secondsLeft, onWork }: MipRequest): boolean | null {
  if (!mayHaveCounts(indexed)) return false;
  const { model, branching } = resourcesModel(indexed);
  let [isFound, nodes] = [false, 0];
  const control = {
    limit: () => (isFound ? -1 : 1),
    onSolution: () => void (isFound = true),
    shouldStop: () => (onWork?.(), nodes++ >= MOST_NODES || secondsLeft() <= 0),
  };
  if (withHighsSearch(highs, model, branching, control, (tree) => tree.search()) === Infinity) return isFound;
  const { values, infeasible } = solveOn(highs, model, { secondsLeft, onWork });
  return values || infeasible ? !infeasible : null;
}

/** Like `hasPlan`, for an instance of any version. Under the rules of version 4 its classes matter. */
export async function decide(instance: Instance, request: MipRequest): Promise<boolean | null> {
  const highs = await loadHighs();
  const relaxed = hasPlan(highs, indexInstance(relaxedOf(instance)), request);
  if (versionNeeded(instance) < 4 || !relaxed) return relaxed;
  if (countingCauses(instance).length > 0) return false;
  const { values, infeasible } = solveOn(highs, resourcesOf(instance).model, request);
  return values || infeasible ? !infeasible : null;
}

/** Whether a short search finds a plan. Classes and costs play no part in that, so it takes those that are quickest to search. */
export function isPlanFound(instance: Instance): boolean {
  const homes = adminRooms(instance);
  const classes: string[] = [];
  combinationsOf(indexInstance(instance))
    .flatMap(({ students }) => students)
    .forEach((student, i, all) => (classes[student] = homes[Math.floor((i * homes.length) / all.length)].id));
  let isFound = false;
  vns(indexInstance({ ...withClasses(instance, classes), shortfallWeight: 0 }), {
    random: seededRandom("any plan"),
    effort: SEARCH_EFFORT,
    without: ["menus"],
    shouldStop: () => isFound,
    onImprovement: () => (isFound = true),
  });
  return isFound;
}
