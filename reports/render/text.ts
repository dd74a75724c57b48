import CliTable from "cli-table3";
import widthOf from "../../support/terminal-width.js";
import { figureColumns, groupSpans, type Table, textOf } from "../content/table.js";

const WIDTH = 120;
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
  return [
    table.title,
    partsOf(table)
      .map((lines) => lines.join("\n"))
      .join("\n\n"),
    ...table.notes.map(wrap),
  ].join("\n");
}

/** A table that is too wide goes on below, between two groups of columns and with its first column again. */
function partsOf(table: Table): string[][] {
  const linesFor = (from: number, to: number): string[] => {
    const isKept = (_: unknown, i: number): boolean => i === 0 || (i >= from && i < to);
    return linesOf({ columns: table.columns.filter(isKept), rows: table.rows.map((row) => row.filter(isKept)) });
  };
  const whole = linesOf(table);
  if (!table.columns.some(({ group }) => group) || whole.every((line) => widthOf(line) <= WIDTH)) return [whole];
  const parts: string[][] = [];
  let [from, to] = [1, 0];
  for (const { span } of groupSpans(table)) {
    if (to > from && linesFor(from, to + span).some((line) => widthOf(line) > WIDTH)) {
      parts.push(linesFor(from, to));
      from = to;
    }
    to += span;
  }
  return [...parts, linesFor(from, to)];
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
