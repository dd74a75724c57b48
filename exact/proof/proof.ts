// Proves an incumbent optimal by branch and price, or improves it until it is. While the end is far off, the search over
// slot sets and `vns` take turns with that, to raise the bound and to lower the plan.
import type { Menu } from "../../core/bounds/menus.js";
import { hasFewRooms } from "../../core/bounds/section-counts.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { fitsPatterns } from "../patterns/relaxation.js";
import { slotRelaxation } from "../slots/relaxation.js";
import { SlotSearch } from "../slots/slot-search.js";
import type { ProofContext } from "./context.js";
import { countsBelow, NO_COUNTS } from "./count-list.js";
import type { Incumbent } from "./incumbent.js";
import { type MenusBelow, menusBelow, SHORT_LIST } from "./menu-list.js";
import { PatternSearch } from "./pattern-search.js";
import { searchReducedModel } from "./reduced-search.js";
import { Reruns } from "./reruns.js";

// In work and not in seconds, so that a proof takes the same course on every machine.
const TURN = 500;
/** The end is far off while the bound lies more than this share below the plan. */
const FAR_OFF = 0.01;
/** The slot search begins after so much work. For each unit of branch and price's it then gets so many, by whose bound is the higher. */
const SLOTS = { afterWork: 10_000, whenAhead: 4, whenBehind: 0.25, atFirst: 20_000 };

/** Returns Infinity once nothing cheaper than the incumbent can exist; on a time-out, a bound on what still might. */
export async function prove(indexed: IndexedInstance, incumbent: Incumbent, context: ProofContext): Promise<number> {
  const { menus, floor } = listMenus(indexed, incumbent, context);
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

function listMenus(indexed: IndexedInstance, incumbent: Incumbent, context: ProofContext): MenusBelow {
  return context.without.includes("menus") ? { menus: null, floor: 0 } : menusBelow(indexed, incumbent, SHORT_LIST);
}

class Turns {
  private readonly patterns: PatternSearch;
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
    const { counts, floor, prices } =
      menus || context.without.includes("courses") ? NO_COUNTS : countsBelow(indexed, incumbent);
    [this.floor, this.roomPrices] = [floor, prices];
    if (context.without.includes("slots") || menus || !hasFewRooms(indexed)) this.slots = null;
    this.reruns = new Reruns(indexed, incumbent, context);
    this.patterns = new PatternSearch(indexed, menus, counts, incumbent, context);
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
      if (search === this.patterns && !(await this.decideLayouts())) return bound;
      bound = Math.max(bound, search.bound);
      if (bound === Infinity) break;
      context.onBound(bound);
      const work = this.work - before;
      if (search === this.slots) this.slotCredit -= work;
      else if (this.slots)
        this.slotCredit += work * (this.slots.bound > search.bound ? SLOTS.whenAhead : SLOTS.whenBehind);
      const isBetter = this.reruns.after(work, isFarOff);
      // A list of menus rules out so much that it pays to start again with one.
      const listed = isBetter && !this.menus && listMenus(indexed, incumbent, context).menus;
      if (listed) return listed.length === 0 ? Infinity : new Turns(indexed, listed, incumbent, context).run(bound);
    }
    return Infinity;
  }

  private get work(): number {
    return this.patterns.work + (this.slots?.work ?? 0);
  }

  private whoseTurn(isFarOff: boolean): PatternSearch | SlotSearch {
    if (this.slots === undefined && isFarOff && this.patterns.work > SLOTS.afterWork) {
      const { indexed, incumbent, context } = this;
      const relaxation = slotRelaxation(indexed, incumbent.limit);
      this.slots = relaxation && new SlotSearch(relaxation, this.roomPrices, () => incumbent.limit, context.counter);
    }
    if (this.slots?.isSpent) this.slots = null;
    return this.slots && isFarOff && this.slotCredit > 0 ? this.slots : this.patterns;
  }

  /** Settles in whole students the layouts that the relaxation could not. False if time ran out first. */
  private async decideLayouts(): Promise<boolean> {
    const { indexed, incumbent, context, patterns } = this;
    for (let layout; (layout = patterns.undecided.pop());) {
      const isOpen = incumbent.admits(layout.bound) && patterns.admits(layout.offerings);
      if (isOpen && (await searchReducedModel(indexed, layout.offerings, incumbent, context)) !== Infinity)
        return false;
    }
    return true;
  }
}
