// Fits a table to a line's width without scaling it. LaTeX cannot be asked, so widths are those of Computer Modern at 8 pt.
import { range, sum } from "../../support/arrays.js";
import { listed } from "../../support/wording.js";
import {
  type Cell,
  figureColumns,
  fullHead,
  groupSpans,
  splitToFit,
  type Table,
  textOf,
  withColumns,
} from "../content/table.js";

/** In points. A portrait article has 345; this allows for the larger \footnotesize of its 11 and 12 pt forms. */
export const PORTRAIT = 332;
export const LANDSCAPE = 720;
/** Between two columns. */
const GAPS = [12, 10, 8, 6, 5];
/** A column of text wraps at this share of the line, and a head's line at this many points. */
const [WIDEST_TEXT, WIDEST_HEAD] = [0.38, 80];

const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ilj.,:;'![\]|]/, 2.4],
  [/[ f-]/, 2.9],
  [/[rst()I†‡]/, 3.4],
  [/[cez]/, 3.8],
  [/[0-9ago–/*$]/, 4.25],
  [/[a-ln-vx-y_§]/, 4.75],
  [/[mwA-LN-VX-Z%=+<>≥−×#&]/, 7.1],
];

export function pointsOf(cell: Cell): number {
  return sum([...textOf(cell)].map((letter) => WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 8.8));
}

/** Where a name may be broken: at a space, before a bracket, and after a sign. */
export function piecesOf(text: string): string[] {
  return text.split(/(?<=[ ,=_/+-])|(?=\[)/).flatMap((piece) => piece.match(/.{1,16}/gu) ?? []);
}

export interface Layout {
  readonly table: Table;
  readonly gap: number;
  /** By column, the width at which its text wraps; null if it does not. */
  readonly wraps: readonly (number | null)[];
  /** The lines of each head, and of each run of columns under one group. */
  readonly heads: readonly (readonly string[])[];
  readonly groups: readonly { readonly lines: readonly string[]; readonly span: number }[];
}

/** Whole if it fits. Otherwise it drops what is constant, then its minor columns and long heads, and at last is split. */
export function layOut(whole: Table, width: number): Layout[] {
  let table = whole;
  const fits = (part: Table): boolean => layoutOf(part, width, GAPS.at(-1)!).points <= width;
  if (!fits(table)) table = withoutConstants(table);
  const main = withColumns(whole, ({ minor }) => !minor);
  if (!fits(table)) table = withoutConstants(main);
  if (!fits(table)) table = withShortHeads(table);
  const bare = withShortHeads(withoutConstants(main, true));
  if (!fits(table) && fits(bare)) table = bare;
  return (fits(table) ? [table] : splitToFit(table, fits)).map((part) => {
    const layouts = GAPS.map((gap) => layoutOf(part, width, gap));
    return layouts.find(({ points }) => points <= width) ?? layouts.at(-1)!;
  });
}

/** A column under a group's head is a solver's own, where a constant is a finding. So it goes only as a last resort. */
function withoutConstants(table: Table, evenInGroups = false): Table {
  const { keys = 1, columns, rows } = table;
  const isMarked = (cell: Cell): boolean => typeof cell !== "string" && /[†‡]| [a-zL]+$/.test(cell.figure);
  const isConstant = columns.map(
    ({ group }, i) =>
      rows.length > 1 &&
      (evenInGroups || !group) &&
      (i >= keys || keys > 1) &&
      !isMarked(rows[0][i]) &&
      rows.every((row) => textOf(row[i]) === textOf(rows[0][i])),
  );
  const dropped = columns.flatMap((column, i) => (isConstant[i] ? `${fullHead(column)} is ${textOf(rows[0][i])}` : []));
  if (dropped.length === 0 || dropped.length === columns.length) return table;
  return {
    ...withColumns(table, (_, i) => !isConstant[i]),
    keys: Math.max(1, isConstant.slice(0, keys).filter((gone) => !gone).length),
    notes: [...table.notes, `In every row, ${listed(dropped)}.`],
  };
}

function withShortHeads(table: Table): Table {
  const columns = table.columns.map(({ short, ...column }) =>
    short
      ? { ...column, head: short, note: `${short}: ${column.head}.${column.note ? ` ${column.note}` : ""}` }
      : column,
  );
  return { ...table, columns };
}

function layoutOf(table: Table, width: number, gap: number): Layout & { points: number } {
  const isFigure = figureColumns(table);
  const natural = table.columns.map((_, i) => table.rows.reduce((most, row) => Math.max(most, pointsOf(row[i])), 0));
  const widest = Math.floor(
    (width * WIDEST_TEXT * 1.5) /
      Math.max(1.5, natural.filter((points, i) => !isFigure[i] && points > width / 4).length),
  );
  const wraps = natural.map((points, i) => (!isFigure[i] && points > widest ? widest : null));
  const heads = table.columns.map(({ head }, i) => linesOf(head, wraps[i] ?? natural[i]));
  const widths = heads.map((lines, i) => Math.max(wraps[i] ?? natural[i], ...lines.map(pointsOf)));
  let [at, points] = [0, -gap];
  const groups = groupSpans(table).map(({ group, span }) => {
    const room = sum(range(span).map(() => widths[at++] + gap)) - gap;
    const lines = linesOf(group, room);
    points += gap + Math.max(room, ...lines.map(pointsOf));
    return { lines, span };
  });
  return { table, gap, wraps, heads, groups, points };
}

/** A head stays on one line if it is hardly wider than its figures. Words are kept whole unless they are very long. */
function linesOf(head: string, room: number): string[] {
  const words = textOf(head)
    .split(/(?<=[ ,])(?=\S\S)|(?=\[)/)
    .flatMap((word) => (pointsOf(word) > WIDEST_HEAD ? piecesOf(word) : word));
  const most = Math.max(room + 8, ...words.map(pointsOf));
  const lines: string[] = [];
  for (const word of words)
    if (lines.length > 0 && pointsOf((lines.at(-1) + word).trim()) <= most) lines[lines.length - 1] += word;
    else lines.push(word);
  return lines.map((line) => line.trim());
}
