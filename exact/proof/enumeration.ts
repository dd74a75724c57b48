// Works through a complete list of menus by their arrangements, and keeps an estimate of what that will take.
import type { Menu } from "../../core/bounds/menus.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { shuffled } from "../../support/random.js";
import type { Counter } from "../branching/branch-and-bound.js";
import { Arrangements, type Undecided } from "./arrangements.js";
import type { ProofContext } from "./context.js";
import type { Incumbent } from "./incumbent.js";

/** For one menu. It doubles whenever a menu needs more. */
const FIRST_NODE_LIMIT = 2000;

export class Enumeration {
  readonly undecided: Undecided[] = [];
  /** The work of deciding those. */
  handedOn = 0;
  private readonly arrangements: Arrangements;
  /** The next one last. In random order, so that those done are a fair sample of the rest. */
  private waiting: Menu[];
  private listedUnder: number;
  private readonly counter: Counter;
  private settled = 0;
  private nodeLimit = FIRST_NODE_LIMIT;

  constructor(
    indexed: IndexedInstance,
    menus: readonly Menu[],
    private readonly incumbent: Incumbent,
    { random, counter = { nodes: 0 } }: ProofContext,
  ) {
    this.counter = counter;
    this.arrangements = new Arrangements(indexed, incumbent, random);
    this.waiting = shuffled(random, menus);
    this.listedUnder = incumbent.limit;
  }

  get work(): number {
    return this.arrangements.nodes;
  }

  get workLeft(): number {
    return (this.waiting.length * (this.work + this.handedOn)) / Math.max(0.5, this.settled);
  }

  /** On the plans that it has not yet reached; Infinity once there are none. */
  get bound(): number {
    return this.waiting.reduce((least, { bound }) => Math.min(least, bound), Infinity);
  }

  advance(work: number): void {
    for (const last = this.work + work; this.work < last && this.waiting.length > 0;) {
      const before = this.work;
      const undecided = this.arrangements.settle(this.waiting.at(-1)!.offerings, this.nodeLimit);
      this.counter.nodes += this.work - before;
      if (!undecided) return void (this.nodeLimit *= 2);
      this.undecided.push(...undecided);
      this.waiting.pop();
      this.settled++;
      if (this.incumbent.limit === this.listedUnder) continue;
      this.listedUnder = this.incumbent.limit;
      this.waiting = this.waiting.filter(({ bound }) => this.incumbent.admits(bound));
    }
  }
}
