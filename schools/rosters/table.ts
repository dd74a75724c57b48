// From a sheet as it is laid out to one plain table: headings, and a row for each entry.
import { groupBy, range, sum } from "../../instances/support/arrays.js";
import { classInTitle } from "./class-labels.js";
import { LEAST_MARK_COLUMNS, plainHeading, rolesOf } from "./headings.js";
import { HEADING_DEPTH, nonEmpty, type Row } from "./sheet.js";
import { isCombination, subjectCount, subjectMentioned } from "./subject-names.js";

export interface TableRow extends Row {
  /** The class that a title above it, or its sheet's name, gives it. */
  readonly title?: string;
}

export interface Table {
  /** As wide as the table, and blank where it has none. */
  readonly headings: readonly string[];
  readonly rows: readonly TableRow[];
}

const TOTAL = /^(合\s*计|总\s*计|小\s*计|总人数|共计?|(sub|grand )?totals?)(?!\p{L})/iu;
const REMARK =
  /^(#|(备注|注|说明|制表人?|填表人?|填报人|审核人?|班主任|日期|打印时间|导出时间|notes?|source|generated|exported)(\s*[:：]|\s))/i;

export function isTotal(cell: string): boolean {
  return TOTAL.test(cell);
}

/** A total or a remark, by its first words. */
export function isAside({ cells }: Row): boolean {
  const filled = cells.filter(Boolean);
  return filled.slice(0, 2).some(isTotal) || REMARK.test(filled[0]);
}

const namesSubjects = ({ cells }: Row): number => sum(cells.map(subjectCount));
const identifies = (heading: string): boolean =>
  (["id", "name", "class"] as const).some((role) => rolesOf(heading).has(role));

/** The blocks of a sheet, one below the other. */
export function tableOf(rows: readonly Row[], scoreOf: (row: Row) => number): Table {
  const { titles, headings, body } = splitHeadings(rows, scoreOf);
  const blocks = blocksOf(headings);
  const classesIn = (row: Row): string[] =>
    row.cells.flatMap(
      (cell, i) => classInTitle(/^(班级|class)[:：]?$/i.test(cell) ? `班级:${row.cells[i + 1] ?? ""}` : cell) ?? [],
    );
  return stack(
    blocks.map((columns) => {
      const cut = (row: Row): Row =>
        blocks.length > 1 ? { ...row, cells: columns.map((column) => row.cells[column] ?? "") } : row;
      const own = cut({ line: 0, cells: headings }).cells;
      const repeats = (row?: Row): boolean =>
        row !== undefined && own.some(Boolean) && row.cells.filter(Boolean).join() === own.filter(Boolean).join();
      // A title that stands alone in its row is that of every block.
      const titleIn = (row: Row): string | undefined => classesIn(classesIn(row).length > 1 ? cut(row) : row)[0];
      let title = titles.map(titleIn).findLast(Boolean);
      const entries = body.flatMap((whole, i): TableRow[] => {
        const row = cut(whole);
        const isAlone = row.cells.filter(Boolean).length <= 1;
        const mayBeTitle =
          (isAlone || repeats(body[i + 1] && cut(body[i + 1]))) &&
          namesSubjects(whole) === 0 &&
          !repeats(row) &&
          !row.cells.some(isTotal);
        const named =
          mayBeTitle && (isAlone || whole.cells.some((cell) => /[:：]/.test(cell))) ? titleIn(whole) : undefined;
        title = named ?? title;
        // Printed lists repeat their headings on every page.
        return named || repeats(row) ? [] : nonEmpty([row]).map((kept) => ({ ...kept, title }));
      });
      return { headings: own, rows: entries };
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
    return table.rows.map((row) => ({
      ...row,
      cells: [...columns.map((column) => row.cells[column] ?? ""), ...row.cells.slice(table.headings.length)],
    }));
  });
  return { headings: [...headings.values()], rows };
}

/** Rows above the headings are titles. A second row of headings, under a merged one, takes its place. */
export function splitHeadings(
  rows: readonly Row[],
  scoreOf: (row: Row) => number,
): { titles: Row[]; headings: string[]; body: Row[] } {
  const top = rows.slice(0, HEADING_DEPTH);
  const firstStudent = top.findIndex(({ cells }) => cells.some(isCombination) && cells.filter(Boolean).length > 1);
  const scores = top.map((row, i) => (firstStudent >= 0 && i >= firstStudent ? 0 : scoreOf(row)));
  const best = Math.max(0, ...scores);
  if (best < 1) return withoutKnownHeadings(rows);
  const at = scores.indexOf(best);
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

/** The row before the first that names subjects holds headings if it cannot be a student's. */
function withoutKnownHeadings(rows: readonly Row[]): ReturnType<typeof splitHeadings> {
  const top = rows.slice(0, HEADING_DEPTH);
  const first = Math.max(
    0,
    top.findIndex((row) => namesSubjects(row) > 0),
  );
  const width = Math.max(0, ...top.map(({ cells }) => cells.length));
  const above = rows[first - 1]?.cells.filter(Boolean) ?? [];
  const isHeadings =
    above.length >= rows[first]?.cells.filter(Boolean).length && !above.some((cell) => /\d{2}|^\d/.test(cell));
  const start = isHeadings ? first : top.findIndex(({ cells }, i) => i >= first || cells.filter(Boolean).length > 1);
  return {
    titles: rows.slice(0, start - Number(isHeadings)),
    headings: range(width).map((column) => (isHeadings && rows[first - 1].cells[column]) || ""),
    body: rows.slice(start),
  };
}

/** The columns of each block, where the same headings stand side by side. Those before the first block belong to all. */
function blocksOf(headings: readonly string[]): number[][] {
  const all = [...headings.keys()];
  const copies = [...groupBy(all, (column) => plainHeading(headings[column]))].filter(
    ([plain, { length }]) => plain !== "" && length > 1,
  );
  const repeatsEntries = copies.some(([, [column]]) =>
    (["id", "name", "count"] as const).some((role) => rolesOf(headings[column]).has(role)),
  );
  if (!repeatsEntries || copies.length < 2) return [all];
  const [[, starts]] = copies;
  return starts.map((start, b) =>
    all.filter((column) => column < starts[0] || (column >= start && column < (starts[b + 1] ?? Infinity))),
  );
}
