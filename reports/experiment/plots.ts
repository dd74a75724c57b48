import * as Plot from "@observablehq/plot";
import { mean } from "simple-statistics";
import { makesPlans } from "../../bench/experiment/formats.js";
import { timeToProof } from "../../bench/experiment/proofs.js";
import type { Row } from "../../bench/experiment/rows.js";
import { begunIn, type Series } from "../../bench/experiment/series.js";
import type { Summary } from "../../bench/experiment/summary.js";
import { gapBetween, primalGap, SHORTEST_SECONDS, timeToTarget } from "../../bench/measures/statistics.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import type { TracePoint } from "../../run/harness/tally.js";
import { groupBy, range, sum } from "../../support/arrays.js";
import type { Plot as Figure } from "../content/document.js";
import { textOf } from "../content/table.js";
import { type Chart, drawChart, logAxis, type Look, looksOf, textWidth } from "../render/chart.js";

const seconds = (value: number): number => Math.max(SHORTEST_SECONDS, value);
const SHARE = { domain: [0, 1], tickFormat: "%", inset: 8 };

type Looks = ReadonlyMap<string, Look>;
/** A run, with the best objective known for its instance. */
type Attempt = { readonly run: Series["records"][number]; readonly target: number; readonly instance: string };
type Attempts = ReadonlyMap<string, readonly Attempt[]>;

export function experimentPlots({ rows }: Summary, series: readonly Series[]): Figure[] {
  const planners = series.filter(({ solver }) => makesPlans(solver));
  const looks = looksOf([...new Set(planners.map(({ solver }) => solver.name))]);
  const targets = new Map(rows.map(({ instance, bestKnown }) => [instance, bestKnown]));
  const attempts: Attempts = new Map(
    [...looks.keys()].map((name) => [
      name,
      planners
        .filter(({ solver, instance }) => solver.name === name && targets.get(instance) !== null)
        .flatMap(({ records, instance }) =>
          begunIn({ records }).map((run) => ({ run, instance, target: targets.get(instance)! })),
        ),
    ]),
  );
  const exact = new Set(planners.flatMap(({ solver }) => (solver.kind === "exact" ? solver.name : [])));
  const provers: Looks = new Map([...looks].filter(([name]) => exact.has(name)));
  const proofs: Attempts = new Map([...attempts].filter(([name]) => exact.has(name)));
  return [
    cpuBySize(rows, looks, exact),
    gapsBySolver(attempts, looks),
    convergence(attempts, looks),
    targetTimes(attempts, looks),
    targetProfiles(attempts, looks),
    ...(exact.size > 0 ? [proofProfiles(proofs, provers), boundsOverTime(proofs, provers)] : []),
  ];
}

function cpuBySize(rows: readonly Row[], looks: Looks, exact: ReadonlySet<string>): Figure {
  const pointsOf = (name: string): { x: number; y: number; stopped: boolean }[] =>
    rows.flatMap(({ students, status, solvers: { [name]: one } }) =>
      one.cpuSeconds === null
        ? []
        : {
            x: students,
            y: seconds(one.cpuSeconds),
            stopped:
              one.timeOuts + one.failures + one.tooLarge + (exact.has(name) ? one.unproven : 0) > 0 ||
              (one.withoutPlan > 0 && status !== "infeasible"),
          },
    );
  const all = [...looks.keys()].flatMap(pointsOf);
  const marks = [...looks].map(([name, { colour, symbol }]) =>
    [true, false].map((stopped) =>
      Plot.dot(
        pointsOf(name).filter((point) => point.stopped === stopped),
        {
          x: "x",
          y: "y",
          symbol,
          r: 4.5,
          stroke: colour,
          strokeWidth: 1.2,
          fill: stopped ? "none" : colour,
          fillOpacity: 0.8,
        },
      ),
    ),
  );
  return {
    id: "cpu-by-size",
    title: "CPU time against size",
    caption:
      "Mean CPU time of one run. A hollow mark has a run that timed out, failed or ended without a plan, or an exact solver's that is unproven. A model that was too large has no mark.",
    ...drawChart(looks, "dots", {
      x: logAxis(
        "Students",
        all.map(({ x }) => x),
      ),
      y: logAxis(
        "CPU seconds",
        all.map(({ y }) => y),
      ),
      marks,
    }),
  };
}

