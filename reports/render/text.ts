import CliTable from "cli-table3";
import widthOf from "../../support/terminal-width.js";
import { figureColumns, groupSpans, notesOf, splitToFit, type Table, textOf } from "../content/table.js";

const WIDTH = 120;
const NOTE_WIDTH = 110;
const BORDERS =
  "top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid";
const BARE = Object.fromEntries(BORDERS.split(" ").map((part) => [part, ""]));

/** A table with groups of columns goes on below if it is too wide. */
export function tableToText(table: Table): string {
  const fits = (part: Table): boolean => linesOf(part).every((line) => widthOf(line) <= WIDTH);
  const parts = !table.columns.some(({ group }) => group) || fits(table) ? [table] : splitToFit(table, fits);
  return [table.title, parts.map((part) => linesOf(part).join("\n")).join("\n\n"), ...notesOf(table).map(wrap)].join(
    "\n",
  );
}

function linesOf(table: Pick<Table, "columns" | "rows">): string[] {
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
  lines.splice(heads, 0, "─".repeat(Math.max(...lines.slice(0, heads).map(widthOf))));
  return lines;
}

function wrap(note: string): string {
  return textOf(note).replace(new RegExp(`(?=.{${NOTE_WIDTH + 1}})(.{1,${NOTE_WIDTH}}) `, "g"), "$1\n");
}

/** Labels and values, lined up. */
export function factLines(facts: readonly (readonly [string, string])[]): string {
  const width = Math.max(...facts.map(([label]) => widthOf(label)));
  return facts.map(([label, value]) => `${label}:${" ".repeat(width + 1 - widthOf(label))}${value}`).join("\n");
}
