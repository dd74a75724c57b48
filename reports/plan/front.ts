// The trade-off between fixed subjects and the objective.
import * as Plot from "@observablehq/plot";
import type { FrontPoint } from "../../run/front.js";
import { isProof } from "../../solvers/interface/solver.js";
import type { Plot as Figure } from "../content/document.js";
import { number, type Table } from "../content/table.js";
import { drawChart } from "../render/chart.js";

const TITLE = "The price of fixed subjects";
const BAR_WIDTH = 40;
const COLOUR = "#0072B2";

export function frontTable(front: readonly FrontPoint[]): Table {
  const dearest = Math.max(1, ...front.map(({ objective }) => objective ?? 0));
  return {
    id: "front",
    title: TITLE,
    columns: ["fixed subjects", "objective", "bound", "status", ""].map((head) => ({ head })),
    rows: front.map(({ fixedSubjects, objective, bound, status }) => {
      const [proven, all] = [bound, objective].map((value) => Math.round((BAR_WIDTH * (value ?? 0)) / dearest));
      return [
        number(fixedSubjects),
        number(objective, isProof(status) ? "" : "†"),
        number(bound),
        status,
        "█".repeat(Math.min(proven, BAR_WIDTH)).padEnd(all, "░"),
      ];
    }),
    notes: [
      "Each row is the cheapest plan that fixes at least that many subjects.",
      ...(front.every(({ status }) => isProof(status))
        ? []
        : ["†: not proven optimal. A bar is pale beyond its bound."]),
    ],
  };
}

export function frontPlot(front: readonly FrontPoint[]): Figure {
  const planned = front.filter(({ objective }) => objective !== null);
  const [proven, open] = [true, false].map((wanted) => planned.filter(({ status }) => isProof(status) === wanted));
  const at = { x: "fixedSubjects", y: "objective", r: 5, stroke: COLOUR, strokeWidth: 1.5 };
  const counts = front.map(({ fixedSubjects }) => fixedSubjects);
  return {
    id: "front",
    title: TITLE,
    caption:
      "The least objective for at least that many fixed subjects. A hollow point is not proven; its line reaches down to its bound.",
    ...drawChart(new Map(), "dots", {
      x: {
        label: `Fixed subjects, at least${open.length > 0 ? " (hollow: not proven optimal)" : ""}`,
        inset: 24,
        tickFormat: "d",
        ...(counts.length < 12 && { ticks: counts }),
      },
      y: { label: "Objective", inset: 16, nice: true },
      marks: [
        Plot.line(planned, { ...at, strokeOpacity: 0.35 }),
        Plot.ruleX(
          open.filter(({ bound }) => bound !== null),
          { x: at.x, y1: "bound", y2: at.y, stroke: COLOUR, strokeDasharray: "3,3" },
        ),
        Plot.dot(proven, { ...at, fill: COLOUR }),
        Plot.dot(open, { ...at, fill: "#fff" }),
      ],
    }),
  };
}