function gapsBySolver(attempts: Attempts, looks: Looks): Figure {
  const labelOf = (name: string): string => {
    const own = attempts.get(name)!;
    return `${textOf(name)}\n${own.filter(({ run }) => run.objective !== null).length}/${own.length} with a plan`;
  };
  const marks = [...looks].map(([name, { colour, symbol }]) => {
    const gaps = attempts.get(name)!.map(({ run, target }) => primalGap(run.objective, target));
    const y = (): string => labelOf(name);
    return [
      Plot.dot(gaps, {
        x: Number,
        y,
        symbol,
        r: 4.5,
        fill: colour,
        fillOpacity: 0.35,
        stroke: colour,
        strokeWidth: 0.6,
      }),
      Plot.tickX(gaps.length > 0 ? [mean(gaps)] : [], { x: Number, y, strokeWidth: 2, inset: 8 }),
    ];
  });
  const labels = [...looks.keys()].map(labelOf);
  return {
    id: "gaps",
    title: "Primal gaps by solver",
    caption:
      "Each run's primal gap, (objective − best known) / objective, on a square-root scale. A run without a plan stands at 100%; the bar is the mean.",
    ...drawChart(new Map(), "dots", {
      height: 70 + 52 * looks.size,
      marginLeft: 24 + Math.min(300, Math.max(...labels.flatMap((label) => label.split("\n")).map(textWidth))),
      x: {
        label: "Primal gap",
        type: "sqrt",
        domain: [0, 1],
        inset: 14,
        ticks: [0, 0.01, 0.05, 0.1, 0.25, 0.5, 1],
        tickFormat: "%",
      },
      y: { label: null, type: "band", domain: labels, grid: false, tickSize: 0 },
      marks,
    }),
  };
}

/** One stepped line for each solver. */
function curves(looks: Looks, pointsOf: (name: string) => [x: number, y: number][]): Plot.Markish[] {
  return [...looks].map(([name, { colour, dash }]) =>
    Plot.line(pointsOf(name), {
      curve: "step-after",
      stroke: colour,
      strokeWidth: 2.6,
      strokeDasharray: dash,
      strokeLinecap: "butt",
      clip: true,
    }),
  );
}

function timeAxis(attempts: Attempts): Plot.ScaleOptions & { domain: number[] } {
  const times = [...attempts.values()]
    .flat()
    .flatMap(({ run }) => [run.cpuSeconds, ...run.trace.map(({ cpuSeconds }) => cpuSeconds)]);
  return logAxis("CPU seconds", times.map(seconds)) as Plot.ScaleOptions & { domain: number[] };
}

type GapAt = (point: TracePoint | undefined, target: number) => number;

const planGap: GapAt = (point, target) => primalGap(point?.objective ?? null, target);

function meanCurves(attempts: Attempts, looks: Looks, [first, last]: readonly number[], gapAt: GapAt): Plot.Markish[] {
  const times = range(201).map((i) => first * (last / first) ** (i / 200));
  const meanAt = (time: number, own: readonly Attempt[]): number =>
    mean(
      own.map(({ run, target }) =>
        gapAt(
          run.trace.findLast(({ cpuSeconds }) => cpuSeconds <= time),
          target,
        ),
      ),
    );
  return curves(looks, (name) =>
    attempts.get(name)!.length === 0 ? [] : times.map((time) => [time, meanAt(time, attempts.get(name)!)]),
  );
}

function boundsOverTime(attempts: Attempts, looks: Looks): Figure {
  const x = timeAxis(attempts);
  // A bound above the best plan is false, and counts as none.
  const boundGap: GapAt = (point, target) =>
    point?.bound && point.bound > target + TOLERANCE ? -1 : -gapBetween(point?.bound ?? null, target);
  return {
    id: "bounds",
    title: "Plans and bounds over time",
    caption:
      "Above the line, the mean primal gap of the exact solvers' plans; below it, the mean share of the best known objective that their bounds fall short of. Each is 100% until a run has one, and they meet at a proof. The scale is of square roots.",
    ...drawChart(looks, "lines", {
      x,
      y: {
        label: "Gap of bound (−) and plan (+)",
        type: "sqrt",
        ...SHARE,
        domain: [-1, 1],
        ticks: [-1, -0.5, -0.25, -0.05, 0, 0.05, 0.25, 0.5, 1],
      },
      marks: [
        Plot.ruleY([0], { stroke: "#888" }),
        [planGap, boundGap].map((gapAt) => meanCurves(attempts, looks, x.domain, gapAt)),
      ],
    }),
  };
}

