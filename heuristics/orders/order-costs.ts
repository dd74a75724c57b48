import { isNeedy } from "../../core/cell-cost.js";
import { combinationsOf, type IndexedInstance } from "../../core/indexed-instance.js";
import { ORDER_COUNT, ORDERS } from "../../core/slotting.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { atSlot, atOrder } from "../../instances/problem/strides.js";
import type { Random } from "../../support/random.js";
import { Options } from "./options.js";

/**
 * The six orders of each group, by `atOrder`, under given offerings. A route is one order of one combination,
 * and counts in both rows of its three cells (load-costs.ts). A stay is the set of slots that an order spends at home in
 * full sections, and takes it out of the fillers' rows there. The stays come first, by `atStay`.
 */
export class OrderCosts extends Options {
  /** At `route * 3 + slot`. */
  readonly cellOf: Int32Array;
  /** By room, where its groups start; one more entry closes the last room. */
  readonly firstGroup: Int32Array;
  private readonly courseCount: number;
  private readonly cellCount: number;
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
      groups.map(() => ORDER_COUNT),
      atStay(rooms.length, 0) + ORDER_COUNT * combinations.length,
      random,
    );
    this.courseCount = courseCount;
    this.cellCount = SLOT_COUNT * courseCount;
    this.firstRoute = atStay(rooms.length, 0);
    const positions = new Map(combinations.map(({ courses }, c) => [courses.join(), this.firstRoute + atOrder(c, 0)]));
    groups.forEach(({ courses }, g) => {
      const first = positions.get(courses.join())!;
      for (let o = 0; o < ORDER_COUNT; o++) this.route[atOrder(g, o)] = first + o;
    });
    this.cellOf = new Int32Array(SLOT_COUNT * this.sumCount);
    this.cellOf.set(
      combinations.flatMap(({ courses }) =>
        ORDERS.flatMap((order) => order.map((position, slot) => slot * courseCount + courses[position])),
      ),
      atSlot(this.firstRoute, 0),
    );
    this.firstGroup = new Int32Array(rooms.length + 1);
    rooms.forEach((room, r) => (this.firstGroup[r + 1] = this.firstGroup[r] + room.groups.length));
    this.homeRow = new Int32Array(SLOT_COUNT * rooms.length);
    this.isFull = Uint8Array.from(
      rooms.flatMap((room) => [0, ...room.demand.map((_, k) => Number(!isNeedy(room, k)))]),
    );
    this.lineUps = new Int32Array(rooms.length).fill(-1);
    this.scratch = new Float64Array(Math.max(this.sumCount, this.cellCount));
  }

  update(offerings: Int8Array): void {
    for (let room = 0; room < this.lineUps.length; room++) this.updateRoom(offerings, room);
  }

  updateRoom(offerings: Int8Array, room: number): void {
    const a = offerings[atSlot(room, 0)];
    const b = offerings[atSlot(room, 1)];
    const c = offerings[atSlot(room, 2)];
    const lineUp = ((a + 1) << 16) | ((b + 1) << 8) | (c + 1);
    if (lineUp === this.lineUps[room]) return;
    this.lineUps[room] = lineUp;
    const { cellOf, moves, noise, route, stay, courseCount, isFull } = this;
    const second = courseCount + b;
    const third = 2 * courseCount + c;
    const own = room * (courseCount + 1) + 1;
    const fullSlots = isFull[own + a] | (isFull[own + b] << 1) | (isFull[own + c] << 2);
    this.homeRow[atSlot(room, 0)] = this.cellCount + a;
    this.homeRow[atSlot(room, 1)] = this.cellCount + second;
    this.homeRow[atSlot(room, 2)] = this.cellCount + third;
    for (let i = atOrder(this.firstGroup[room], 0), end = atOrder(this.firstGroup[room + 1], 0); i < end; i++) {
      const at = atSlot(route[i], 0);
      const home =
        (cellOf[at] === a ? 1 : 0) | (cellOf[at + 1] === second ? 2 : 0) | (cellOf[at + 2] === third ? 4 : 0);
      moves[i] = SLOT_COUNT - (home & 1) - ((home >> 1) & 1) - (home >> 2) - noise[i];
      stay[i] = atStay(room, home & fullSlots);
    }
  }

  sumRows(byRow: Float64Array, sums: Float64Array): void {
    const { cellOf, scratch: both, cellCount: cells } = this;
    for (let c = 0; c < cells; c++) both[c] = byRow[c] + byRow[cells + c];
    for (let route = this.firstRoute; route < sums.length; route++) {
      const at = atSlot(route, 0);
      sums[route] = both[cellOf[at]] + both[cellOf[at + 1]] + both[cellOf[at + 2]];
    }
    const { homeRow, firstGroup } = this;
    for (let room = 0, at = 0; at < homeRow.length; room++, at += SLOT_COUNT)
      if (firstGroup[room] < firstGroup[room + 1])
        writeSubsetSums(
          sums,
          atStay(room, 0),
          0,
          -byRow[homeRow[at]],
          -byRow[homeRow[at + 1]],
          -byRow[homeRow[at + 2]],
        );
  }

  addTo(byRow: Float64Array, option: number, students: number): void {
    const at = atSlot(this.route[option], 0);
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      const cell = this.cellOf[at + slot];
      byRow[cell] += students;
      if (((this.stay[option] >> slot) & 1) === 0) byRow[this.cellCount + cell] += students;
    }
  }

  lowestOf(sums: Float64Array, byGroup: Float64Array): void {
    const { scratch: lowest, firstGroup, route } = this;
    for (let first = this.firstRoute; first < sums.length; first += ORDER_COUNT) {
      let least = sums[first];
      for (let o = 1; o < ORDER_COUNT; o++) if (sums[first + o] < least) least = sums[first + o];
      lowest[first] = least;
    }
    for (let room = 0; room < this.lineUps.length; room++) {
      const at = atStay(room, 0);
      const stay = Math.min(0, sums[at + 1]) + Math.min(0, sums[at + 2]) + Math.min(0, sums[at + 4]);
      for (let g = firstGroup[room]; g < firstGroup[room + 1]; g++) byGroup[g] = lowest[route[atOrder(g, 0)]] + stay;
    }
  }
}

/** `slots` is a set of them, as bits. */
export const atStay = (room: number, slots: number): number => room * 8 + slots;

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
