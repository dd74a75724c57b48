import { UNLIMITED } from "../../models/backends/backend.js";
import { solveWithHighs } from "../../models/backends/highs.js";
import { assignmentModel, type Post } from "../../models/staff/assignment.js";

/** By post, its teacher or null. Each goal is met as well as the ones before it allow. */
export async function assignPosts(posts: readonly Post[], mostSections: readonly number[]): Promise<(number | null)[]> {
  const { model, goals, decode } = assignmentModel(posts, mostSections);
  let best: ArrayLike<number> = [];
  for (const goal of goals.filter((terms) => terms.some(([gain]) => gain !== 0))) {
    model.cost.fill(0);
    for (const [gain, column] of goal) model.cost[column] = gain;
    const { values } = await solveWithHighs(model, UNLIMITED);
    if (!values) throw new Error("the assignment of teachers has no solution, though nobody need be assigned");
    model.addRow("goal", goal, ">=", Math.round(model.objectiveAt((best = values))));
  }
  return decode(best);
}
