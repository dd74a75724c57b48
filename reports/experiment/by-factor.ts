// Tables and plots by factors, and of what makes instances hard.
import * as Plot from "@observablehq/plot";
import { type Level, valueAt } from "../../bench/experiment/breakdown.js";
import type { Summary } from "../../bench/experiment/summary.js";
import type { Estimate } from "../../bench/measures/estimates.js";
import { groupBy } from "../../support/arrays.js";
import { listed, plural } from "../../support/wording.js";
import type { Plot as Figure } from "../content/document.js";
import { type Cell, fixed, NONE, number, plain, type Table, textOf, under } from "../content/table.js";
import { drawChart, logAxis, looksOf } from "../render/chart.js";

const FEATURES_SHOWN = 4;
const INTERVALS = "95% confidence intervals over the instances of a level";
const TIME = "Time is the geometric mean of CPU seconds; an exact solver's run without a proof counts with its limit.";

const MEASURES = [
  { field: "proved", id: "proofs", head: "proved %", title: "Runs with a proof", scale: 100, decimals: 0 },
  { field: "seconds", id: "time", head: "time s", title: "CPU seconds", scale: 1, decimals: 2 },
  { field: "primalGap", id: "gap", head: "primal gap %", title: "Primal gap", scale: 100, decimals: 1 },
  { field: "hitRate", id: "hits", head: "hits %", title: "Hit rate", scale: 100, decimals: 0 },
] as const;

const breakdownsIn = ({ by }: Summary): Level[][] => [...groupBy(by, ({ factors }) => factors.join()).values()];
const wordsFor = (factor: string): string => factor.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function nameAt(level: Level, factor: string): string {
  const value = valueAt(level, factor);
  return typeof value === "number" ? number(value).figure : textOf(value ?? "default");
}

function withInterval(estimate: Estimate | null, decimals: number, scale = 1, mark = ""): Cell[] {
  if (!estimate) return [NONE, NONE];
  const [value, low, high] = [estimate.value, estimate.low, estimate.high].map((end) =>
    fixed(end === null ? null : scale * end, decimals).figure.replace(/^-(?=.)/, "−"),
  );
  return [{ figure: value + mark }, estimate.low === null ? NONE : { figure: `[${low}, ${high}]` }];
}

export function factorTables(summary: Summary): Table[] {
  return breakdownsIn(summary).map((levels) => {
    const [{ factors }] = levels;
    const ifAny = <T>(cell: T): T[] => (levels.some(({ infeasible }) => infeasible > 0) ? [cell] : []);
    return {
      id: `by-${factors.join("-")}`,
      title: `Results by ${listed(factors.map(wordsFor))}`,
      keys: factors.length + 1,
      columns: [
        ...plain("solver", ...factors.map(wordsFor), "instances"),
        ...ifAny({ head: "infeasible", note: "Infeasible instances are counted, and left out of the other figures." }),
        ...MEASURES.flatMap(({ head, field }) => [
          { group: head, head: "mean" },
          { group: head, head: "interval", minor: field === "proved" || field === "hitRate" },
        ]),
      ],
      rows: [...groupBy(levels, ({ solver }) => solver).values()]
        .flat()
        .map((level) => [
          level.solver,
          ...factors.map((factor) =>
            typeof valueAt(level, factor) === "number" ? { figure: nameAt(level, factor) } : nameAt(level, factor),
          ),
          number(level.instances),
          ...ifAny(number(level.infeasible)),
          ...MEASURES.flatMap(({ field, decimals, scale }) =>
            withInterval(level[field], decimals, scale, field === "seconds" && level.stopped > 0 ? " t" : ""),
          ),
        ]),
      notes: [`${TIME} Brackets are ${INTERVALS}.`],
      marks: { t: "some runs met their limit or count with it" },
    };
  });
}

