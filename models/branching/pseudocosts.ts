/** By column and direction (0 down, 1 up), the mean rise of the bound for each unit that a branch moved it. */
export class Pseudocosts {
  /** Keys −2 and −1 hold the means over all columns. */
  private readonly records = new Map<number, { rise: number; samples: number }>();

  /** @param leaderOf columns with one leader share their record. */
  constructor(private readonly leaderOf: (column: number) => number) {}

  record(column: number, direction: number, rise: number): void {
    for (const key of [2 * this.leaderOf(column) + direction, direction - 2]) {
      const record = this.records.get(key) ?? { rise: 0, samples: 0 };
      this.records.set(key, { rise: record.rise + Math.max(0, rise), samples: record.samples + 1 });
    }
  }

  /** The product of the expected rises, which favours a branch that gains on both sides. */
  score(column: number, fraction: number): number {
    return (this.estimate(column, 0) * fraction + 0.01) * (this.estimate(column, 1) * (1 - fraction) + 0.01);
  }

  /** A column never branched on is taken to be average. */
  private estimate(column: number, direction: number): number {
    const record = this.records.get(2 * this.leaderOf(column) + direction) ?? this.records.get(direction - 2);
    return record ? record.rise / record.samples : 1;
  }
}
