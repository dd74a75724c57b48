// Draws docs/dozen.svg, the plan of the worked example, from its files in examples/.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { sectionsOf } from "../dist/instances/checker/sections.js";

const [LEFT, TOP, WIDTH, HEIGHT, SEAT] = [70, 34, 232, 112, 53];
const [HOME, AWAY] = ['fill="#e4eef6" stroke="#0072b2"', 'fill="#e69f00" stroke="#7a5200" stroke-width="2"'];
const EMPTY = 'fill="none" stroke="#1b1b1b" stroke-dasharray="3 3"';

const text = (x, y, words, more = "") => `<text x="${x}" y="${y}"${more}>${words}</text>`;
const seat = (x, y, look, name = "") =>
  `<rect x="${x}" y="${y}" width="${SEAT - 5}" height="28" rx="14" ${look}/>${name && text(x + 24, y + 19, name, ' text-anchor="middle"')}`;

export function picture() {
  const [instance, plan] = ["dozen", "dozen.plan"].map((name) =>
    JSON.parse(readFileSync(`examples/${name}.json`, "utf8")),
  );
  const sections = sectionsOf(instance, plan).map(({ room, slot, subject, students }) => {
    const [x, y] = [LEFT + slot * WIDTH, TOP + instance.rooms.indexOf(room) * HEIGHT];
    const seated = students.toSorted((a, b) => (a.class !== room.id) - (b.class !== room.id));
    const seats = Array.from({ length: Math.max(room.min, seated.length) }, (_, i) => {
      const look = !seated[i] ? EMPTY : seated[i].class === room.id ? HOME : AWAY;
      return seat(x + 8 + (i % 4) * SEAT, y + 32 + Math.floor(i / 4) * 34, look, seated[i]?.id);
    });
    return [
      `<rect x="${x}" y="${y}" width="${WIDTH - 8}" height="${HEIGHT - 8}" rx="6" fill="none" stroke="#999"/>`,
      text(x + 10, y + 21, subject, ' font-weight="bold"'),
      ...seats,
    ].join("\n");
  });
  const bottom = TOP + instance.rooms.length * HEIGHT + 4;
  const key = [
    [HOME, "in their own room"],
    [AWAY, "a move: costs 1"],
    [EMPTY, "below the minimum: costs 5"],
  ];
  const [width, height] = [LEFT + 3 * WIDTH + 20, bottom + 38];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="14" fill="#1b1b1b">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...[0, 1, 2].map((slot) => text(LEFT + slot * WIDTH + 10, TOP - 10, `Slot ${slot + 1}`)),
    ...instance.rooms.map(({ id }, r) => text(8, TOP + (r + 0.5) * HEIGHT, `Room ${id}`)),
    ...sections,
    ...key.map(
      ([look, words], i) => seat(LEFT + 8 + i * WIDTH, bottom, look) + text(LEFT + 64 + i * WIDTH, bottom + 19, words),
    ),
    "</svg>\n",
  ].join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync("docs/dozen.svg", picture());
