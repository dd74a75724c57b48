// Whether each row stands for many students, and which columns say how many.
import { sum } from "../../instances/support/arrays.js";
import type { Column } from "./contents.js";
import { FIRST_HINT } from "./headings.js";
import type { Voice } from "./voice.js";

/** NaN if the cell is no whole number. */
export function headCount(cell: string): number {
  const match = /^(\d{1,3}(?:,\d{3})+|\d+|\d(?:\.\d+)?e\+\d+)(?:[.,]0{1,2})?\s*人?$/i.exec(cell.normalize("NFKC"));
  const count = match ? Number(match[1].replaceAll(",", "")) : NaN;
  return Number.isInteger(count) ? count : NaN;
}

const BY_SEX = /^[男女]生?(人数)?$|^(male|female|boy|girl)s?$/i;

/**
 * For a table that names no students. `spare` are the columns with no other use, and `keys` those that tell its rows
 * apart: the choices, and the class. Returns the columns to add up, or none if each row is one student.
 */
export function findCounts(spare: readonly Column[], keys: readonly Column[], voice: Voice): Column[] {
  const numbers = spare.filter((column) => column.share((cell) => headCount(cell) < 1e5 && !/^0\d/.test(cell)) > 0.5);
  const headed = spare.filter(
    ({ roles, filled }, i) =>
      roles.has("count") && (roles.get("count")! < FIRST_HINT || numbers.includes(spare[i]) || filled.length === 0),
  );
  const unlabelled = numbers.filter(
    (column) => !column.roles.has("unrelated") && !(column.isSerial && !headed.includes(column)),
  );
  const labels = [...keys, ...spare.filter((column) => column.dividesRows && !numbers.includes(column))];
  const rows = keys[0].cells.map((_, row) => labels.map(({ cells }) => cells[row]).join("\n"));
  const isEachOnce = rows.length > 1 && new Set(rows).size === rows.length;
  const sexes = numbers.filter(({ heading }) => BY_SEX.test(heading));
  const candidates =
    headed.length > 0 || sexes.length > 0 ? [...new Set([...headed, ...sexes])] : isEachOnce ? unlabelled : [];

  const totalOf = (some: readonly Column[], row: number): number =>
    sum(some.map(({ cells }) => headCount(cells[row] || "0")));
  const agree = (a: readonly Column[], b: readonly Column[]): boolean =>
    rows.every((_, row) => totalOf(a, row) === totalOf(b, row));
  const total = candidates.find((column) => {
    const others = candidates.filter((other) => other !== column);
    return others.every((other) => agree([column], [other])) || agree([column], others);
  });
  const counts = total ? [total] : candidates.length === 2 && sexes.length === 2 ? sexes : null;
  const titles = voice.list((counts ?? candidates).map(({ title }) => title));
  if (candidates.length === 0) {
    if (unlabelled.length > 0)
      voice.note(
        `Each row is taken for one student. If ${unlabelled[0].title} holds head-counts, say so with --count-column.`,
        `每行视为一名学生。如果 ${unlabelled[0].title} 是人数，请用 --count-column 指明。`,
      );
    return [];
  }
  if (!counts)
    throw voice.refusal(
      `this looks like a table of head-counts, but any of ${titles} could hold them; choose one with --count-column, or say none`,
      `这像是人数统计表，但 ${titles} 都可能是人数；请用 --count-column 指定一列，或写 none`,
    );
  if (headed.length === 0)
    voice.note(
      `The file is taken for a table of head-counts, read from ${titles}; --count-column none makes each row one student.`,
      `文件视为人数统计表，人数取自 ${titles}；若每行是一名学生，请加 --count-column none。`,
    );
  return counts;
}
