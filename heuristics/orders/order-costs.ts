import { combinationsOf, maskOf, type IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { ORDERS } from "../../instances/indexed/slotting.js";
import type { Random } from "../../instances/support/random.js";

/** The sum of all tie-breaking noise over an instance: far below one move. */
export const TOTAL_NOISE = 0.02;

/**
 * What each order costs each group under given offerings. A route is one order of one combination; it passes through
 * three cells, and groups of the same combination share it.
 */
export class OrderCosts {
  readonly groupCount: number;
  readonly routeCount: number;
  readonly size: Int32Array;
  /** By group, the first of its six routes. */
  readonly firstRoute: Int32Array;
  /** At `route * 3 + slot`. */
  readonly cellOf: Int32Array;
  /** By room, where its groups start; one more entry closes the last room. */
  readonly firstGroup: Int32Array;
  /** At `group * 6 + order`: one student's moves, less a little noise that keeps the simplex from cycling on ties. */
  readonly moves: Float64Array;
  private readonly noise: Float64Array;
  private readonly subjectCount: number;
  /** The offerings that `moves` was worked out for, packed by room. */
  private readonly patterns: Int32Array;

  constructor(indexed: IndexedInstance, random: Random) {
    const combinations = combinationsOf(indexed);
    const positions = new Map(combinations.map(({ subjects }, c) => [maskOf(subjects), c]));
    this.subjectCount = indexed.subjectCount;
    this.groupCount = indexed.groups.length;
    this.routeCount = combinations.length * 6;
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
    const { cellOf, moves, noise } = this;
    const second = this.subjectCount + b;
    const third = 2 * this.subjectCount + c;
    for (let g = this.firstGroup[room]; g < this.firstGroup[room + 1]; g++)
      for (let o = 0, at = this.firstRoute[g] * 3; o < 6; o++, at += 3) {
        const away =
          (cellOf[at] === a ? 0 : 1) + (cellOf[at + 1] === second ? 0 : 1) + (cellOf[at + 2] === third ? 0 : 1);
        moves[g * 6 + o] = away - noise[g * 6 + o];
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
    }
  }

  /** Writes each route's sum of a value given by cell. */
  sumOverRoutes(byCell: Float64Array, byRoute: Float64Array): void {
    const { cellOf } = this;
    for (let route = 0, at = 0; route < byRoute.length; route++, at += 3)
      byRoute[route] = byCell[cellOf[at]] + byCell[cellOf[at + 1]] + byCell[cellOf[at + 2]];
  }

  /** The group's cheapest order when each route also has a price. */
  cheapestOrder(group: number, routePrice: Float64Array): number {
    const route = this.firstRoute[group];
    let best = 0;
    let least = this.moves[group * 6] + routePrice[route];
    for (let o = 1; o < 6; o++) {
      const cost = this.moves[group * 6 + o] + routePrice[route + o];
      if (cost < least) {
        least = cost;
        best = o;
      }
    }
    return best;
  }
}
