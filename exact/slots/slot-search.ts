// Branch and bound over the courses' slot sets, lowest bound first. It finds no plans: it is there to raise the bound.
import TinyQueue from "tinyqueue";
import { choiceOf, EVERY_SLOT, SLOT_SETS, SlotSets, SPANNING } from "../../core/bounds/slot-sets.js";
import { ALL_SLOTS } from "../../instances/problem/instance.js";
import { bitCount, range, sum } from "../../support/arrays.js";
import type { Counter } from "../branching/branch-and-bound.js";
import type { SlotRelaxation } from "./relaxation.js";

/** A node whose bound rises by this much waits its turn again, and is not split. */
const RISE = 1;
/** Of the subgradient steps at a node. Each aims this far beyond that rise, and those after a step in vain shrink to this share in all. */
const ASCENT = { steps: 7, longSteps: 100, overshoot: 8, shrinking: 0.06 };
/** Slot sets that cost this much more than a course's cheapest are not told apart. */
const WINDOW = 6;
/** In the units of `Arrangements.nodes`. */
const WORK = { ofStep: 3e-4, ofFit: 0.01, ofNode: 1 };
/** Past this, the higher half of the waiting nodes is given up. */
const MOST_WAITING = 300_000;
/** By choice, the slots of all its sets. */
const SLOTS_OF = range(256).map((choice) =>
  SLOT_SETS.reduce((slots, set) => (choice & (1 << set) ? slots | set : slots), 0),
);
/** A course that nobody takes may also have no section. */
const ANY_SET = 255;

interface Node {
  /** By course, the slot sets that it may have. */
  readonly choices: Uint8Array;
  /** Slots with the same label have been treated alike by every branch so far. */
  readonly orbits: readonly number[];
  readonly prices: Float64Array;
  readonly bound: number;
}

const byBound = (a: Node, b: Node): number => a.bound - b.bound;

export class SlotSearch {
  /** The lowest bound of the nodes that it has given up, which its own can never pass. */
  private ceiling = Infinity;
  private readonly slotSets: SlotSets;
  private queue: TinyQueue<Node>;
  private readonly taken: readonly number[];
  private nodes = 0;

  constructor(
    private readonly relaxation: SlotRelaxation,
    roomPrices: Float64Array | undefined,
    private readonly limit: () => number,
    private readonly counter: Counter = { nodes: 0 },
  ) {
    const { indexed } = relaxation.forcing;
    this.slotSets = new SlotSets(indexed);
    this.taken = [...indexed.demand.keys()].filter((k) => indexed.demand[k] > 0);
    const choices = Uint8Array.from(indexed.demand, (students) => (students > 0 ? choiceOf(() => true) : ANY_SET));
    const root = { choices, orbits: [0, 0, 0], prices: relaxation.pricesFrom(roomPrices), bound: -Infinity };
    this.queue = new TinyQueue([root], byBound);
  }

  get work(): number {
    const steps = sum(this.relaxation.courses.map((course) => course.steps));
    return WORK.ofStep * steps + WORK.ofFit * this.slotSets.nodes + WORK.ofNode * this.nodes;
  }

  /** On the plans within the limit; Infinity if there are none. */
  get bound(): number {
    const lowest = Math.min(this.ceiling, this.queue.peek()?.bound ?? Infinity);
    if (Number.isNaN(lowest)) throw new Error("the bound by slots is NaN");
    return lowest > this.limit() ? Infinity : lowest;
  }

  /** Whether it can raise its bound no further. */
  get isSpent(): boolean {
    return this.bound === Infinity || this.bound === this.ceiling;
  }

  advance(work: number): void {
    for (const last = this.work + work; this.work < last && !this.isSpent;) {
      this.nodes++;
      this.counter.nodes++;
      for (const node of this.explore(this.queue.pop()!)) if (!(node.bound > this.limit())) this.queue.push(node);
      if (this.queue.length <= MOST_WAITING) continue;
      const kept = this.queue.data.sort(byBound);
      this.ceiling = Math.min(this.ceiling, kept.splice(MOST_WAITING / 2)[0].bound);
      this.queue = new TinyQueue(kept, byBound);
    }
  }

