// Whether each row stands for many students, and which columns say how many.
import { groupBy, sum } from "../../../support/arrays.js";
import { wholeNumber } from "../tables/cells.js";
import type { Row } from "../tables/sheet.js";
import { isTotal } from "../tables/table.js";
import type { Voice } from "../tables/voice.js";
import type { RosterColumn } from "./headings.js";

const BY_SEX = /^[男女]生?(人数)?$|^(male|female|boy|girl)s?$/i;

interface Evidence {
  /** A column of names, or of ids that can only be students'. */
  readonly hasStudents: boolean;
  readonly id?: RosterColumn;
  /** Totals too. */
  readonly rows: readonly Row[];
}

/**
 * `spare` are the columns with no other use, and `keys` those that tell the rows apart: the choices, and the class.
 * Returns the columns to add up, or none if each row is one student.
 */
export function findCounts(
  spare: readonly RosterColumn[],
  keys: readonly RosterColumn[],
  { hasStudents, id, rows: all }: Evidence,
  voice: Voice,
): RosterColumn[] {
  const numbers = spare.filter((column) => column.share((cell) => wholeNumber(cell) < 1e5 && !/^0\d/.test(cell)) > 0.5);
  const labels = [...keys, ...spare.filter((column) => column.dividesRows && !numbers.includes(column))];
  const rows = keys[0].cells.map((_, row) => labels.map(({ cells }) => cells[row]).join("\n"));
  const isEachOnce = rows.length > 1 && new Set(rows).size === rows.length;
  const totalOf = (some: readonly RosterColumn[], row: number): number =>
    sum(some.map(({ cells }) => wholeNumber(cells[row] || "0")));
  const sumOf = (column: RosterColumn): number => sum(rows.map((_, row) => totalOf([column], row) || 0));

  const isIdentified = hasStudents || (id !== undefined && (id.isHeaded("id") || !id.isSerial));
  const headed = spare.filter(
    (column) =>
      column.roles.has("count") &&
      (isIdentified
        ? (isEachOnce || column.isHeaded("count")) &&
          numbers.includes(column) &&
          !column.roles.has("score") &&
          sumOf(column) > rows.length &&
          !isSizeOfGroup(column, keys)
        : column.isHeaded("count") || numbers.includes(column) || column.filled.length === 0),
  );
  // A total that adds a column up gives it away, whatever its heading.
  const isAddedUp = (column: RosterColumn): boolean =>
    all.some(({ cells }) => cells.some(isTotal) && wholeNumber(cells[column.index] ?? "") === sumOf(column));
  const unlabelled = numbers.filter(
    (column) =>
      !column.isSerial &&
      !column.roles.has("score") &&
      !column.roles.has("sex") &&
      (!column.roles.has("unrelated") || isAddedUp(column)),
  );
  const sexes = isIdentified && !isEachOnce ? [] : numbers.filter(({ heading }) => BY_SEX.test(heading));
  const isStated = headed.length > 0 || sexes.length > 0;
  const likely = unlabelled.filter(
    (column) => (isEachOnce && !hasStudents) || (isAddedUp(column) && (isEachOnce || !isIdentified)),
  );
  const candidates = isStated ? [...new Set([...headed, ...sexes])] : likely.filter((one) => sumOf(one) > rows.length);
  if (candidates.length === 0) {
    if (unlabelled.length > 0 && !isIdentified)
      voice.note(
        `Each row is taken for one student. If ${unlabelled[0].title} holds head-counts, say so with --count-column.`,
        `每行视为一名学生。如果 ${unlabelled[0].title} 是人数，请用 --count-column 指明。`,
      );
    return [];
  }

  const agree = (a: readonly RosterColumn[], b: readonly RosterColumn[]): boolean =>
    rows.every((_, row) => totalOf(a, row) === totalOf(b, row));
  const total = candidates.find((column) => {
    const others = candidates.filter((other) => other !== column);
    return others.every((other) => agree([column], [other])) || agree([column], others);
  });
  const counts = total ? [total] : candidates.length === 2 && sexes.length === 2 ? sexes : null;
  const titles = voice.list((counts ?? candidates).map(({ title }) => title));
  if (!counts)
    throw voice.refusal(
      `this looks like a table of head-counts, but any of ${titles} could hold them; choose one with --count-column, or say none`,
      `这像是人数统计表，但 ${titles} 都可能是人数；请用 --count-column 指定一列，或写 none`,
    );
  const counted = sum(counts.map(sumOf));
  if (hasStudents || (isIdentified && !(isStated && isEachOnce)))
    throw voice.refusal(
      `this could be ${rows.length} students, or ${counted} if ${titles} holds head-counts; name that column with --count-column, or say none`,
      `这可能是 ${rows.length} 名学生；若 ${titles} 是人数，则是 ${counted} 名。请用 --count-column 指定该列，或写 none`,
    );
  if (headed.length === 0)
    voice.note(
      `The file is taken for a table of head-counts, read from ${titles}; --count-column none makes each row one student.`,
      `文件视为人数统计表，人数取自 ${titles}；若每行是一名学生，请加 --count-column none。`,
    );
  return counts;
}

/** A list of students may give the size of each one's class or combination, which then repeats. */
function isSizeOfGroup({ cells }: RosterColumn, keys: readonly RosterColumn[]): boolean {
  return [...keys.map((key) => [key]), keys].some((by) => {
    const groups = [...groupBy(cells, (_, row) => by.map((key) => key.cells[row]).join("\n")).values()];
    return groups.length < cells.length && groups.every((own) => new Set(own.filter(Boolean)).size <= 1);
  });
}