/** With one factor, a line for each solver. With two, a panel for each solver and a line for each level of the second. */
export function factorPlots(summary: Summary): Figure[] {
  return breakdownsIn(summary).flatMap((levels) => {
    const [first, second] = levels[0].factors;
    const lineOf = (level: Level): string => (second ? `${wordsFor(second)} ${nameAt(level, second)}` : level.solver);
    const names = [...new Set(levels.map(lineOf))];
    const looks = looksOf(second ? names.sort((a, b) => a.localeCompare(b, "en", { numeric: true })) : names);
    const panels = second ? [...new Set(levels.map(({ solver }) => solver))] : [];
    const fy = panels.length > 1 ? { fy: "solver" } : {};
    const domain = [...new Set(levels.map((level) => nameAt(level, first)))];
    return MEASURES.map(({ field, id, title }) => {
      const points = levels.flatMap((level) =>
        level[field] ? { ...level[field], x: nameAt(level, first), line: lineOf(level), solver: level.solver } : [],
      );
      const ends = points.flatMap(({ value, low, high }) => [
        value,
        Math.max(low ?? value, value / 10),
        Math.min(high ?? value, value * 10),
      ]);
      const marks = [...looks].map(([name, { colour, symbol, dash }], i) => {
        // Lines stand a little apart, so that their intervals do not hide each other.
        const at = {
          x: "x",
          dx: (i - (looks.size - 1) / 2) * Math.min(6, 24 / looks.size),
          stroke: colour,
          clip: true,
          ...fy,
        };
        const own = points.filter(({ line }) => line === name);
        return [
          Plot.ruleX(own, { ...at, y1: "low", y2: "high", strokeWidth: 1.2 }),
          Plot.line(own, { ...at, y: "value", strokeWidth: 1.6, strokeDasharray: dash }),
          Plot.dot(own, { ...at, y: "value", symbol, fill: colour, r: 3.6 }),
        ];
      });
      const top = field === "primalGap" ? Math.max(0.01, ...points.map(({ value, high }) => high ?? value)) : 1;
      const titles = Plot.text(
        panels.map((solver) => ({ solver })),
        { text: ({ solver }) => textOf(solver), frameAnchor: "top-left", dy: -15, fontWeight: "bold", ...fy },
      );
      return {
        id: `by-${levels[0].factors.join("-")}-${id}`,
        title: `${title} by ${listed(levels[0].factors.map(wordsFor))}`,
        caption: `Bars are ${INTERVALS}. Infeasible instances are left out.${field === "seconds" ? ` ${TIME}` : ""}`,
        ...drawChart(
          looks,
          "dots",
          {
            x: {
              label: wordsFor(first).replace(/^./, (letter) => letter.toUpperCase()),
              type: "point",
              domain,
              grid: false,
              tickFormat: String,
            },
            y:
              field === "seconds"
                ? logAxis(title, ends, panels.length > 1)
                : { label: title, domain: [0, top], ticks: 4, tickFormat: "~%", inset: 8 },
            ...(panels.length > 1 && { fy: { domain: panels, axis: null, paddingInner: 0.17 } }),
            marks: [marks, titles],
          },
          panels.length || 1,
        ),
      };
    });
  });
}

export function featureTable({ explanations }: Summary): Table {
  const best = [...groupBy(explanations, ({ solver, measure }) => `${measure} ${solver}`).values()].flatMap((own) =>
    own.slice(0, FEATURES_SHOWN),
  );
  return {
    id: "features",
    title: "The features that best explain time and gap",
    keys: 3,
    columns: plain("solver", "explains", "feature", "rank correlation", "instances"),
    rows: best.map((one) => [
      one.solver,
      one.measure,
      one.feature,
      withInterval({ value: one.correlation, low: null, high: null }, 2)[0],
      number(one.instances),
    ]),
    notes: [
      "Spearman's correlation over the feasible instances: at 1 the measure always rises with the feature, and at −1 it always falls. " +
        "Chance alone often reaches 2 over the root of the instances, and features that move together share the credit. columns.csv defines each.",
    ],
  };
}

export function growthTable({ growth }: Summary): Table {
  const sizes = growth.some(({ classes }) => classes) ? (["students", "classes"] as const) : (["students"] as const);
  return {
    id: "growth",
    title: "How time grows with size",
    columns: [
      ...plain("solver"),
      ...sizes.flatMap((size) => under(size, "power", "interval")),
      { head: "explained", short: "R2" },
      { head: "instances", short: "n" },
      { head: "stopped", short: "st." },
    ],
    rows: growth.map((own) => [
      own.solver,
      ...sizes.flatMap((size) => withInterval(own[size], 2)),
      fixed(own.explained, 2),
      number(own.instances),
      number(own.stopped),
    ]),
    notes: [
      `A least-squares fit of log time on log ${sizes.join(" and log ")}, with 95% confidence intervals: at a power of 1, twice the size takes twice the time. ` +
        "Explained is its share of the variance. Stopped counts the instances with a run at its limit, which flatten the fit.",
    ],
  };
}

/** For an experiment that varies students and classes apart. */
export function growthFindings({ growth }: Summary): string[] {
  const doubling = (size: string, { value, low, high }: Estimate): string =>
    `twice the ${size} take ${(2 ** value).toFixed(2)} times as long (${(2 ** low!).toFixed(2)} to ${(2 ** high!).toFixed(2)})`;
  return growth.flatMap(({ solver, students, classes, instances, stopped }) =>
    classes
      ? `For ${solver}, ${doubling("students", students)} in as many classes, and ${doubling("classes", classes)} for as many students, by a fit over ${plural(instances, "instance")}${stopped > 0 ? `, ${stopped} of them stopped at the limit` : ""}.`
      : [],
  );
}
