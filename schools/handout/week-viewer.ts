// The part of a school's page that shows one timetable, and finds any other by name. It fetches nothing.
import { escape } from "../../reports/render/html.js";
import type { Say } from "../../support/wording.js";
import type { WeekFile } from "../formats/week-format.js";
import type { SchoolLabels } from "./labels.js";
import { type Timetable, timetablesOf } from "./timetables.js";

const STYLE = `
#find { font: inherit; font-size: 16px; box-sizing: border-box; width: 100%; max-width: 28rem; padding: 0.5rem 0.7rem; border: 1px solid #767676; border-radius: 6px; }
#found { display: flex; flex-wrap: wrap; gap: 0.35rem; margin: 0.6rem 0; }
#found button { font: inherit; font-size: 0.85rem; padding: 0.35rem 0.6rem; border: 1px solid #999; border-radius: 6px; background: #fff; color: inherit; cursor: pointer; overflow-wrap: anywhere; }
#found button[aria-pressed="true"] { background: #0b5cad; border-color: #0b5cad; color: #fff; }
#timetable { width: 100%; table-layout: fixed; }
#timetable caption { font-weight: 600; font-size: 1rem; text-align: left; padding: 0.4rem 0; }
#timetable th, #timetable td { border: 1px solid #ccc; text-align: center; white-space: normal; overflow-wrap: anywhere; }
#timetable th:first-child { width: 1.2rem; }
#timetable .away { background: #fde3b8; }
#timetable .away div + div { border-top: 1px dotted #c9a56a; }
@media (max-width: 600px) { #timetable { font-size: 0.62rem; } #timetable th, #timetable td { padding: 0.25rem 0; } }
@media print { #find, #found, body:has(#timetable) > :not(#week, h1) { display: none; } #timetable { print-color-adjust: exact; } }`;

/** Titles go in as text, and the bodies are markup that we have escaped. */
const SCRIPT = String.raw`
const { entries, bodies, kinds, noMatch } = JSON.parse(document.getElementById("timetables").textContent);
const [input, found, table] = ["find", "found", "timetable"].map((id) => document.getElementById(id));
const plain = (text) => text.normalize("NFKC").toLowerCase().replace(/[\s()]/g, "");
function show([kind, title, body], button) {
  table.caption.textContent = kinds[kind] + " · " + title;
  table.tBodies[0].innerHTML = bodies[body];
  for (const other of found.children) other.setAttribute("aria-pressed", other === button);
}
function search() {
  const wanted = plain(input.value);
  const rank = ([, title]) => (title.split(" · ").some((part) => plain(part) === wanted) ? 0 : 1);
  const matches = entries
    .filter(([kind, title]) => (wanted ? plain(title).includes(wanted) : kind === "class"))
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, wanted ? 24 : 60);
  found.textContent = matches.length > 0 ? "" : noMatch;
  table.hidden = matches.length === 0;
  for (const entry of matches) {
    const button = found.appendChild(document.createElement("button"));
    button.textContent = wanted ? kinds[entry[0]] + " · " + entry[1] : entry[1];
    button.onclick = () => show(entry, button);
  }
  if (matches.length > 0) show(matches[0], found.firstChild);
}
input.oninput = search;
search();`;

function bodyOf(grid: Timetable["grid"]): string {
  const rows = grid.map((periods, i) => {
    const cells = periods.map(
      ({ lines, isAway }) =>
        `<td${isAway ? ' class="away"' : ""}>${lines.map((line) => `<div>${escape(line)}</div>`).join("")}</td>`,
    );
    return `<tr><th scope="row">${i + 1}</th>${cells.join("")}</tr>`;
  });
  return rows.join("");
}

export function weekViewer(week: WeekFile, labels: SchoolLabels, say: Say): string {
  const timetables = timetablesOf(week, say);
  const grids = new Map([...new Set(timetables.map(({ grid }) => grid))].map((grid, i) => [grid, i]));
  const data = {
    entries: timetables.map(({ kind, title, grid }) => [kind, title, grids.get(grid)]),
    bodies: [...grids.keys()].map(bodyOf),
    kinds: labels.kinds,
    noMatch: labels.noMatch,
  };
  // In a script only </ and <! have a meaning. Where scripts do not run, as in a phone's preview, the classes still show.
  const json = JSON.stringify(data).replace(/<(?=[!/]|script)/gi, "\\u003c");
  const head = `<thead><tr><th></th>${week.days.map((day) => `<th scope="col">${escape(day)}</th>`).join("")}</tr></thead>`;
  const still = timetables
    .filter(({ kind }) => kind === "class")
    .map(
      ({ title, grid }) =>
        `<div class="scroll"><table><caption>${escape(title)}</caption>${head}<tbody>${bodyOf(grid)}</tbody></table></div>`,
    );
  return `<section id="week"><style>${STYLE}</style><h2>${labels.week}</h2>
<input id="find" type="search" autocomplete="off" placeholder="${labels.find}" aria-label="${labels.find}">
<div id="found" aria-live="polite"></div>
<table id="timetable" hidden><caption></caption>${head}<tbody></tbody></table>
<noscript>${still.join("\n")}</noscript>
<p class="note">${labels.weekNote}</p>
<script type="application/json" id="timetables">${json}</script>
<script type="module">${SCRIPT}</script></section>`;
}
