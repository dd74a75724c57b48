// Local search on the slot-free relaxation, which gives the main search its starts.
import { mayChange } from "../../core/rooms.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { roomAt, slotAt } from "../../instances/problem/strides.js";
import { type Random, randomInt } from "../../support/random.js";
import type { Layout } from "./layout.js";

/**
 * Lowers `costOf(layout)` by paths of changes: one section goes from course a to b, another from b to c, and so on,
 * so that only the path's ends gain or lose a section. Each step uses the section whose home students lose least,
 * as in cancelling cycles of a min-cost flow. Returns the number of layouts priced.
 */
export function descendMenu(layout: Layout, costOf: () => number, longestPath: number, random: Random): number {
  const nodes = layout.courseCount + 1;
  const cheapest = new Int32Array(nodes * nodes);
  const loss = new Float64Array(cheapest.length);
  /** At `length * nodes + node`, the least that the rest of a path can add to its moves. */
  const ahead = new Float64Array((longestPath + 1) * nodes);
  const best = layout.offerings.slice();
  let bestCost = costOf();
  let priced = 0;

  const extend = (from: number, length: number): void => {
    for (let to = SHUT; to < layout.courseCount; to++) {
      const at = cheapest[(from - SHUT) * nodes + to - SHUT];
      if (at < 0 || layout.offerings[at] !== from) continue;
      layout.set(roomAt(at), slotAt(at), to);
      if (layout.changesAreLegal()) {
        priced++;
        const cost = costOf();
        if (cost < bestCost - TOLERANCE) {
          bestCost = cost;
          best.set(layout.offerings);
        }
        if (length < longestPath && layout.away + ahead[length * nodes + to - SHUT] < bestCost) extend(to, length + 1);
      }
      layout.undo(length - 1);
    }
  };

  for (let before = Infinity; bestCost < before; layout.load(best)) {
    before = bestCost;
    findCheapest(layout, cheapest, loss, random);
    for (let at = longestPath * nodes - 1; at >= nodes; at--) {
      const from = at % nodes;
      ahead[at] = 0;
      for (let to = 0; to < nodes; to++)
        ahead[at] = Math.min(ahead[at], loss[from * nodes + to] + ahead[at - from + nodes + to]);
    }
    priced += layout.offerings.length / 4;
    for (let from = SHUT; from < layout.courseCount; from++) extend(from, 1);
  }
  return priced;
}

/** For each pair of courses, the section that can change from one to the other at the least loss, or −1. */
function findCheapest(layout: Layout, cheapest: Int32Array, loss: Float64Array, random: Random): void {
  const { offerings, courseCount, indexed } = layout;
  loss.fill(Infinity);
  cheapest.fill(-1);
  // Starting at a random section breaks ties differently each time.
  for (
    let i = 0, at = randomInt(random, offerings.length);
    i < offerings.length;
    i++, at = (at + 1) % offerings.length
  ) {
    const room = indexed.rooms[roomAt(at)];
    const from = offerings[at];
    for (let to = SHUT; to < courseCount; to++) {
      if (to === from || !mayChange(room, offerings, at, to)) continue;
      const pair = (from - SHUT) * (courseCount + 1) + to - SHUT;
      const lost = room.admin ? room.demand[from] - room.demand[to] : 0;
      if (lost >= loss[pair]) continue;
      loss[pair] = lost;
      cheapest[pair] = at;
    }
  }
}