  /** Returns what takes the node's place: its children, or itself with a higher bound. */
  private explore(node: Node): Node[] {
    const { relaxation } = this;
    const choices = node.choices.slice();
    if (!this.force(choices)) return [];
    const isLeaf = this.taken.every((k) => bitCount(choices[k]) === 1);
    const [prices, reached] = this.ascend(
      choices,
      node.prices,
      node.bound + RISE,
      isLeaf || this.nodes === 1 ? ASCENT.longSteps : ASCENT.steps,
    );
    if (reached >= node.bound + RISE) return [{ ...node, choices, prices, bound: reached }];
    if (isLeaf) {
      this.ceiling = Math.min(this.ceiling, Math.max(node.bound, reached));
      return [];
    }

    const bound = relaxation.boundAt(choices, prices, WINDOW);
    const course = this.chooseCourse(choices);
    const { costs, least, set: cheapest } = relaxation.courses[course];
    const child = (sets: readonly number[], orbits: readonly number[]): Node => ({
      choices: choices.with(
        course,
        choiceOf((set) => sets.includes(set)),
      ),
      orbits,
      prices,
      bound: Math.max(node.bound, bound - least + Math.min(...sets.map((set) => costs[set]))),
    });
    const sets = SLOT_SETS.filter((set) => choices[course] & (1 << set));
    const isWanted = (set: number): boolean => bitCount(set) === bitCount(cheapest);
    // Two sets that an exchange of like slots turns into each other have plans of the same costs, so one stands for both.
    const distinct = new Map<string, Node>();
    for (const set of sets.filter(isWanted)) {
      const labels = ALL_SLOTS.map((slot) => 2 * node.orbits[slot] + ((set >> slot) & 1));
      distinct.set(
        labels.toSorted().join(),
        child(
          [set],
          labels.map((label) => labels.indexOf(label)),
        ),
      );
    }
    return [
      ...distinct.values(),
      child(
        sets.filter((set) => !isWanted(set)),
        node.orbits,
      ),
    ];
  }

  /** Drops the sets that would leave a student no order, and has the forcing follow. False if no choice of sets is left. */
  private force(choices: Uint8Array): boolean {
    const { forcing } = this.relaxation;
    for (let isNarrowed = true; isNarrowed;) {
      isNarrowed = false;
      for (const k of this.taken) if (forcing.sets[k] !== SLOTS_OF[choices[k]]) forcing.change(k, SLOTS_OF[choices[k]]);
      if (forcing.stranded > 0) return false;
      for (const k of this.taken) {
        for (let set = 1; set < EVERY_SLOT; set++)
          if (choices[k] & (1 << set) && set !== forcing.sets[k] && forcing.strandedBy(forcing.sets, k, set) > 0)
            choices[k] ^= 1 << set;
        isNarrowed ||= forcing.sets[k] !== SLOTS_OF[choices[k]];
      }
    }
    return this.slotSets.fit(choices);
  }

  /** The best prices in so many steps, and their bound. It ends once that reaches the goal. */
  private ascend(choices: Uint8Array, start: Float64Array, goal: number, steps: number): [Float64Array, number] {
    const { relaxation } = this;
    let value = relaxation.boundAt(choices, start, 0);
    let best: [Float64Array, number] = [start, value];
    if (goal === -Infinity) goal = this.limit();
    for (let step = 0, share = 1, prices = start; step < steps && best[1] < goal; step++) {
      const next = relaxation.stepFrom(prices, share * (goal + ASCENT.overshoot - value));
      if (!next) break;
      value = relaxation.boundAt(choices, (prices = next), 0);
      if (value > best[1]) best = [prices, value];
      else share *= ASCENT.shrinking ** (1 / steps);
    }
    return best;
  }

  /** The one that would have the fewest slots, since it forces the most; among those, the one that loses most with another number. */
  private chooseCourse(choices: Uint8Array): number {
    const scores = this.taken.map((course) => {
      if (bitCount(choices[course]) === 1) return -Infinity;
      const { set, costs, least } = this.relaxation.courses[course];
      const others = SLOT_SETS.filter((other) => choices[course] & ~SPANNING[bitCount(set)] & (1 << other));
      const regret = Math.min(WINDOW, ...others.map((other) => costs[other] - least));
      return regret - 2 * WINDOW * bitCount(set) - (others.length === 0 ? WINDOW : 0);
    });
    return this.taken[scores.indexOf(Math.max(...scores))];
  }
}
