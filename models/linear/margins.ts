// How bounds in floating point are held against objectives that are multiples of a step.

/** Every bound of ours is right to within this. */
const ROUNDING = 1e-5;
const WIDEST_MARGIN = 0.02;

/**
 * A bound rules out a multiple of the step only if it lies this far above it. The finest step is 0.001, so that is at
 * least 50 times what rounding can add. A weight without a step has no such margin, and is optimal to within rounding.
 */
export function marginOf(step: number): number {
  return Math.min(WIDEST_MARGIN, step / 2);
}

/** The next multiple of the step, allowing for rounding. */
export function roundUp(bound: number, step: number): number {
  return Math.ceil((bound - marginOf(step) / 2) / step) / Math.round(1 / step) + 0;
}

/**
 * What to take off a sum, so that it is right to within ROUNDING. Each of its additions errs by at most half an epsilon of
 * `size`, the sum of its terms' magnitudes. This is 0 but for huge weights and prices.
 */
export function roundingLoss(terms: number, size: number): number {
  return Math.max(0, terms * Number.EPSILON * size - ROUNDING);
}
