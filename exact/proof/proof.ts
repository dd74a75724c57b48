// Proves an incumbent optimal, or improves it until it is. Two searches can each finish the proof alone. Enumeration is
// the quicker with few rooms and few menus, and branch and price by far the quicker elsewhere, so they take turns.
// While the end is far off, the search over slot sets and `vns` take turns too, to raise the bound and to lower the plan.
import type { Menu } from "../../core/bounds/menus.js";
import { hasFewRooms } from "../../core/bounds/section-counts.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { adminPools } from "../../core/rooms.js";
import { fitsPatterns } from "../patterns/relaxation.js";
import { slotRelaxation } from "../slots/relaxation.js";
import { SlotSearch } from "../slots/slot-search.js";
import type { ProofContext } from "./context.js";
import { countsBelow, NO_COUNTS } from "./count-list.js";
import { Enumeration } from "./enumeration.js";
import type { Incumbent } from "./incumbent.js";
import { type MenusBelow, menusBelow, SHORT_LIST } from "./menu-list.js";
import { PatternSearch } from "./pattern-search.js";
import { searchReducedModel } from "./reduced-search.js";
import { Reruns } from "./reruns.js";

/** It is made only for few rooms and many counts, once branch and price has not been quick. */
const LONG_LIST = { menus: 100_000, nodes: 5_000_000, afterWork: 15_000, mostClasses: 10 };
// Work is counted in nodes of the enumeration, so that a proof takes the same course on every machine.
const TURN = 500;
/** Branch and price runs until it has spent this share of what enumeration would still need. */
const PATIENCE = 0.08;
/** The end is far off while the bound lies more than this share below the plan. */
const FAR_OFF = 0.01;
/** The slot search begins after so much work. For each unit of branch and price's it then gets so many, by whose bound is the higher. */
const SLOTS = { afterWork: 10_000, whenAhead: 4, whenBehind: 0.25, atFirst: 20_000 };

/** Returns Infinity once nothing cheaper than the incumbent can exist; on a time-out, a bound on what still might. */
export async function prove(indexed: IndexedInstance, incumbent: Incumbent, context: ProofContext): Promise<number> {
  const { menus, floor } = listMenus(indexed, SHORT_LIST, incumbent, context);
  context.onRoot?.(floor);
  // Often no menu at all lies below the incumbent.
  if (!incumbent.admits(floor)) return Infinity;
  context.onBound(floor);
  if (context.without.includes("patterns") || !fitsPatterns(indexed))
    return Math.max(floor, await searchReducedModel(indexed, null, incumbent, context));
  const turns = new Turns(indexed, menus, incumbent, context);
  context.onRoot?.(Math.max(floor, turns.floor));
  return turns.run(floor);
}

function listMenus(
  indexed: IndexedInstance,
  most: typeof SHORT_LIST,
  incumbent: Incumbent,
  context: ProofContext,
): MenusBelow {
  return context.without.includes("menus") ? { menus: null, floor: 0 } : menusBelow(indexed, incumbent, most);
}

class Turns {
  private readonly patterns: PatternSearch;
  private enumeration: Enumeration | null;
  private mayListLong: boolean;
  /** By course. */
  readonly floor: number;
  /** Undefined until it is due, and null where it is of no use. */
  private slots: SlotSearch | null | undefined;
  /** The work that it may still do. */
  private slotCredit = SLOTS.atFirst;
  private readonly roomPrices: Float64Array | undefined;
  private readonly reruns: Reruns;

