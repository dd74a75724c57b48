// Better plans at equal cost: fewer mixed sections, then fewer source classes in a section, then more even sizes.
import { seatCell } from "../../core/cell-seating.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { roomPools } from "../../core/rooms.js";
import { cellsOf } from "../../core/seating.js";
import { ORDER_COUNT, type Slotting } from "../../core/slotting.js";
import { SLOT_COUNT, TOLERANCE } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot, atOrder, groupAt } from "../../instances/problem/strides.js";
import { randomInt } from "../../support/random.js";
import type { Found, SearchOptions } from "../search.js";
import { Evaluator } from "./evaluator.js";
import { Layout } from "./layout.js";
import { Neighbours } from "./neighbourhoods.js";

/** Each phase ends after seating this many candidates, or after twenty times as many proposals. */
const CANDIDATES = 120;

type Untidiness = readonly [mixed: number, mostSources: number, atMost: number, squaredSizes: number];

/** Walks among slottings that cost no more than the given one, first by sections and then by orders. */
export function tidy(indexed: IndexedInstance, found: Found, { random, without, shouldStop }: SearchOptions): Found {
  if (without.includes("tidy")) return found;
  const layout = new Layout(indexed, random);
  const evaluator = new Evaluator(layout, random);
  const { ledger } = evaluator;
  let best = found;
  let score = untidiness(indexed, found);
  /** Judges the slotting in the ledger. Ties are taken, so that the walk drifts. */
  const adopt = (): boolean => {
    const next = untidiness(indexed, ledger);
    const differing = next.findIndex((value, i) => value !== score[i]);
    if (ledger.cost > best.cost - TOLERANCE && differing >= 0 && next[differing] > score[differing]) return false;
    [best, score] = [{ ...ledger.snapshot(), cost: ledger.cost }, next];
    return true;
  };
  const walk = (step: () => boolean): void => {
    for (let seated = 0, tries = 0; seated < CANDIDATES && tries < 20 * CANDIDATES; tries++) {
      if (tries % 64 === 0 && shouldStop()) return;
      if (step()) seated++;
    }
  };

  const neighbours = new Neighbours(layout, random);
  layout.load(found.offerings);
  evaluator.setPenalties(1e4, 0);
  evaluator.restart();
  walk(() => {
    const equal = neighbours.propose() && evaluator.realises(best.cost + TOLERANCE);
    if (equal && adopt()) evaluator.accept();
    else layout.undo();
    return equal;
  });

  ledger.load(best);
  walk(() => {
    const from = randomInt(random, ledger.orders.length);
    const to = atOrder(groupAt(from), randomInt(random, ORDER_COUNT));
    if (from === to || ledger.orders[from] === 0) return false;
    const students = random() < 0.7 ? ledger.orders[from] : 1 + randomInt(random, ledger.orders[from]);
    if (ledger.reorderDelta(from, to, students) > TOLERANCE) return false;
    ledger.reorder(from, to, students);
    if (!(ledger.fits && adopt())) ledger.reorder(to, from, students);
    return true;
  });
  return { ...best, offerings: packExtraRooms(indexed, best.offerings) };
}

/** Like extra rooms are interchangeable, so each slot's sections can go to the first of them and leave the rest shut. */
function packExtraRooms(indexed: IndexedInstance, offerings: Int8Array): Int8Array {
  const packed = offerings.slice();
  for (const rooms of roomPools(indexed))
    for (let slot = 0; slot < SLOT_COUNT; slot++) {
      const open = rooms.map((room) => offerings[atSlot(room, slot)]).filter((course) => course !== SHUT);
      rooms.forEach((room, i) => (packed[atSlot(room, slot)] = open[i] ?? SHUT));
    }
  return packed;
}

/** `atMost` counts the sections with the most sources. It is no goal itself, but it gives the walk a slope. */
function untidiness(indexed: IndexedInstance, slotting: Slotting): Untidiness {
  let [mixed, mostSources, atMost, squaredSizes] = [0, 0, 0, 0];
  for (const { rooms, takers } of cellsOf(indexed, slotting))
    for (const { guests, size } of seatCell(indexed, rooms, takers)) {
      if (guests.size > 0) mixed++;
      if (guests.size > mostSources) [mostSources, atMost] = [guests.size, 0];
      if (guests.size === mostSources && mostSources > 1) atMost++;
      squaredSizes += size * size;
    }
  return [mixed, mostSources, atMost, squaredSizes];
}
