/** The six orders in which three courses can be taken: `ORDERS[order][slot]` is a position in the combination. */
export const ORDERS: readonly (readonly number[])[] = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];
export const ORDER_COUNT = 6;

/** The order in which a combination's `courses` are taken as these, by slot. */
export function orderOf(courses: readonly number[], taken: readonly number[]): number {
  return ORDERS.findIndex((order) => order.every((at, slot) => courses[at] === taken[slot]));
}

/** The three pairs of slots; pair `p` leaves out slot `2 - p`. */
export const SLOT_PAIRS: readonly (readonly [number, number])[] = [
  [0, 1],
  [0, 2],
  [1, 2],
];

/** `SWAPPED_ORDER[pair][order]` is that order with the pair's slots exchanged. */
export const SWAPPED_ORDER: readonly (readonly number[])[] = SLOT_PAIRS.map(([a, b]) =>
  ORDERS.map((order) => ORDERS.findIndex((other) => other[a] === order[b] && other[b] === order[a])),
);

/** What searches and grouped models decide. The best seats follow from it in closed form: see seating.ts. */
export interface Slotting {
  /** At `room * 3 + slot`, the course taught, or SHUT. */
  readonly offerings: Int8Array;
  /** At `group * 6 + order`, how many of the group's students follow that order. */
  readonly orders: Int32Array;
}

/** What is decided of both stages before any student is placed. The best classes and orders follow from it. */
export interface Design {
  readonly offerings: Int8Array;
  /** By room, the courses that its class must fix, as bits. */
  readonly fixed: Int32Array;
}
