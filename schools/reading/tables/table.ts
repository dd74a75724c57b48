// From a sheet as it is laid out to one plain table: headings, and a row for each entry.
import { groupBy, range } from "../../../support/arrays.js";
import { headingScore, plainHeading, rolesIn, type Vocabulary } from "./headings.js";
import { isPersonName } from "./person-names.js";
import { HEADING_DEPTH, nonEmpty, picked, type Row } from "./sheet.js";
import { subjectMentioned } from "./subject-names.js";

/** What a title above a row, or its sheet's name, says of it. */
export type Titled = Readonly<Partial<Record<"class" | "grade" | "subject", string>>>;

export interface TableRow extends Row {
  readonly titled?: Titled;
}

/** What it takes to lay out one kind of table. */
export interface TableKind {
  readonly vocabulary: Vocabulary<string>;
  /** The roles that stand once for each entry, so that a second such heading begins another block. */
  readonly entryRoles: readonly string[];
  /** Tells further headings of a row, which the vocabulary cannot know. */
  alsoHeadings(row: Row): (cell: string) => boolean;
  /** A row that is certainly an entry, so that the headings stand above it. */
  isEntry(row: Row): boolean;
  /** A row that has the look of one, by which a table with unknown headings begins. */
  mayBeEntry(row: Row): boolean;
  /** Null if the text says nothing that rows inherit. Among the entries, it must say nothing else. */
  readTitle(text: string, isAmongEntries: boolean): Titled | null;
}

export interface Table {
  /** As wide as the table, and blank where it has none. */
  readonly headings: readonly string[];
  readonly rows: readonly TableRow[];
  /** The rows above the headings. */
  readonly titles?: readonly Row[];
}

