// Observable Plot, set up to draw standalone SVG without a browser.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { Plot as Figure } from "../content/document.js";
import { textOf } from "../content/table.js";
import { FONTS } from "./html.js";

/**
 * Okabe and Ito's palette for colour-blind readers, in an order whose first colours also differ most in lightness. Shapes
 * and dashes tell the series apart as well, as grey print needs.
 */
const COLOURS = ["#000000", "#0072B2", "#E69F00", "#56B4E9", "#D55E00", "#009E73", "#CC79A7", "#999999"];
const SYMBOLS = ["circle", "square", "triangle", "diamond", "star", "wye", "cross"] as const;
const DASHES = ["none", "8,3", "2,3", "10,3,2,3", "4,4"];
const WIDTH = 760;
/** Shrunk to a journal's column, its text is then of 8 pt. */
const PRINT_WIDTH = 390;
const BANNER_HEIGHT = 24;

export interface Look {
  readonly colour: string;
  readonly symbol: (typeof SYMBOLS)[number];
  readonly dash: string;
}

/** Those that most reports have get the first colours. */
const FIRST = ["exact", "vns"];

export function looksOf(names: readonly string[]): Map<string, Look> {
  const order = [...new Set([...FIRST.filter((name) => names.includes(name)), ...names])];
  return new Map(
    names.map((name) => {
      const i = order.indexOf(name);
      return [
        name,
        { colour: COLOURS[i % COLOURS.length], symbol: SYMBOLS[i % SYMBOLS.length], dash: DASHES[i % DASHES.length] },
      ];
    }),
  );
}

/** Roughly, at 13 px. */
export function textWidth(text: string): number {
  return [...text].reduce((width, letter) => width + (letter > "\u2e80" ? 13 : 7.2), 0);
}

export function drawSvg(options: Plot.PlotOptions): string {
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  const svg = Plot.plot({ document, width: WIDTH, ...options });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("font-family", FONTS);
  svg.setAttribute("font-size", "13");
  svg.setAttribute("style", "background: #fff; color: #1b1b1b");
  // Plot numbers its clip paths through the whole process, and a report must not depend on those before it.
  const markup = svg.outerHTML.replace(/plot-clip-\d+/g, `plot-clip-${svg.getAttribute("height")}`);
  // linkedom leaves these two bare in attributes, which HTML allows and an SVG file does not.
  return markup.replace(/="[^"]*"/g, (value) => value.replace(/&(?!#?\w+;)/g, "&amp;").replaceAll("<", "&lt;"));
}

/** The drawing, grown upwards to hold a line of warning for each text. The texts are ours, and need no escaping. */
export function withBanner(svg: string, warnings: readonly string[]): string {
  if (warnings.length === 0) return svg;
  const [, width, height] = /viewBox="0 0 (\S+) (\S+)"/.exec(svg)!.map(Number);
  const [rise, full] = [
    BANNER_HEIGHT * warnings.length,
    Math.max(width, ...warnings.map((text) => 1.1 * textWidth(text))),
  ];
  const lines = warnings.map(
    (text, i) =>
      `<text x="${full / 2}" y="${BANNER_HEIGHT * i + 17 - rise}" fill="#b3261e" font-weight="bold" text-anchor="middle">${text}</text>`,
  );
  return svg
    .replace(/^<svg[^>]*>/, (tag) =>
      tag
        .replace(/viewBox="[^"]*"/, `viewBox="0 ${-rise} ${full} ${height + rise}"`)
        .replace(/ width="[^"]*"/, ` width="${full}"`)
        .replace(/ height="[^"]*"/, ` height="${height + rise}"`),
    )
    .replace(/<\/svg>$/, `<rect y="${-rise}" width="${full}" height="${rise}" fill="#fcedeb"/>${lines.join("")}</svg>`);
}

export type Chart = Required<Pick<Figure, "svg" | "forPrint">>;

