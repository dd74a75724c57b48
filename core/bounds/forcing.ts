// What the courses' slot sets force on their students. If history is taught in slot 1 alone, whoever takes it cannot take
// physics in slot 1, even where their own room teaches it then. That bars students from staying home, and limits how a
// course's students can split between its slots. With many courses and few rooms, it is nearly all that slots cost.
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { range } from "../../support/arrays.js";
import { combinationsOf, type IndexedInstance } from "../indexed-instance.js";
import { ORDERS } from "../slotting.js";
import { CLASHES, EVERY_SLOT } from "./slot-sets.js";

const SETS = EVERY_SLOT + 1;
/** By three slot sets of three bits each, the slots that some order gives each course. Those with no order count as free. */
const USABLE = Uint16Array.from(range(SETS ** 3), (sets) =>
  ORDERS.map((order) => order.reduce((bits, position, slot) => bits | (1 << (3 * position + slot)), 0))
    .filter((bits) => CLASHES[sets] || (bits & sets) === bits)
    .reduce((usable, bits) => usable | bits),
);

export class Forcing {
  /** By course. */
  readonly sets: Uint8Array;
  /** The students who have no order at all. */
  stranded = 0;
  /** At `(room * courseCount + course) * 3 + slot`, the room's home students who can take the course in that slot. */
  private readonly able: Int32Array;
  /** At `course * 8 + slots`, the students who can take the course in just those slots. */
  private readonly confined: Int32Array;
  /** By course, its two mates and the size of each combination that has it. For each group the room follows too. */
  private readonly combinations: Int32Array[];
  private readonly groups: Int32Array[];

  constructor(readonly indexed: IndexedInstance) {
    const { courseCount, rooms, groups, demand } = indexed;
    const listed = (all: typeof groups, hasRoom: boolean): Int32Array[] => {
      const lists = demand.map((): number[] => []);
      for (const { courses, size, room } of all)
        for (const k of courses)
          lists[k].push(...courses.filter((mate) => mate !== k), size, ...(hasRoom ? [room] : []));
      return lists.map((list) => Int32Array.from(list));
    };
    this.combinations = listed(combinationsOf(indexed), false);
    this.groups = listed(groups, true);
    this.sets = new Uint8Array(courseCount).fill(EVERY_SLOT);
    this.able = Int32Array.from(rooms.flatMap((room) => room.demand.flatMap((home) => [home, home, home])));
    this.confined = Int32Array.from(demand.flatMap((all) => range(SETS).map((set) => (set === EVERY_SLOT ? all : 0))));
  }

  /** How many more students would be stranded if one course, among these sets, took another. */
  strandedBy(sets: Uint8Array, course: number, set: number): number {
    const [list, was] = [this.combinations[course], sets[course]];
    let more = 0;
    for (let at = 0; at < list.length; at += 3) {
      const mates = (sets[list[at]] << 3) | (sets[list[at + 1]] << 6);
      more += list[at + 2] * (CLASHES[set | mates] - CLASHES[was | mates]);
    }
    return more;
  }

  change(course: number, set: number): void {
    const { sets } = this;
    const list = this.groups[course];
    const was = sets[course];
    for (let at = 0; at < list.length; at += 4) {
      const mates = (sets[list[at]] << 3) | (sets[list[at + 1]] << 6);
      const before = USABLE[was | mates];
      const after = USABLE[set | mates];
      const size = list[at + 2];
      this.stranded += size * (CLASHES[set | mates] - CLASHES[was | mates]);
      if (before === after) continue;
      this.shift(list[at + 3], course, before & 7, after & 7, size);
      this.shift(list[at + 3], list[at], (before >> 3) & 7, (after >> 3) & 7, size);
      this.shift(list[at + 3], list[at + 1], before >> 6, after >> 6, size);
    }
    sets[course] = set;
  }

  ableIn(room: number, course: number, slot: number): number {
    return this.able[(room * this.sets.length + course) * SLOT_COUNT + slot];
  }

  /**
   * By how much three numbers, one for each slot, must exceed the course's loads in all, however its students split.
   * By the theorem of maximum flows, that is the most that any set of slots has beyond the students who can reach it.
   */
  excessOver(course: number, a: number, b: number, c: number): number {
    const { confined: n } = this;
    const at = course * SETS;
    const all = this.indexed.demand[course];
    return Math.max(
      0,
      a + b + c - all,
      a + b - all + n[at + 4],
      a + c - all + n[at + 2],
      b + c - all + n[at + 1],
      a - all + n[at + 2] + n[at + 4] + n[at + 6],
      b - all + n[at + 1] + n[at + 4] + n[at + 5],
      c - all + n[at + 1] + n[at + 2] + n[at + 3],
    );
  }

  /** The students who find no seat, with so many in each slot. */
  unseated(course: number, a: number, b: number, c: number): number {
    return this.excessOver(course, a, b, c) + this.indexed.demand[course] - a - b - c;
  }

  private shift(room: number, course: number, before: number, after: number, students: number): void {
    if (before === after) return;
    const { able, confined } = this;
    const at = (room * this.sets.length + course) * SLOT_COUNT;
    able[at] += students * ((after & 1) - (before & 1));
    able[at + 1] += students * (((after >> 1) & 1) - ((before >> 1) & 1));
    able[at + 2] += students * ((after >> 2) - (before >> 2));
    confined[course * SETS + before] -= students;
    confined[course * SETS + after] += students;
  }
}
