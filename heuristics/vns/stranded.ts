import { CLASHES, EVERY_SLOT } from "../../core/bounds/slot-sets.js";
import { combinationsOf } from "../../core/indexed-instance.js";
import type { Layout } from "./layout.js";

/** Counts the students who have no order at all. With many courses and few rooms, most neighbours strand some. */
export class Stranded {
  /** Four for each combination: its courses and its size. */
  private readonly combinations: Int32Array;
  private readonly sets: Uint8Array;

  constructor(private readonly layout: Layout) {
    this.combinations = Int32Array.from(
      combinationsOf(layout.indexed).flatMap(({ courses, size }) => [...courses, size]),
    );
    this.sets = new Uint8Array(layout.courseCount);
  }

  count(): number {
    const { combinations, sets } = this;
    const { courseCount, cells } = this.layout;
    const { seats } = cells;
    let common = EVERY_SLOT;
    for (let k = 0; k < courseCount; k++)
      common &= sets[k] =
        (seats[k] > 0 ? 1 : 0) | (seats[courseCount + k] > 0 ? 2 : 0) | (seats[2 * courseCount + k] > 0 ? 4 : 0);
    if (common === EVERY_SLOT) return 0;
    let students = 0;
    for (let at = 0; at < combinations.length; at += 4)
      students +=
        combinations[at + 3] *
        CLASHES[sets[combinations[at]] | (sets[combinations[at + 1]] << 3) | (sets[combinations[at + 2]] << 6)];
    return students;
  }
}
