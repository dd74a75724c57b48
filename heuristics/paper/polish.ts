import type { Ledger } from "../../core/ledger.js";
import { SLOT_PAIRS } from "../../core/slotting.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { swapped } from "./neighbourhoods.js";

/**
 * The paper's polishing of an intermediate solution (its section 2.2.2): with the sections unchanged, swap two slots
 * for one student at a time while that helps. Its other step, sending one student to another room of the same
 * course, is part of the seating that the ledger prices. Returns the number of swaps tried.
 */
export function polishStudents(ledger: Ledger): number {
  let tried = 0;
  for (let improved = true; improved;) {
    improved = false;
    for (let at = 0; at < ledger.orders.length; at++)
      for (let pair = 0; pair < SLOT_PAIRS.length; pair++)
        while (ledger.orders[at] > 0) {
          tried++;
          if (ledger.reorderDelta(at, swapped(at, pair), 1) > -TOLERANCE) break;
          ledger.reorder(at, swapped(at, pair), 1);
          improved = true;
        }
  }
  return tried;
}
