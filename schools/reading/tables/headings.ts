// What a column's heading says about its content.
import { isClassLabel } from "./class-labels.js";

/** The headings of one kind of table. */
export interface Vocabulary<R extends string> {
  /** Headings that state a role. Within a role, earlier patterns are preferred when a file has several such columns. */
  readonly patterns: readonly (readonly [R, RegExp])[];
  /** Headings that only suggest one. Only the first that matches counts. */
  readonly hints: readonly (readonly [R | "unrelated", RegExp])[];
}

/** Headings whose hint counts beside what they state: 学生 may head names or ids, and Total scores or head-counts. */
const TWO_WAYS = /^(学生|student|pupil|total)$/;
/** Ranks from here on are hints. */
export const FIRST_HINT = 100;

/** Without case, width, spaces, punctuation, a remark in brackets, or the wording of a form's question. */
export function plainHeading(heading: string): string {
  return heading
    .slice(0, 100)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^q?\d+[.、)]\s*(?=\D)/, "")
    .replace(/^(请(填写|输入|选择|问))?([你您]的|(what is )?your )?/, "")
    .replace(/(?<=.)[([【](?![1-3一二三][)\]】])[^)\]】]*[)\]】]/g, "")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The rank of each role that the heading could have: lower is likelier. */
export function rolesIn<R extends string>(
  { patterns, hints }: Vocabulary<R>,
  heading: string,
): Map<R | "unrelated", number> {
  const plain = plainHeading(heading);
  const roles = new Map<R | "unrelated", number>();
  patterns.forEach(([role, pattern], rank) => !roles.has(role) && pattern.test(plain) && roles.set(role, rank));
  const hint = isClassLabel(heading) || plain.length > 30 ? -1 : hints.findIndex(([, pattern]) => pattern.test(plain));
  if (hint >= 0 && (roles.size === 0 || TWO_WAYS.test(plain))) roles.set(hints[hint][0], FIRST_HINT + hint);
  return roles;
}

/** How much one cell looks like a heading. A hint counts for half. */
export function headingWorth(vocabulary: Vocabulary<string>, cell: string): number {
  const rank = Math.min(...rolesIn(vocabulary, cell).values());
  return rank < FIRST_HINT ? 1 : rank < Infinity && !/[:：]./.test(cell) ? 0.5 : 0;
}

/** How much a row looks like headings: its cells that we can name, or that the user did. One hint alone is a title. */
export function headingScore(
  vocabulary: Vocabulary<string>,
  cells: readonly string[],
  isNamed: (cell: string) => boolean,
): number {
  const isTitle = cells.filter(Boolean).length === 1;
  return [...new Set(cells)].reduce((total, cell) => {
    const worth = isNamed(cell) ? 1 : headingWorth(vocabulary, cell);
    return total + (isTitle ? Math.floor(worth) : worth);
  }, 0);
}

/** Tells the headings that the user gave as the names of columns. */
export function namedBy(names: readonly (string | undefined)[]): (cell: string) => boolean {
  const wanted = names.map((name) => plainHeading(name ?? "")).filter((name) => !/^\d*$/.test(name));
  return (cell) => wanted.length > 0 && wanted.includes(plainHeading(cell));
}
