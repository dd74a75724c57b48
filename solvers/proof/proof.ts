// Proves an incumbent optimal, or improves it until it is. Two searches can each finish the proof alone. Enumeration is
// the quicker with few rooms and few menus, and branch and price by far the quicker elsewhere, so they take turns.
import { vns } from "../../heuristics/vns/vns.js";
import type { IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { lowestMenus, type Menu } from "../../instances/relaxations/menus.js";
import type { ProofContext } from "./context.js";
import { Enumeration } from "./enumeration.js";
import type { Incumbent } from "./incumbent.js";
import { PatternSearch } from "./pattern-search.js";
import { searchReducedModel } from "./reduced-search.js";
import { filterByCounts } from "./section-counts.js";

/** A short list of menus costs next to nothing. The long one is made only once branch and price has not been quick, and the rooms are few. */
const SHORT_LIST = { menus: 1000, nodes: 100_000 };
const LONG_LIST = { menus: 100_000, nodes: 5_000_000, afterWork: 15_000, mostClasses: 10 };
// Work is counted in nodes of the enumeration, so that a proof takes the same course on every machine.
const TURN = 500;
/** Branch and price runs until it has spent this share of what enumeration would still need. */
const PATIENCE = 0.15;
/** A better plan shortens the proof, so `vns` runs again after this much work, and then ever less often and for longer. */
const SEARCH = { afterWork: 25_000, workGrowth: 3, effortGrowth: 1.6 };

/** Returns Infinity once nothing cheaper than the incumbent can exist; on a time-out, a bound on what still might. */
export async function prove(indexed: IndexedInstance, incumbent: Incumbent, context: ProofContext): Promise<number> {
  const { menus, floor } = listMenus(indexed, SHORT_LIST, incumbent, context);
  // Often no menu at all lies below the incumbent.
  if (!incumbent.admits(floor)) return Infinity;
  context.onBound(floor);
  if (context.without.includes("patterns"))
    return Math.max(floor, await searchReducedModel(indexed, null, incumbent, context));
  return takeTurns(indexed, menus, floor, incumbent, context);
}

/** All the menus that could hold a better plan, or null if they are too many; and a bound on such plans. */
function listMenus(
  indexed: IndexedInstance,
  most: typeof SHORT_LIST,
  incumbent: Incumbent,
  context: ProofContext,
): { menus: readonly Menu[] | null; floor: number } {
  if (context.without.includes("menus")) return { menus: null, floor: 0 };
  const count = Math.min(most.menus, Math.ceil(2e6 / indexed.rooms.length));
  const { menus, completeBelow } = lowestMenus(indexed, incumbent.limit + 1e-5, count, most.nodes);
  return {
    menus: incumbent.admits(completeBelow) ? null : menus,
    floor: Math.max(0, Math.min(menus[0]?.bound ?? Infinity, completeBelow)),
  };
}

function enumerateLongList(indexed: IndexedInstance, incumbent: Incumbent, context: ProofContext): Enumeration | null {
  const { menus } = listMenus(indexed, LONG_LIST, incumbent, context);
  if (!menus) return null;
  const hopeful = context.without.includes("counts")
    ? menus
    : filterByCounts(indexed, menus, incumbent.limit, context.random, context.shouldStop);
  return new Enumeration(indexed, hopeful, incumbent, context);
}

async function takeTurns(
  indexed: IndexedInstance,
  menus: readonly Menu[] | null,
  floor: number,
  incumbent: Incumbent,
  context: ProofContext,
): Promise<number> {
  const patterns = new PatternSearch(indexed, menus, incumbent, context);
  const enumerates = !context.without.includes("arrangements");
  let enumeration = menus && enumerates ? new Enumeration(indexed, menus, incumbent, context) : null;
  const classes = indexed.rooms.filter(({ admin }) => admin).length;
  let listAfter = enumerates && !menus && classes <= LONG_LIST.mostClasses ? LONG_LIST.afterWork : Infinity;
  let bound = floor;
  for (let searches = 0; incumbent.admits(bound);) {
    if (context.shouldStop()) return bound;
    if (patterns.work > listAfter) {
      enumeration = enumerateLongList(indexed, incumbent, context);
      listAfter = Infinity;
    }
    const search =
      enumeration && patterns.work - enumeration.handedOn > PATIENCE * enumeration.workLeft ? enumeration : patterns;
    search.advance(TURN);
    const before = patterns.work;
    for (let layout; (layout = search.undecided.pop());) {
      const isOpen = incumbent.admits(layout.bound) && patterns.admits(layout.offerings);
      if (isOpen && (await searchReducedModel(indexed, layout.offerings, incumbent, context)) !== Infinity)
        return bound;
    }
    // What enumeration leaves undecided is part of its cost.
    if (search === enumeration) enumeration.handedOn += patterns.work - before;
    bound = Math.max(bound, search.bound);
    if (bound < Infinity) context.onBound(bound);
    if (
      bound === Infinity ||
      patterns.work + (enumeration?.work ?? 0) < SEARCH.afterWork * SEARCH.workGrowth ** searches
    )
      continue;
    const { limit } = incumbent;
    const effort = SEARCH.effortGrowth ** ++searches * context.effort;
    const found = vns(indexed, { ...context, effort, onImprovement: undefined });
    if (found) incumbent.offer(found);
    // A list of menus rules out so much that it pays to start again with one.
    const listed = !menus && incumbent.limit < limit && listMenus(indexed, SHORT_LIST, incumbent, context).menus;
    if (listed) return listed.length === 0 ? Infinity : takeTurns(indexed, listed, bound, incumbent, context);
  }
  return Infinity;
}
