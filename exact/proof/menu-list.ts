import { lowestMenus, type Menu } from "../../core/bounds/menus.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { Incumbent } from "./incumbent.js";

/** It costs next to nothing. */
export const SHORT_LIST = { menus: 1000, nodes: 100_000 };

export interface MenusBelow {
  /** All that could hold a better plan than the incumbent, or null if they are too many. */
  readonly menus: readonly Menu[] | null;
  /** A bound on such plans. */
  readonly floor: number;
}

export function menusBelow(
  indexed: IndexedInstance,
  incumbent: Incumbent,
  most: { menus: number; nodes: number },
): MenusBelow {
  const count = Math.min(most.menus, Math.ceil(2e6 / indexed.rooms.length));
  const { menus, completeBelow } = lowestMenus(indexed, incumbent.limit + 1e-5, count, most.nodes);
  return {
    menus: incumbent.admits(completeBelow) ? null : menus,
    floor: Math.max(0, Math.min(menus[0]?.bound ?? Infinity, completeBelow)),
  };
}
