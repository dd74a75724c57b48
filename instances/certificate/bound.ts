// The Lagrangian bound. Whatever the prices, a plan of the case costs at least a sum of terms that can each be lowered alone:
// one for each priced count, and one for each room. All numbers here are whole, and `reachOf` keeps them below 2^53.
import { ALL_SLOTS, SLOT_COUNT } from "../problem/instance.js";
import { lessonOf } from "../problem/strides.js";
import type { Case } from "./case.js";
import type { Claim } from "./claim.js";
import { ALL_DAY, courseIn, type Counts, ORDERS } from "./counts.js";

/** Each is `scale` times its value. */
export interface Prices {
  readonly scale: number;
  /** Of a seat, by `ofCourse(slot, course)`. */
  readonly seats: readonly number[];
  /** By count. The others have no price. */
  readonly counts: ReadonlyMap<number, number>;
  /** By `inBlock`: the share of a saved move that goes to a home student, and not to the section. The others have 1. */
  readonly shares: ReadonlyMap<number, number>;
}

/** More than the size of any sum that `applyPrices` forms. */
export function reachOf(counts: Counts, claim: Claim, prices: Prices): number {
  let largest = Math.max(prices.scale, claim.at(prices.scale).weight);
  for (const price of [...prices.seats, ...prices.counts.values()]) largest = Math.max(largest, Math.abs(price));
  let terms = 12 * counts.instance.students.length;
  for (const { max } of counts.instance.rooms) terms += SLOT_COUNT * (3 * max + 6);
  for (const count of prices.counts.keys()) terms += counts.most[count];
  return largest * terms;
}

/** Empties the case if its bound passes the limit, and otherwise drops whatever would take it there. Returns the bound. */
export function applyPrices(part: Case, claim: Claim, prices: Prices): number {
  const { counts, least, most, lineUps } = part;
  const { weight, limit } = claim.at(prices.scale);
  let bound = 0;
  for (const [count, price] of prices.counts) bound -= price * (price > 0 ? most[count] : least[count]);
  const rooms = counts.blocks.map(({ rooms: { length } }, block) => {
    lineUps[block] = lineUpsWithin(part, block);
    const costs = sectionCosts(part, block, prices, weight);
    for (const group of counts.blocks[block].groups) addStudents(costs, part, block, group, prices);
    const lowest = costs.reduce((one, other) => Math.min(one, other), Infinity);
    bound += length * lowest;
    return { costs, lowest };
  });

  const slack = limit - bound;
  if (slack < 0) part.isEmpty = true;
  else {
    for (const [count, price] of prices.counts) {
      if (price === 0) continue;
      const steps = (slack - (slack % Math.abs(price))) / Math.abs(price);
      if (price > 0) part.restrict(count, most[count] - steps, Infinity);
      else part.restrict(count, 0, least[count] + steps);
    }
    rooms.forEach(
      ({ costs, lowest }, block) => (lineUps[block] = kept(lineUps[block], (i) => costs[i] - lowest <= slack)),
    );
  }
  return bound / prices.scale;
}

function lineUpsWithin({ counts, least, most, lineUps }: Case, block: number): Uint16Array {
  const { isAdmin } = counts.blocks[block];
  // An admin room's courses differ, so it meets each of these demands at most once.
  let demanded = 0;
  for (let count = counts.inBlock(block, 0, 0); count < counts.inBlock(block + 1, 0, 0); count++)
    demanded += least[count];
  return kept(lineUps[block], (i) => {
    let met = 0;
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      const k = courseIn(lineUps[block][i], slot);
      if (k === counts.courses) continue;
      const now = counts.inBlock(block, slot, k);
      const ever = counts.inBlock(block, ALL_DAY, k);
      if (most[now] === 0 || most[ever] === 0 || most[counts.ofCourse(slot, k)] === 0) return false;
      met += least[now] + least[ever];
    }
    return !isAdmin || met === demanded;
  });
}

/** By line-up: the prices of the counts that its sections are in, and each section's cost at its best size. */
function sectionCosts({ counts, lineUps }: Case, block: number, prices: Prices, weight: number): Float64Array {
  const { min, max } = counts.blocks[block];
  const [first, second, third] = ALL_SLOTS.map((slot) => {
    const byCourse = new Float64Array(counts.courses + 1);
    for (let k = 0; k < counts.courses; k++) {
      const share = prices.shares.get(counts.inBlock(block, slot, k)) ?? prices.scale;
      const income = prices.seats[counts.ofCourse(slot, k)] + prices.scale - share;
      byCourse[k] = Math.min(weight * min, -income * min, -income * max);
      for (const when of [slot, ALL_DAY])
        byCourse[k] +=
          (prices.counts.get(counts.ofCourse(when, k)) ?? 0) +
          (prices.counts.get(counts.inBlock(block, when, k)) ?? 0) +
          (prices.counts.get(counts.ofSubject(when, counts.subjectOf[k])) ?? 0);
    }
    return byCourse;
  });
  return new Float64Array(lineUps[block]).map(
    (l) => first[courseIn(l, 0)] + second[courseIn(l, 1)] + third[courseIn(l, 2)],
  );
}

// Scratch for `addStudents`. A lesson is `slot * 3 + position`.
const paid = new Float64Array(9);
const saved = new Float64Array(9);
const positionOf = new Uint8Array(32);
const known = new Float64Array(64);

/** Adds what the group pays in its cheapest order. That depends only on which of its courses a line-up has in each slot. */
function addStudents(costs: Float64Array, part: Case, block: number, group: number, prices: Prices): void {
  const { counts } = part;
  const { courses, size } = counts.groups[group];
  const lineUps = part.lineUps[block];
  positionOf.fill(3);
  for (let position = 0; position < SLOT_COUNT; position++) {
    positionOf[courses[position]] = position;
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      const cell = counts.ofCourse(slot, courses[position]);
      const own = prices.counts.get(counts.ofGroup(group, slot, position)) ?? 0;
      paid[lessonOf(slot, position)] = part.most[cell] === 0 ? Infinity : prices.scale + prices.seats[cell] + own;
      saved[lessonOf(slot, position)] =
        prices.shares.get(counts.inBlock(block, slot, courses[position])) ?? prices.scale;
    }
  }
  known.fill(NaN);
  for (let i = 0; i < lineUps.length; i++) {
    const home =
      positionOf[courseIn(lineUps[i], 0)] |
      (positionOf[courseIn(lineUps[i], 1)] << 2) |
      (positionOf[courseIn(lineUps[i], 2)] << 4);
    if (Number.isNaN(known[home])) known[home] = cheapestOrder(home);
    costs[i] += size * known[home];
  }
}

/** `home` has two bits for each slot: the position of the course that is taught at home then, or 3. */
function cheapestOrder(home: number): number {
  let lowest = Infinity;
  for (let o = 0; o < ORDERS.length; o++) {
    let cost = 0;
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      const position = ORDERS[o][slot];
      cost +=
        paid[lessonOf(slot, position)] -
        (position === ((home >> (2 * slot)) & 3) ? saved[lessonOf(slot, position)] : 0);
    }
    if (cost < lowest) lowest = cost;
  }
  return lowest;
}

/** Cases share a list for as long as they can. */
function kept(lineUps: Uint16Array, isKept: (i: number) => boolean): Uint16Array {
  const rest = new Uint16Array(lineUps.length);
  let length = 0;
  for (let i = 0; i < lineUps.length; i++) if (isKept(i)) rest[length++] = lineUps[i];
  return length === lineUps.length ? lineUps : rest.slice(0, length);
}
