import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ensureFolder, writeWhole } from "../../support/files.js";
import type { Document } from "../content/document.js";
import { type CsvRecord, toCsv } from "./csv.js";
import { toHtml } from "./html.js";
import { tableToLatex, toLatex } from "./latex.js";
import { toMarkdown } from "./markdown.js";
import { toPdf } from "./pdf.js";

/** What only some experiments have. Left from an earlier one, it would pass for this one's. */
const SOMETIMES_WRITTEN =
  /^((plan-\d+|by-[\w-]+|proof-profiles|bounds)\.(svg|pdf)|(cpu-by-size|gaps|convergence|time-to-target|performance-profiles)\.pdf|(by-[\w-]+|plans|exact|proofs|models|stats|admin|families|features|growth|spread|(proof-|plan-|time-)?tests|baselines|baseline-plans)\.tex)$/;

/** Writes `NAME.md`, `.html` and `.tex`, each table and plot on its own, and the data as CSV. Returns the page's path. */
export function writeDocument(
  folder: string,
  name: string,
  document: Document,
  data: Readonly<Record<string, readonly CsvRecord[]>>,
  { pdf = false } = {},
): string {
  const [plots, tables] = [join(folder, "plots"), join(folder, "tables")];
  for (const part of [plots, tables]) {
    ensureFolder(part);
    for (const file of readdirSync(part))
      if ((name === "report" ? SOMETIMES_WRITTEN : /^(history|kernels|changes)-\d[\w-]*\.(svg|tex)$/).test(file))
        rmSync(join(part, file), { force: true });
  }
  for (const { id, svg } of document.plots) writeWhole(join(plots, `${id}.svg`), `${svg}\n`);
  for (const table of document.tables) writeWhole(join(tables, `${table.id}.tex`), tableToLatex(table, document.stamp));
  for (const [file, records] of Object.entries(data)) writeWhole(join(folder, `${file}.csv`), toCsv(records));
  writeWhole(join(folder, `${name}.md`), toMarkdown(document));
  writeWhole(join(folder, `${name}.tex`), toLatex(document));
  writeWhole(join(folder, `${name}.html`), toHtml(document));
  for (const { id, forPrint } of pdf ? document.plots : [])
    if (forPrint) writeWhole(join(plots, `${id}.pdf`), toPdf(forPrint()));
  return join(folder, `${name}.html`);
}
