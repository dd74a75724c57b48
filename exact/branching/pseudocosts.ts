import type { Branching } from "../../models/linear/linear-model.js";

/** By variable and direction (0 down, 1 up), the mean rise of the bound for each unit that a branch moved it. */
export class Pseudocosts {
  /** Keys −2 and −1 hold the means over all variables. */
  private readonly records = new Map<number, { rise: number; samples: number }>();
  /** The variables of a slot triple share the record of its first. */
  private readonly leaders = new Map<number, number>();

  constructor(private readonly branching: Branching) {
    for (const triple of branching.slotTriples) for (const variable of triple) this.leaders.set(variable, triple[0]);
  }

  /** The most promising variable that is not whole, among those of the highest priority that has one. */
  choose(
    values: Float64Array,
    { lower, upper }: Record<"lower" | "upper", Float64Array>,
    tolerance: number,
  ): number | undefined {
    for (const variables of this.branching.priorities) {
      let best: number | undefined;
      let bestScore = 0;
      for (const variable of variables) {
        const fraction = values[variable] - Math.floor(values[variable]);
        if (Number.isNaN(fraction)) throw new Error("a relaxation's solution holds NaN");
        if (fraction <= tolerance || fraction >= 1 - tolerance) continue;
        if (values[variable] < lower[variable] || values[variable] > upper[variable]) continue;
        const score = this.score(variable, fraction);
        if (best === undefined || score > bestScore) [best, bestScore] = [variable, score];
      }
      if (best !== undefined) return best;
    }
    return undefined;
  }

  record(variable: number, direction: number, rise: number): void {
    for (const key of [2 * (this.leaders.get(variable) ?? variable) + direction, direction - 2]) {
      const record = this.records.get(key) ?? { rise: 0, samples: 0 };
      this.records.set(key, { rise: record.rise + Math.max(0, rise), samples: record.samples + 1 });
    }
  }

  /** The product of the expected rises, which favours a branch that gains on both sides. */
  private score(variable: number, fraction: number): number {
    return (this.estimate(variable, 0) * fraction + 0.01) * (this.estimate(variable, 1) * (1 - fraction) + 0.01);
  }

  /** A variable never branched on is taken to be average. */
  private estimate(variable: number, direction: number): number {
    const record =
      this.records.get(2 * (this.leaders.get(variable) ?? variable) + direction) ?? this.records.get(direction - 2);
    return record ? record.rise / record.samples : 1;
  }
}
