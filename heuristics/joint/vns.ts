// A variable neighbourhood search for both stages at once. It walks over sections, and prices each layout with its best
// classes. Menus come first, since they are cheap to price and in a large school slots seldom cost anything more.
import { combinationsOf, type IndexedInstance, withGroups } from "../../instances/indexed/indexed-instance.js";
import { formClasses, meetsTarget, type Regrouping } from "../../instances/indexed/regrouping.js";
import type { Design } from "../../instances/indexed/slotting.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import type { FixingTarget } from "../../instances/problem/policies.js";
import type { SearchOptions } from "../search.js";
import { TIE } from "../vns/evaluator.js";
import { vns } from "../vns/vns.js";
import { ClassEvaluator } from "./class-evaluator.js";
import { ClassLayout, designOf } from "./class-layout.js";
import { ClassMoves } from "./moves.js";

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
/** A descent ends after this many proposals, for each room and course, without a new low. */
const PATIENCE = 5;
const TEMPERATURE = 0.5;
/** Where courses are to be fixed as well, costs are rougher, and both of those are this many times as high. */
const ROUGHNESS = 3;
const MOST_FAILURES = 3;
/** At first, as a multiple of the weight. */
const PENALTY = 4;
/** Of `vns`, where it puts a menu's classes into slots. */
const SLOTTING_EFFORT = 0.3;

export interface JointOptions extends Omit<SearchOptions, "onImprovement"> {
  readonly target: FixingTarget;
  /** Instances with classes formed, to start from where those meet the target. */
  readonly starts?: readonly IndexedInstance[];
  onImprovement?(found: Regrouping): void;
  /** Asked once, if a first plan is slow to come. True ends the search. */
  isHopeless?(): boolean;
}

interface Valley extends Design {
  readonly cost: number;
}

export function jointVns(indexed: IndexedInstance, options: JointOptions): Regrouping | null {
  return new Search(withGroups(indexed, combinationsOf(indexed)), options).run();
}

/** Menus or layouts, with what it takes to walk over them. */
interface Space {
  readonly layout: ClassLayout;
  readonly evaluator: ClassEvaluator;
  readonly moves: ClassMoves;
  penalty: number;
  centre: Valley | null;
  failures: number;
}

class Search {
  private best: Regrouping | null = null;
  private readonly menus: Space;
  private readonly layouts: Space;
  private readonly budget: number;
  /** The work at which it will ask, and the answer. */
  private doubtAt: number;
  private isHopeless: boolean | null = null;

  constructor(
    private readonly indexed: IndexedInstance,
    private readonly options: JointOptions,
  ) {
    [this.menus, this.layouts] = [false, true].map((hasSlots) => {
      const { random, target } = options;
      const layout = new ClassLayout(indexed, hasSlots, random);
      const penalty = PENALTY * Math.max(indexed.shortfallWeight, 2);
      const evaluator = new ClassEvaluator(layout, random, penalty);
      return { layout, evaluator, moves: new ClassMoves(layout, target, random), penalty, centre: null, failures: 0 };
    });
    this.budget = BUDGET * options.effort * Math.min(1, indexed.studentCount / SMALL_SCHOOL) ** 2;
    this.doubtAt = DOUBT_SHARE * this.budget;
  }

  private get record(): number {
    return this.best?.cost ?? Infinity;
  }

  run(): Regrouping | null {
    const { menus, layouts, options } = this;
    const starts = (options.starts ?? []).filter((start) => meetsTarget(start, options.target));
    const designs = starts.flatMap((start) => this.slot(start) ?? []);

    const valleys: Valley[] = [];
    let [lowest, hits] = [Infinity, 0];
    do {
      const valley = this.round(menus, () => designs.pop() ?? menus.moves.start());
      if (!valley || valley.cost > lowest + TIE) continue;
      if (valley.cost < lowest - TIE) [lowest, hits] = [valley.cost, 0];
      valleys.push(valley);
      this.doubtAt = Infinity;
      hits++;
    } while (hits < MENU_HITS && !this.isOver(valleys.length > 0 ? MENU_SHARE : MENU_SHARE * OVERTIME));

    const nextStart = (): Design => {
      const menu = valleys.pop() ?? this.round(menus, () => menus.moves.start());
      return (menu && this.slot(this.classesOf(menu))) ?? menu ?? layouts.moves.start();
    };
    const first = nextStart();
    this.doubtAt = this.work + DOUBT_SHARE * this.budget;
    for (let round = 0; this.record > lowest + TIE || lowest === Infinity; round++) {
      if (round > 0 && this.isOver(this.best ? 1 : OVERTIME)) break;
      this.round(layouts, () => (round === 0 ? first : nextStart()), lowest === Infinity ? 0 : lowest);
    }
    return this.best;
  }

