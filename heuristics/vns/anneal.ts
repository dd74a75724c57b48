import type { Random } from "../../support/random.js";
import type { Layout } from "./layout.js";
import { type Neighbourhood, propose } from "./neighbourhoods.js";

export interface Schedule {
  readonly neighbourhoods: readonly Neighbourhood[];
  /** For each section of the school. */
  readonly steps: number;
  /** At first. It cools to nothing. */
  readonly heat: number;
}

/** For costs that need no LP. It ends early at a cost of `goal`, and returns the steps taken. */
export function anneal(layout: Layout, schedule: Schedule, costOf: () => number, goal: number, random: Random): number {
  const steps = schedule.steps * layout.offerings.length;
  let left = steps;
  for (let cost = costOf(); left > 0 && cost > goal; left--) {
    const next = propose(layout, schedule.neighbourhoods, random) ? costOf() : Infinity;
    if (next <= cost || (next < Infinity && next < cost - ((schedule.heat * left) / steps) * Math.log(1 - random()))) {
      cost = next;
      layout.commit();
    } else layout.undo();
  }
  return steps - left;
}
