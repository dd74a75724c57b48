// The bound by course. With a price on each block's sections in place of the rule that a room has three, each course takes
// its rooms alone, and pays at least what its sections would cost if slots were no object.
import { range, sum } from "../../support/arrays.js";
import { ALL_SLOTS, SLOT_COUNT } from "../problem/instance.js";
import type { Claim } from "./claim.js";
import { ALL_DAY, courseIn, type Counts, MOST_REACH } from "./counts.js";

/** For one course, the ways to choose how many sections each block gives it. */
const MOST_CHOICES = 2 ** 20;

export interface RoomPrices {
  readonly scale: number;
  /** By block, times the scale. */
  readonly blocks: readonly number[];
}

export interface CourseCosts {
  /** By course, and then by its number of sections. */
  readonly costs: readonly Float64Array[];
  /** The most that a cheap plan's courses cost in all. */
  readonly limit: number;
}

/** Or what is wrong with the prices. */
export function courseCostsAt(
  counts: Counts,
  claim: Claim,
  { scale, blocks: prices }: RoomPrices,
): CourseCosts | string {
  const { blocks, instance } = counts;
  const { weight, limit } = claim.at(scale);
  if (prices.length !== blocks.length) return `expected ${blocks.length} prices of blocks`;
  if (prices.some((price, b) => price < 0 && !blocks[b].isAdmin)) return "the price of an extra room is negative";
  const terms =
    SLOT_COUNT * instance.students.length + sum(instance.rooms.map(({ max }) => SLOT_COUNT * (2 * max + 1)));
  if (Math.max(scale, weight, ...prices.map(Math.abs)) * terms * counts.courses > MOST_REACH)
    return "its prices are so large that a sum could overflow";

  const unfilled = Math.min(weight, scale);
  const costs = [];
  for (const k of range(counts.courses)) {
    const offers = blocks.map((block) => {
      const times = new Set(
        block.lineUps.map((lineUp) => ALL_SLOTS.filter((slot) => courseIn(lineUp, slot) === k).length),
      );
      const takers = sum(block.groups.map((g) => (counts.groups[g].courses.includes(k) ? counts.groups[g].size : 0)));
      const [fewest, most] = [Math.min(3, ...times), Math.max(0, ...times)].map((each) => each * block.rooms.length);
      return { min: block.min, max: block.max, takers, stayers: Math.min(takers, block.max), fewest, most };
    });
    if (offers.reduce((ways, { fewest, most }) => ways * Math.max(1, most - fewest + 1), 1) > MOST_CHOICES)
      return `a course has more choices of rooms than the limit of ${MOST_CHOICES}`;
    const demand = sum(offers.map(({ takers }) => takers));
    const least = new Float64Array(counts.most[counts.ofCourse(ALL_DAY, k)] + 1).fill(Infinity);
    const tryAll = (b: number, sections: number, cost: number, claimed: number, floor: number, seats: number): void => {
      if (b < offers.length) {
        const { min, max, stayers, fewest, most } = offers[b];
        const [own, claim] = [prices[b] - scale * stayers, Math.max(min, stayers)];
        for (let n = fewest; n <= most && sections + n < least.length; n++)
          tryAll(b + 1, sections + n, cost + n * own, claimed + n * claim, floor + n * min, seats + n * max);
      } else if (seats >= demand) {
        const lacking = unfilled * Math.max(0, claimed - demand) + (weight - unfilled) * Math.max(0, floor - demand);
        least[sections] = Math.min(least[sections], cost + lacking);
      }
    };
    tryAll(0, 0, scale * demand, 0, 0, 0);
    costs.push(least);
  }
  return { costs, limit: limit + sum(blocks.map(({ rooms }, b) => SLOT_COUNT * rooms.length * prices[b])) };
}
