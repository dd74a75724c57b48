// The neighbourhoods of `vns`. Each makes one random change to a layout; the search then keeps or undoes it.
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot, roomAt, slotAt } from "../../instances/problem/strides.js";
import { type Random, randomInt } from "../../support/random.js";
import type { Layout } from "./layout.js";

/** Changes the layout, starting from the given room and slot. */
export type Neighbourhood = (layout: Layout, room: number, slot: number, random: Random) => void;

const otherSlot = (slot: number, random: Random): number => (slot + 1 + randomInt(random, 2)) % SLOT_COUNT;

/** Any course, or SHUT. */
const anyCourse = (layout: Layout, random: Random): number => randomInt(random, layout.courseCount + 1) + SHUT;

/** A random room other than `except` that teaches the course in the slot, or −1. */
function roomTeaching(layout: Layout, slot: number, course: number, except: number, random: Random): number {
  const { roomCount, offerings } = layout;
  let room = randomInt(random, roomCount);
  for (let i = 0; i < roomCount; i++, room = room + 1 === roomCount ? 0 : room + 1)
    if (offerings[atSlot(room, slot)] === course && room !== except) return room;
  return -1;
}

/** Two rooms swap their courses in one slot. */
const swap: Neighbourhood = (layout, room, slot, random) => {
  const other = randomInt(random, layout.roomCount);
  const given = layout.courseAt(room, slot);
  layout.set(room, slot, layout.courseAt(other, slot));
  layout.set(other, slot, given);
};

/**
 * A room takes a course over from another room, in any slot, which gets the first one's course, some other or none.
 * A section that trades with itself simply changes its course.
 */
const trade: Neighbourhood = (layout, room, slot, random) => {
  const other = randomInt(random, layout.roomCount);
  const otherAt = randomInt(random, SLOT_COUNT);
  const given = layout.courseAt(room, slot);
  layout.set(room, slot, layout.courseAt(other, otherAt));
  layout.set(other, otherAt, random() < 0.5 ? given : anyCourse(layout, random));
};

/**
 * A Kempe chain: swap two slots in one room, then in a room that gives the first slot back the course it lost, and
 * so on. However long the chain, only its two ends change how many sections a course has in a slot.
 */
const chain: Neighbourhood = (layout, room, slot, random) => {
  const other = otherSlot(slot, random);
  const gained = layout.courseAt(room, other);
  for (let links = 0; room >= 0 && layout.canChange; links++) {
    const lost = layout.courseAt(room, slot);
    layout.swapSlots(room, slot, other);
    if (lost === gained || (links > 0 && random() < 0.3)) return;
    room = roomTeaching(layout, other, lost, room, random);
  }
};

const NEIGHBOURHOODS: Readonly<Record<string, Neighbourhood>> = { swap, trade, chain };

export function neighbourhoodsWithout(without: readonly string[]): Neighbourhood[] {
  return Object.entries(NEIGHBOURHOODS).flatMap(([name, change]) => (without.includes(name) ? [] : change));
}

export const TRADES = [trade];
export const KEEPING_THE_MENU = [chain];

/** Goes to a random neighbour. False if it changed nothing or broke a rule within a room; either way, undo or commit next. */
export function propose(layout: Layout, neighbourhoods: readonly Neighbourhood[], random: Random): boolean {
  if (neighbourhoods.length === 0) return false;
  const at = randomInt(random, layout.offerings.length);
  neighbourhoods[randomInt(random, neighbourhoods.length)](layout, roomAt(at), slotAt(at), random);
  return layout.changeCount > 0 && layout.changesAreLegal();
}
