// The paper's N1–N4 (its section 2.2.1). Students are reseated in every neighbour: the ledger prices the best seats.
import type { Ledger } from "../../core/ledger.js";
import { mayChange } from "../../core/rooms.js";
import { SLOT_PAIRS, SWAPPED_ORDER } from "../../core/slotting.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot, slotAt, atOrder, groupAt, orderAt } from "../../instances/problem/strides.js";

/** A neighbour is three numbers, so that scanning allocates nothing. */
export type Visitor = (delta: number, a: number, b: number, c: number) => void;

export interface Neighbourhood {
  readonly name: string;
  /** Shows every neighbour with its predicted change in cost. */
  scan(ledger: Ledger, visit: Visitor): void;
  apply(ledger: Ledger, a: number, b: number, c: number): void;
}

/** N1: change the course of one room in one slot. This also opens and shuts extra rooms. */
const flipClass: Neighbourhood = {
  name: "FlipClass",
  scan(ledger, visit) {
    const { rooms, courseCount } = ledger.indexed;
    for (let room = 0; room < rooms.length; room++)
      for (let slot = 0; slot < SLOT_COUNT; slot++) {
        const old = ledger.offerings[atSlot(room, slot)];
        const closing = old === SHUT ? 0 : ledger.roomDelta(room, slot, old, 0, -1);
        for (let course = SHUT; course < courseCount; course++) {
          if (course === old || !mayChange(rooms[room], ledger.offerings, atSlot(room, slot), course)) continue;
          const opening = course === SHUT ? 0 : ledger.roomDelta(room, slot, course, 0, 1);
          visit(
            closing + opening + ledger.teacherPenalty * ledger.staffing.changeDelta(slot, old, course),
            room,
            slot,
            course,
          );
        }
      }
  },
  apply: (ledger, room, slot, course) => ledger.setOffering(room, slot, course),
};

/** N2: swap the courses of two rooms in one slot. */
const swapTwoClass: Neighbourhood = {
  name: "SwapTwoClass",
  scan(ledger, visit) {
    const { rooms } = ledger.indexed;
    for (let slot = 0; slot < SLOT_COUNT; slot++)
      for (let first = 0; first < rooms.length; first++)
        for (let second = first + 1; second < rooms.length; second++) {
          const given = ledger.offerings[atSlot(first, slot)];
          const received = ledger.offerings[atSlot(second, slot)];
          if (given === received || !mayChange(rooms[first], ledger.offerings, atSlot(first, slot), received)) continue;
          if (!mayChange(rooms[second], ledger.offerings, atSlot(second, slot), given)) continue;
          const delta =
            (given === SHUT ? 0 : ledger.handoverDelta(first, second, slot, given)) +
            (received === SHUT ? 0 : ledger.handoverDelta(second, first, slot, received));
          visit(delta, first, second, slot);
        }
  },
  apply(ledger, first, second, slot) {
    const given = ledger.offerings[atSlot(first, slot)];
    ledger.setOffering(first, slot, ledger.offerings[atSlot(second, slot)]);
    ledger.setOffering(second, slot, given);
  },
};

/** N3: swap two slots of one room, and the same two slots for all its home students. */
const exchangeClass: Neighbourhood = {
  name: "ExchangeClass",
  scan(ledger, visit) {
    const { rooms, courseCount } = ledger.indexed;
    for (let room = 0; room < rooms.length; room++)
      for (let pair = 0; pair < SLOT_PAIRS.length; pair++) {
        const a = atSlot(room, SLOT_PAIRS[pair][0]);
        const b = atSlot(room, SLOT_PAIRS[pair][1]);
        let delta =
          ledger.teacherPenalty *
          ledger.staffing.exchangeDelta(slotAt(a), ledger.offerings[a], slotAt(b), ledger.offerings[b]);
        for (let k = 0; k < courseCount; k++) {
          const students = ledger.home[b * courseCount + k] - ledger.home[a * courseCount + k];
          const opened = (ledger.offerings[b] === k ? 1 : 0) - (ledger.offerings[a] === k ? 1 : 0);
          if (students === 0 && opened === 0) continue;
          delta += ledger.roomDelta(room, slotAt(a), k, students, opened);
          delta += ledger.roomDelta(room, slotAt(b), k, -students, -opened);
        }
        visit(delta, room, pair, 0);
      }
  },
  apply(ledger, room, pair) {
    const [a, b] = SLOT_PAIRS[pair];
    const first = ledger.offerings[atSlot(room, a)];
    ledger.setOffering(room, a, ledger.offerings[atSlot(room, b)]);
    ledger.setOffering(room, b, first);
    for (const group of ledger.indexed.rooms[room].groups) exchangeCombination.apply(ledger, group, pair, 0);
  },
};

/** N4: swap two slots for one class's students of one combination. During a descent a group has a single order. */
const exchangeCombination: Neighbourhood = {
  name: "ExchangeCombination",
  scan(ledger, visit) {
    for (let group = 0; group < ledger.indexed.groups.length; group++) {
      const at = orderOf(ledger, group);
      for (let pair = 0; pair < SLOT_PAIRS.length; pair++)
        visit(ledger.reorderDelta(at, swapped(at, pair), ledger.orders[at]), group, pair, 0);
    }
  },
  apply(ledger, group, pair) {
    const at = orderOf(ledger, group);
    ledger.reorder(at, swapped(at, pair), ledger.orders[at]);
  },
};

export const NEIGHBOURHOODS: readonly Neighbourhood[] = [flipClass, swapTwoClass, exchangeClass, exchangeCombination];

/** The position in `orders` of the same group's order with a pair of slots exchanged. */
export function swapped(at: number, pair: number): number {
  return atOrder(groupAt(at), SWAPPED_ORDER[pair][orderAt(at)]);
}

function orderOf(ledger: Ledger, group: number): number {
  let at = atOrder(group, 0);
  while (ledger.orders[at] === 0) at++;
  return at;
}
