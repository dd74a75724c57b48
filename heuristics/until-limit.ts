import { TOLERANCE } from "../instances/problem/instance.js";

// `--effort max`: a search that goes on for as long as it is allowed.

/** Longer searches than this gain less than fresh ones, whose penalties have not been driven up. */
const MOST_EFFORT = 8;

/**
 * Runs a search as its options say or, at an effort of Infinity, again and again from its best plan until it is stopped or
 * `isProven`. The first of those is the search at its usual effort, so more time never gives a worse plan.
 */
export function searchFor<Plan extends { readonly cost: number }>(
  { effort, start, shouldStop }: { readonly effort: number; readonly start?: Plan; shouldStop(): boolean },
  search: (effort: number, start: Plan | undefined) => Plan | null,
  polish: (found: Plan) => Plan,
  isProven: (found: Plan) => boolean,
): { best: Plan | null; bound?: number } {
  if (effort < Infinity) {
    const found = search(effort, start);
    return { best: found && polish(found) };
  }
  let best: Plan | undefined;
  for (let share = 1; share === 1 || !shouldStop(); share = Math.min(MOST_EFFORT, 2 * share)) {
    const found = search(share, best ?? start);
    if (!found || (best && found.cost > best.cost - TOLERANCE)) continue;
    best = polish(found);
    if (isProven(best)) return { best, bound: best.cost };
  }
  return { best: best ?? null };
}
