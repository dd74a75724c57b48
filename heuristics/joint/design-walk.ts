// The walk of the joint search, over menus or over layouts.
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { Regrouping } from "../../core/regrouping.js";
import type { Design } from "../../core/slotting.js";
import type { SizeRange } from "../../instances/generator/sizing.js";
import type { FixingTarget } from "../../instances/problem/policies.js";
import type { Random } from "../../support/random.js";
import { TIE } from "../vns/evaluator.js";
import { type Landscape, raised, type Valley, Walk } from "../vns/walk.js";
import { ClassEvaluator } from "./class-evaluator.js";
import { ClassLayout } from "./class-layout.js";
import { ClassNeighbourhoods } from "./neighbourhoods.js";

/** For each room and course. */
const PATIENCE = 5;
const TEMPERATURE = 0.5;
/** Where courses are to be fixed as well, costs are rougher, and both of those are this many times as high. */
const ROUGHNESS = 3;
/** At first, as a multiple of the weight. */
const PENALTY = 4;

export interface Searcher {
  readonly options: { readonly random: Random; readonly target: FixingTarget; readonly classSizes?: SizeRange };
  readonly record: number;
  consider(found: Regrouping | null): void;
  isOver(): boolean;
}

export class DesignWalk implements Landscape<Design> {
  readonly layout: ClassLayout;
  readonly evaluator: ClassEvaluator;
  readonly neighbourhoods: ClassNeighbourhoods;
  readonly patience: number;
  readonly temperature: number;
  mostFailures = (): number => 3;
  readonly triesToShake = 100;
  private readonly walk: Walk<Design>;
  private penalty: number;
  private floor = 0;

  constructor(
    indexed: IndexedInstance,
    hasSlots: boolean,
    private readonly search: Searcher,
  ) {
    const { random, target } = search.options;
    this.penalty = PENALTY * Math.max(indexed.shortfallWeight, 2);
    this.layout = new ClassLayout(indexed, hasSlots, random, search.options.classSizes);
    this.evaluator = new ClassEvaluator(this.layout, random, this.penalty);
    this.neighbourhoods = new ClassNeighbourhoods(this.layout, target, random);
    const roughness = this.neighbourhoods.fixes ? ROUGHNESS : 1;
    this.patience = roughness * PATIENCE * indexed.rooms.length * indexed.courseCount;
    this.temperature = roughness * TEMPERATURE;
    this.walk = new Walk(this, random);
  }

  /** @param floor a plan of this cost ends it. */
  round(start?: () => Design | undefined, floor = 0): Valley<Design> | null {
    this.floor = floor;
    return this.walk.round(() => start?.() ?? this.neighbourhoods.start());
  }

  here = (): Design => this.layout.snapshot();
  goTo = (design: Design): void => this.layout.restore(design);
  accept = (): void => this.evaluator.accept();
  shouldStop = (step: number): boolean =>
    this.search.record <= this.floor + TIE || (step % 16 === 0 && this.search.isOver());

  shaker(centre: Valley<Design>): () => boolean {
    return () => this.tryNeighbour(() => centre.cost + 5 * this.penalty) < Infinity;
  }

  enter(): number {
    const cost = this.costWithin(Infinity);
    this.accept();
    return cost;
  }

  tryNeighbour(threshold: () => number): number {
    const most = threshold();
    return this.neighbourhoods.propose() ? this.costWithin(most) : Infinity;
  }

  judge({ point, cost }: Valley<Design>): { isValid: boolean; cost: number } {
    this.goTo(point);
    const isValid = this.breaches === 0 && this.evaluator.isValid();
    if (!isValid) this.evaluator.setPenalty((this.penalty = raised(this.penalty, this.layout.indexed)));
    return { isValid, cost };
  }

  private get breaches(): number {
    return this.layout.lacking + this.layout.missOf(this.search.options.target);
  }

  private costWithin(threshold: number): number {
    const { layout, evaluator, search } = this;
    const fine = 2 * this.penalty * this.breaches;
    const cost = evaluator.evaluate(threshold - fine);
    if (layout.hasSlots && evaluator.solved && fine === 0 && cost < search.record - TIE)
      search.consider(evaluator.realise(cost));
    return cost + fine;
  }
}
