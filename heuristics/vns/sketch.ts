import { Forcing } from "../../core/bounds/forcing.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import type { Layout } from "./layout.js";

/** In the units of `Evaluator.work`. */
const WORK = { ofStranding: 0.5, ofForcing: 1.5, ofCost: 0.7 };

/**
 * A layout's cost without the order LP. Each course is priced alone, with what the other courses' slot sets force on its
 * students. That leaves out only that a student's three lessons must fit together.
 */
export class SketchCost {
  work = 0;
  /** It follows the last layout that came as far as to need it, whether or not that was then kept. */
  private readonly forcing: Forcing;
  private readonly sets: Uint8Array;
  private readonly claimed: Int32Array;

  constructor(private readonly layout: Layout) {
    this.forcing = new Forcing(layout.indexed);
    this.sets = this.forcing.sets.slice();
    this.claimed = new Int32Array(SLOT_COUNT * layout.courseCount);
  }

  /** Of the layout as it stands, or Infinity if that is above `most`. The penalty is for each student without a seat or an order. */
  within(most: number, penalty: number): number {
    const { layout, forcing, sets } = this;
    const merged = layout.slotFreeBound(penalty);
    if (merged > most) return Infinity;
    const {
      courseCount: count,
      cells: { seats },
    } = layout;
    let { stranded } = forcing;
    let changed = 0;
    for (let k = 0; k < count; k++) sets[k] = forcing.sets[k];
    for (let k = 0; k < count; k++) {
      const set = (seats[k] > 0 ? 1 : 0) | (seats[count + k] > 0 ? 2 : 0) | (seats[2 * count + k] > 0 ? 4 : 0);
      if (set === sets[k]) continue;
      stranded += forcing.strandedBy(sets, k, set);
      sets[k] = set;
      changed |= 1 << k;
    }
    if (changed) this.work += WORK.ofStranding;
    if (merged + penalty * stranded > most) return Infinity;
    this.work += WORK.ofCost + (changed ? WORK.ofForcing : 0);
    for (let k = 0; changed >> k !== 0; k++) if (changed & (1 << k)) forcing.change(k, sets[k]);
    const cost = this.ofCourses(penalty) + penalty * stranded;
    return cost > most ? Infinity : cost;
  }

  /** The formula of cell-cost.ts, summed over each course's cells at its best loads. */
  private ofCourses(penalty: number): number {
    const { forcing, claimed } = this;
    const {
      courseCount: count,
      offerings,
      indexed,
      prices,
      cells: { seats, floor },
    } = this.layout;
    let away = SLOT_COUNT * indexed.studentCount;
    for (let cell = 0; cell < claimed.length; cell++) claimed[cell] = floor[cell];
    for (let room = 0, at = 0; at < offerings.length; room++, at += SLOT_COUNT) {
      const { admin, min, max } = indexed.rooms[room];
      for (let slot = 0; admin && slot < SLOT_COUNT; slot++) {
        const course = offerings[at + slot];
        const stayers = Math.min(max, forcing.ableIn(room, course, slot));
        away -= stayers;
        if (stayers > min) claimed[slot * count + course] += stayers - min;
      }
    }
    let unfilled = 0;
    let short = 0;
    let unseated = 0;
    for (let a = 0, b = count, c = 2 * count; a < count; a++, b++, c++) {
      unfilled += forcing.excessOver(a, claimed[a], claimed[b], claimed[c]);
      short += forcing.excessOver(a, floor[a], floor[b], floor[c]);
      unseated += forcing.unseated(a, seats[a], seats[b], seats[c]);
    }
    return prices.costOf(away, unfilled, short) + penalty * unseated;
  }
}
