// Hall's condition, spelt out. The bound by course finds by a search that some counts of sections leave a student no order.
// A checker does not search, so that search goes into the proof, as lines without prices.
import { choiceOf, EVERY_SLOT, SlotSets } from "../../core/bounds/slot-sets.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { Assumption, Case } from "../../instances/certificate/case.js";
import { ALL_DAY } from "../../instances/certificate/counts.js";
import { ALL_SLOTS, SLOT_COUNT } from "../../instances/problem/instance.js";
import { bitCount, range } from "../../support/arrays.js";
import type { Transcript } from "./transcript.js";

/** A course's *choice* is the slot sets that it may still have. One that allows every slot can clash with nothing. */
const ANY = 1 << EVERY_SLOT;
const isNarrowed = (choice: number): boolean => (choice & ANY) === 0;
/** By slot, the choice of the sets that lack it. */
const LACKING = ALL_SLOTS.map((slot) => choiceOf((set) => (set & (1 << slot)) === 0));

/**
 * The sets that a course may have, given its `possible` slots, the `optional` ones in which it need not be taught, and its
 * `spare` sections for those. With slot 1 required, 2 and 3 optional and one section spare, it cannot have all three.
 */
function choiceGiven(possible: number, optional: number, spare: number): number {
  return choiceOf((set) => (set & ~possible) === 0 && bitCount(set & optional) <= spare);
}

/** That, by its three arguments. */
const CHOICES = range(EVERY_SLOT + 1).map((possible) =>
  range(EVERY_SLOT + 1).map((optional) => range(SLOT_COUNT + 1).map((spare) => choiceGiven(possible, optional, spare))),
);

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
    // A clash takes two courses.
    if (choices.filter(isNarrowed).length < 2) return;
    const clashing = this.clashingCourses(choices);
    if (clashing) return this.exhaust(part, clashing, transcript);
    if (this.openNeededCell(part, choices, transcript)) this.settle(part, transcript);
  }

  /** Finds a cell without which some courses would clash, and refutes that it has no section. False if there is none. */
  private openNeededCell(part: Case, choices: Uint8Array, transcript: Transcript): boolean {
    for (const course of this.courses)
      for (const slot of ALL_SLOTS) {
        const cell = part.counts.ofCourse(slot, course);
        if (!isUndecided(part, cell)) continue;
        const clashing = this.clashingCourses(choices.with(course, choices[course] & LACKING[slot]));
        if (!clashing) continue;
        this.refuteShut(part, cell, clashing, transcript);
        return true;
      }
    return false;
  }

  /** If so many sections of each course would clash, an assumption that leads towards showing it. */
  assumptionAgainst(part: Case, sectionsOf: (course: number) => number): Assumption | null {
    const totalOf = (k: number): number => part.counts.ofCourse(ALL_DAY, k);
    const course = this.clashingCourses(this.choicesIn(part, sectionsOf))?.findLast(
      (k) => sectionsOf(k) < part.most[totalOf(k)] && sectionsOf(k) >= part.least[totalOf(k)],
    );
    return course === undefined ? null : [totalOf(course), "<=", sectionsOf(course)];
  }

  /** Tries the slots of courses that clash. It leaves the case empty, and its last line unwritten. */
  private exhaust(part: Case, clashing: readonly number[], transcript: Transcript): void {
    const undecidedCells = (course: number): number[] =>
      ALL_SLOTS.map((slot) => part.counts.ofCourse(slot, course)).filter((cell) => isUndecided(part, cell));
    for (part.applyCounts(); !part.isEmpty; part.applyCounts()) {
      // Such a course must do without one of these cells, so there is something to try.
      const course = clashing.find((k) => undecidedCells(k).length > part.spareSections(k));
      if (course === undefined) throw new Error("courses were found to clash, but each student has an order");
      this.refuteShut(part, undecidedCells(course)[0], clashing, transcript);
    }
  }

  /** Shows that these courses clash if the cell has no section. The case goes on with one there. */
  private refuteShut(part: Case, cell: number, clashing: readonly number[], transcript: Transcript): void {
    transcript.refute(part, [cell, "<=", 0], (assumed) => {
      this.exhaust(assumed, clashing, transcript);
      transcript.close();
    });
  }

  /** By course, its choice within the case's ranges, if it has no more than `sectionsOf` sections. */
  private choicesIn(part: Case, sectionsOf: (course: number) => number = () => Infinity): Uint8Array {
    const { counts, least, most } = part;
    const choices = new Uint8Array(counts.courses).fill(ANY);
    for (const course of this.courses) {
      let [possible, optional] = [0, 0];
      for (const slot of ALL_SLOTS) {
        if (most[counts.ofCourse(slot, course)] > 0) possible |= 1 << slot;
        if (least[counts.ofCourse(slot, course)] === 0) optional |= 1 << slot;
      }
      const forgone = Math.max(0, most[counts.ofCourse(ALL_DAY, course)] - sectionsOf(course));
      const spare = Math.max(0, Math.min(SLOT_COUNT, part.spareSections(course) - forgone));
      choices[course] = CHOICES[possible][optional][spare];
    }
    return choices;
  }

  /** Courses whose choices clash, and of which none can be left out; null if all fit. */
  private clashingCourses(choices: Uint8Array): number[] | null {
    if (this.slotSets.fit(choices)) return null;
    const kept = choices.slice();
    // Each course is set free in turn, and narrowed again if the clash needs it.
    for (const course of this.courses.toReversed()) {
      kept[course] = ANY;
      if (isNarrowed(choices[course]) && this.slotSets.fit(kept)) kept[course] = choices[course];
    }
    return this.courses.filter((course) => isNarrowed(kept[course]));
  }
}

/** Whether the cell may have a section, and need not. */
function isUndecided({ least, most }: Case, cell: number): boolean {
  return least[cell] === 0 && most[cell] > 0;
}