  /** @param menus the short list, if it is complete. */
  constructor(
    private readonly indexed: IndexedInstance,
    private readonly menus: readonly Menu[] | null,
    private readonly incumbent: Incumbent,
    private readonly context: ProofContext,
  ) {
    const enumerates = !context.without.includes("arrangements");
    const { counts, floor, prices } =
      menus || context.without.includes("courses") ? NO_COUNTS : countsBelow(indexed, incumbent);
    [this.floor, this.roomPrices] = [floor, prices];
    if (context.without.includes("slots") || menus || !hasFewRooms(indexed)) this.slots = null;
    this.reruns = new Reruns(indexed, incumbent, context);
    this.patterns = new PatternSearch(indexed, menus, counts, incumbent, context);
    this.enumeration = enumerates ? this.enumerationOf(menus) : null;
    this.mayListLong = enumerates && !menus && !counts && adminPools(indexed).flat().length <= LONG_LIST.mostClasses;
  }

  /** Like `prove`, from a bound that is known already. */
  async run(bound: number): Promise<number> {
    const { indexed, incumbent, context } = this;
    bound = Math.max(bound, this.floor);
    while (incumbent.admits(bound)) {
      if (context.shouldStop()) return bound;
      const isFarOff = bound < (1 - FAR_OFF) * incumbent.limit;
      const search = this.whoseTurn(isFarOff);
      const before = this.work;
      search.advance(TURN);
      if (!(search instanceof SlotSearch) && !(await this.decideLayoutsOf(search))) return bound;
      bound = Math.max(bound, search.bound);
      if (bound === Infinity) break;
      context.onBound(bound);
      const work = this.work - before;
      if (search === this.slots) this.slotCredit -= work;
      else if (this.slots)
        this.slotCredit += work * (this.slots.bound > search.bound ? SLOTS.whenAhead : SLOTS.whenBehind);
      // Enumeration that has taken the lead meets the better plans by itself.
      const isBetter = (this.enumeration?.work ?? 0) <= this.patterns.work && this.reruns.after(work, isFarOff);
      // A list of menus rules out so much that it pays to start again with one.
      const listed = isBetter && !this.menus && listMenus(indexed, SHORT_LIST, incumbent, context).menus;
      if (listed) return listed.length === 0 ? Infinity : new Turns(indexed, listed, incumbent, context).run(bound);
    }
    return Infinity;
  }

  private get work(): number {
    return this.patterns.work + (this.enumeration?.work ?? 0) + (this.slots?.work ?? 0);
  }

  private enumerationOf(menus: readonly Menu[] | null): Enumeration | null {
    return menus && new Enumeration(this.indexed, menus, this.incumbent, this.context);
  }

  private whoseTurn(isFarOff: boolean): PatternSearch | Enumeration | SlotSearch {
    if (this.slots === undefined && isFarOff && this.patterns.work > SLOTS.afterWork) {
      const { indexed, incumbent, context } = this;
      const relaxation = slotRelaxation(indexed, incumbent.limit);
      this.slots = relaxation && new SlotSearch(relaxation, this.roomPrices, () => incumbent.limit, context.counter);
    }
    if (this.slots?.isSpent) this.slots = null;
    if (this.slots && isFarOff && this.slotCredit > 0) return this.slots;
    if (this.mayListLong && this.patterns.work > LONG_LIST.afterWork) {
      this.enumeration = this.enumerationOf(listMenus(this.indexed, LONG_LIST, this.incumbent, this.context).menus);
      this.mayListLong = false;
    }
    const { patterns, enumeration } = this;
    return enumeration && patterns.work - enumeration.handedOn > PATIENCE * enumeration.workLeft
      ? enumeration
      : patterns;
  }

  /** Settles in whole students the layouts that a search's own bound could not. False if time ran out first. */
  private async decideLayoutsOf(search: PatternSearch | Enumeration): Promise<boolean> {
    const { indexed, incumbent, context, patterns } = this;
    const before = patterns.work;
    for (let layout; (layout = search.undecided.pop());) {
      const isOpen = incumbent.admits(layout.bound) && patterns.admits(layout.offerings);
      if (isOpen && (await searchReducedModel(indexed, layout.offerings, incumbent, context)) !== Infinity)
        return false;
    }
    // What enumeration leaves undecided is part of its cost.
    if (search instanceof Enumeration) search.handedOn += patterns.work - before;
    return true;
  }
}
