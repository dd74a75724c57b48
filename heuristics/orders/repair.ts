// Whole-student improvements to the orders under fixed sections, for what the LP cannot see.
import type { Ledger } from "../../core/ledger.js";
import { ORDER_COUNT } from "../../core/slotting.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { atOrder, groupAt } from "../../instances/problem/strides.js";

/** Gives students another order of their group for as long as that gains. Returns the changes priced. */
export function descendOrders(ledger: Ledger): number {
  let priced = 0;
  for (let improved = true; improved;) {
    improved = false;
    for (let from = 0; from < ledger.orders.length; from++) {
      const first = atOrder(groupAt(from), 0);
      for (let to = first; to < first + ORDER_COUNT && ledger.orders[from] > 0; to++)
        while (to !== from && ledger.orders[from] > 0) {
          priced++;
          if (ledger.reorderDelta(from, to, 1) > -TOLERANCE) break;
          ledger.reorder(from, to, 1);
          improved = true;
        }
    }
  }
  return priced;
}
