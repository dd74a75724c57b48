// What a cell costs with everybody in the best seat. A cell is one course in one slot, and its *load* is the students who
// take it then. Home students stay, up to max. Movers fill the sections below min, and then other sections' surplus does,
// at one move each. So with  floor = Σ min  and  claimed = Σ max(min, stayers)  over its sections, it costs
//
//   movers + min(w, 1) · (claimed − load)⁺ + (w − 1)⁺ · (floor − load)⁺.
//
// Merging a course's three cells into one only pools movers and seats, so that bounds its cost in any slots.
import { range } from "../support/arrays.js";
import type { IndexedInstance } from "./indexed-instance.js";
import type { IndexedRoom } from "./rooms.js";

/** The formula's two prices. */
export class SeatPrices {
  /** A seat below min that no mover takes is filled by one extra move, or left empty if that is cheaper. */
  readonly unfilled: number;
  /** The rest of the weight, where there is nobody to fill it with. */
  readonly short: number;

  constructor({ shortfallWeight }: IndexedInstance) {
    this.unfilled = Math.min(shortfallWeight, 1);
    this.short = shortfallWeight - this.unfilled;
  }

  costOf(movers: number, unfilled: number, short: number): number {
    return movers + this.unfilled * Math.max(0, unfilled) + this.short * Math.max(0, short);
  }
}

/** A section is *needy* if its home students cannot fill it even when all of them stay, and otherwise *full*. */
export function isNeedy({ demand, min }: IndexedRoom, course: number): boolean {
  return demand[course] < min;
}

export function stayersOf({ max }: IndexedRoom, homeTakers: number): number {
  return Math.min(homeTakers, max);
}

export function claimOf(room: IndexedRoom, homeTakers: number): number {
  return Math.max(room.min, stayersOf(room, homeTakers));
}

/** The running sums over the sections of each cell, or of each course where its cells are merged. */
export class CellSums {
  readonly sections: Int32Array;
  readonly floor: Int32Array;
  readonly claimed: Int32Array;
  readonly stayers: Int32Array;
  /** Σ max. */
  readonly seats: Int32Array;
  /** Σ min over the sections whose home takers are fewer. */
  readonly needy: Int32Array;

  constructor(cells: number) {
    [this.sections, this.floor, this.claimed, this.stayers, this.seats, this.needy] = range(6).map(
      () => new Int32Array(cells),
    );
  }

  /** `sign` is 1 to open a section and −1 to shut one. */
  count(cell: number, room: IndexedRoom, homeTakers: number, sign: number): void {
    this.sections[cell] += sign;
    this.floor[cell] += sign * room.min;
    this.claimed[cell] += sign * claimOf(room, homeTakers);
    this.stayers[cell] += sign * stayersOf(room, homeTakers);
    this.seats[cell] += sign * room.max;
    if (homeTakers < room.min) this.needy[cell] += sign * room.min;
  }
}
