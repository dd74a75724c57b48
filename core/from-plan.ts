import { ALL_SLOTS, type Instance, type Plan } from "../instances/problem/instance.js";
import { fromPlan } from "../instances/problem/numbering.js";
import { atOrder, atSlot } from "../instances/problem/strides.js";
import type { IndexedInstance } from "./indexed-instance.js";
import { Ledger } from "./ledger.js";
import { ORDER_COUNT, orderOf, type Slotting } from "./slotting.js";

// From a stored plan back to what solvers hold.

/** For a valid plan under the instance's classes. It costs no more than the plan, whose seats may not be the best. */
export function slottingOf(
  instance: Instance,
  indexed: IndexedInstance,
  plan: Plan,
): Slotting & { readonly cost: number } {
  const { offerings, seats } = fromPlan(instance, plan);
  const orders = new Int32Array(indexed.groups.length * ORDER_COUNT);
  indexed.groups.forEach(({ courses, students }, g) => {
    for (const student of students) {
      const taken = ALL_SLOTS.map((slot) => offerings[atSlot(seats[atSlot(student, slot)], slot)]);
      orders[atOrder(g, orderOf(courses, taken))]++;
    }
  });
  const ledger = new Ledger(indexed, 0, 0);
  ledger.load({ offerings, orders });
  return { offerings, orders, cost: ledger.cost };
}

/** The same plan with its slots in another order: slot `t` of the result is `from[t]`. */
export function withSlotsFrom(plan: Plan, from: readonly number[]): Plan {
  const turned = <T>(map: Readonly<Record<string, readonly T[]>>): Record<string, T[]> =>
    Object.fromEntries(Object.entries(map).map(([id, slots]) => [id, from.map((slot) => slots[slot])]));
  const { version, offerings, tiers, assignments } = plan;
  return {
    version,
    offerings: turned(offerings),
    assignments: turned(assignments),
    ...(version > 1 && tiers && { tiers: turned(tiers) }),
  };
}
