// A certificate claims that no plan is *cheap*: none costs less than its bound. A cost is moves + weight × shortfall in whole
// numbers, so the cheap plans have a highest possible cost, which lies well below the bound.
import { sum } from "../../support/arrays.js";
import { type Instance, SLOT_COUNT, TOLERANCE } from "../problem/instance.js";
import { shortfallWeightOf } from "../problem/weight.js";

/** Costs are held as multiples of 2^−80. */
const BITS = 80n;
const ONE = 2 ** Number(BITS);
/** A bound such as 1/3 is written as the nearest double, so it is taken to be this much lower. */
const ROUNDING = 2 ** -48;

export class Claim {
  /** What follows from it: the bound, unless that is so huge that a possible cost hides in its rounding. Then it is that cost. */
  readonly bound: number;
  /** Rounded down, which can only make more plans cheap. */
  private readonly weight: bigint;
  /** No cheap plan costs more. Negative if no cost at all is cheap. */
  private readonly limit: bigint = -1n;

  /** @param bound Infinity claims that there is no plan. */
  constructor(instance: Instance, bound: number) {
    const weight = (this.weight = BigInt(Math.floor(shortfallWeightOf(instance) * ONE)));
    const mostShortfall = BigInt(SLOT_COUNT * sum(instance.rooms.map(({ min }) => min)));
    // No plan costs 2^60.
    const below = BigInt(Math.ceil(Math.min(bound, 2 ** 60) * (1 - ROUNDING) * ONE)) - 1n;
    this.bound = bound;
    for (let moves = 0n; moves <= SLOT_COUNT * instance.students.length && moves << BITS <= below; moves++) {
      const fitting = weight === 0n ? 0n : (below - (moves << BITS)) / weight;
      const cost = (moves << BITS) + weight * (fitting < mostShortfall ? fitting : mostShortfall);
      if (cost > this.limit) this.limit = cost;
      const next = weight > 0n && fitting < mostShortfall ? Number(cost + weight) / ONE : Infinity;
      if (next < this.bound - TOLERANCE) this.bound = next;
    }
  }

  /** Both are times the scale, and rounded down. */
  at(scale: number): { weight: number; limit: number } {
    return {
      weight: Number((this.weight * BigInt(scale)) >> BITS),
      limit: Number((this.limit * BigInt(scale)) >> BITS),
    };
  }
}
