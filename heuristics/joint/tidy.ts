// From a design to a plan, and from a plan to a better one at equal cost.
import { fixedCounts } from "../../core/classes.js";
import { combinationsOf, type IndexedInstance, withGroups } from "../../core/indexed-instance.js";
import type { Regrouping } from "../../core/regrouping.js";
import type { Design } from "../../core/slotting.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { roomAt } from "../../instances/problem/strides.js";
import { sum } from "../../support/arrays.js";
import { type Random, shuffled } from "../../support/random.js";
import type { SearchOptions } from "../search.js";
import { TIE } from "../vns/evaluator.js";
import { tidy } from "../vns/tidy.js";
import { ClassEvaluator } from "./class-evaluator.js";
import { ClassLayout, designOf } from "./class-layout.js";

function strictEvaluator(indexed: IndexedInstance, random: Random): ClassEvaluator {
  const layout = new ClassLayout(withGroups(indexed, combinationsOf(indexed)), true, random);
  return new ClassEvaluator(layout, random, 100 * (1 + indexed.shortfallWeight));
}

/** Gives a function that forms good classes for a design, by the LP and rounding; null where that finds no valid ones. */
export function realiseDesign(indexed: IndexedInstance, random: Random): (design: Design) => Regrouping | null {
  const evaluator = strictEvaluator(indexed, random);
  return (design) => {
    evaluator.layout.restore(design);
    return evaluator.realise(evaluator.solve(Infinity));
  };
}

/**
 * Has classes fix one more subject at a time, wherever other classes can take the dissenters at no cost. Those with the
 * fewest dissenters go first, which leaves the most room for the rest.
 */
export function fixMore(
  found: Regrouping,
  { random, shouldStop }: Pick<SearchOptions, "random" | "shouldStop">,
): Regrouping {
  const evaluator = strictEvaluator(found.indexed, random);
  const { layout } = evaluator;
  let best = found;
  layout.restore(designOf(best));
  evaluator.solve(Infinity);
  evaluator.accept();
  const dissenters = (at: number): number =>
    best.indexed.rooms[roomAt(at)].size - best.indexed.rooms[roomAt(at)].demand[layout.offerings[at]];
  const waiting = shuffled(random, [...layout.offerings.keys()]).filter((at) => found.indexed.rooms[roomAt(at)].admin);
  while (waiting.length > 0 && !shouldStop()) {
    const at = waiting.sort((a, b) => dissenters(b) - dissenters(a)).pop()!;
    layout.fixed[roomAt(at)] |= 1 << layout.offerings[at];
    if (dissenters(at) > 0) {
      const relaxed = evaluator.solve(found.cost + TIE);
      const next = evaluator.solved ? evaluator.realise(relaxed) : null;
      if (!next || next.cost > best.cost + TOLERANCE || !fixesMore(next, best)) {
        layout.undo();
        continue;
      }
      best = next;
      layout.fixed.set(designOf(best).fixed);
    }
    evaluator.accept();
  }
  return best;
}

/** In every class at least as many, so that whatever target the one meets, the other does. */
function fixesMore(next: Regrouping, before: Regrouping): boolean {
  const [counts, earlier] = [fixedCounts(next.indexed), fixedCounts(before.indexed)];
  return sum(counts) > sum(earlier) && counts.every((count, i) => count >= earlier[i]);
}

/** More fixed subjects, and then fewer mixed sections. */
export function tidyRegrouping(found: Regrouping, options: Omit<SearchOptions, "onImprovement">): Regrouping {
  if (options.without.includes("tidy")) return found;
  const fixed = fixMore(found, options);
  return { ...tidy(fixed.indexed, fixed, options), indexed: fixed.indexed };
}
