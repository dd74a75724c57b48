import * as Plot from "@observablehq/plot";
import type { Change } from "../../bench/tracking/changes.js";
import type { Part, Score, Spread, Track } from "../../bench/tracking/tracks.js";
import { meanOf } from "../../bench/measures/statistics.js";
import { groupBy, range } from "../../support/arrays.js";
import type { Plot as Figure } from "../content/document.js";
import { drawChart, logAxis, looksOf } from "../render/chart.js";
import { shortHash } from "./changes.js";

/** More dots would run together, and more instances swell the page. */
const MOST = { dots: 40, instances: 60 };
const COLOURS = { worse: "#b3261e", better: "#1b7f3b" };

type Value = {
  readonly name: string;
  readonly y: number | null;
  readonly spread?: Spread | null;
  readonly failed?: boolean;
};

const timeAxis = (times: number[]): Plot.ScaleOptions =>
  logAxis(
    "CPU seconds",
    times.map((time) => Math.max(1e-4, time)),
  );
const gapAxis = (gaps: number[]): Plot.ScaleOptions => ({
  label: "Primal gap",
  domain: [0, gaps.reduce((most, gap) => Math.max(most, gap), 0.01)],
  inset: 10,
  ticks: 5,
  tickFormat: "~%",
});

export function historyPlots({ title, entries }: Track, index: number, changes: readonly Change[]): Figure[] {
  const byCommit = (
    [id, heading, caption]: readonly string[],
    measures: readonly Change["measure"][],
    valuesOf: (entry: Track["entries"][number]) => Value[],
    axisOf: (values: number[]) => Plot.ScaleOptions,
  ): Figure => {
    const points = entries.flatMap((entry, x) =>
      valuesOf(entry).map(({ spread, ...value }) => ({ ...value, x, low: spread?.[0], high: spread?.[1] })),
    );
    const lines = groupBy(points, ({ name }) => name);
    const looks = looksOf([...lines.keys()]);
    const marks = [...looks].map(([name, { colour, symbol }]) => [
      Plot.areaY(lines.get(name), { x: "x", y1: "low", y2: "high", fill: colour, fillOpacity: 0.16 }),
      Plot.line(lines.get(name), { x: "x", y: "y", stroke: colour, strokeWidth: entries.length > MOST.dots ? 1 : 1.5 }),
      entries.length <= MOST.dots ? Plot.dot(lines.get(name), { x: "x", y: "y", fill: colour, symbol, r: 3.5 }) : [],
    ]);
    const steps = changes.filter(({ measure }) => measures.includes(measure));
    const placeOf = (change: Change): number =>
      entries.findIndex(({ commit, dirty }) => commit === change.commit && dirty === change.dirty);
    const rules = Plot.ruleX(steps, {
      x: placeOf,
      stroke: ({ direction }: Change) => COLOURS[direction],
      strokeWidth: 1.5,
      strokeDasharray: "5,3",
    });
    const crosses = Plot.dot(
      points.filter(({ failed }) => failed),
      { x: "x", frameAnchor: "top", dy: 7, symbol: "times", stroke: COLOURS.worse, r: 3 },
    );
    const ticks = range(entries.length).filter((x) => (entries.length - 1 - x) % Math.ceil(entries.length / 8) === 0);
    const x = {
      label: "Commit",
      domain: [-0.5, entries.length - 0.5],
      inset: 8,
      grid: false,
      ticks,
      tickFormat: (at: number) => shortHash(entries[at]),
    };
    const values = points.flatMap(({ y, low, high }) => [y ?? [], low ?? [], high ?? []].flat());
    const chart = drawChart(looks, "dots", { x, y: axisOf(values), marginRight: 34, marks: [rules, marks, crosses] });
    return {
      id: `history-${index + 1}-${id}`,
      title: `${heading}: ${title}`,
      caption,
      svg: chart.svg,
      narrow: chart.forPrint(),
    };
  };
  const ofScores =
    (valueOf: (score: Score) => Omit<Value, "name">) =>
    ({ scores }: Track["entries"][number]): Value[] =>
      scores.map((score) => ({ name: score.solver, failed: score.failures > 0, ...valueOf(score) }));
  const ofParts = (instance: string, valuesOf: (part: Part) => readonly number[]): ReturnType<typeof ofScores> =>
    ofScores(({ parts }) => {
      const own = parts.filter((part) => part.instance === instance);
      const values = own.flatMap(valuesOf);
      const failed = own.some(({ runs }) => runs.some((run) => run.failed));
      return {
        y: meanOf(values),
        spread: values.length > 0 ? [Math.min(...values), Math.max(...values)] : null,
        failed,
      };
    });

  const key = "A dashed line is a change: red for the worse, and green for the better. A cross marks runs that failed.";
  const plots = [
    byCommit(
      [
        "time",
        "Time by commit",
        `CPU time of one run, as a geometric mean over instances. The band holds the middle half of the runs. ${key}`,
      ],
      ["time"],
      ofScores(({ cpuSeconds, timeSpread }) => ({ y: cpuSeconds, spread: timeSpread })),
      timeAxis,
    ),
    byCommit(
      ["quality", "Quality by commit", `The mean primal gap, with the middle half of the runs as a band. ${key}`],
      ["gap", "failures"],
      ofScores(({ gap, gapSpread }) => ({ y: gap, spread: gapSpread })),
      gapAxis,
    ),
  ];
  if (entries.some(({ scores }) => scores.some(({ proved }) => proved > 0)))
    plots.push(
      byCommit(
        ["proofs", "Proofs by commit", "The instances that each solver proved."],
        ["proofs"],
        ofScores(({ proved }) => ({ y: proved })),
        (counts) => ({
          label: "Instances proved",
          domain: [0, counts.reduce((most, count) => Math.max(most, count))],
          inset: 10,
          tickFormat: (count: number) => (Number.isInteger(count) ? String(count) : ""),
        }),
      ),
    );
  if (entries.some(({ kernels }) => kernels.length > 0))
    plots.push(
      byCommit(
        ["kernels", "Kernels by commit", "The median wall time of one call."],
        [],
        ({ kernels }) => kernels.map(({ name, microseconds }) => ({ name, y: microseconds })),
        (times) => logAxis("Microseconds", times),
      ),
    );
  const affected = changes.flatMap(({ instances }) => instances.map(({ instance }) => instance));
  const instances = [
    ...new Set([...affected, ...entries.flatMap(({ results }) => results.map(({ instance }) => instance))]),
  ];
  const caption =
    "The mean of the runs, and a band from the least to the greatest. The dashed lines are the changes over all instances.";
  const each = (entries.length > 1 ? instances.slice(0, MOST.instances) : []).sort().flatMap((instance, i) => [
    byCommit(
      [`time-${i + 1}`, `Time on ${instance}`, caption],
      ["time"],
      ofParts(instance, ({ seconds }) => seconds),
      timeAxis,
    ),
    byCommit(
      [`quality-${i + 1}`, `Quality on ${instance}`, caption],
      ["gap", "failures"],
      ofParts(instance, ({ gaps }) => gaps),
      gapAxis,
    ),
  ]);
  return [...plots, ...each.map((plot) => ({ ...plot, folded: true }))];
}
