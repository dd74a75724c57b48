// The paper's multi-start variable neighbourhood search (its Table 1).
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { Ledger } from "../../core/ledger.js";
import { keepsRoomRules } from "../../core/rooms.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { PAPER_PARAMETERS, penaltyUnit, valuesOf } from "../parameters.js";
import { type Found, NeighbourCount, type SearchOptions } from "../search.js";
import { construct } from "./construct.js";
import { type Neighbourhood, NEIGHBOURHOODS } from "./neighbourhoods.js";
import { polishStudents } from "./polish.js";

/** The paper does not give its Itermax. Unless it is set, we restart until this many neighbours have been priced. */
const NEIGHBOURS_PRICED = 5_000_000;
/** A construction takes about as long as pricing this many neighbours for each pair of a group and a room. */
const CONSTRUCTION_WORK = 3;
/**
 * The paper gives no penalty weights, and no single one suits every instance: a low one lets a descent cross invalid
 * layouts, and only a high one makes a tiny instance open a section for one student. Unless one is set, restarts take these in turn.
 */
const SEAT_PENALTIES = [1.5, 0.4, 0.8, 8];

export function paperVns(indexed: IndexedInstance, options: SearchOptions): Found | null {
  const { random, effort, shouldStop, onImprovement, start, tally } = options;
  const { itermax, seatPenalty, teacherPenalty } = valuesOf(PAPER_PARAMETERS, options.parameters);
  const ledger = penalisedLedger(indexed, teacherPenalty);
  const counts = NEIGHBOURHOODS.map(({ name }) => new NeighbourCount(name[0].toLowerCase() + name.slice(1)));
  let [best, work, restart] = [start ?? null, 0, 0];
  for (; (itermax ? restart < itermax * effort : work < NEIGHBOURS_PRICED * effort) && !shouldStop(); restart++) {
    ledger.setSeatPenalty((seatPenalty ?? SEAT_PENALTIES[restart % SEAT_PENALTIES.length]) * penaltyUnit(indexed));
    ledger.load(start && restart === 0 ? start : construct(indexed, random));
    work += CONSTRUCTION_WORK * indexed.groups.length * indexed.rooms.length + descend(ledger, counts, shouldStop);
    work += polishStudents(ledger);
    // A room that may teach too few courses has no valid construction.
    if (!ledger.fits || !keepsRoomRules(indexed, ledger.offerings) || (best && ledger.cost > best.cost - TOLERANCE))
      continue;
    best = { ...ledger.snapshot(), cost: ledger.cost };
    onImprovement?.(best);
  }
  tally?.add({ restarts: restart }, counts);
  return best;
}

export function penalisedLedger(
  indexed: IndexedInstance,
  teacherPenalty: number = PAPER_PARAMETERS.teacherPenalty.usual,
): Ledger {
  const unit = penaltyUnit(indexed);
  return new Ledger(
    indexed,
    SEAT_PENALTIES[0] * unit,
    teacherPenalty * unit * Math.max(...indexed.rooms.map((room) => room.max)),
  );
}

/** Takes the best neighbour in the current neighbourhood; returns to N1 after a gain, else goes on to the next. */
function descend(ledger: Ledger, counts: readonly NeighbourCount[], shouldStop: () => boolean): number {
  const best = { delta: 0, a: 0, b: 0, c: 0 };
  let priced = 0;
  const visit = (delta: number, a: number, b: number, c: number): void => {
    priced++;
    if (delta >= best.delta) return;
    best.delta = delta;
    best.a = a;
    best.b = b;
    best.c = c;
  };
  const improves = (neighbourhood: Neighbourhood, n: number): boolean => {
    const before = priced;
    best.delta = -TOLERANCE;
    neighbourhood.scan(ledger, visit);
    counts[n].tried += priced - before;
    if (best.delta === -TOLERANCE) return false;
    counts[n].take(-best.delta);
    neighbourhood.apply(ledger, best.a, best.b, best.c);
    return true;
  };
  for (let steps = 1; NEIGHBOURHOODS.some(improves); steps++) if (steps % 64 === 0 && shouldStop()) break;
  return priced;
}
