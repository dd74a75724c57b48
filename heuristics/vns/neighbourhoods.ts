// The neighbourhoods of `vns`. Each makes one random change to a layout; the search then keeps or undoes it.
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot, roomAt, slotAt } from "../../instances/problem/strides.js";
import { pick, type Random, randomInt } from "../../support/random.js";
import type { Layout } from "./layout.js";

/** Changes the layout, starting from the given room and slot. */
type Neighbourhood = (layout: Layout, room: number, slot: number, random: Random) => void;

const otherSlot = (slot: number, random: Random): number => (slot + 1 + randomInt(random, 2)) % SLOT_COUNT;

/** A random room other than `except` that teaches the course in the slot, or −1. */
function roomTeaching(layout: Layout, slot: number, course: number, except: number, random: Random): number {
  const { roomCount, offerings } = layout;
  let room = randomInt(random, roomCount);
  for (let i = 0; i < roomCount; i++, room = room + 1 === roomCount ? 0 : room + 1)
    if (offerings[atSlot(room, slot)] === course && room !== except) return room;
  return -1;
}

/**
 * One section changes its course. Half of the time, an admin room takes one that some of its own students chose, and an
 * extra room shuts: no other change lowers the number of sections as readily.
 */
const flip: Neighbourhood = (layout, room, slot, random) => {
  const { rooms, groups } = layout.indexed;
  const own = rooms[room].groups;
  let course = randomInt(random, layout.courseCount);
  if (layout.courseAt(room, slot) !== SHUT && random() < 0.5)
    course = own.length > 0 ? groups[pick(random, own)].courses[randomInt(random, SLOT_COUNT)] : SHUT;
  layout.set(room, slot, course);
};

/** Two rooms swap their courses in one slot. */
const swap: Neighbourhood = (layout, room, slot, random) => {
  const other = randomInt(random, layout.roomCount);
  const given = layout.courseAt(room, slot);
  layout.set(room, slot, layout.courseAt(other, slot));
  layout.set(other, slot, given);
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

const NEIGHBOURHOODS = { flip, swap, chain };

export class Neighbours {
  readonly names: readonly string[];
  /** The position in `names` of the neighbourhood last drawn. */
  last = 0;
  private readonly changes: readonly Neighbourhood[];

  constructor(
    private readonly layout: Layout,
    private readonly random: Random,
    without: readonly string[] = [],
  ) {
    const used = Object.entries(NEIGHBOURHOODS).filter(([name]) => !without.includes(name));
    this.names = used.map(([name]) => name);
    this.changes = used.map(([, change]) => change);
  }

  /** Goes to a random neighbour. False if it changed nothing or broke a rule within a room; either way, undo or commit next. */
  propose(): boolean {
    const { layout, random, changes } = this;
    if (changes.length === 0) return false;
    const at = randomInt(random, layout.offerings.length);
    changes[(this.last = randomInt(random, changes.length))](layout, roomAt(at), slotAt(at), random);
    return layout.changeCount > 0 && layout.changesAreLegal();
  }
}
