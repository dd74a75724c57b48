// Intervals, correlations and fits over a sample of instances.
import { createRequire } from "node:module";
import { mean, sampleCorrelation, sampleStandardDeviation } from "simple-statistics";
import { sum } from "../../support/arrays.js";

export interface Estimate {
  /** The sample's own figure. */
  readonly value: number;
  /** The lower end of a 95% confidence interval. Null for a sample of one. */
  readonly low: number | null;
  /** Its upper end. */
  readonly high: number | null;
}

const NORMAL_QUANTILE = 1.959964;

function around(value: number, standardError: number, freedom: number): Estimate {
  if (freedom < 1) return { value, low: null, high: null };
  const cephes: { stdtri(freedom: number, p: number): number } = createRequire(import.meta.url)("cephes");
  const half = cephes.stdtri(freedom, 0.975) * standardError;
  return { value, low: value - half, high: value + half };
}

export function mapped({ value, low, high }: Estimate, through: (x: number) => number): Estimate {
  return { value: through(value), low: low === null ? null : through(low), high: high === null ? null : through(high) };
}

/** With Student's interval. Null for no values. */
export function meanEstimate(values: readonly number[]): Estimate | null {
  const { length } = values;
  if (length === 0) return null;
  return around(
    mean([...values]),
    length > 1 ? sampleStandardDeviation([...values]) / Math.sqrt(length) : 0,
    length - 1,
  );
}

/** With Wilson's interval, which does not vanish at 0 or 1. A value between those varies less than a coin, so it errs wide. */
export function shareEstimate(shares: readonly number[]): Estimate | null {
  const n = shares.length;
  if (n < 2) return meanEstimate(shares);
  const [value, pull] = [mean([...shares]), NORMAL_QUANTILE ** 2 / n];
  const half = Math.sqrt(pull * value * (1 - value) + pull ** 2 / 4);
  const [low, high] = [-half, half].map((side) => (value + pull / 2 + side) / (1 + pull));
  return { value, low: Math.max(0, Math.min(value, low)), high: Math.min(1, Math.max(value, high)) };
}

/** Spearman's, with ties at their mean rank. NaN if either side is constant. */
export function rankCorrelation(xs: readonly number[], ys: readonly number[]): number {
  const ranks = (values: readonly number[]): number[] => {
    const sorted = values.toSorted((a, b) => a - b);
    return values.map((value) => sorted.indexOf(value) + sorted.lastIndexOf(value));
  };
  return sampleCorrelation(ranks(xs), ranks(ys));
}

/** The slopes of a least-squares plane over one or two variables, and the share of the variance that it explains. */
export function fitSlopes(
  variables: readonly (readonly number[])[],
  ys: readonly number[],
): { slopes: Estimate[]; explained: number } {
  const centred = (values: readonly number[], centre = mean([...values])): number[] =>
    values.map((value) => value - centre);
  const dot = (a: readonly number[], b: readonly number[]): number => sum(a.map((value, i) => value * b[i]));
  const [xs, y] = [variables.map((values) => centred(values)), centred(ys)];
  // Each slope is that on what the other variable leaves of its own (Frisch and Waugh).
  const own = xs.map((x, i) => {
    const other = xs[1 - i];
    const share = other && dot(x, other) / dot(other, other);
    return other ? x.map((value, at) => value - share * other[at]) : x;
  });
  const slopes = own.map((x) => dot(x, y) / dot(x, x));
  const residuals = y.map((value, at) => value - sum(xs.map((x, i) => slopes[i] * x[at])));
  const [left, freedom] = [dot(residuals, residuals), y.length - xs.length - 1];
  return {
    slopes: slopes.map((slope, i) => around(slope, Math.sqrt(left / freedom / dot(own[i], own[i])), freedom)),
    explained: dot(y, y) > 0 ? 1 - left / dot(y, y) : 0,
  };
}
