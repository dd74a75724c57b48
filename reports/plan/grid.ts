import * as Plot from "@observablehq/plot";
import { type Section, sectionsOf } from "../../instances/checker/sections.js";
import { type Instance, type Plan, roomTitle, SLOT_COUNT } from "../../instances/problem/instance.js";
import { range } from "../../support/arrays.js";
import { textOf } from "../content/table.js";
import { drawSvg, textWidth } from "../render/chart.js";
import type { Labels } from "./labels.js";

/** The room-by-slot grid, with mixed sections shaded. */
export function planGrid(instance: Instance, plan: Plan, labels: Labels): string {
  const sections = sectionsOf(instance, plan);
  const rows = new Map(instance.rooms.map((room, r) => [room, r]));
  const at = { x: ({ slot }: Section) => slot, y: ({ room }: Section) => rows.get(room) };
  const isMixed = ({ sources }: Section): boolean => sources.length > 0;
  const nameOf = (section: Section): string => textOf(labels.courseName(section)) + (section.detachable ? " *" : "");
  const cellWidth = 96 + Math.min(260, Math.max(70, ...sections.map((section) => textWidth(nameOf(section)))));
  const marginLeft = 20 + Math.min(300, Math.max(...instance.rooms.map((room) => textWidth(roomTitle(room)))));
  const everyCell = instance.rooms.flatMap((_, r) => range(SLOT_COUNT).map((slot) => [slot, r]));
  return drawSvg({
    width: marginLeft + SLOT_COUNT * cellWidth + 4,
    height: 34 + 26 * instance.rooms.length,
    marginLeft,
    marginRight: 4,
    marginTop: 30,
    marginBottom: 4,
    x: {
      type: "band",
      axis: "top",
      label: null,
      domain: range(SLOT_COUNT),
      tickFormat: labels.slot,
      tickSize: 0,
      padding: 0.02,
    },
    y: {
      type: "band",
      label: null,
      domain: range(rows.size),
      tickFormat: (r: number) => textOf(roomTitle(instance.rooms[r])),
      tickSize: 0,
      padding: 0.12,
    },
    marks: [
      Plot.cell(everyCell, { fill: "none", stroke: "#ddd", strokeDasharray: "3,3" }),
      Plot.cell(
        sections.filter((section) => !isMixed(section)),
        { ...at, fill: "#f5f6f7", stroke: "#c4c7ca" },
      ),
      Plot.cell(sections.filter(isMixed), { ...at, fill: "#fde3b8", stroke: "#b96b00" }),
      Plot.text(sections, { ...at, text: nameOf, textAnchor: "start", dx: 10 - cellWidth / 2 }),
      Plot.text(sections, {
        ...at,
        text: ({ students }: Section) => String(students.length),
        textAnchor: "end",
        dx: cellWidth / 2 - 44,
      }),
      Plot.text(sections.filter(isMixed), {
        ...at,
        text: ({ sources }: Section) => `+${sources.length}`,
        textAnchor: "end",
        dx: cellWidth / 2 - 10,
        fill: "#8a4b00",
        fontWeight: "bold",
      }),
    ],
  });
}
