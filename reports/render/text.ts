import CliTable from "cli-table3";
import { figureColumns, groupSpans, type Table, textOf } from "../content/table.js";

const NOTE_WIDTH = 110;
const BARE = Object.fromEntries(
  [
    "top",
    "top-mid",
    "top-left",
    "top-right",
    "bottom",
    "bottom-mid",
    "bottom-left",
    "bottom-right",
    "left",
    "left-mid",
    "mid",
    "mid-mid",
    "right",
    "right-mid",
  ].map((part) => [part, ""]),
);

export function tableToText(table: Table): string {
  const figures = figureColumns(table);
  const grid = new CliTable({
    chars: { ...BARE, middle: " " },
    style: { head: [], border: [], "padding-left": 0, "padding-right": 1 },
    colAligns: figures.map((isFigure) => (isFigure ? "right" : "left")),
  });
  const isGrouped = table.columns.some(({ group }) => group);
  if (isGrouped)
    grid.push(groupSpans(table).map(({ group, span }) => ({ content: textOf(group), colSpan: span, hAlign: "right" })));
  grid.push(table.columns.map(({ head }) => textOf(head)));
  for (const row of table.rows) grid.push(row.map(textOf));
  const lines = grid
    .toString()
    .split("\n")
    .map((line) => line.trimEnd());
  const heads = isGrouped ? 2 : 1;
  lines.splice(heads, 0, "─".repeat(Math.max(...lines.slice(0, heads).map((line) => line.length))));
  return [table.title, "", ...lines, ...table.notes.map(wrap)].join("\n");
}

function wrap(note: string): string {
  return textOf(note).replace(new RegExp(`(?=.{${NOTE_WIDTH + 1}})(.{1,${NOTE_WIDTH}}) `, "g"), "$1\n");
}
