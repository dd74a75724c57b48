// The loop that our searches share: shake the last local optimum or start afresh, descend, and judge the valley reached.
import type { IndexedInstance } from "../../core/indexed-instance.js";
import type { Random } from "../../support/random.js";
import { TIE } from "./evaluator.js";
import type { Layout } from "./layout.js";

/** A local optimum and its penalised cost. */
export interface Valley<Point> {
  readonly point: Point;
  readonly cost: number;
}

/** What a walk goes over. Its layout stands at one point, and a neighbour is a change that is not yet committed. */
export interface Landscape<Point> {
  readonly layout: Layout;
  here(): Point;
  goTo(point: Point): void;
  /** A descent ends after this many neighbours without a new low. */
  readonly patience: number;
  /** The mean by which a neighbour may be worse and still be taken. */
  readonly temperature: number;
  /** After this many shakes in vain from a valley of this cost, a new start gains more than a stronger shake. */
  mostFailures(centreCost: number): number;
  readonly triesToShake: number;
  /** Gives a function that goes to a random neighbour, and says whether that is not plainly ruined. */
  shaker(centre: Valley<Point>, strength: number): () => boolean;
  /** Takes the layout as it stands for the present point, and returns its cost. */
  enter(): number;
  /** The cost of a random neighbour, or Infinity if that is above the threshold. */
  tryNeighbour(threshold: () => number): number;
  accept(): void;
  shouldStop(step: number): boolean;
  /** Whether the valley keeps every rule, and the cost at which to remember it. This is where penalties rise. */
  judge(valley: Valley<Point>): { isValid: boolean; cost: number };
}

/** A penalty, once a descent has ended at an invalid point. It may come to outweigh a section that is opened for one student. */
export function raised(penalty: number, { shortfallWeight }: IndexedInstance): number {
  return Math.min(1.5 * penalty, 1e3 * Math.max(100, shortfallWeight));
}

export class Walk<Point> {
  private centre: Valley<Point> | null = null;
  private failures = 0;

  constructor(
    private readonly landscape: Landscape<Point>,
    private readonly random: Random,
  ) {}

  /** One descent. Null if it ends at an invalid point. */
  round(start: () => Point): Valley<Point> | null {
    const { landscape, centre } = this;
    landscape.goTo(centre?.point ?? start());
    if (centre) this.shake(centre, 1 + this.failures);
    const valley = this.descend();

    const { isValid, cost } = landscape.judge(valley);
    const centreCost = centre?.cost ?? Infinity;
    this.failures = isValid && cost < centreCost - TIE ? 0 : this.failures + 1;
    if (isValid ? cost < centreCost + TIE : !centre) this.centre = { ...valley, cost };
    if (this.failures >= landscape.mostFailures(this.centre?.cost ?? Infinity))
      [this.centre, this.failures] = [null, 0];
    return isValid ? valley : null;
  }

  private shake(centre: Valley<Point>, strength: number): void {
    const { layout, triesToShake } = this.landscape;
    const shakes = this.landscape.shaker(centre, strength);
    for (let made = 0, tries = 0; made < strength && tries < triesToShake; tries++)
      if (shakes()) {
        layout.commit();
        made++;
      } else layout.undo();
  }

  /** Takes random neighbours that are better, equal or barely worse, until none has set a new low for a while. */
  private descend(): Valley<Point> {
    const { landscape, random } = this;
    const { layout, patience, temperature } = landscape;
    let cost = landscape.enter();
    let valley = { point: landscape.here(), cost };
    const threshold = (): number => cost + TIE - temperature * Math.log(1 - random());
    for (let idle = 0, step = 1; idle < patience && !landscape.shouldStop(step); idle++, step++) {
      const next = landscape.tryNeighbour(threshold);
      if (next === Infinity) {
        layout.undo();
        continue;
      }
      landscape.accept();
      cost = next;
      if (cost < valley.cost - TIE) idle = 0;
      if (cost < valley.cost + TIE) valley = { point: landscape.here(), cost: Math.min(cost, valley.cost) };
    }
    return valley;
  }
}
