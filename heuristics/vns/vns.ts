// Our variable neighbourhood search. It walks over sections only; every layout is priced with its best orders.
import type { IndexedInstance } from "../../instances/indexed/indexed-instance.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import type { Found, SearchOptions } from "../search.js";
import { Evaluator, TIE } from "./evaluator.js";
import { Layout } from "./layout.js";
import { Memo } from "./memo.js";
import { type Move, movesWithout, propose } from "./moves.js";
import { Starts } from "./starts.js";

/** The budget is this much work for each room and course, times the fourth root of the number of groups. */
const WORK_PER_BREADTH = 1500;
const MOST_WORK = 2_500_000;
/** Without any plan yet, the search may take this many times its budget before giving up. */
const OVERTIME = 10;
/** A descent ends after this many proposals, for each room and course, without a new low. */
const PATIENCE = 8;
/** Larger instances are mostly one-combination classes, which add little to search. */
const MOST_BREADTH = 200;
/** After this many shakes in vain, a new start gains more than a stronger shake. */
const MOST_FAILURES = 2;
/** At first, as a multiple of the weight. Under a low one, small schools settle in layouts that seat not quite everybody. */
const SEAT_PENALTY = 5;

/** A local optimum and its penalised cost. */
interface Valley {
  readonly offerings: Int8Array;
  readonly cost: number;
}

export function vns(indexed: IndexedInstance, options: SearchOptions): Found | null {
  return new Search(indexed, options).run();
}

class Search {
  private readonly layout: Layout;
  private readonly evaluator: Evaluator;
  private readonly starts: Starts;
  private readonly moves: readonly Move[];
  /** Costs grow with the class size, and neighbourhoods with rooms × courses. */
  private readonly classSize: number;
  private readonly breadth: number;
  private readonly budget: number;
  private seatPenalty: number;

  constructor(
    indexed: IndexedInstance,
    private readonly options: SearchOptions,
  ) {
    this.layout = new Layout(indexed, options.random);
    this.evaluator = new Evaluator(this.layout, options.random, new Memo(), this.uses("bounds"));
    this.starts = new Starts(this.layout, options.random);
    this.moves = movesWithout(options.without);
    this.classSize = indexed.studentCount / indexed.rooms.filter((room) => room.admin).length;
    this.breadth = Math.min(MOST_BREADTH, indexed.rooms.length * indexed.courseCount);
    this.budget =
      options.effort *
      Math.min(MOST_WORK, WORK_PER_BREADTH * this.breadth * Math.sqrt(Math.sqrt(indexed.groups.length)));
    this.seatPenalty = SEAT_PENALTY * Math.max(indexed.shortfallWeight, 2);
  }

  private get record(): number {
    return this.evaluator.best?.cost ?? Infinity;
  }

  run(): Found | null {
    const { evaluator, starts } = this;
    let centre: Valley | null = null;
    let failures = 0;
    for (let round = 0; round === 0 || !this.isOver(); round++) {
      const before = this.record;
      // A missing teacher costs about what a twentieth of a class without seats does.
      evaluator.setPenalties(this.seatPenalty, this.seatPenalty * Math.max(1, this.classSize / 20));
      if (centre) this.shake(centre, 1 + failures);
      else starts.next(before);
      const valley = this.descend();
      if (this.record < before) {
        this.options.onImprovement?.(evaluator.best!);
        if (this.uses("menus")) starts.listMenusBelow(this.record);
      }

      // A valley below the best valid plan is not valid itself: the penalties are too low to keep the search out.
      const isValid = valley.cost > this.record - 0.5;
      if (this.uses("penalties") && !isValid) this.seatPenalty = Math.min(this.seatPenalty * 1.5, 1e5);
      const centreCost: number = centre?.cost ?? Infinity;
      failures = isValid && valley.cost < centreCost - TIE ? 0 : failures + 1;
      if (isValid ? valley.cost < centreCost + TIE : !centre)
        centre = { ...valley, cost: isValid ? valley.cost : Infinity };
      if (failures >= MOST_FAILURES || !this.uses("shaking")) [centre, failures] = [null, 0];
    }
    return evaluator.best;
  }

  private uses(part: string): boolean {
    return !this.options.without.includes(part);
  }

  /** Over when the budget is spent, or when the best plan costs no more than the best menu. */
  private isOver(): boolean {
    const { evaluator, starts } = this;
    const budget = this.budget * (evaluator.best ? 1 : OVERTIME);
    return evaluator.work + starts.work > budget || this.record < starts.floor + TOLERANCE || this.options.shouldStop();
  }

  /** Makes `strength` random moves, among those that do not plainly ruin the layout. */
  private shake(centre: Valley, strength: number): void {
    const { layout, evaluator } = this;
    layout.load(centre.offerings);
    const limit = evaluator.slotFreeCost() + (this.classSize * strength) / 2;
    const unstaffed = layout.unstaffed;
    for (let made = 0, tries = 0; made < strength && tries < 200; tries++, evaluator.work++) {
      if (
        propose(layout, this.moves, this.options.random) &&
        layout.unstaffed <= unstaffed &&
        evaluator.slotFreeCost() <= limit
      ) {
        layout.commit();
        made++;
      } else layout.undo();
    }
  }

  /** Takes random moves that are better, equal or barely worse, until none has set a new low for a while. */
  private descend(): Valley {
    const { layout, evaluator, moves } = this;
    const { random, shouldStop } = this.options;
    // A little over half a move at the usual class size.
    const temperature = 0.6 * Math.sqrt(this.classSize / 45);
    const offerings = layout.offerings.slice();
    let cost = evaluator.restart();
    let lowest = cost;
    for (let idle = 0, step = 1; idle < PATIENCE * this.breadth; idle++, step++) {
      if (step % 256 === 0 && shouldStop()) break;
      evaluator.work++;
      const next = propose(layout, moves, random)
        ? evaluator.evaluate(cost + TIE - temperature * Math.log(1 - random()))
        : Infinity;
      if (next === Infinity) {
        layout.undo();
        continue;
      }
      evaluator.accept();
      cost = next;
      if (cost < lowest - TIE) idle = 0;
      if (cost < lowest + TIE) offerings.set(layout.offerings);
      lowest = Math.min(lowest, cost);
    }
    return { offerings, cost: lowest };
  }
}
