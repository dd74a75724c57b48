import type { IndexedInstance } from "../../core/indexed-instance.js";
import { keepsRoomRules } from "../../core/rooms.js";
import { Evaluator } from "../../heuristics/vns/evaluator.js";
import { Layout } from "../../heuristics/vns/layout.js";
import type { Random } from "../../support/random.js";
import type { Incumbent } from "./incumbent.js";

/** Gives a function that seats a relaxation's layout as well as it quickly can, and offers that to the incumbent. */
export function layoutJudge(
  indexed: IndexedInstance,
  incumbent: Incumbent,
  random: Random,
): (offerings: Int8Array) => void {
  const layout = new Layout(indexed, random);
  const evaluator = new Evaluator(layout, random);
  evaluator.setPenalties(1e3 * (1 + indexed.shortfallWeight), 0);
  return (offerings) => {
    // A relaxation that was cut short may look whole and yet break a room's own rules.
    if (!keepsRoomRules(indexed, offerings)) return;
    layout.load(offerings);
    evaluator.restart();
    if (evaluator.best) incumbent.consider(evaluator.best);
  };
}
