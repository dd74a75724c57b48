/** The neighbourhoods of `vns`, in vns/moves.ts. */
export const MOVE_NAMES = ["flip", "replace", "swap", "trade", "chain"] as const;

/** Everything that a user can switch off for an ablation. The last two concern `exact` alone. */
export const PART_NAMES = [
  ...MOVE_NAMES,
  "shaking",
  "bounds",
  "penalties",
  "menus",
  "tidy",
  "counts",
  "arrangements",
] as const;

export type MoveName = (typeof MOVE_NAMES)[number];
export type PartName = (typeof PART_NAMES)[number];
