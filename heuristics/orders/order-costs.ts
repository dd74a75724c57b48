import { combinationsOf, maskOf, type IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { ORDERS } from "../../instances/indexed/slotting.js";
import type { Random } from "../../instances/support/random.js";

/** The sum of all tie-breaking noise over an instance: far below one move. */
export const TOTAL_NOISE = 0.02;

/**
 * What each order costs each group under given offerings. A route is one order of one combination; it passes through
 * three cells, and groups of the same combination share it. Prices come by row (load-costs.ts): a route pays both rows
 * of its cells, and a *stay*, the set of slots that an order spends in full sections at home, takes the fillers' back.
 */
export class OrderCosts {
  readonly groupCount: number;
  readonly routeCount: number;
  /** The routes, and then eight stays for each room. */
  readonly sumCount: number;
  readonly size: Int32Array;
  /** By group, the first of its six routes. */
  readonly firstRoute: Int32Array;
  /** At `route * 3 + slot`. */
  readonly cellOf: Int32Array;
  /** By room, where its groups start; one more entry closes the last room. */
  readonly firstGroup: Int32Array;
  /** At `group * 6 + order`: one student's moves, less a little noise that keeps the simplex from cycling on ties. */
  readonly moves: Float64Array;
  /** Likewise, its stay. The last three bits are the slots. */
  readonly stay: Int32Array;
  private readonly noise: Float64Array;
  private readonly both: Float64Array;
  private readonly firstStay: number;
  /** At `room * 3 + slot`, the fillers' row of the section there. */
  private readonly homeRow: Int32Array;
  /** By room, the subjects whose sections would be full, as bits. */
  private readonly full: Int32Array;
  private readonly subjectCount: number;
  /** The offerings that `moves` was worked out for, packed by room. */
  private readonly patterns: Int32Array;

  constructor(indexed: IndexedInstance, random: Random) {
    const combinations = combinationsOf(indexed);
    const positions = new Map(combinations.map(({ subjects }, c) => [maskOf(subjects), c]));
    this.subjectCount = indexed.subjectCount;
    this.groupCount = indexed.groups.length;
    this.routeCount = combinations.length * 6;
    this.firstStay = 8 * Math.ceil(this.routeCount / 8);
    this.sumCount = this.firstStay + 8 * indexed.rooms.length;
    this.both = new Float64Array(3 * this.subjectCount);
    this.homeRow = new Int32Array(3 * indexed.rooms.length);
    this.full = Int32Array.from(indexed.rooms, ({ demand, min }) =>
      maskOf([...demand.keys()].filter((k) => demand[k] >= min)),
    );
    this.stay = new Int32Array(this.groupCount * 6).fill(this.firstStay);
    this.size = Int32Array.from(indexed.groups, (group) => group.size);
    this.firstRoute = Int32Array.from(indexed.groups, ({ subjects }) => positions.get(maskOf(subjects))! * 6);
    this.cellOf = Int32Array.from(
      combinations.flatMap(({ subjects }) =>
        ORDERS.flatMap((order) => order.map((position, slot) => slot * indexed.subjectCount + subjects[position])),
      ),
    );
    this.firstGroup = new Int32Array(indexed.rooms.length + 1);
    indexed.rooms.forEach(({ groups }, r) => (this.firstGroup[r + 1] = this.firstGroup[r] + groups.length));
    this.moves = new Float64Array(this.groupCount * 6);
    this.noise = this.moves.map(() => (random() * TOTAL_NOISE) / indexed.studentCount);
    this.patterns = new Int32Array(indexed.rooms.length).fill(-1);
  }

  update(offerings: Int8Array): void {
    for (let room = 0; room < this.patterns.length; room++) this.updateRoom(offerings, room);
  }

  updateRoom(offerings: Int8Array, room: number): void {
    const a = offerings[room * 3];
    const b = offerings[room * 3 + 1];
    const c = offerings[room * 3 + 2];
    const pattern = ((a + 1) << 16) | ((b + 1) << 8) | (c + 1);
    if (pattern === this.patterns[room]) return;
    this.patterns[room] = pattern;
    const { cellOf, moves, noise, stay, subjectCount } = this;
    const second = subjectCount + b;
    const third = 2 * subjectCount + c;
    const full = this.full[room];
    const fullSlots = ((full >> a) & 1) | (((full >> b) & 1) << 1) | (((full >> c) & 1) << 2);
    this.homeRow[room * 3] = 3 * subjectCount + a;
    this.homeRow[room * 3 + 1] = 3 * subjectCount + second;
    this.homeRow[room * 3 + 2] = 3 * subjectCount + third;
    for (let g = this.firstGroup[room]; g < this.firstGroup[room + 1]; g++)
      for (let i = g * 6, at = this.firstRoute[g] * 3; i < g * 6 + 6; i++, at += 3) {
        const home =
          (cellOf[at] === a ? 1 : 0) | (cellOf[at + 1] === second ? 2 : 0) | (cellOf[at + 2] === third ? 4 : 0);
        moves[i] = 3 - (home & 1) - ((home >> 1) & 1) - (home >> 2) - noise[i];
        stay[i] = this.firstStay + room * 8 + (home & fullSlots);
      }
  }

  /** For a room whose subjects are known but not their slots: every order costs what the best one would. */
  relaxRoom(offerings: Int8Array, room: number): void {
    const taught = offerings.subarray(room * 3, room * 3 + 3);
    this.patterns[room] = -1;
    for (let g = this.firstGroup[room]; g < this.firstGroup[room + 1]; g++) {
      let away = 0;
      for (let slot = 0; slot < 3; slot++)
        if (!taught.includes(this.cellOf[this.firstRoute[g] * 3 + slot] - slot * this.subjectCount)) away++;
      for (let at = g * 6; at < g * 6 + 6; at++) this.moves[at] = away - this.noise[at];
      this.stay.fill(this.firstStay, g * 6, g * 6 + 6);
    }
  }

  /** Writes the sums of a value given by row: for each route, and for each stay. */
  sumRows(byRow: Float64Array, sums: Float64Array): void {
    const { cellOf, both } = this;
    const cells = 3 * this.subjectCount;
    for (let c = 0; c < cells; c++) both[c] = byRow[c] + byRow[cells + c];
    for (let route = 0, at = 0; route < this.routeCount; route++, at += 3)
      sums[route] = both[cellOf[at]] + both[cellOf[at + 1]] + both[cellOf[at + 2]];
    for (let room = 0; room < this.patterns.length; room++)
      if (this.firstGroup[room] < this.firstGroup[room + 1]) this.sumStays(room, byRow, sums);
  }

  sumStays(room: number, byRow: Float64Array, sums: Float64Array): void {
    const at = this.firstStay + room * 8;
    const a = -byRow[this.homeRow[room * 3]];
    const b = -byRow[this.homeRow[room * 3 + 1]];
    const c = -byRow[this.homeRow[room * 3 + 2]];
    sums[at + 1] = a;
    sums[at + 2] = b;
    sums[at + 3] = a + b;
    sums[at + 4] = c;
    sums[at + 5] = a + c;
    sums[at + 6] = b + c;
    sums[at + 7] = a + b + c;
  }

  lowestStay(room: number, sums: Float64Array): number {
    const at = this.firstStay + room * 8;
    return Math.min(0, sums[at + 1]) + Math.min(0, sums[at + 2]) + Math.min(0, sums[at + 4]);
  }

  /** One order's share of such sums. */
  sumOf(group: number, order: number, sums: Float64Array): number {
    return sums[this.firstRoute[group] + order] + sums[this.stay[group * 6 + order]];
  }

  /** Writes the cheapest order of each of these groups at these prices, and returns what their students then pay. */
  chooseCheapest(first: number, end: number, prices: Float64Array, orders: Int32Array): number {
    const { moves, firstRoute, stay, size } = this;
    let total = 0;
    for (let g = first; g < end; g++) {
      let best = 0;
      let least = Infinity;
      for (let o = 0, at = g * 6, route = firstRoute[g]; o < 6; o++) {
        const cost = moves[at + o] + prices[route + o] + prices[stay[at + o]];
        if (cost < least) {
          least = cost;
          best = o;
        }
      }
      orders[g] = best;
      total += size[g] * least;
    }
    return total;
  }
}
