import { type Document, FACTS_TITLE, type Plot } from "../content/document.js";
import { type Cell, figureColumns, groupSpans, notesOf, type Table, textOf } from "../content/table.js";

export const FONTS = "Helvetica, Arial, 'Noto Sans CJK SC', 'PingFang SC', 'Microsoft YaHei', sans-serif";

const STYLE = `
body { font: 15px/1.5 ${FONTS}; color: #1b1b1b; background: #fff; max-width: 1180px; margin: 2.5rem auto; padding: 0 1.25rem; }
h1 { font-size: 1.6rem; margin-bottom: 0.6rem; }
h2 { overflow-wrap: anywhere; font-size: 1.05rem; margin: 2.4rem 0 0.6rem; }
#findings ul { max-width: 54rem; padding-left: 1.2rem; }
#findings li { margin-bottom: 0.35rem; }
li, .warning { overflow-wrap: anywhere; }
nav ul { columns: 22rem 2; max-width: 54rem; padding: 0; list-style: none; font-size: 0.9rem; }
a { color: #0b5cad; text-decoration: none; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.1rem 1.2rem; font-size: 0.9rem; }
dt { color: #555; }
dd { margin: 0; overflow-wrap: anywhere; }
section > dl { margin-top: 1.5rem; }
#key dl { margin-top: 0; max-width: 64rem; grid-template-columns: fit-content(35%) 1fr; }
dt { overflow-wrap: anywhere; }
.warning { border-left: 4px solid #b3261e; background: #fcedeb; padding: 0.5rem 0.9rem; font-weight: 600; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; border-block: 1.5px solid #1b1b1b; font-size: 0.86rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.5rem; text-align: left; white-space: nowrap; }
th { font-weight: 600; }
thead tr:last-child th { border-bottom: 1px solid #1b1b1b; }
tbody tr:hover { background: #f3f3f3; }
th.key, td.key { position: sticky; left: 0; background: #fff; box-shadow: 1px 0 #ddd; }
tbody tr:hover .key { background: inherit; }
.figure { text-align: right; }
.group span { display: block; text-align: center; border-bottom: 1px solid #888; }
.note, figcaption { font-size: 0.82rem; color: #555; max-width: 54rem; margin: 0.4rem 0 0; }
figure { margin: 0; }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 32rem), 1fr)); column-gap: 2rem; }
svg { max-width: 100%; height: auto; }
details { margin-top: 0.5rem; }
summary { overflow-wrap: anywhere; cursor: pointer; }
.narrow { display: none; }
@media (max-width: 600px) { .wide { display: none; } .narrow { display: block; } body { margin: 1rem auto; padding: 0 0.6rem; } td.key { white-space: normal; min-width: 7rem; overflow-wrap: anywhere; } h1 { font-size: 1.3rem; overflow-wrap: anywhere; } dl { grid-template-columns: minmax(0, 2fr) minmax(0, 3fr); } }
@media print { section { break-inside: avoid; } }`;

export function escape(cell: Cell): string {
  return textOf(cell).replace(/[&<>"']/g, (symbol) => `&#${symbol.charCodeAt(0)};`);
}

function tableToHtml(table: Table): string {
  // The first column stays in view while a wide table scrolls.
  const classes = figureColumns(table)
    .map((isFigure, i) => [i === 0 && "key", isFigure && "figure"].filter(Boolean).join(" "))
    .map((names) => names && ` class="${names}"`);
  const row = (tag: string, cells: readonly Cell[]): string =>
    `<tr>${cells.map((cell, i) => `<${tag}${classes[i]}>${escape(cell)}</${tag}>`).join("")}</tr>`;
  const groups = groupSpans(table).map(({ group, span }, i) =>
    group
      ? `<th class="group" colspan="${span}"><span>${escape(group)}</span></th>`
      : `<th${i === 0 ? classes[0] : ""}></th>`,
  );
  return `<section id="${table.id}"><h2>${escape(table.title)}</h2><div class="scroll"><table>
<thead>${table.columns.some(({ group }) => group) ? `<tr>${groups.join("")}</tr>` : ""}${row(
    "th",
    table.columns.map(({ head }) => head),
  )}</thead>
<tbody>${table.rows.map((cells) => row("td", cells)).join("\n")}</tbody>
</table></div>${notesOf(table)
    .map((note) => `<p class="note">${escape(note)}</p>`)
    .join("")}</section>`;
}

function plotToHtml({ id, title, caption, svg, narrow, folded }: Plot): string {
  const figure = `<figure>${narrow ? `<div class="wide">${svg}</div><div class="narrow">${narrow}</div>` : svg}<figcaption>${escape(caption)}</figcaption></figure>`;
  return folded
    ? `<details id="${id}"><summary>${escape(title)}</summary>${figure}</details>`
    : `<section id="${id}"><h2>${escape(title)}</h2>${figure}</section>`;
}

/** One page with nothing to fetch. `lead` is markup that goes first. */
export function toHtml(
  { title, language = "en", warnings, findings, key, facts, tables, plots }: Document,
  lead = "",
): string {
  const [shown, folded] = [false, true].map((isFolded) =>
    plots.filter((plot) => (plot.folded ?? false) === isFolded).map(plotToHtml),
  );
  const [pictures, rest] = [`<div class="plots">${shown.join("\n")}</div>`, [...tables.map(tableToHtml), ...folded]];
  const listOf = (entries: Document["facts"]): string =>
    `<dl>${entries.map(([label, value]) => `<dt>${escape(label)}</dt><dd>${escape(value)}</dd>`).join("")}</dl>`;
  const factList = listOf(facts);
  const links = [...tables, { id: "method", title: FACTS_TITLE }].map(
    ({ id, title }) => `<li><a href="#${id}">${escape(title)}</a></li>`,
  );
  const blocks = findings
    ? [
        `<section id="findings"><h2>Findings</h2><ul>${findings.map((text) => `<li>${escape(text)}</li>`).join("\n")}</ul></section>`,
        key ? `<section id="key"><h2>How to read this page</h2>${listOf(key)}</section>` : "",
        pictures,
        `<nav><h2>Tables</h2><ul>${links.join("")}</ul></nav>`,
        ...rest,
        `<section id="method"><h2>${FACTS_TITLE}</h2>${factList}</section>`,
      ]
    : [lead, ...(lead ? [pictures, ...rest, `<section>${factList}</section>`] : [factList, pictures, ...rest])];
  return `<!doctype html>
<html lang="${language === "zh" ? "zh-CN" : "en"}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escape(title)}</h1>
${warnings.map((warning) => `<p class="warning">${escape(warning)}</p>`).join("\n")}
${blocks.join("\n")}
</body>
</html>
`;
}
