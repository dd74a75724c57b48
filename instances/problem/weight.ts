// The shortfall weight as a fraction, and what that says of every objective.
import { DEFAULT_SHORTFALL_WEIGHT, type Instance } from "./instance.js";

export type Fraction = readonly [numerator: number, denominator: number];

/** What a program's 32-bit integer holds. */
const MOST_TERM = 2 ** 31 - 1;

/** Below the solvers' own tolerance, for an objective that is a multiple of nothing. */
export const NO_STEP = 1e-7;

export function shortfallWeightOf({ shortfallWeight }: Pick<Instance, "shortfallWeight">): number {
  return shortfallWeight ?? DEFAULT_SHORTFALL_WEIGHT;
}

/**
 * Every objective is a multiple of this step, so a bound may be rounded up to one. A weight that is no simple
 * fraction gets NO_STEP.
 */
export function objectiveStep(instance: Pick<Instance, "shortfallWeight">): number {
  for (let parts = 1; parts <= 1000; parts++) {
    const multiple = shortfallWeightOf(instance) * parts;
    if (Math.abs(multiple - Math.round(multiple)) < 1e-12 * multiple + Number.MIN_VALUE) return 1 / parts;
  }
  return NO_STEP;
}

/** To the nearest step. */
export function roundedWeight(instance: Pick<Instance, "shortfallWeight">): Fraction {
  const denominator = Math.round(1 / objectiveStep(instance));
  return [Math.round(shortfallWeightOf(instance) * denominator), denominator];
}

/** A fraction whose quotient is the weight to its last digits; null if only one with huge terms is. */
export function exactWeight(instance: Pick<Instance, "shortfallWeight">): Fraction | null {
  const weight = shortfallWeightOf(instance);
  const rounded = roundedWeight(instance);
  if (Math.abs(rounded[0] / rounded[1] - weight) <= 2 * Number.EPSILON * weight) return rounded;
  // The convergents of its continued fraction are the best fractions of their size.
  let [rest, unit] = [BigInt(Math.round(weight * 2 ** 90)), 2n ** 90n];
  for (
    let [earlier, last]: Fraction[] = [
      [0, 1],
      [1, 0],
    ];
    unit > 0n;
    [rest, unit] = [unit, rest % unit]
  ) {
    const term = Number(rest / unit);
    [earlier, last] = [last, [term * last[0] + earlier[0], term * last[1] + earlier[1]]];
    if (Math.max(...last) > MOST_TERM) break;
    if (last[0] / last[1] === weight) return last;
  }
  return null;
}
