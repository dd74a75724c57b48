import { mean } from "simple-statistics";
import { holm, type SignedRank, signedRank } from "../measures/statistics.js";
import { type Entrant, nameOf } from "./formats.js";

export interface PairedTest extends SignedRank {
  /** The label of one solver. */
  readonly first: string;
  /** The label of the other. */
  readonly second: string;
  /** How many have a value for both. */
  readonly instances: number;
  /** The mean of first's measure less second's. */
  readonly meanDifference: number;
  /** The two-sided p, corrected by Holm's method for the number of tests of this measure. */
  readonly pAdjusted: number;
}

/** Paired by instance, since runs on one instance are not independent evidence about the next. */
export function pairedTests(
  entrants: readonly Entrant[],
  compares: (first: Entrant, second: Entrant) => boolean,
  byInstance: (solver: Entrant) => readonly (number | null)[],
): PairedTest[] {
  const tests = entrants.flatMap((first, i) =>
    entrants
      .slice(i + 1)
      .filter((second) => compares(first, second))
      .flatMap((second) => {
        const others = byInstance(second);
        const differences = byInstance(first).flatMap((own, at) =>
          own === null || others[at] === null ? [] : own - others[at],
        );
        if (differences.length === 0) return [];
        return {
          first: nameOf(first),
          second: nameOf(second),
          instances: differences.length,
          meanDifference: mean(differences),
          ...signedRank(differences),
        };
      }),
  );
  const adjusted = holm(tests.map(({ pTwoSided }) => pTwoSided));
  return tests.map((test, i) => ({ ...test, pAdjusted: adjusted[i] }));
}
