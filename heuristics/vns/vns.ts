// Our variable neighbourhood search. It walks over sections only; every layout is priced with its best orders.
import { hasFewRooms } from "../../core/bounds/section-counts.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import type { Found, SearchOptions } from "../search.js";
import { CountStarts } from "./count-starts.js";
import { Evaluator } from "./evaluator.js";
import { Layout } from "./layout.js";
import { Memo } from "./memo.js";
import { type Neighbourhood, neighbourhoodsWithout, propose } from "./neighbourhoods.js";
import { Starts } from "./starts.js";
import { type Landscape, raised, type Valley, Walk } from "./walk.js";

/** The budget is this much work for each room and course, times the fourth root of the number of groups. */
const WORK_PER_BREADTH = 1500;
const MOST_WORK = 2_500_000;
/** Without any plan yet, the search may take this many times its budget before giving up. */
const OVERTIME = 10;
/** A descent ends after this many neighbours, for each room and course, without a new low. */
const PATIENCE = 8;
/** Larger instances are mostly one-combination classes, which add little to search. */
const MOST_BREADTH = 200;
/** At first, as a multiple of the weight. Under a low one, small schools settle in layouts that seat not quite everybody. */
const SEAT_PENALTY = 5;
/** The shakes in vain before a new start. A valley is close to the record, or hopeless, by these shares of a class. */
const FAILURES = { usual: 2, whenClose: 4, close: 0.04, hopeless: 0.15 };
/** Of the starts, where the menus are too many to list. */
const SHARE_BY_COUNTS = 0.5;

export function vns(indexed: IndexedInstance, options: SearchOptions): Found | null {
  return new Search(indexed, options).run();
}

class Search implements Landscape<Int8Array> {
  readonly layout: Layout;
  readonly patience: number;
  readonly temperature: number;
  readonly triesToShake = 200;
  private readonly evaluator: Evaluator;
  private readonly starts: Starts;
  private countStarts: CountStarts | null = null;
  private readonly neighbourhoods: readonly Neighbourhood[];
  /** Costs grow with it. */
  private readonly classSize: number;
  private readonly budget: number;
  private seatPenalty: number;

  constructor(
    indexed: IndexedInstance,
    private readonly options: SearchOptions,
  ) {
    this.layout = new Layout(indexed, options.random);
    this.evaluator = new Evaluator(this.layout, options.random, new Memo(), this.uses("bounds"));
    this.starts = new Starts(this.layout, options.random);
    this.neighbourhoods = neighbourhoodsWithout(options.without);
    this.classSize = indexed.studentCount / indexed.rooms.filter((room) => room.admin).length;
    const breadth = Math.min(MOST_BREADTH, indexed.rooms.length * indexed.courseCount);
    this.patience = PATIENCE * breadth;
    // A little over half a move at the usual class size.
    this.temperature = 0.6 * Math.sqrt(this.classSize / 45);
    this.budget =
      options.effort * Math.min(MOST_WORK, WORK_PER_BREADTH * breadth * Math.sqrt(Math.sqrt(indexed.groups.length)));
    this.seatPenalty = SEAT_PENALTY * Math.max(indexed.shortfallWeight, 2);
  }

  private get record(): number {
    return this.evaluator.best?.cost ?? Infinity;
  }

  run(): Found | null {
    const { evaluator, starts } = this;
    const walk = new Walk(this, this.options.random);
    const { start } = this.options;
    const given = start ? [start.offerings] : [];
    evaluator.best = start ?? null;
    if (start && this.uses("menus")) starts.listMenusBelow(start.cost);
    do {
      const before = this.record;
      // A missing teacher costs about what a twentieth of a class without seats does.
      evaluator.setPenalties(this.seatPenalty, this.seatPenalty * Math.max(1, this.classSize / 20));
      walk.round(() => given.pop() ?? this.startByCounts(before) ?? starts.next(before));
      if (this.record === before) continue;
      this.options.onImprovement?.(evaluator.best!);
      if (this.uses("menus")) starts.listMenusBelow(this.record);
    } while (!this.isOver());
    return evaluator.best;
  }

  here = (): Int8Array => this.layout.offerings.slice();
  goTo = (offerings: Int8Array): void => this.layout.load(offerings);
  enter = (): number => this.evaluator.restart();
  accept = (): void => this.evaluator.accept();
  shouldStop = (step: number): boolean => step % 256 === 0 && this.options.shouldStop();

  shaker(_: unknown, strength: number): () => boolean {
    const { layout, evaluator } = this;
    const [limit, { unstaffed }] = [evaluator.slotFreeCost() + (this.classSize * strength) / 2, layout];
    return () => this.propose() && layout.unstaffed <= unstaffed && evaluator.slotFreeCost() <= limit;
  }

  mostFailures(cost: number): number {
    if (!this.uses("shaking")) return 0;
    const above = (cost - this.record) / this.classSize;
    if (cost === Infinity) return FAILURES.usual;
    return above > FAILURES.hopeless ? 0 : above < FAILURES.close ? FAILURES.whenClose : FAILURES.usual;
  }

  tryNeighbour(threshold: () => number): number {
    return this.propose() ? this.evaluator.evaluate(threshold()) : Infinity;
  }

  judge({ cost }: Valley<Int8Array>): { isValid: boolean; cost: number } {
    // A valley below the best valid plan is not valid itself: the penalties are too low to keep the search out.
    const isValid = cost > this.record - 0.5;
    if (this.uses("penalties") && !isValid) this.seatPenalty = raised(this.seatPenalty, this.layout.indexed);
    return { isValid, cost: isValid ? cost : Infinity };
  }

  private startByCounts(record: number): Int8Array | null {
    const { layout, options } = this;
    const suits = this.uses("courses") && hasFewRooms(layout.indexed) && !this.starts.isListComplete;
    // The first start is the cheapest to make, and often settles an ordinary school.
    if (!suits || this.evaluator.work === 0 || options.random() >= SHARE_BY_COUNTS) return null;
    return (this.countStarts ??= new CountStarts(layout, options.random)).next(record);
  }

  private propose(): boolean {
    this.evaluator.work++;
    return propose(this.layout, this.neighbourhoods, this.options.random);
  }

  private uses(part: string): boolean {
    return !this.options.without.includes(part);
  }

  /** Over when the budget is spent, or when the best plan costs no more than the best menu. */
  private isOver(): boolean {
    const { evaluator, starts } = this;
    const budget = this.budget * (evaluator.best ? 1 : OVERTIME);
    return (
      evaluator.work + starts.work + (this.countStarts?.work ?? 0) > budget ||
      this.record < starts.floor + TOLERANCE ||
      this.options.shouldStop()
    );
  }
}
