// Finds steps in a noisy series. docs/history.md has the method, and how often it is wrong.
import { mean } from "simple-statistics";
import { range, sum } from "../../support/arrays.js";

export interface StepRule {
  /** A smaller step is not reported. */
  readonly least: number;
  /** The least step beside a level of one point, which may be a mere outlier. */
  readonly leastAlone: number;
}

export interface Step {
  /** The places at which the level before begins, this one begins, and this one has ended. */
  readonly from: number;
  readonly at: number;
  readonly to: number;
}

/** What a step must save in squared error, in variances: between long levels, that is 4 standard errors. */
const PENALTY = 16;
/** How many points the usual noise counts for. */
const PRIOR_POINTS = 4;

/** @param noise a standard deviation, from one of the functions below. */
export function findSteps(values: readonly number[], noise: number, rule: StepRule): Step[] {
  const starts = partition(values, PENALTY * noise ** 2 + 1e-18);
  for (;;) {
    const steps = starts.slice(1).map((at, i) => ({ from: starts[i], at, to: starts[i + 2] ?? values.length }));
    const weights = steps.map(({ from, at, to }) => {
      const sides = [values.slice(from, at), values.slice(at, to)].sort((a, b) => mean(a) - mean(b));
      const [low, high] = sides.map((side) => side.toSorted((a, b) => a - b));
      // Between the nearer of their middle points, so that an outlier cannot carry a neighbour along.
      const size = Math.min(mean(high) - mean(low), high[(high.length - 1) >> 1] - low[low.length >> 1]);
      return size / (Math.min(at - from, to - at) > 1 ? rule.least : rule.leastAlone);
    });
    const weakest = weights.indexOf(Math.min(...weights));
    if (!(weights[weakest] < 1 - 1e-9)) return steps;
    starts.splice(weakest + 1, 1);
  }
}

function differencesIn(values: readonly number[]): number[] {
  return values
    .slice(1)
    .map((value, i) => Math.abs(value - values[i]))
    .sort((a, b) => a - b);
}

/** For a series that is mostly still and now and then flickers. Flickers cluster far more often than normal noise would, so their variance counts twice. */
export function flickerOf(values: readonly number[]): number {
  return Math.sqrt(sum(differencesIn(values).map((difference) => difference ** 2)) / values.length);
}

/** Whether neighbours are so often equal that the series has no noise at all. */
export function isStill(values: readonly number[]): boolean {
  return differencesIn(values).filter((difference) => difference < 1e-12).length >= (values.length - 1) / 3;
}

/**
 * From the differences of neighbours, without their largest quarter, which holds the steps.
 * @param usual is assumed until the series has shown its own.
 */
export function noiseOf(values: readonly number[], usual = 0): number {
  const kept = differencesIn(values).slice(0, Math.floor(0.75 * (values.length - 1)));
  // The smallest three quarters of a normal variable have 0.368 of its variance, and a difference has that of two points.
  const own = sum(kept.map((difference) => difference ** 2)) / (2 * 0.368);
  return Math.sqrt((PRIOR_POINTS * usual ** 2 + own) / (PRIOR_POINTS + kept.length));
}

/** Where each level starts, so that the squared error plus a penalty for each step is least (Jackson and others, 2005). */
function partition(values: readonly number[], penalty: number): number[] {
  const [costs, before] = [[-penalty], [0]];
  for (let end = 1; end <= values.length; end++) {
    let [centre, error] = [0, 0];
    costs[end] = Infinity;
    for (const start of range(end).reverse()) {
      // Welford's update, which leaves exactly 0 for equal values.
      const away = values[start] - centre;
      centre += away / (end - start);
      error += away * (values[start] - centre);
      if (costs[start] + error + penalty < costs[end])
        [costs[end], before[end]] = [costs[start] + error + penalty, start];
    }
  }
  const starts: number[] = [];
  for (let end = values.length; end > 0; end = before[end]) starts.unshift(before[end]);
  return starts;
}
