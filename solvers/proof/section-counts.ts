// A bound that many menus share. Forget whose home each room is: what is left of a menu is how many sections of each
// course stand in rooms of each size. The least shortfall of any plan with those counts, slots and all, plus the
// menu's own lessons away, bounds the menu. Small instances have thousands of menus but few counts, and their gap is
// mostly shortfall that the slots force.
import { combinationsOf, roomPools, type IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { SHUT } from "../../instances/indexed/slotting.js";
import { SLOTS } from "../../instances/problem/instance.js";
import type { Menu } from "../../instances/relaxations/menus.js";
import { groupBy } from "../../instances/support/arrays.js";
import type { Random } from "../../instances/support/random.js";
import { Arrangements } from "./arrangements.js";
import { Incumbent } from "./incumbent.js";

/** With fewer menus to share it, the bound costs more than it saves. */
const LEAST_SHARED = 10;
/** About what enumerating one of them would take. */
const NODES_PER_MENU = 200;

/** The menus that may still hold a plan costing at most `limit`, in their order. */
export function filterByCounts(
  indexed: IndexedInstance,
  menus: readonly Menu[],
  limit: number,
  random: Random,
  shouldStop: () => boolean,
): Menu[] {
  if (menus.length < LEAST_SHARED) return [...menus];
  const homeless = withoutHomes(indexed);
  const pools = roomPools(homeless);
  const everybodyMoves = SLOTS * indexed.studentCount;
  const countsOf = ({ offerings }: Menu): string =>
    pools.map((rooms) => rooms.flatMap((r) => [...offerings.subarray(r * SLOTS, (r + 1) * SLOTS)]).sort()).join(";");

  const refuted = new Set<Menu>();
  for (const alike of groupBy(menus, countsOf).values()) {
    if (alike.length < LEAST_SHARED || shouldStop()) continue;
    const leastAway = alike.reduce((least, { away }) => Math.min(least, away), Infinity);
    const incumbent = new Incumbent(homeless);
    incumbent.limit = everybodyMoves + limit - leastAway;
    const undecided = new Arrangements(homeless, incumbent, random).settle(
      Int8Array.of(...alike[0].offerings, SHUT, SHUT, SHUT),
      NODES_PER_MENU * alike.length,
    );
    if (undecided === null) continue;
    // The search has shown that nothing costs this much or less, but for the layouts that it left undecided.
    const excluded = Math.min(incumbent.limit, ...undecided.map(({ bound }) => bound - 1e-3)) - everybodyMoves;
    for (const menu of alike) if (menu.away + excluded >= limit - 1e-9) refuted.add(menu);
  }
  return menus.filter((menu) => !refuted.has(menu));
}

/** Every room becomes an extra room, and the students get a home of their own that never teaches. */
function withoutHomes(indexed: IndexedInstance): IndexedInstance {
  const groups = combinationsOf(indexed).map((combination) => ({ ...combination, room: indexed.rooms.length }));
  const nobody = { admin: false, required: [], groups: [], demand: indexed.demand.map(() => 0), size: 0 };
  // No real room has this size range, so the home stays out of their pools.
  const home = {
    ...nobody,
    min: 0,
    max: -1,
    groups: [...groups.keys()],
    demand: indexed.demand,
    size: indexed.studentCount,
  };
  return { ...indexed, groups, rooms: [...indexed.rooms.map(({ min, max }) => ({ ...nobody, min, max })), home] };
}