function convergence(attempts: Attempts, looks: Looks): Figure {
  const x = timeAxis(attempts);
  const marks = meanCurves(attempts, looks, x.domain, planGap);
  return {
    id: "convergence",
    title: "Convergence toward the optimum",
    caption:
      "The mean primal gap over all runs and instances, on a square-root scale. A run counts as 100% until it has a plan, and keeps its last gap once it has ended.",
    ...drawChart(looks, "lines", {
      x,
      y: { label: "Mean primal gap", type: "sqrt", ...SHARE, ticks: [0, 0.01, 0.05, 0.1, 0.25, 0.5, 1] },
      marks,
    }),
  };
}

/** The share of `values` that are at most x; a null never is. */
function cumulative(values: readonly (number | null)[], [first, last]: readonly number[]): [number, number][] {
  const reached = values.flatMap((value) => value ?? []).sort((a, b) => a - b);
  if (values.length === 0) return [];
  return [
    [first, 0],
    ...reached.map((value, i): [number, number] => [value, (i + 1) / values.length]),
    [last, reached.length / values.length],
  ];
}

function hitTime({ run, target }: Attempt): number | null {
  const time = timeToTarget(run.trace, target);
  return time === null ? null : seconds(time);
}

function targetTimes(attempts: Attempts, looks: Looks): Figure {
  const x = timeAxis(attempts);
  return {
    id: "time-to-target",
    title: "Time to target",
    caption:
      "The share of runs that hold the optimum (or, without a proof, the best plan known) by a given time. Runs that never reach it keep a curve below 100%.",
    ...drawChart(looks, "lines", {
      x,
      y: { label: "Runs at the target", ...SHARE },
      marks: curves(looks, (name) => cumulative(attempts.get(name)!.map(hitTime), x.domain)),
    }),
  };
}

function targetProfiles(attempts: Attempts, looks: Looks): Figure {
  // The expected time to a hit under restarts: all the time spent, over the number of hits.
  const expectedTime = (own: readonly Attempt[]): number | null => {
    const hits = own.filter((attempt) => hitTime(attempt) !== null).length;
    return hits === 0 ? null : sum(own.map((attempt) => hitTime(attempt) ?? attempt.run.cpuSeconds)) / hits;
  };
  return {
    id: "performance-profiles",
    title: "Performance profiles",
    caption:
      "After Dolan and Moré: the share of instances on which a solver's expected time to the target is within a given multiple of the fastest solver's.",
    ...profile(attempts, looks, "Instances", ({ instance }) => instance, expectedTime),
  };
}

function proofProfiles(attempts: Attempts, looks: Looks): Figure {
  const timeOf = ([{ run, target }]: readonly Attempt[]): number | null => timeToProof(run, target);
  return {
    id: "proof-profiles",
    title: "Profiles of time to proof",
    caption:
      "After Dolan and Moré: the share of runs that an exact solver proves within a given multiple of the fastest solver's time on the same instance and seed. A curve ends at the share that it solved.",
    ...profile(attempts, looks, "Runs solved", ({ instance, run }) => `${run.seed} ${instance}`, timeOf),
  };
}

/** Solvers meet on each case. `timeOf` gives null for a solver that never got there. */
function profile(
  attempts: Attempts,
  looks: Looks,
  label: string,
  caseOf: (attempt: Attempt) => string,
  timeOf: (own: readonly Attempt[]) => number | null,
): Chart {
  const cases = [...new Set([...attempts.values()].flat().map(caseOf))];
  const times = [...looks.keys()].map((name) => {
    const own = groupBy(attempts.get(name)!, caseOf);
    return cases.map((one) => seconds((own.has(one) ? timeOf(own.get(one)!) : null) ?? Infinity));
  });
  const fastest = cases.map((_, i) => Math.min(...times.map((own) => own[i])));
  const ratios = times.map((own) => own.map((time, i) => (time < Infinity ? time / fastest[i] : null)));
  const x = logAxis("Time as a multiple of the fastest solver's", [
    1,
    4,
    ...ratios.flat().flatMap((ratio) => ratio ?? []),
  ]);
  return drawChart(looks, "lines", {
    x,
    y: { label, ...SHARE },
    marks: curves(looks, (name) => cumulative(ratios[[...looks.keys()].indexOf(name)], x.domain as number[])),
  });
}
