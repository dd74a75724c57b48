import { isNeedy } from "../../core/cell-cost.js";
import { combinationsOf, type IndexedInstance } from "../../core/indexed-instance.js";
import { ORDERS } from "../../core/slotting.js";
import type { Random } from "../../support/random.js";
import { Options } from "./options.js";

/**
 * The six orders of each group, at `group * 6 + order`, under given offerings. A route is one order of one combination,
 * and counts in both rows of its three cells (load-costs.ts). A stay is the set of slots that an order spends at home in
 * full sections, and takes it out of the fillers' rows there. The stays come first, at `room * 8 + slots as bits`.
 */
export class OrderCosts extends Options {
  /** At `route * 3 + slot`. */
  readonly cellOf: Int32Array;
  /** By room, where its groups start; one more entry closes the last room. */
  readonly firstGroup: Int32Array;
  private readonly courseCount: number;
  private readonly firstRoute: number;
  /** At `room * 3 + slot`, the fillers' row of the section there. */
  private readonly homeRow: Int32Array;
  /** At `room * (courseCount + 1) + course + 1`, 1 if that section would be full. */
  private readonly isFull: Uint8Array;
  /** By room, the line-up that `moves` was worked out for, packed. */
  private readonly lineUps: Int32Array;
  private readonly scratch: Float64Array;

  constructor(indexed: IndexedInstance, random: Random) {
    const { groups, rooms, courseCount } = indexed;
    const combinations = combinationsOf(indexed);
    super(
      Int32Array.from(groups, ({ size }) => size),
      groups.map(() => 6),
      8 * rooms.length + 6 * combinations.length,
      random,
    );
    this.courseCount = courseCount;
    this.firstRoute = 8 * rooms.length;
    const positions = new Map(combinations.map(({ courses }, c) => [courses.join(), this.firstRoute + 6 * c]));
    groups.forEach(({ courses }, g) => {
      const first = positions.get(courses.join())!;
      for (let o = 0; o < 6; o++) this.route[g * 6 + o] = first + o;
    });
    this.cellOf = new Int32Array(3 * this.sumCount);
    this.cellOf.set(
      combinations.flatMap(({ courses }) =>
        ORDERS.flatMap((order) => order.map((position, slot) => slot * courseCount + courses[position])),
      ),
      3 * this.firstRoute,
    );
    this.firstGroup = new Int32Array(rooms.length + 1);
    rooms.forEach((room, r) => (this.firstGroup[r + 1] = this.firstGroup[r] + room.groups.length));
    this.homeRow = new Int32Array(3 * rooms.length);
    this.isFull = Uint8Array.from(
      rooms.flatMap((room) => [0, ...room.demand.map((_, k) => Number(!isNeedy(room, k)))]),
    );
    this.lineUps = new Int32Array(rooms.length).fill(-1);
    this.scratch = new Float64Array(Math.max(this.sumCount, 3 * courseCount));
  }

  update(offerings: Int8Array): void {
    for (let room = 0; room < this.lineUps.length; room++) this.updateRoom(offerings, room);
  }

  updateRoom(offerings: Int8Array, room: number): void {
    const a = offerings[room * 3];
    const b = offerings[room * 3 + 1];
    const c = offerings[room * 3 + 2];
    const lineUp = ((a + 1) << 16) | ((b + 1) << 8) | (c + 1);
    if (lineUp === this.lineUps[room]) return;
    this.lineUps[room] = lineUp;
    const { cellOf, moves, noise, route, stay, courseCount, isFull } = this;
    const second = courseCount + b;
    const third = 2 * courseCount + c;
    const own = room * (courseCount + 1) + 1;
    const fullSlots = isFull[own + a] | (isFull[own + b] << 1) | (isFull[own + c] << 2);
    this.homeRow[room * 3] = 3 * courseCount + a;
    this.homeRow[room * 3 + 1] = 3 * courseCount + second;
    this.homeRow[room * 3 + 2] = 3 * courseCount + third;
    for (let i = this.firstGroup[room] * 6; i < this.firstGroup[room + 1] * 6; i++) {
      const at = route[i] * 3;
      const home =
        (cellOf[at] === a ? 1 : 0) | (cellOf[at + 1] === second ? 2 : 0) | (cellOf[at + 2] === third ? 4 : 0);
      moves[i] = 3 - (home & 1) - ((home >> 1) & 1) - (home >> 2) - noise[i];
      stay[i] = room * 8 + (home & fullSlots);
    }
  }

