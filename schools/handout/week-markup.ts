// One timetable as markup that prints on one sheet of A4.
import { textWidth } from "../../reports/render/chart.js";
import { escape } from "../../reports/render/html.js";
import { sum } from "../../support/arrays.js";
import type { Timetable } from "./timetables.js";

/** In points: A4 within its margins and below the titles, and the largest type. */
export const [WIDTH, HEIGHT, LARGEST] = [538, 700, 11];
/** Lines end early at a word, and fonts differ. */
const SLACK = 1.15;

/** The figures in `heightAt` follow these. */
const onPaper = (week: string): string => `
${week} caption { font-size: 12pt; padding: 0.2rem 0; }
${week} :is(table, .note, .who) { font-size: 10pt; line-height: 1.25; }
${week} :is(thead, tbody, p) { zoom: var(--zoom); }
${week} :is(th, td) { padding: 0.2em 0; }
${week} :is(.note, .who) { margin: 0.25em 0 0; }`;

/** A week with the class `trial` is laid out as on paper, so that a script can measure it. */
export const WEEK_STYLE = `
.week table { width: 100%; table-layout: fixed; }
.week caption { font-weight: 600; font-size: 1rem; text-align: left; padding: 0.4rem 0; overflow-wrap: anywhere; }
.week th, .week td { border: 1px solid #ccc; text-align: center; white-space: normal; word-break: keep-all; overflow-wrap: anywhere; }
.week th:first-child { width: 1.3em; padding: 0; }
.week .away { background: #fde3b8; }
.week .split div + div { border-top: 1px dotted #c9a56a; }
.week p { max-width: none; word-break: keep-all; overflow-wrap: anywhere; }
.week .who { font-size: 0.86rem; margin: 0.3rem 0 0; }
@media screen and (max-width: 600px) {
  .week:not(.trial) table { font-size: 12px; line-height: 1.3; width: calc(100% + 1.2rem); margin-inline: -0.6rem; }
  .week:not(.trial) caption { padding-inline: 0.6rem; }
  .week:not(.trial) :is(th, td) { padding: 0.25rem 0; letter-spacing: -0.04em; hyphens: auto; }
}
.trial { position: fixed; visibility: hidden; width: ${WIDTH}pt; }${onPaper(".week.trial")}
@media print {
  .week { print-color-adjust: exact; break-inside: avoid; }
  .week + .week { break-before: page; }${onPaper(".week")}
}`;

function heightAt(size: number, { grid, legend, note }: Timetable, days: readonly string[]): number {
  const linesIn = (texts: readonly string[], width: number): number =>
    sum(texts.map((text) => Math.ceil((SLACK * size * textWidth(text)) / 13 / width)));
  const column = (WIDTH - 1.3 * size) / days.length - 1;
  const rows = [days.map((day) => [day]), ...grid.map((periods) => periods.map(({ lines }) => lines))];
  const below = [note, ...legend.map((entry) => entry.join(": "))];
  return (
    sum(
      rows.map(
        (cells) => 0.4 * size + 1 + Math.max(1, ...cells.map((lines) => linesIn(lines, column))) * (1.25 * size + 0.75),
      ),
    ) +
    (1.25 * linesIn(below, WIDTH) + 0.25 * below.length) * size
  );
}

/** Of 10 points. A cautious estimate, for where no script can measure. */
export function printZoom(timetable: Timetable, days: readonly string[]): number {
  let size = LARGEST;
  while (size > 1 && heightAt(size, timetable, days) > HEIGHT) size -= 0.25;
  return size / 10;
}

/** What follows the caption: the rest of the table, the note and the legend. */
export function weekBody({ kind, grid, legend, note }: Timetable, days: readonly string[]): string {
  const rows = grid.map((periods, i) => {
    const cells = periods.map(({ lines, isAway }) => {
      const style = !isAway ? "" : ` class="away${kind === "class" ? " split" : ""}"`;
      return `<td${style}>${lines.map((line) => `<div>${escape(line)}</div>`).join("")}</td>`;
    });
    return `<tr><th scope="row">${i + 1}</th>${cells.join("")}</tr>`;
  });
  const head = `<thead><tr><th></th>${days.map((day) => `<th scope="col">${escape(day)}</th>`).join("")}</tr></thead>`;
  const people = legend.map(([section, who]) => `<p class="who"><b>${escape(section)}:</b> ${escape(who)}</p>`);
  return `${head}<tbody>${rows.join("")}</tbody></table><p class="note">${escape(note)}</p>${people.join("")}`;
}