const TOTAL = /^(合\s*计|总\s*计(结果)?|小\s*计|总人数|共计?|(sub|grand )?totals?)(?!\p{L})/iu;
const REMARK =
  /^(#(\s|$)|(备注|注|说明|制表人?|填表人?|填报人|审核人?|班主任|日期|打印时间|导出时间|notes?|source|generated|exported)(\s*[:：]|\s))/i;
/** A student's row names three subjects, so more than that must be headings. */
export const LEAST_MARK_COLUMNS = 4;

export function isTotal(cell: string): boolean {
  return TOTAL.test(cell);
}

/** A total or a remark, by its first words. */
export function isAside({ cells }: Row): boolean {
  const filled = cells.filter(Boolean);
  return filled.slice(0, 2).some(isTotal) || REMARK.test(filled[0]) || (filled.length === 1 && filled[0][0] === "#");
}

/** How much a row looks like headings. */
export function scoreOf(kind: TableKind, row: Row): number {
  return kind.isEntry(row) ? 0 : headingScore(kind.vocabulary, row.cells, kind.alsoHeadings(row));
}

/** What the titles in a row say. 班级 may stand in a cell of its own, before its value. */
function titlesIn(kind: TableKind, { cells }: Row, isAmongEntries = false): Titled[] {
  return cells.flatMap((cell, i) => {
    const text = /^(班级|class)[:：]?$/i.test(cell) ? `班级:${cells[i + 1] ?? ""}` : cell;
    return (text && kind.readTitle(text, isAmongEntries)) || [];
  });
}

/** The blocks of a sheet, one below the other. `given` is what the sheet's name says. */
export function tableOf(rows: readonly Row[], kind: TableKind, given: Titled = {}): Table {
  const { titles, headings, body } = splitHeadings(rows, kind);
  const blocks = blocksOf(headings, kind);
  return stack(
    blocks.map((columns, b) => {
      const cut = (row: Row): Row => (blocks.length > 1 ? { ...picked(row, columns), block: b + 1 } : row);
      const own = cut({ line: 0, cells: headings }).cells;
      const repeats = (row?: Row): boolean =>
        row !== undefined && own.some(Boolean) && row.cells.filter(Boolean).join() === own.filter(Boolean).join();
      // A title that stands alone in its row is that of every block.
      const titleIn = (row: Row, isAmongEntries = false): Titled | undefined =>
        titlesIn(kind, titlesIn(kind, row, isAmongEntries).length > 1 ? cut(row) : row, isAmongEntries)[0];
      let titled = titles.reduce<Titled>((all, row) => ({ ...all, ...titleIn(row) }), given);
      const entries = body.flatMap((whole, i): TableRow[] => {
        const row = cut(whole);
        const isAlone = row.cells.filter(Boolean).length <= 1;
        const isAboveHeadings = repeats(body[i + 1] && cut(body[i + 1]));
        const mayBeTitle =
          (isAlone || (isAboveHeadings && whole.cells.some((cell) => /[:：]/.test(cell)) && !kind.mayBeEntry(whole))) &&
          !repeats(row) &&
          !row.cells.some(isTotal) &&
          (whole.cells.filter(Boolean).length <= 1 || !kind.mayBeEntry(whole));
        const title = mayBeTitle ? titleIn(whole, !isAboveHeadings) : undefined;
        if (title) titled = { ...titled, ...title };
        // Printed lists repeat their headings on every page.
        return title || repeats(row) ? [] : nonEmpty([row]).map((kept) => ({ ...kept, titled }));
      });
      return { headings: own, rows: entries, titles: b === 0 ? titles : [] };
    }),
  );
}

/** One table of several, with their columns matched by heading. */
export function stack(tables: readonly Table[]): Table {
  if (tables.length === 1) return tables[0];
  const headings = new Map<string, string>();
  const keyed = tables.map((table) => {
    const keys: string[] = [];
    for (const [plain, columns] of groupBy(table.headings.keys(), (column) => plainHeading(table.headings[column])))
      columns.forEach((column, copy) => (keys[column] = `${plain} ${copy}`));
    keys.forEach((key, column) => headings.has(key) || headings.set(key, table.headings[column]));
    return keys;
  });
  const rows = tables.flatMap((table, t) => {
    const columns = [...headings.keys()].map((key) => keyed[t].indexOf(key));
    return table.rows.map((row) => picked(row, [...columns, ...[...row.cells.keys()].slice(table.headings.length)]));
  });
  return { headings: [...headings.values()], rows, titles: tables.flatMap(({ titles = [] }) => titles) };
}

interface Parts {
  readonly titles: readonly Row[];
  readonly headings: readonly string[];
  readonly body: readonly Row[];
}

const hasRole = ({ vocabulary }: TableKind, heading: string, roles: readonly string[]): boolean =>
  roles.some((role) => rolesIn(vocabulary, heading).has(role));

/** Rows above the headings are titles. A second row of headings, under a merged one, takes its place. */
function splitHeadings(rows: readonly Row[], kind: TableKind): Parts {
  const top = rows.slice(0, HEADING_DEPTH);
  const firstEntry = top.findIndex((row) => kind.isEntry(row) && row.cells.filter(Boolean).length > 1);
  const scores = top.map((row, i) => (firstEntry >= 0 && i >= firstEntry ? 0 : scoreOf(kind, row)));
  const best = Math.max(0, ...scores);
  if (best < 1) return withoutKnownHeadings(rows, kind);
  const at = scores.indexOf(best);
  const identifies = (heading: string): boolean => hasRole(kind, heading, ["id", "name", "class"]);
  const isUnder = (upper: number): boolean =>
    upper >= 0 &&
    scores[upper] >= 1 &&
    scores[upper + 1] >= 1 &&
    rows[upper].cells.join() !== rows[upper + 1].cells.join() &&
    (scores[upper + 1] >= LEAST_MARK_COLUMNS || rows[upper].cells.some(identifies)) &&
    rows[upper].cells.every(
      (heading, column) => !identifies(heading) || ["", heading].includes(rows[upper + 1].cells[column] ?? ""),
    );
  const [upper, lower] = isUnder(at)
    ? [at, at + 1]
    : isUnder(at - 1) && rows[at - 1].cells.filter(Boolean).length > 1
      ? [at - 1, at]
      : [at, at];
  const [above, below] = [rows[upper].cells, rows[lower].cells];
  const headings = range(Math.max(above.length, below.length)).map((column) => {
    // 层次 under a 物理 that is merged across two columns is 物理层次.
    const spanning = above.slice(0, column + 1).findLast(Boolean) ?? "";
    const own = below[column] ?? "";
    return own && own !== spanning && subjectMentioned(spanning) && !subjectMentioned(own)
      ? spanning + own
      : own || (above[column] ?? "");
  });
  return { titles: rows.slice(0, upper), headings, body: rows.slice(lower + 1) };
}

/** The row before the first entry holds headings if it cannot be an entry itself. */
function withoutKnownHeadings(rows: readonly Row[], kind: TableKind): Parts {
  const top = rows.slice(0, HEADING_DEPTH);
  const first = Math.max(
    0,
    top.findIndex((row) => kind.mayBeEntry(row)),
  );
  const width = Math.max(0, ...top.map(({ cells }) => cells.length));
  const above = rows[first - 1]?.cells.filter(Boolean) ?? [];
  const isHeadings =
    above.length >= rows[first]?.cells.filter(Boolean).length &&
    !above.some((cell) => /\d{2}|^\d/.test(cell) || (/\p{Script=Han}/u.test(cell) && isPersonName(cell)));
  const start = isHeadings ? first : top.findIndex(({ cells }, i) => i >= first || cells.filter(Boolean).length > 1);
  return {
    titles: rows.slice(0, start - Number(isHeadings)),
    headings: range(width).map((column) => (isHeadings && rows[first - 1].cells[column]) || ""),
    body: rows.slice(start),
  };
}

/** The columns of each block, where the same headings stand side by side. Those before the first block belong to all. */
function blocksOf(headings: readonly string[], kind: TableKind): number[][] {
  const all = [...headings.keys()];
  const copies = [...groupBy(all, (column) => plainHeading(headings[column]))].filter(
    ([plain, { length }]) => plain !== "" && length > 1,
  );
  const repeatsEntries = copies.some(([, [column]]) => hasRole(kind, headings[column], kind.entryRoles));
  if (!repeatsEntries || copies.length < 2) return [all];
  const [[, starts]] = copies;
  return starts.map((start, b) =>
    all.filter((column) => column < starts[0] || (column >= start && column < (starts[b + 1] ?? Infinity))),
  );
}
