// A variable neighbourhood search for both stages at once. It walks over sections, and prices each layout with its best
// classes. Menus come first, since they are cheap to price and in a large school slots seldom cost anything more.
import { formClasses, meetsTarget } from "../../core/classes.js";
import { combinationsOf, type IndexedInstance, withGroups } from "../../core/indexed-instance.js";
import type { Regrouping } from "../../core/regrouping.js";
import type { Design } from "../../core/slotting.js";
import type { SizeRange } from "../../instances/generator/sizing.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import type { FixingTarget } from "../../instances/problem/policies.js";
import type { SearchOptions } from "../search.js";
import { TIE } from "../vns/evaluator.js";
import { vns } from "../vns/vns.js";
import { designOf } from "./class-layout.js";
import { DesignWalk, type Searcher } from "./design-walk.js";

const BUDGET = 100_000_000;
/** Below this many students there is little to search, and LPs so small that their work understates the time. */
const SMALL_SCHOOL = 45;
/** Without any plan yet, the search may take this many times its budget before giving up. */
const OVERTIME = 5;
/** Of the budget: a search that has found nothing valid in so much asks whether anything is. */
const DOUBT_SHARE = 0.05;
/** Of the budget, at most. */
const MENU_SHARE = 0.6;
/** Menus are left sooner once this many descents have ended at the lowest. */
const MENU_HITS = 6;
/** Of `vns`, where it puts a menu's classes into slots. */
const SLOTTING_EFFORT = 0.3;

export interface JointOptions extends Omit<SearchOptions, "onImprovement" | "start"> {
  readonly target: FixingTarget;
  /** What every class must keep to, beside its room's range. */
  readonly classSizes?: SizeRange;
  /** A plan to begin at. The result is no worse. */
  readonly start?: Regrouping;
  /** Instances with classes formed, to start from where those meet the target. */
  readonly starts?: readonly IndexedInstance[];
  onImprovement?(found: Regrouping): void;
  /** Asked once, if a first plan is slow to come. True ends the search. */
  isHopeless?(): boolean;
}

export function jointVns(indexed: IndexedInstance, options: JointOptions): Regrouping | null {
  return new Search(withGroups(indexed, combinationsOf(indexed)), options).run();
}

class Search implements Searcher {
  private best: Regrouping | null = null;
  private readonly menus: DesignWalk;
  private readonly layouts: DesignWalk;
  private readonly budget: number;
  /** The work at which it will ask, and the answer. */
  private doubtAt: number;
  private isHopeless: boolean | null = null;

  constructor(
    private readonly indexed: IndexedInstance,
    readonly options: JointOptions,
  ) {
    [this.menus, this.layouts] = [false, true].map((hasSlots) => new DesignWalk(indexed, hasSlots, this));
    this.budget = BUDGET * options.effort * Math.min(1, indexed.studentCount / SMALL_SCHOOL) ** 2;
    this.doubtAt = DOUBT_SHARE * this.budget;
  }

  get record(): number {
    return this.best?.cost ?? Infinity;
  }

  run(): Regrouping | null {
    const { menus, layouts, options } = this;
    this.best = options.start ?? null;
    const starts = [...(options.starts ?? []), ...(this.best ? [this.best.indexed] : [])].filter((start) =>
      meetsTarget(start, options.target),
    );
    const designs = starts.flatMap((start) => this.slot(start) ?? []);

    const valleys: Design[] = [];
    let [lowest, hits] = [Infinity, 0];
    do {
      const valley = menus.round(() => designs.pop());
      if (!valley || valley.cost > lowest + TIE) continue;
      if (valley.cost < lowest - TIE) [lowest, hits] = [valley.cost, 0];
      valleys.push(valley.point);
      this.doubtAt = Infinity;
      hits++;
    } while (hits < MENU_HITS && !this.isOver(valleys.length > 0 ? MENU_SHARE : MENU_SHARE * OVERTIME));

    const nextStart = (): Design => {
      const menu = valleys.pop() ?? menus.round()?.point;
      return (menu && this.slot(this.classesOf(menu))) ?? menu ?? layouts.neighbourhoods.start();
    };
    const first = nextStart();
    this.doubtAt = this.work + DOUBT_SHARE * this.budget;
    for (let round = 0; this.record > lowest + TIE || lowest === Infinity; round++) {
      if (round > 0 && this.isOver()) break;
      layouts.round(() => (round === 0 ? first : nextStart()), lowest === Infinity ? 0 : lowest);
    }
    return this.best;
  }

  private get work(): number {
    return this.menus.evaluator.work + this.layouts.evaluator.work;
  }

  isOver(share = this.best ? 1 : OVERTIME): boolean {
    if (!this.best && this.work > this.doubtAt) this.isHopeless ??= this.options.isHopeless?.() ?? false;
    return this.isHopeless === true || this.work > share * this.budget || this.options.shouldStop();
  }

  private classesOf(menu: Design): IndexedInstance {
    const { layout, evaluator } = this.menus;
    layout.restore(menu);
    evaluator.solve(Infinity);
    return formClasses(this.indexed, evaluator.placements()).indexed;
  }

  /** The best sections that `vns` finds for given classes. */
  private slot(classes: IndexedInstance): Design | null {
    const { options, layouts } = this;
    const found = vns(classes, {
      ...options,
      effort: SLOTTING_EFFORT * Math.min(1, options.effort),
      start: classes === options.start?.indexed ? options.start : undefined,
      onImprovement: undefined,
    });
    layouts.evaluator.work += this.budget / 25;
    if (!found) return null;
    this.consider({ ...found, indexed: classes });
    const design = designOf({ ...found, indexed: classes });
    // Subjects that the target does not need would only hold the classes back.
    layouts.layout.restore(design);
    for (const room of layouts.layout.adminRooms)
      for (let left = design.fixed[room]; left !== 0; left &= left - 1) {
        layouts.layout.fixed[room] ^= left & -left;
        if (layouts.layout.missOf(options.target) > 0) layouts.layout.fixed[room] ^= left & -left;
      }
    return layouts.layout.snapshot();
  }

  consider(found: Regrouping | null): void {
    if (!found || found.cost > this.record - TOLERANCE || !meetsTarget(found.indexed, this.options.target)) return;
    const ranges = this.options.classSizes ? this.layouts.layout.ranges : [];
    const { rooms } = found.indexed;
    if (ranges.some(({ min, max }, r) => rooms[r].admin && (rooms[r].size < min || rooms[r].size > max))) return;
    this.best = found;
    this.options.onImprovement?.(found);
  }
}
