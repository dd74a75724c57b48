// Narrows the grouped model to some menus: what each room teaches, but not when. With one menu, little is left to search.
import { lowestMenus } from "../../core/bounds/menus.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { roomPools } from "../../core/rooms.js";
import { coursesOf } from "../../instances/problem/courses.js";
import { ALL_SLOTS, type Instance, type Plan } from "../../instances/problem/instance.js";
import { fromPlan } from "../../instances/problem/numbering.js";
import { lineUpOf } from "../../instances/problem/strides.js";
import { relaxedOf } from "../../instances/problem/whole.js";
import { range } from "../../support/arrays.js";
import { type Term, times } from "../linear/linear-model.js";
import type { GroupedModel } from "./grouped-model.js";

/** By pool of like rooms and then by course, its sections. */
export type MenuCounts = readonly number[];

const MOST = { menus: 1000, nodes: 500_000 };
/** Well above what rounding can add to a menu's bound. */
const MARGIN = 1e-4;

const poolsOf = (instance: Instance): number[][] => roomPools(indexInstance(relaxedOf(instance)));

function countsOf(instance: Instance, layouts: readonly Int8Array[]): MenuCounts[] {
  const [pools, courses] = [poolsOf(instance), range(coursesOf(instance).length)];
  return layouts.map((offerings) =>
    pools.flatMap((rooms) => {
      const taught = rooms.flatMap((room) => [...lineUpOf(offerings, room)]);
      return courses.map((k) => taught.filter((course) => course === k).length);
    }),
  );
}

export function menuOf(instance: Instance, plan: Plan): MenuCounts {
  return countsOf(instance, [fromPlan(instance, plan).offerings])[0];
}

/** All the menus that a plan of at most this cost can have, or null if they are too many. */
export function menusWithin(instance: Instance, objective: number): MenuCounts[] | null {
  const { menus, completeBelow } = lowestMenus(
    indexInstance(relaxedOf(instance)),
    objective + 2 * MARGIN,
    MOST.menus,
    MOST.nodes,
  );
  return completeBelow > objective + MARGIN
    ? countsOf(
        instance,
        menus.map(({ offerings }) => offerings),
      )
    : null;
}

/** Σ z = 1 over the menus, and each pool has Σ z · count sections of a course. Null allows any menu. */
export function keepToMenus(
  { model, section }: GroupedModel,
  instance: Instance,
  menus: readonly MenuCounts[] | null,
): void {
  if (!menus) return;
  const z = menus.map((_, m) => model.addVariable(`menu_${m}`, { upper: 1 }));
  model.addRow("menu", times(1, z), "=", 1);
  const sections = poolsOf(instance).flatMap((rooms) =>
    coursesOf(instance).map(({ subject, tier }) =>
      rooms.flatMap((room) => ALL_SLOTS.map((slot) => section(instance.rooms[room].id, slot, subject, tier))),
    ),
  );
  sections.forEach((own, at) =>
    model.addRow("menu", [...times(1, own), ...menus.map((counts, m): Term => [-counts[at], z[m]])], "=", 0),
  );
}
