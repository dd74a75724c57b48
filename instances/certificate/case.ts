// A case is the cheap plans that keep some assumptions. Its ranges and line-ups hold all of those, and may hold other plans.
import { ALL_SLOTS } from "../problem/instance.js";
import type { CourseCosts } from "./by-course.js";
import { ALL_DAY, type Counts, ORDERS } from "./counts.js";

/** That a count is at most, or at least, a value. */
export type Assumption = readonly [count: number, relation: "<=" | ">=", value: number];

export class Case {
  constructor(
    readonly counts: Counts,
    /** By count. */
    readonly least = counts.least.slice(),
    readonly most = counts.most.slice(),
    /** By block, those that its rooms may have. */
    readonly lineUps = counts.blocks.map((block) => block.lineUps),
    /** By slot. Exchanging two slots of one kind turns each plan of the case into another. */
    readonly kinds = [0, 0, 0],
    /** Whether it has been shown to have no plan. */
    public isEmpty = least.some((value, count) => value > most[count]),
    public byCourse: CourseCosts | null = null,
  ) {}

  /**
   * Returns the case in which the assumption holds. The caller must show that one to be empty, for this one goes on as if
   * it were: the assumption fails, and by symmetry it fails in each slot of the same kind too.
   */
  split([count, relation, value]: Assumption): Case {
    const { counts, least, most, lineUps, kinds, isEmpty, byCourse } = this;
    const { slot, stride } = counts.locate(count);
    const apart = kinds.map((kind, t) => (t === slot ? -1 : kind)).map((kind, _, all) => all.indexOf(kind));
    const assumed = new Case(counts, least.slice(), most.slice(), [...lineUps], apart, isEmpty, byCourse);
    if (relation === "<=") assumed.restrict(count, 0, value);
    else assumed.restrict(count, value, Infinity);

    for (const t of slot === ALL_DAY ? [slot] : ALL_SLOTS.filter((other) => kinds[other] === kinds[slot]))
      if (relation === "<=") this.restrict(count + (t - slot) * stride, value + 1, Infinity);
      else this.restrict(count + (t - slot) * stride, 0, value - 1);
    return assumed;
  }

  restrict(count: number, least: number, most: number): void {
    [least, most] = [Math.max(least, this.least[count]), Math.min(most, this.most[count])];
    if (least > most) this.isEmpty = true;
    else [this.least[count], this.most[count]] = [least, most];
  }

  /** What follows from the ranges alone. It ends with Hall's condition in its plainest form: each student needs an order. */
  applyCounts(): void {
    if (this.isEmpty) return;
    const { counts, least, most } = this;
    for (let k = 0; k < counts.courses; k++)
      this.restrict(counts.ofCourse(ALL_DAY, k), this.neededSections(k), Infinity);
    if (this.byCourse) this.applyCourseCosts(this.byCourse);
    for (let k = 0; k < counts.courses; k++) {
      const spare = this.spareSections(k);
      for (const slot of ALL_SLOTS) this.restrict(counts.ofCourse(slot, k), 0, least[counts.ofCourse(slot, k)] + spare);
    }
    const isOpen = (slot: number, course: number): boolean => most[counts.ofCourse(slot, course)] > 0;
    const hasOrder = (ks: readonly number[]): boolean =>
      ORDERS.some((order) => isOpen(0, ks[order[0]]) && isOpen(1, ks[order[1]]) && isOpen(2, ks[order[2]]));
    if (!counts.combinations.every(hasOrder)) this.isEmpty = true;
  }

  /** The sections that a course may have beyond those that its cells must. */
  spareSections(course: number): number {
    return this.most[this.counts.ofCourse(ALL_DAY, course)] - this.neededSections(course);
  }

  private neededSections(course: number): number {
    const { counts, least } = this;
    return least[counts.ofCourse(0, course)] + least[counts.ofCourse(1, course)] + least[counts.ofCourse(2, course)];
  }

  /** The number of sections at which the course costs least, within its range. */
  cheapestSections(costs: Float64Array, course: number): number {
    const total = this.counts.ofCourse(ALL_DAY, course);
    let best = this.least[total];
    for (let n = best + 1; n <= this.most[total]; n++) if (costs[n] < costs[best]) best = n;
    return best;
  }

  private applyCourseCosts({ costs, limit }: CourseCosts): void {
    const { counts, least, most } = this;
    const lowest = costs.map((own, k) => own[this.cheapestSections(own, k)]);
    const slack = lowest.reduce((left, cost) => left - cost, limit);
    if (slack < 0) this.isEmpty = true;
    else
      costs.forEach((own, k) => {
        const total = counts.ofCourse(ALL_DAY, k);
        while (own[least[total]] - lowest[k] > slack) least[total]++;
        while (own[most[total]] - lowest[k] > slack) most[total]--;
      });
  }
}
