import { type Counts, hasFewRooms, SectionCounts } from "../../core/bounds/section-counts.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { Incumbent } from "./incumbent.js";

const ASCENT = { steps: 100, work: 3_000_000 };
/** Each costs branch and price a root of its own. With more, it does better to branch on the counts itself. */
const MOST = { counts: 60, nodes: 2_000_000 };

export interface CountsBelow {
  /** All that a better plan than the incumbent could have, or null if they are too many. */
  readonly counts: readonly Counts[] | null;
  /** A bound on such plans. */
  readonly floor: number;
  /** Of the pools of rooms, which give that bound. */
  readonly prices?: Float64Array;
}

export const NO_COUNTS: CountsBelow = { counts: null, floor: 0 };

export function countsBelow(indexed: IndexedInstance, { limit }: Incumbent): CountsBelow {
  if (!hasFewRooms(indexed)) return NO_COUNTS;
  const byCourse = new SectionCounts(indexed);
  byCourse.ascend(limit, ASCENT.steps, ASCENT.work);
  const { counts, isComplete } = byCourse.within(limit, MOST.counts, MOST.nodes);
  return { counts: isComplete ? counts : null, floor: byCourse.bound, prices: byCourse.prices };
}