  /** For a room whose courses are known but not their slots: every order costs what the best one would. */
  relaxRoom(offerings: Int8Array, room: number): void {
    const taught = offerings.subarray(room * 3, room * 3 + 3);
    this.lineUps[room] = -1;
    for (let g = this.firstGroup[room]; g < this.firstGroup[room + 1]; g++) {
      let away = 0;
      for (let slot = 0; slot < 3; slot++)
        if (!taught.includes(this.cellOf[this.route[g * 6] * 3 + slot] - slot * this.courseCount)) away++;
      for (let at = g * 6; at < g * 6 + 6; at++) this.moves[at] = away - this.noise[at];
      this.stay.fill(0, g * 6, g * 6 + 6);
    }
  }

  sumRows(byRow: Float64Array, sums: Float64Array): void {
    const { cellOf, scratch: both } = this;
    const cells = 3 * this.courseCount;
    for (let c = 0; c < cells; c++) both[c] = byRow[c] + byRow[cells + c];
    for (let route = this.firstRoute, at = 3 * route; route < sums.length; route++, at += 3)
      sums[route] = both[cellOf[at]] + both[cellOf[at + 1]] + both[cellOf[at + 2]];
    for (let room = 0; room < this.lineUps.length; room++)
      if (this.firstGroup[room] < this.firstGroup[room + 1]) this.sumStays(room, byRow, sums);
  }

  sumStays(room: number, byRow: Float64Array, sums: Float64Array): void {
    const { homeRow } = this;
    const at = room * 3;
    writeSubsetSums(sums, room * 8, 0, -byRow[homeRow[at]], -byRow[homeRow[at + 1]], -byRow[homeRow[at + 2]]);
  }

  addTo(byRow: Float64Array, option: number, students: number): void {
    const at = this.route[option] * 3;
    for (let slot = 0; slot < 3; slot++) {
      const cell = this.cellOf[at + slot];
      byRow[cell] += students;
      if (((this.stay[option] >> slot) & 1) === 0) byRow[3 * this.courseCount + cell] += students;
    }
  }

  lowestOf(sums: Float64Array, byGroup: Float64Array): void {
    const { scratch: lowest, firstGroup, route } = this;
    for (let first = this.firstRoute; first < sums.length; first += 6) {
      let least = sums[first];
      for (let o = 1; o < 6; o++) if (sums[first + o] < least) least = sums[first + o];
      lowest[first] = least;
    }
    for (let room = 0, at = 0; room < this.lineUps.length; room++, at += 8) {
      const stay = Math.min(0, sums[at + 1]) + Math.min(0, sums[at + 2]) + Math.min(0, sums[at + 4]);
      for (let g = firstGroup[room]; g < firstGroup[room + 1]; g++) byGroup[g] = lowest[route[g * 6]] + stay;
    }
  }
}

/** Writes `base` plus each subset of three values, at the subset's bits. */
export function writeSubsetSums(sums: Float64Array, at: number, base: number, a: number, b: number, c: number): void {
  sums[at] = base;
  sums[at + 1] = base + a;
  sums[at + 2] = base + b;
  sums[at + 3] = base + a + b;
  sums[at + 4] = base + c;
  sums[at + 5] = base + a + c;
  sums[at + 6] = base + b + c;
  sums[at + 7] = base + a + b + c;
}
