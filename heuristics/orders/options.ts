import type { Random } from "../../support/random.js";

/** The sum of all tie-breaking noise over an instance: far below one move. */
export const TOTAL_NOISE = 0.02;

/**
 * The variables of an order LP: groups of like students, and the options among which each group is shared out. An option
 * counts in several rows. Those fall into two sums, a *route* and a *stay*, which many options have in common, so that
 * pricing an option takes two look-ups.
 */
export abstract class Options {
  readonly groupCount: number;
  /** By group, where its options start; one more entry closes the last group. */
  readonly first: Int32Array;
  // By option:
  readonly groupOf: Int32Array;
  readonly route: Int32Array;
  readonly stay: Int32Array;
  /** One student's moves, less a little noise that keeps the simplex from cycling on ties. */
  readonly moves: Float64Array;
  protected readonly noise: Float64Array;

  constructor(
    readonly size: Int32Array,
    optionCounts: readonly number[],
    readonly sumCount: number,
    random: Random,
  ) {
    this.groupCount = size.length;
    this.first = new Int32Array(size.length + 1);
    optionCounts.forEach((count, g) => (this.first[g + 1] = this.first[g] + count));
    this.groupOf = new Int32Array(this.first[size.length]);
    optionCounts.forEach((_, g) => this.groupOf.fill(g, this.first[g], this.first[g + 1]));
    this.route = new Int32Array(this.groupOf.length);
    this.stay = new Int32Array(this.groupOf.length);
    this.moves = new Float64Array(this.groupOf.length);
    const students = size.reduce((total, own) => total + own, 0);
    this.noise = this.moves.map(() => (random() * TOTAL_NOISE) / students);
  }

  /** Writes each route's and each stay's sum of a value given by row. */
  abstract sumRows(byRow: Float64Array, sums: Float64Array): void;

  /** Adds students of one option to the rows in which it counts. */
  abstract addTo(byRow: Float64Array, option: number, students: number): void;

  /** Writes for each group a value that none of its options' sums is below. */
  abstract lowestOf(sums: Float64Array, byGroup: Float64Array): void;

  /** Writes the cheapest option of each group at these prices, and returns what their students then pay. */
  chooseCheapest(prices: Float64Array, chosen: Int32Array): number {
    const { moves, first, route, stay, size } = this;
    let total = 0;
    for (let g = 0; g < this.groupCount; g++) {
      let best = 0;
      let least = Infinity;
      for (let i = first[g], end = first[g + 1]; i < end; i++) {
        const cost = moves[i] + prices[route[i]] + prices[stay[i]];
        if (cost < least) {
          least = cost;
          best = i;
        }
      }
      chosen[g] = best;
      total += size[g] * least;
    }
    return total;
  }
}
