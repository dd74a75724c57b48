import type { Document } from "../content/document.js";
import { type Cell, figureColumns, fullHead, notesOf, type Table, textOf } from "../content/table.js";

/** Entities for what could open a tag, since some renderers do not honour a backslash there. */
function escape(cell: Cell): string {
  return textOf(cell)
    .replace(/[\\`*_[\]|~$#!]/g, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
}

function tableToMarkdown(table: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const grid = [
    line(table.columns.map((column) => escape(fullHead(column)))),
    line(figureColumns(table).map((isFigure) => (isFigure ? "--:" : "---"))),
    ...table.rows.map((row) => line(row.map(escape))),
  ];
  return [`## ${escape(table.title)}`, grid.join("\n"), ...notesOf(table).map(escape)].join("\n\n");
}

export function toMarkdown({ title, warnings, findings = [], key = [], facts, tables, plots }: Document): string {
  const blocks = [
    `# ${escape(title)}`,
    ...warnings.map((warning) => `> **${escape(warning)}**`),
    ...findings.map(escape),
    ...[key, facts].map((list) => list.map(([label, value]) => `- ${escape(label)}: ${escape(value)}`).join("\n")),
    ...tables.map(tableToMarkdown),
    ...plots
      .filter(({ folded }) => !folded)
      .map(
        (plot) =>
          `## ${escape(plot.title)}\n\n![${escape(plot.title)}](plots/${plot.id}.svg)\n\n${escape(plot.caption)}`,
      ),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
