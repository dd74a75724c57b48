// A course's *slot set* is the slots in which it has a section. A student's three courses need three different slots, so by
// Hall's theorem any two of their sets must span two slots, and all three must span three. With few rooms and many courses,
// that forces sections which seats alone would not, and no relaxation in fractions sees it.
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { bitCount, range } from "../../support/arrays.js";
import { type Random, randomInt } from "../../support/random.js";
import type { IndexedInstance } from "../indexed-instance.js";

/** A slot set is three bits. */
export const EVERY_SLOT = 7;
export const SLOT_SETS = [1, 2, 3, 4, 5, 6, EVERY_SLOT];
const SPAN_OF = range(EVERY_SLOT + 1).map(bitCount);

/** A *choice* of slot sets has a bit for each set. */
export function choiceOf(isAllowed: (set: number) => boolean): number {
  return SLOT_SETS.reduce((choice, set) => (isAllowed(set) ? choice | (1 << set) : choice), 0);
}

/** By the number of slots. */
export const SPANNING = range(SLOT_COUNT + 1).map((span) => choiceOf((set) => SPAN_OF[set] === span));
const BEYOND = range(EVERY_SLOT + 1).map((slots) => choiceOf((set) => (set & ~slots) !== 0));
/** By choice, its sets that lie within no other. More slots never clash, so only these need be tried. */
const WIDEST = range(256).map((choice) => {
  const sets = SLOT_SETS.filter((set) => choice & (1 << set));
  return sets.filter((set) => !sets.some((other) => other !== set && (other & set) === set));
});
/** Whether three courses with these sets, of three bits each, leave a student no order. */
export const CLASHES = Uint8Array.from(range(512), (sets) => {
  const [a, b, c] = [sets & 7, (sets >> 3) & 7, sets >> 6];
  return Number(!a || !b || !c || [a | b, a | c, b | c].some((two) => SPAN_OF[two] < 2) || (a | b | c) !== EVERY_SLOT);
});
/** Past this, a search gives up and rules nothing out. */
const MOST_NODES = 20_000;

export class SlotSets {
  /** The sets that the last successful `fit` found. */
  readonly found: Uint8Array;
  nodes = 0;
  private readonly count: number;
  /** As bits: by course those that some student takes with it, and at `a * count + b` those taken with both. */
  private readonly mates: Int32Array;
  private readonly thirds: Int32Array;
  /** By depth, each course's choice. */
  private readonly choices: Uint8Array[];
  private lastNode = 0;
  private random: Random | undefined;

  constructor({ courseCount: count, groups }: IndexedInstance) {
    this.count = count;
    this.found = new Uint8Array(count);
    this.mates = new Int32Array(count);
    this.thirds = new Int32Array(count * count);
    this.choices = range(count + 1).map(() => new Uint8Array(count));
    for (const { courses } of groups)
      for (let i = 0; i < SLOT_COUNT; i++) {
        const [a, b, c] = [courses[i], courses[(i + 1) % SLOT_COUNT], courses[(i + 2) % SLOT_COUNT]];
        this.mates[a] |= (1 << b) | (1 << c);
        this.thirds[a * count + b] = this.thirds[b * count + a] |= 1 << c;
      }
  }

  /** False only if the courses cannot each take a set of their choice so that every student has an order. */
  fit(choices: Uint8Array, random?: Random): boolean {
    let open = 0;
    for (let k = 0; k < this.count; k++) {
      const isFree = this.mates[k] === 0 || choices[k] & (1 << EVERY_SLOT);
      this.found[k] = WIDEST[choices[k]][0] ?? 0;
      if (!isFree) open |= 1 << k;
    }
    this.choices[0].set(choices);
    this.lastNode = this.nodes + MOST_NODES;
    this.random = random;
    return this.extend(0, open, 0);
  }

  /** `open` and `placed` are courses, as bits. */
  private extend(depth: number, open: number, placed: number): boolean {
    if (open === 0 || ++this.nodes > this.lastNode) return true;
    const [choices, next] = [this.choices[depth], this.choices[depth + 1]];
    let course = -1;
    for (let k = 0; k < this.count; k++)
      if (open & (1 << k) && (course < 0 || WIDEST[choices[k]].length < WIDEST[choices[course]].length)) course = k;
    const sets = WIDEST[choices[course]];
    const first = this.random ? randomInt(this.random, sets.length) : 0;
    const rest = open & ~(1 << course);
    for (let i = 0; i < sets.length; i++) {
      const set = (this.found[course] = sets[(first + i) % sets.length]);
      next.set(choices);
      if (SPAN_OF[set] === 1) keepBeyond(next, this.mates[course] & rest, set);
      for (let k = 0; k < this.count; k++)
        if (placed & (1 << k) && (set | this.found[k]) !== EVERY_SLOT)
          keepBeyond(next, this.thirds[course * this.count + k] & rest, set | this.found[k]);
      if (this.extend(depth + 1, rest, placed | (1 << course))) return true;
    }
    return false;
  }
}

/** Each of these courses needs a slot outside `slots`. */
function keepBeyond(choices: Uint8Array, courses: number, slots: number): void {
  for (let left = courses; left !== 0; left &= left - 1) choices[31 - Math.clz32(left & -left)] &= BEYOND[slots];
}
