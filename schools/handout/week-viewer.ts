// The part of a school's page that shows one timetable, and finds any other by name. It fetches nothing.
import { escape } from "../../reports/render/html.js";
import type { Say } from "../../support/wording.js";
import type { WeekFile } from "../formats/week-format.js";
import type { SchoolLabels } from "./labels.js";
import { type Timetable, timetablesOf } from "./timetables.js";
import { HEIGHT, LARGEST, printZoom, WEEK_STYLE, weekBody } from "./week-markup.js";

const STYLE = `${WEEK_STYLE}
#find { font: inherit; font-size: 16px; box-sizing: border-box; width: 100%; max-width: 28rem; padding: 0.5rem 0.7rem; border: 1px solid #767676; border-radius: 6px; }
#found button, #print { font: inherit; font-size: 0.85rem; padding: 0.35rem 0.6rem; border: 1px solid #999; border-radius: 6px; background: #fff; color: inherit; cursor: pointer; }
#found { display: flex; gap: 0.35rem; margin-top: 0.6rem; padding-bottom: 0.3rem; overflow-x: auto; }
#found button { flex: none; max-width: 80vw; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
#found button[aria-pressed="true"] { background: #0b5cad; border-color: #0b5cad; color: #fff; }
@media (min-width: 601px) { #found { flex-wrap: wrap; max-height: 7.5rem; overflow-y: auto; } }
@page { size: A4; margin: 10mm; }
@media print {
  #finder, #week h2, body > :not(#week, #changes, h1), .week-only #changes, .changes-only #week { display: none; }
  body { margin: 0; padding: 0; }
  h1 { font-size: 10pt; margin: 0; }
  #week { break-inside: auto; }
  body:not(.week-only) #changes ~ #week { break-before: page; }
}`;

/** Titles go in as text, and the bodies are markup that we have escaped. The address names the week that is shown. */
const SCRIPT = String.raw`
const { entries, bodies, kinds, noMatch, tooMany } = JSON.parse(document.getElementById("timetables").textContent);
const [finder, input, found, more, shown] = ["finder", "find", "found", "more", "shown"].map((id) => document.getElementById(id));
const plain = (text) => text.normalize("NFKC").toLowerCase().replace(/[\s()]/g, "");
const keyOf = ([kind, id]) => "#" + new URLSearchParams({ [kind]: id });
const MOST = 60;
let [address, isTyping] = [null, false];
function show(entry) {
  shown.className = "week trial";
  shown.innerHTML = entry ? '<table id="timetable"><caption></caption>' + bodies[entry[3]] : "";
  for (const button of found.children) button.setAttribute("aria-pressed", button.entry === entry);
  if (!entry) return;
  shown.querySelector("caption").textContent = kinds[entry[0]] + " · " + entry[2];
  // The largest type in which it prints on one sheet. A point is 4/3 pixels.
  for (let size = ${LARGEST}; size > 1; size *= 0.96) {
    shown.style.setProperty("--zoom", size / 10);
    if (shown.offsetHeight <= (${HEIGHT} * 4) / 3) break;
  }
  shown.className = "week";
}
// One search is one step back, however many letters it took.
function choose(entry, isTyped) {
  show(entry);
  document.body.classList.add("week-only");
  if (address === keyOf(entry)) return void (isTyping &&= isTyped);
  address = keyOf(entry);
  if (isTyped && isTyping) location.replace(address);
  else location.hash = address;
  isTyping = isTyped;
}
function list() {
  const wanted = plain(input.value);
  const rank = ([, id, title]) => ([id, ...title.split(" · ")].some((part) => plain(part) === wanted) ? 0 : 1);
  const matches = entries
    .filter(([kind, , title]) => (wanted ? plain(title).includes(wanted) : kind === "class"))
    .sort((a, b) => rank(a) - rank(b));
  const counts = [MOST, matches.length];
  more.textContent = matches.length > MOST ? tooMany.replace(/#/g, () => counts.shift()) : "";
  found.textContent = matches.length > 0 ? "" : noMatch;
  found.scrollTo(0, 0);
  for (const entry of matches.slice(0, MOST)) {
    const textContent = wanted ? kinds[entry[0]] + " · " + entry[2] : entry[2];
    found.append(Object.assign(document.createElement("button"), { textContent, entry, onclick: () => choose(entry, false) }));
  }
  return matches[0];
}
function follow() {
  const isNamed = location.hash.includes("=");
  const isKept = address === location.hash || (address !== null && location.hash && !isNamed);
  address = location.hash;
  if (isKept) return;
  const key = "#" + new URLSearchParams(location.hash.slice(1));
  const named = entries.find((entry) => keyOf(entry) === key);
  [input.value, isTyping] = ["", false];
  const first = list();
  show(isNamed ? named : first);
  if (isNamed && !named) more.textContent = noMatch;
  document.body.classList.toggle("week-only", !!named);
  if (named && document.getElementById("changes")) finder.scrollIntoView();
}
input.oninput = () => {
  const first = list();
  if (first) choose(first, true);
  else show();
};
input.onchange = () => (isTyping = false);
addEventListener("hashchange", follow);
finder.hidden = false;
follow();`;

export function weekViewer(week: WeekFile, labels: SchoolLabels, say: Say): string {
  const timetables = timetablesOf(week, say);
  const distinct = [...new Map(timetables.map((one) => [one.grid, one])).values()];
  const places = new Map(distinct.map(({ grid }, i) => [grid, i]));
  const { kinds, noMatch, tooMany } = labels;
  const data = {
    entries: timetables.map(({ kind, id, title, grid }) => [kind, id, title, places.get(grid)]),
    bodies: distinct.map((one) => weekBody(one, week.days)),
    ...{ kinds, noMatch, tooMany },
  };
  // In a script only </ and <! have a meaning.
  const json = JSON.stringify(data).replace(/<(?=[!/]|script)/gi, "\\u003c");
  // Where scripts do not run, as in a phone's preview, the classes still show.
  const still = (one: Timetable): string =>
    `<div class="week" style="--zoom: ${printZoom(one, week.days)}"><table><caption>${kinds.class} · ${escape(one.title)}</caption>${weekBody(one, week.days)}</div>`;
  return `<section id="week"><style>${STYLE}</style><h2>${labels.week}</h2>
<div id="finder" hidden><input id="find" type="search" autocomplete="off" placeholder="${labels.find}" aria-label="${labels.find}">
<div id="found" aria-live="polite"></div><p id="more" class="note" aria-live="polite"></p></div>
<div id="shown">${timetables.flatMap((one) => (one.kind === "class" ? still(one) : [])).join("\n")}</div>
<script type="application/json" id="timetables">${json}</script>
<script type="module">${SCRIPT}</script></section>`;
}
