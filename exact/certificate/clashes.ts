// Hall's condition, spelt out. The bound by course finds by a search that some counts of sections leave a student no order.
// A checker does not search, so that search goes into the proof, as lines without prices.
import { choiceOf, EVERY_SLOT, SlotSets } from "../../core/bounds/slot-sets.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { Assumption, Case } from "../../instances/certificate/case.js";
import { ALL_DAY } from "../../instances/certificate/counts.js";
import { ALL_SLOTS } from "../../instances/problem/instance.js";
import { range } from "../../support/arrays.js";
import type { Transcript } from "./transcript.js";

const ANY = 1 << EVERY_SLOT;
/** At `open * 4 + spare`, the slot sets within `open` that have no more than `spare` of the slots in `free`; by `free`. */
const CHOICES = range(8).map((free) =>
  range(32).map((at) =>
    choiceOf(
      (set) => (set & ~(at >> 2)) === 0 && ALL_SLOTS.filter((slot) => set & free & (1 << slot)).length <= (at & 3),
    ),
  ),
);
const LACKING = ALL_SLOTS.map((slot) => choiceOf((set) => (set & (1 << slot)) === 0));

export class Clashes {
  private readonly slotSets: SlotSets;
  /** Those that anybody takes, the most popular first, since they clash soonest. */
  private readonly courses: number[];

  constructor(indexed: IndexedInstance) {
    const { demand } = indexed;
    this.slotSets = new SlotSets(indexed);
    this.courses = [...demand.keys()].filter((k) => demand[k] > 0).sort((a, b) => demand[b] - demand[a]);
  }

  /** Empties the case if its ranges clash. Otherwise opens each cell that the case cannot do without. */
  settle(part: Case, transcript: Transcript): void {
    part.applyCounts();
    if (part.isEmpty) return;
    const choices = this.choicesIn(part);
    if (choices.filter((choice) => !(choice & ANY)).length < 2) return;
    const core = this.coreOf(choices);
    if (core) return this.exhaust(part, core, transcript);
    for (const k of this.courses)
      for (const slot of ALL_SLOTS) {
        const cell = part.counts.ofCourse(slot, k);
        if (part.least[cell] > 0 || part.most[cell] === 0) continue;
        const clashing = this.coreOf(choices.with(k, choices[k] & LACKING[slot]));
        if (!clashing) continue;
        const empty = (assumed: Case): void => (this.exhaust(assumed, clashing, transcript), transcript.close());
        transcript.refute(part, [cell, "<=", 0], empty);
        return this.settle(part, transcript);
      }
  }

  /** If so many sections of each course would clash, an assumption that leads towards showing it. */
  assumptionAgainst(part: Case, sectionsOf: (course: number) => number): Assumption | null {
    const totalOf = (k: number): number => part.counts.ofCourse(ALL_DAY, k);
    const course = this.coreOf(this.choicesIn(part, sectionsOf))?.findLast(
      (k) => sectionsOf(k) < part.most[totalOf(k)] && sectionsOf(k) >= part.least[totalOf(k)],
    );
    return course === undefined ? null : [totalOf(course), "<=", sectionsOf(course)];
  }

  /** Tries the slots of these courses. It leaves the case empty, and its last line unwritten. */
  private exhaust(part: Case, courses: readonly number[], transcript: Transcript): void {
    const { counts, least, most } = part;
    const empty = (assumed: Case): void => (this.exhaust(assumed, courses, transcript), transcript.close());
    for (part.applyCounts(); !part.isEmpty; part.applyCounts()) {
      const freeCellsOf = (k: number): number[] =>
        ALL_SLOTS.map((slot) => counts.ofCourse(slot, k)).filter((cell) => least[cell] === 0 && most[cell] > 0);
      const course = courses.find((k) => freeCellsOf(k).length > spareOf(part, k));
      if (course === undefined) throw new Error("courses were found to clash, but each student has an order");
      transcript.refute(part, [freeCellsOf(course)[0], "<=", 0], empty);
    }
  }

  private choicesIn(part: Case, sectionsOf: (course: number) => number = () => Infinity): Uint8Array {
    const { counts, least, most } = part;
    const choices = new Uint8Array(counts.courses).fill(ANY);
    for (const k of this.courses) {
      let [open, free] = [0, 0];
      for (const slot of ALL_SLOTS) {
        if (most[counts.ofCourse(slot, k)] > 0) open |= 1 << slot;
        if (least[counts.ofCourse(slot, k)] === 0) free |= 1 << slot;
      }
      const spare = spareOf(part, k) - Math.max(0, most[counts.ofCourse(ALL_DAY, k)] - sectionsOf(k));
      choices[k] = CHOICES[free][open * 4 + Math.max(0, Math.min(3, spare))];
    }
    return choices;
  }

  /** Courses whose choices clash, and of which none can be left out; null if all fit. */
  private coreOf(choices: Uint8Array): number[] | null {
    if (this.slotSets.fit(choices)) return null;
    const rest = choices.slice();
    for (const k of this.courses.toReversed()) {
      rest[k] = ANY;
      if (!(choices[k] & ANY) && this.slotSets.fit(rest)) rest[k] = choices[k];
    }
    return this.courses.filter((k) => !(rest[k] & ANY));
  }
}

/** The sections that a course may have beyond those that its cells must. */
function spareOf({ counts, least, most }: Case, course: number): number {
  let spare = most[counts.ofCourse(ALL_DAY, course)];
  for (const slot of ALL_SLOTS) spare -= least[counts.ofCourse(slot, course)];
  return spare;
}
