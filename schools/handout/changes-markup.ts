// The changes, as they lead a school's page.
import { escape } from "../../reports/render/html.js";
import { notesOf, type Table, textOf } from "../../reports/content/table.js";
import type { SchoolLabels } from "./labels.js";

const STYLE = `
#changes { break-inside: auto; }
#changes table { width: 100%; table-layout: fixed; margin-top: 0.6rem; }
#changes th:nth-child(1) { width: 14%; }
#changes th:nth-child(2) { width: 20%; }
#changes td { white-space: normal; word-break: keep-all; overflow-wrap: anywhere; vertical-align: top; }
#changes tbody tr { border-top: 1px solid #ddd; break-inside: avoid; }
#changes del { background: #fcdcd8; }
#changes ins { background: #d3f0d9; font-weight: 600; text-decoration: none; }
@media screen and (max-width: 600px) {
  #changes thead, #changes td:empty { display: none; }
  #changes td { display: block; padding-inline: 0; }
  #changes td:nth-child(-n + 2) { display: inline; padding-right: 0.5rem; font-weight: 600; }
  #changes td[data-head]::before { content: attr(data-head) ": "; color: #555; }
}
@media print { #changes { print-color-adjust: exact; } #changes table { font-size: 9pt; } #changes .tools { display: none; } }`;

/** Once a week is chosen, the page prints that. The button prints the changes all the same. */
const SCRIPT = `
const button = Object.assign(document.getElementById("print"), { hidden: false });
button.onclick = () => {
  const usual = document.body.className;
  document.body.className = "changes-only";
  addEventListener("afterprint", () => (document.body.className = usual), { once: true });
  print();
};`;

/** Marks the items of a list that the other lacks. Where both are as long, each item is held against the one in its place. */
function marked(text: string, other: string, tag: "del" | "ins"): string {
  const [own, others] = [text, other].map((list) => list.split(/(, |: |、|：)/));
  const isKept = (item: string, i: number): boolean =>
    ["", "–"].includes(item) ||
    !other ||
    i % 2 === 1 ||
    (own.length === others.length ? others[i] === item : others.includes(item));
  return own.map((item, i) => (isKept(item, i) ? escape(item) : `<${tag}>${escape(item)}</${tag}>`)).join("");
}

export function changesMarkup(table: Table, labels: SchoolLabels, hasWeek: boolean): string {
  const rows = table.rows.map((cells) => {
    const [kind, who, before, after] = cells.map(textOf);
    return `<tr><td>${escape(kind)}</td><td>${escape(who).replaceAll("+", "+<wbr>")}</td><td data-head="${labels.before}">${marked(before, after, "del")}</td><td data-head="${labels.after}">${marked(after, before, "ins")}</td></tr>`;
  });
  const head = table.columns.map((column) => `<th>${escape(column.head)}</th>`).join("");
  const tools = `<p class="tools"><a href="#week">${labels.week} ↓</a> &emsp; <button id="print" hidden>${labels.print}</button></p><script type="module">${SCRIPT}</script>`;
  return `<section id="changes"><style>${STYLE}</style><h2>${escape(table.title)}</h2>
<p>${notesOf(table).map(escape).join(" ")}</p>${hasWeek ? tools : ""}
${rows.length > 0 ? `<table><thead><tr>${head}</tr></thead><tbody>${rows.join("\n")}</tbody></table>` : ""}</section>`;
}
