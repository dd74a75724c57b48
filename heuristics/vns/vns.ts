// Our variable neighbourhood search. It walks over sections only; every layout is priced with its best orders.
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { penaltyUnit, valuesOf, VNS_PARAMETERS, type VnsParameters } from "../parameters.js";
import { type Found, NeighbourCount, type SearchOptions } from "../search.js";
import { Evaluator } from "./evaluator.js";
import { Layout } from "./layout.js";
import { Neighbours } from "./neighbourhoods.js";
import { Starts } from "./starts.js";
import { type Landscape, raised, type Valley, Walk } from "./walk.js";

/** The budget is this much work for each room and course, times the fourth root of the number of groups. */
const WORK_PER_BREADTH = 1500;
const MOST_WORK = 2_500_000;
/** Without any plan yet, the search may take this many times its budget before giving up. */
const OVERTIME = 10;
/** Larger instances are mostly one-combination classes, which add little to search. */
const MOST_BREADTH = 200;
/** The temperatures are given for this class size. */
const USUAL_CLASS = 45;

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
  private readonly parameters: VnsParameters;
  private readonly neighbours: Neighbours;
  private readonly counts: readonly NeighbourCount[];
  /** Costs grow with it. */
  private readonly classSize: number;
  private readonly budget: number;
  private seatPenalty: number;
  private proposals = 0;
  /** Of the present point, and of the neighbour last tried. */
  private cost = 0;
  private nextCost = 0;

  constructor(
    indexed: IndexedInstance,
    private readonly options: SearchOptions,
  ) {
    const parameters = (this.parameters = valuesOf(VNS_PARAMETERS, options.parameters));
    this.classSize = indexed.studentCount / indexed.rooms.filter((room) => room.admin).length;
    const scale = Math.sqrt(this.classSize / USUAL_CLASS);
    this.layout = new Layout(indexed, options.random);
    this.evaluator = new Evaluator(this.layout, options.random, this.uses("bounds"));
    this.neighbours = new Neighbours(this.layout, options.random, options.without);
    this.counts = this.neighbours.names.map((name) => new NeighbourCount(name));
    this.starts = new Starts(this.layout, this.evaluator, this.neighbours, parameters, scale, options);
    const breadth = Math.min(MOST_BREADTH, indexed.rooms.length * indexed.courseCount);
    this.patience = parameters.patience * breadth;
    this.temperature = parameters.temperature * scale;
    this.budget =
      options.effort * Math.min(MOST_WORK, WORK_PER_BREADTH * breadth * Math.sqrt(Math.sqrt(indexed.groups.length)));
    this.seatPenalty = parameters.seatPenalty * penaltyUnit(indexed);
  }

  private get record(): number {
    return this.evaluator.best?.cost ?? Infinity;
  }

  private get work(): number {
    return this.evaluator.work + this.starts.work + this.proposals;
  }

  run(): Found | null {
    const { evaluator, starts } = this;
    const walk = new Walk(this, this.options.random);
    const { start, tally } = this.options;
    const given = start ? [start.offerings] : [];
    evaluator.best = start ?? null;
    if (start && this.uses("menus")) starts.listMenusBelow(start.cost);
    let rounds = 0;
    do {
      const before = this.record;
      const perTeacher = Math.max(1, this.parameters.teacherPenalty * this.classSize);
      evaluator.setPenalties(this.seatPenalty, this.seatPenalty * perTeacher);
      walk.round(() => given.pop() ?? starts.next(before));
      rounds++;
      if (this.record === before) continue;
      this.options.onImprovement?.(evaluator.best!);
      if (this.uses("menus")) starts.listMenusBelow(this.record);
    } while (!this.isOver());
    tally?.add({ rounds, sketches: starts.sketches, searches: 1, work: this.work, ...evaluator.counts }, this.counts);
    return evaluator.best;
  }

  here = (): Int8Array => this.layout.offerings.slice();
  goTo = (offerings: Int8Array): void => this.layout.load(offerings);
  enter = (): number => (this.cost = this.evaluator.restart());
  shouldStop = (step: number): boolean => step % 64 === 0 && this.options.shouldStop();

  accept(): void {
    this.evaluator.accept();
    this.counts[this.neighbours.last].take(this.cost - this.nextCost);
    this.cost = this.nextCost;
  }

  shaker(_: unknown, strength: number): () => boolean {
    const { layout, evaluator } = this;
    const [limit, { unstaffed }] = [evaluator.slotFreeCost() + (this.classSize * strength) / 2, layout];
    return () => this.propose() && layout.unstaffed <= unstaffed && evaluator.slotFreeCost() <= limit;
  }

  mostFailures(cost: number): number {
    if (!this.uses("shaking")) return 0;
    const { shakes, closeShakes, close, hopeless } = this.parameters;
    const above = (cost - this.record) / this.classSize;
    if (cost === Infinity) return shakes;
    return above > hopeless ? 0 : above < close ? closeShakes : shakes;
  }

  tryNeighbour(threshold: () => number): number {
    if (!this.propose()) return Infinity;
    this.counts[this.neighbours.last].tried++;
    return (this.nextCost = this.evaluator.evaluate(threshold()));
  }

  judge({ cost }: Valley<Int8Array>): { isValid: boolean; cost: number } {
    // A valley below the best valid plan is not valid itself: the penalties are too low to keep the search out.
    const isValid = cost > this.record - 0.5;
    if (this.uses("penalties") && !isValid) this.seatPenalty = raised(this.seatPenalty, this.layout.indexed);
    return { isValid, cost: isValid ? cost : Infinity };
  }

  private propose(): boolean {
    this.proposals++;
    return this.neighbours.propose();
  }

  private uses(part: string): boolean {
    return !this.options.without.includes(part);
  }

  /** Over when the budget is spent, or when the best plan costs no more than the best menu. */
  private isOver(): boolean {
    const { evaluator, starts } = this;
    const budget = this.budget * (evaluator.best ? 1 : OVERTIME);
    return this.work > budget || this.record < starts.floor + TOLERANCE || this.options.shouldStop();
  }
}