/** A chart with a frame of axes and a legend inside the SVG; Plot's own legends are HTML. `panels` stand above each other, by `fy`. */
export function drawChart(
  looks: ReadonlyMap<string, Look>,
  key: "dots" | "lines",
  options: Plot.PlotOptions,
  panels = 1,
): Chart {
  return {
    svg: drawAt(WIDTH, looks, key, options, panels),
    forPrint: () => drawAt(PRINT_WIDTH, looks, key, options, panels),
  };
}

function drawAt(
  full: number,
  looks: ReadonlyMap<string, Look>,
  key: "dots" | "lines",
  options: Plot.PlotOptions,
  panels: number,
): string {
  const isPrint = full === PRINT_WIDTH;
  const marginLeft = Math.min(options.marginLeft ?? 68, full / 2);
  // In print the legend needs the whole width, and ticks stand too close for all their numbers.
  const indent = isPrint ? 4 - marginLeft : 0;
  const thinned = (scale: Plot.ScaleOptions = {}): Plot.ScaleOptions => {
    const { ticks, type } = scale;
    if (!isPrint || !Array.isArray(ticks) || ticks.length <= (type === "log" ? 6 : 4)) return scale;
    return {
      ...scale,
      ticks: ticks.filter((tick, i) => (type === "log" ? Number.isInteger(Math.log10(tick)) : i % 2 === 0)),
    };
  };
  const legend: Plot.Markish[] = [];
  let [x, line] = [0, 0];
  const entries = [...looks].map(([name, look]) => {
    const width = 46 + textWidth(name);
    if (x > 0 && x + width > full - marginLeft - indent - 12) [x, line] = [0, line + 1];
    return { name, look, line, left: indent + (x += width) - width };
  });
  const marginTop = (looks.size > 0 ? 40 + 20 * line : 20) + (options.fy ? 10 : 0);
  for (const { name, look, line, left } of entries) {
    const at = {
      frameAnchor: "top-left",
      ...(panels > 1 && ({ facet: "super" } as const)),
      dy: 14 + 20 * line - marginTop,
    } as const;
    legend.push(
      key === "dots"
        ? Plot.dot([0], { ...at, dx: left + 14, symbol: look.symbol, fill: look.colour, r: 4.5 })
        : Plot.vector([0], {
            ...at,
            dx: left,
            anchor: "start",
            rotate: 90,
            length: 24,
            shape: LINE,
            stroke: look.colour,
            strokeWidth: 2.6,
            strokeDasharray: look.dash,
            strokeLinecap: "butt",
          }),
      Plot.text([textOf(name)], { ...at, dx: left + 28, text: String, lineAnchor: "middle" }),
    );
  }
  const axis = { labelAnchor: "center", labelArrow: "none", grid: true } as const;
  return drawSvg({
    width: full,
    height: marginTop + 48 + (isPrint ? 215 : 312) * (panels > 1 ? 0.62 * panels : 1),
    marginTop,
    marginRight: isPrint ? 14 : 24,
    marginBottom: 48,
    ...options,
    marginLeft,
    x: { ...axis, ...thinned(options.x) },
    y: { ...axis, ...options.y },
    marks: [Plot.frame({ stroke: "#888" }), ...(options.marks ?? []), ...legend],
  });
}

const LINE: Plot.VectorShapeImplementation = {
  draw(context, length) {
    context.moveTo(0, 0);
    context.lineTo(0, -length);
  },
};

/** A logarithmic axis over the values, with ticks at 1, 2 and 5 or, if those would crowd it, at powers of ten. */
export function logAxis(label: string, values: readonly number[], isShort = false): Plot.ScaleOptions {
  const [least, most] = values.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, 0],
  );
  const domain = values.length > 0 ? [least / 1.25, most * 1.25] : [0.1, 10];
  const steps =
    domain[1] / domain[0] > (isShort ? 40 : 2000) ? [1] : domain[1] / domain[0] > 6 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  const ticks = Array.from({ length: 16 }, (_, i) => steps.map((step) => Number(`${step}e${i - 7}`))).flat();
  return {
    label,
    type: "log",
    domain,
    ticks: ticks.filter((tick) => tick >= domain[0] && tick <= domain[1]),
    tickFormat: (tick: number) => String(tick),
  };
}
