/** A figure with its marks already attached, as opposed to a user's text, which each format must defuse. */
export interface Figure {
  readonly figure: string;
}

export type Cell = string | Figure;

export interface Column {
  readonly head: string;
  /** A head may stand under a group's, which spans its neighbours of the same group. */
  readonly group?: string;
  /** Shown as long as the column is. */
  readonly note?: string;
  /** For a printed table that has no room for the head. */
  readonly short?: string;
  /** Such a table goes without this column. */
  readonly minor?: boolean;
}

/** A table that belongs to no format. */
export interface Table {
  /** A file name. */
  readonly id: string;
  readonly title: string;
  readonly columns: readonly Column[];
  /** How many columns at the front say what a row is about. Each part of a split table repeats them. Default 1. */
  readonly keys?: number;
  readonly rows: readonly (readonly Cell[])[];
  readonly notes: readonly string[];
  /** The meanings of the marks that may follow its figures: letters after a space, and signs. */
  readonly marks?: Readonly<Record<string, string>>;
}

/** Its own, those of its columns, and the meaning of each mark that occurs. */
export function notesOf({ notes, columns, rows, marks = {} }: Table): string[] {
  const marked = rows
    .flat()
    .map((cell) => (typeof cell === "string" ? "" : (/[†‡]*( [a-zL]+)?$/.exec(cell.figure)?.[0] ?? "")));
  const meanings = Object.entries(marks).flatMap(([mark, meaning]) =>
    marked.some((end) => end.includes(mark)) ? `${mark}: ${meaning}.` : [],
  );
  return [...notes, [...new Set(columns.flatMap(({ note }) => note ?? []))].join(" "), meanings.join(" ")].filter(
    Boolean,
  );
}

export function withColumns<T extends Pick<Table, "columns" | "rows">>(
  table: T,
  isKept: (column: Column, index: number) => boolean,
): T {
  const kept = table.columns.map(isKept);
  const cut = <Item>(items: readonly Item[]): Item[] => items.filter((_, i) => kept[i]);
  return { ...table, columns: cut(table.columns), rows: table.rows.map(cut) };
}

/** Parts that each fit, where that can be, and that repeat the keys. A group of columns is parted only if it cannot fit alone. */
export function splitToFit(table: Table, fits: (part: Table) => boolean): Table[] {
  const { keys = 1, columns } = table;
  const partOf = (from: number, to: number): Table => withColumns(table, (_, i) => i < keys || (i >= from && i < to));
  const parts: Table[] = [];
  let [from, to] = [keys, keys];
  for (const { span } of groupSpans({ columns: columns.slice(keys) }))
    for (const step of fits(partOf(to, to + span)) ? [span] : new Array(span).fill(1)) {
      if (to > from && !fits(partOf(from, to + step))) {
        parts.push(partOf(from, to));
        from = to;
      }
      to += step;
    }
  return [...parts, partOf(from, to)];
}

export const NONE: Figure = { figure: "–" };

export function textOf(cell: Cell): string {
  // Control characters would break a row in every format, and could steer a terminal.
  return (typeof cell === "string" ? cell : cell.figure).replace(/[\p{Cc}\u2028\u2029]/gu, " ");
}

export function plain(...heads: string[]): Table["columns"] {
  return heads.map((head) => ({ head }));
}

export function under(group: string, ...heads: string[]): Table["columns"] {
  return heads.map((head) => ({ group, head }));
}

export function fullHead({ head, group }: Table["columns"][number]): string {
  return textOf(group ? `${group} ${head}` : head);
}

/** Runs of neighbouring columns under one group. */
export function groupSpans({ columns }: Pick<Table, "columns">): { group: string; span: number }[] {
  const spans: { group: string; span: number }[] = [];
  for (const { group = "" } of columns) {
    if (group !== "" && spans.at(-1)?.group === group) spans.at(-1)!.span++;
    else spans.push({ group, span: 1 });
  }
  return spans;
}

/** Columns of figures are set flush right. */
export function figureColumns({ columns, rows }: Pick<Table, "columns" | "rows">): boolean[] {
  return columns.map((_, i) => rows.every((row) => typeof row[i] !== "string"));
}

/** With as many decimals as it needs, up to three. */
export function number(value: number | null, mark = ""): Figure {
  return value === null ? { figure: NONE.figure + mark } : { figure: `${Number(value.toFixed(3))}${mark}` };
}

export function fixed(value: number | null, decimals: number, mark = ""): Figure {
  return value === null ? { figure: NONE.figure + mark } : { figure: `${value.toFixed(decimals)}${mark}` };
}

export function percent(fraction: number | null, decimals = 1, mark = ""): Figure {
  return fraction === null ? NONE : { figure: `${(100 * fraction).toFixed(decimals)}%${mark}` };
}

export function probability(p: number): Figure {
  return { figure: p < 0.001 ? p.toExponential(1) : p.toFixed(3) };
}
