// The paper's multi-start variable neighbourhood search (its Table 1).
import type { School } from "../../instances/school.js";
import { EPSILON, Ledger } from "../ledger.js";
import type { Found, SearchOptions } from "../search.js";
import { construct } from "./construct.js";
import { type Neighbourhood, NEIGHBOURHOODS } from "./neighbourhoods.js";
import { polishStudents } from "./polish.js";

/** The paper does not give its Itermax. We restart until this many moves have been priced. */
const MOVES_PRICED = 5_000_000;
/** A construction takes about as long as pricing this many moves for each pair of a group and a room. */
const CONSTRUCTION_WORK = 3;

export function paperVns(school: School, { random, effort, shouldStop, onImprovement }: SearchOptions): Found | null {
  const ledger = penalisedLedger(school);
  let best: Found | null = null;
  for (let work = 0; work < MOVES_PRICED * effort && !shouldStop();) {
    ledger.load(construct(school, random));
    work += CONSTRUCTION_WORK * school.groups.length * school.rooms.length + descend(ledger, shouldStop);
    work += polishStudents(ledger);
    if (!ledger.fits || (best && ledger.cost > best.cost - EPSILON)) continue;
    best = { ...ledger.snapshot(), cost: ledger.cost };
    onImprovement?.(best);
  }
  return best;
}

/**
 * The paper gives no penalty weights. A student without a seat costs half as much again as a seat left empty, and a
 * section without a teacher as much as a roomful of such students.
 */
export function penalisedLedger(school: School): Ledger {
  const seatPenalty = 1.5 * Math.max(school.shortfallWeight, 2);
  return new Ledger(school, seatPenalty, seatPenalty * Math.max(...school.rooms.map((room) => room.max)));
}

/** Takes the best move of the current neighbourhood; returns to N1 after a gain, else goes on to the next. */
function descend(ledger: Ledger, shouldStop: () => boolean): number {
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
  const improves = (neighbourhood: Neighbourhood): boolean => {
    best.delta = -EPSILON;
    neighbourhood.scan(ledger, visit);
    if (best.delta === -EPSILON) return false;
    neighbourhood.apply(ledger, best.a, best.b, best.c);
    return true;
  };
  for (let steps = 1; NEIGHBOURHOODS.some(improves); steps++) if (steps % 64 === 0 && shouldStop()) break;
  return priced;
}
