// The paper's random greedy start (its section 2.1).
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { startingCourses } from "../../core/rooms.js";
import { ORDER_COUNT, ORDERS, SLOT_PAIRS, type Slotting } from "../../core/slotting.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot, slotAt } from "../../instances/problem/strides.js";
import { range } from "../../support/arrays.js";
import { pick, type Random, shuffled } from "../../support/random.js";

export function construct(indexed: IndexedInstance, random: Random): Slotting {
  const offerings = randomOfferings(indexed, random);
  spreadOverSlots(indexed, offerings);
  return { offerings, orders: matchOrders(indexed, offerings, random) };
}

/** Step 1: required subjects first, then random different ones until each admin room has three. */
export function randomOfferings(indexed: IndexedInstance, random: Random): Int8Array {
  const courses = range(indexed.courseCount);
  const rooms = indexed.rooms.map((room) => {
    const required = room.required.map((tiers) => (tiers.length > 1 ? pick(random, tiers) : tiers[0]));
    return shuffled(random, startingCourses(room, required, room.admin ? shuffled(random, courses) : []));
  });
  return Int8Array.from(rooms.flat());
}

/** Step 1, continued: hill-climb on swaps within a room, lowering Σ (sections of a course in a slot)². */
export function spreadOverSlots(indexed: IndexedInstance, offerings: Int8Array): void {
  const counts = range(SLOT_COUNT).map(() => new Int32Array(indexed.courseCount));
  offerings.forEach((k, at) => k !== SHUT && counts[slotAt(at)][k]++);
  const growth = (k: number, from: number, to: number): number =>
    k === SHUT ? 0 : counts[to][k] - counts[from][k] + 1;
  const shift = (k: number, from: number, to: number): void => {
    if (k === SHUT) return;
    counts[from][k]--;
    counts[to][k]++;
  };
  for (let improved = true; improved;) {
    improved = false;
    for (let at = 0; at < offerings.length; at += SLOT_COUNT)
      for (const [a, b] of SLOT_PAIRS) {
        const [first, second] = [offerings[at + a], offerings[at + b]];
        if (growth(first, a, b) + growth(second, b, a) >= 0) continue;
        shift(first, a, b);
        shift(second, b, a);
        [offerings[at + a], offerings[at + b]] = [second, first];
        improved = true;
      }
  }
}

/** Step 2: each group takes the order of the room that matches it in the most slots; its own room wins a tie. */
function matchOrders(indexed: IndexedInstance, offerings: Int8Array, random: Random): Int32Array {
  const orders = new Int32Array(indexed.groups.length * ORDER_COUNT);
  indexed.groups.forEach(({ room: home, courses, size }, g) => {
    let best: number[] = [];
    let bestScore = -1;
    ORDERS.forEach((order, o) => {
      for (let room = 0; room < indexed.rooms.length; room++) {
        let score = room === home ? 0.5 : 0;
        for (let slot = 0; slot < SLOT_COUNT; slot++)
          if (offerings[atSlot(room, slot)] === courses[order[slot]]) score++;
        if (score > bestScore) [best, bestScore] = [[], score];
        if (score === bestScore) best.push(o);
      }
    });
    orders[g * ORDER_COUNT + pick(random, best)] = size;
  });
  return orders;
}
