/** A figure with its marks already attached, as opposed to a user's text, which each format must defuse. */
export interface Figure {
  readonly figure: string;
}

export type Cell = string | Figure;

/** A table that belongs to no format. */
export interface Table {
  /** A file name. */
  readonly id: string;
  readonly title: string;
  /** A head may stand under a group's, which spans its neighbours of the same group. */
  readonly columns: readonly { readonly head: string; readonly group?: string }[];
  readonly rows: readonly (readonly Cell[])[];
  readonly notes: readonly string[];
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