  private get work(): number {
    return this.menus.evaluator.work + this.layouts.evaluator.work;
  }

  private isOver(share: number): boolean {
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
      onImprovement: undefined,
    });
    layouts.evaluator.work += this.budget / 25;
    if (!found) return null;
    this.offer({ ...found, indexed: classes });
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

  private offer(found: Regrouping | null): void {
    if (!found || found.cost > this.record - TOLERANCE || !meetsTarget(found.indexed, this.options.target)) return;
    this.best = found;
    this.options.onImprovement?.(found);
  }

  /** One descent, from a shake of the last local optimum or from a new start. Null if it ends in an invalid layout. */
  private round(space: Space, start: () => Design, floor = 0): Valley | null {
    const { layout, evaluator, moves, centre } = space;
    layout.restore(centre ?? start());
    for (let made = 0, tries = 0; centre && made <= space.failures && tries < 100; tries++) {
      if (moves.propose() && this.costOf(space, centre.cost + 5 * space.penalty) < Infinity) {
        layout.commit();
        made++;
      } else layout.undo();
    }
    const valley = this.descend(space, floor);

    layout.restore(valley);
    const isValid = layout.lacking + layout.missOf(this.options.target) === 0 && evaluator.isValid();
    if (!isValid) evaluator.setPenalty((space.penalty = Math.min(1.5 * space.penalty, 1e5)));
    const isBetter = isValid && valley.cost < (centre?.cost ?? Infinity) - TIE;
    space.failures = isBetter ? 0 : space.failures + 1;
    if (isValid ? valley.cost < (centre?.cost ?? Infinity) + TIE : !centre) space.centre = valley;
    if (space.failures >= MOST_FAILURES) [space.centre, space.failures] = [null, 0];
    return isValid ? valley : null;
  }

  private costOf({ layout, evaluator, penalty }: Space, threshold: number): number {
    const breaches = 2 * penalty * (layout.lacking + layout.missOf(this.options.target));
    const cost = evaluator.evaluate(threshold - breaches);
    if (layout.hasSlots && evaluator.solved && breaches === 0 && cost < this.record - TIE)
      this.offer(evaluator.realise(cost));
    return cost + breaches;
  }

  /** Takes random moves that are better, equal or barely worse, until none has set a new low for a while. */
  private descend(space: Space, floor: number): Valley {
    const { layout, evaluator, moves } = space;
    let cost = this.costOf(space, Infinity);
    evaluator.accept();
    let valley = { ...layout.snapshot(), cost };
    const roughness = moves.fixes ? ROUGHNESS : 1;
    const patience = roughness * PATIENCE * layout.roomCount * layout.courseCount;
    for (let idle = 0, step = 1; idle < patience && this.record > floor + TIE; idle++, step++) {
      if (step % 16 === 0 && this.isOver(this.best ? 1 : OVERTIME)) break;
      const threshold = cost + TIE - roughness * TEMPERATURE * Math.log(1 - this.options.random());
      const next = moves.propose() ? this.costOf(space, threshold) : Infinity;
      if (next === Infinity) {
        layout.undo();
        continue;
      }
      evaluator.accept();
      cost = next;
      if (cost < valley.cost - TIE) idle = 0;
      if (cost < valley.cost + TIE) valley = { ...layout.snapshot(), cost: Math.min(cost, valley.cost) };
    }
    return valley;
  }
}
