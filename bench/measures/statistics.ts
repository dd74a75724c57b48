// Pure statistics, apart from any input or output.
import { createRequire } from "node:module";
import { mean } from "simple-statistics";
import { TOLERANCE } from "../../instances/problem/instance.js";
import type { TracePoint } from "../../run/harness/tally.js";
import { sum } from "../../support/arrays.js";

/** Ratios and logarithmic axes need a floor, and the clocks resolve nothing finer. */
export const SHORTEST_SECONDS = 0.001;

export function meanOf(values: readonly number[]): number | null {
  return values.length > 0 ? mean([...values]) : null;
}

/** (value − reference) / reference. Against a reference of 0 it is 0 for a match and otherwise does not exist. */
export function relativeGap(value: number | null, reference: number | null): number | null {
  if (value === null || reference === null) return null;
  if (Math.abs(value - reference) <= TOLERANCE) return 0;
  return reference > 0 ? (value - reference) / reference : null;
}

/** Berthold's primal gap, (value − reference) / value: 0 at the reference and 1 with no plan, so failures count. */
export function primalGap(value: number | null, reference: number): number {
  if (value === null) return 1;
  return value - reference <= TOLERANCE ? 0 : (value - reference) / value;
}

/** The primal gap integrated over CPU time up to `horizon`. A run that ends sooner keeps its last gap. */
export function primalIntegral(trace: readonly TracePoint[], reference: number, horizon: number): number {
  let [area, since, gap] = [0, 0, 1];
  for (const { cpuSeconds, objective } of trace) {
    if (cpuSeconds >= horizon) break;
    area += gap * (cpuSeconds - since);
    [since, gap] = [cpuSeconds, primalGap(objective, reference)];
  }
  return area + gap * (horizon - since);
}

/** The objective of the best plan that a run had after so much CPU time. */
export function objectiveAt(trace: readonly TracePoint[], seconds: number): number | null {
  return trace.findLast(({ cpuSeconds }) => cpuSeconds <= seconds)?.objective ?? null;
}

/** The CPU time at which a run first had a plan this good; null if it never did. */
export function timeToTarget(trace: readonly TracePoint[], target: number): number | null {
  return trace.find(({ objective }) => objective !== null && objective <= target + TOLERANCE)?.cpuSeconds ?? null;
}

export interface SignedRank {
  /** The differences that are not zero; the others carry no evidence and are dropped. */
  readonly pairs: number;
  /** One-sided: the chance of differences at least this far above zero. */
  readonly pAbove: number;
  /** The chance of so large a difference in either direction, if the two did not differ. */
  readonly pTwoSided: number;
  /** The matched-pairs rank-biserial correlation, from −1 (all below zero) to 1 (all above). */
  readonly effect: number;
}

const MOST_EXACT_PAIRS = 200;
/** Further out the tail is below 1e-299, and erfc throws on underflow. */
const MOST_DEVIATIONS = 37;

/** Wilcoxon's signed-rank test on paired differences: exact, ties included, up to 200 pairs, and normal beyond. */
export function signedRank(differences: readonly number[]): SignedRank {
  const sorted = differences.filter((d) => Math.abs(d) > 1e-12).sort((a, b) => Math.abs(a) - Math.abs(b));
  // Doubled, so that the mean ranks of ties are whole.
  const ranks: number[] = [];
  for (let first = 0, last = 0; first < sorted.length; first = last) {
    while (last < sorted.length && Math.abs(sorted[last]) - Math.abs(sorted[first]) <= 1e-12) last++;
    while (ranks.length < last) ranks.push(first + last + 1);
  }
  const total = sum(ranks);
  const positive = sum(ranks.filter((_, i) => sorted[i] > 0));
  const tail = ranks.length <= MOST_EXACT_PAIRS ? exactTail(ranks) : normalTail(ranks);
  return {
    pairs: ranks.length,
    pAbove: tail(positive),
    pTwoSided: Math.min(1, 2 * tail(Math.max(positive, total - positive))),
    effect: total === 0 ? 0 : (2 * positive - total) / total,
  };
}

/** The chance that the ranks, each counted on a coin toss, sum to at least a given value. */
function exactTail(ranks: readonly number[]): (least: number) => number {
  const chances = new Float64Array(sum(ranks) + 1);
  chances[0] = 1;
  for (const rank of ranks)
    for (let s = chances.length - 1; s >= 0; s--) chances[s] = (chances[s] + (s >= rank ? chances[s - rank] : 0)) / 2;
  return (least) => sum(chances.subarray(least));
}

function normalTail(ranks: readonly number[]): (least: number) => number {
  // Its CommonJS build is ready at once, where its ES module must be awaited.
  const cephes: { erfc(x: number): number } = createRequire(import.meta.url)("cephes");
  const spread = Math.sqrt(sum(ranks.map((rank) => rank * rank))) / 2;
  return (least) => {
    const deviations = Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, (least - sum(ranks) / 2) / spread));
    return cephes.erfc(deviations / Math.SQRT2) / 2;
  };
}

/** Holm's correction: the chance that any of these is below a level by luck alone is at most that level. */
export function holm(ps: readonly number[]): number[] {
  const adjusted = [...ps];
  let highest = 0;
  [...ps.keys()]
    .sort((a, b) => ps[a] - ps[b])
    .forEach((at, rank) => (adjusted[at] = highest = Math.max(highest, Math.min(1, ps[at] * (ps.length - rank)))));
  return adjusted;
}

/** The geometric mean of the values plus the shift, less the shift. Neither the tiny values nor the huge ones dominate it. */
export function shiftedGeometricMean(values: readonly number[], shift: number): number | null {
  const logMean = meanOf(values.map((value) => Math.log(value + shift)));
  return logMean === null ? null : Math.max(0, Math.exp(logMean) - shift);
}

/** How far apart two values are, as a share of the larger: 0 if they meet, and 1 if either is missing. */
export function gapBetween(a: number | null, b: number | null): number {
  if (a === null || b === null) return 1;
  return Math.abs(a - b) <= TOLERANCE ? 0 : Math.min(1, Math.abs(a - b) / Math.max(Math.abs(a), Math.abs(b)));
}
