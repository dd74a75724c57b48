// Settles a menu by trying its sections in every slot, room by room, under the Lagrangian bound.
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { Ledger } from "../../core/ledger.js";
import { roomPools } from "../../core/rooms.js";
import { ORDERS } from "../../core/slotting.js";
import { descendOrders } from "../../heuristics/orders/repair.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { SHUT } from "../../instances/problem/numbering.js";
import { atSlot, lineUpOf } from "../../instances/problem/strides.js";
import { range } from "../../support/arrays.js";
import type { Random } from "../../support/random.js";
import type { Incumbent } from "./incumbent.js";
import { PartialLayout } from "./partial-layout.js";

/** A whole admin room, or one section of a pool of extra rooms. */
interface Step {
  readonly rooms: readonly number[];
  readonly courses: readonly number[];
}

/** A layout whose bound is within the limit, though no plan that cheap was found for it. */
export interface Undecided {
  readonly offerings: Int8Array;
  readonly bound: number;
}

export class Arrangements {
  nodes = 0;
  private readonly layout: PartialLayout;
  private readonly ledger: Ledger;
  private readonly orders: Int32Array;
  private readonly pools: number[][];
  /** By depth, the prices of the node there, from which its children's LPs start. */
  private readonly prices: Float64Array[];
  private steps: Step[] = [];
  private undecided: Undecided[] = [];
  private lastNode = 0;

  constructor(
    private readonly indexed: IndexedInstance,
    private readonly incumbent: Incumbent,
    random: Random,
  ) {
    this.layout = new PartialLayout(indexed, random);
    this.ledger = new Ledger(indexed, 1e6, 0);
    this.orders = this.ledger.orders.slice();
    this.prices = range(SLOT_COUNT * indexed.rooms.length + 1).map(() => this.layout.lp.price.slice());
    this.pools = roomPools(indexed);
  }

  /**
   * Gives the incumbent every better plan that it meets. Returns the layouts that it could neither refute nor
   * improve on, which a tighter bound must decide; or null if the menu took more than `nodeLimit` nodes.
   */
  settle(menu: Int8Array, nodeLimit: number): Undecided[] | null {
    this.steps = this.stepsOf(menu);
    this.undecided = [];
    this.lastNode = this.nodes + nodeLimit;
    this.layout.begin(menu);
    this.extend(0, 0);
    return this.nodes > this.lastNode ? null : this.undecided.filter(({ bound }) => this.incumbent.admits(bound));
  }

  /** Rare courses first: the bound bites once a course is wholly placed. An admin room leads, if there is one. */
  private stepsOf(menu: Int8Array): Step[] {
    const left = this.indexed.demand.map((_, k) => menu.filter((course) => course === k).length);
    const waiting = this.pools.flatMap((rooms): Step[] => {
      const courses = rooms.flatMap((r) => [...lineUpOf(menu, r)]).filter((k) => k !== SHUT);
      return this.indexed.rooms[rooms[0]].admin ? [{ rooms, courses }] : courses.map((k) => ({ rooms, courses: [k] }));
    });
    const steps: Step[] = [];
    const urgency = ({ courses }: Step): number =>
      courses.reduce((total, k) => total + 1 / left[k] ** 2, steps.length === 0 ? courses.length * SLOT_COUNT : 0);
    while (waiting.length > 0) {
      const next = waiting.reduce((best, step, i) => (urgency(step) > urgency(waiting[best]) ? i : best), 0);
      for (const k of waiting[next].courses) left[k]--;
      steps.push(...waiting.splice(next, 1));
    }
    return steps;
  }

  /** `earliestSlot` keeps consecutive copies of one extra section in order, since exchanging them changes nothing. */
  private extend(depth: number, earliestSlot: number): void {
    if (
      ++this.nodes > this.lastNode ||
      (depth > 0 && this.layout.exceeds(this.incumbent.limit, this.prices[depth - 1]))
    )
      return;
    if (depth > 0) this.prices[depth].set(this.layout.lp.price);
    if (depth === this.steps.length) this.tryLayout();
    else if (this.steps[depth].courses.length === SLOT_COUNT) this.placeAdminRoom(depth);
    else this.placeExtraSection(depth, earliestSlot);
  }

  private placeAdminRoom(depth: number): void {
    const { layout } = this;
    const {
      rooms: [room],
      courses,
    } = this.steps[depth];
    // Slots are interchangeable, so the first room needs only one order.
    for (const order of depth === 0 ? ORDERS.slice(0, 1) : ORDERS) {
      if (!order.every((position, slot) => layout.hasTeacher(slot, courses[position]))) continue;
      for (let slot = 0; slot < SLOT_COUNT; slot++) layout.place(room, slot, courses[order[slot]]);
      layout.refreshRoom(room);
      this.extend(depth + 1, 0);
      for (let slot = 0; slot < SLOT_COUNT; slot++) layout.remove(room, slot);
    }
    layout.refreshRoom(room);
  }

  private placeExtraSection(depth: number, earliestSlot: number): void {
    const { layout } = this;
    const {
      rooms,
      courses: [course],
    } = this.steps[depth];
    const next = this.steps.at(depth + 1);
    const copyFollows = next?.rooms === rooms && next.courses[0] === course;
    // As above, the very first section needs only one slot.
    for (let slot = earliestSlot; slot < (depth === 0 ? 1 : SLOT_COUNT); slot++) {
      const room = rooms.find((r) => layout.offerings[atSlot(r, slot)] === SHUT);
      if (room === undefined || !layout.hasTeacher(slot, course)) continue;
      layout.place(room, slot, course);
      this.extend(depth + 1, copyFollows ? slot : 0);
      layout.remove(room, slot);
    }
  }

  private tryLayout(): void {
    const { layout, ledger, incumbent } = this;
    const bound = layout.bestOrders(this.orders);
    ledger.load({ offerings: layout.offerings, orders: this.orders });
    descendOrders(ledger);
    if (ledger.fits) incumbent.consider(ledger.snapshot());
    if (incumbent.admits(bound) && !layout.exceeds(incumbent.limit, this.prices[0]))
      this.undecided.push({ offerings: layout.offerings.slice(), bound });
  }
}
