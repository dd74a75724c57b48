// What a column holds, whatever its heading says.
import { quote } from "../../instances/support/errors.js";
import { isClassLabel } from "./class-labels.js";
import { plainHeading, type Role, rolesOf } from "./headings.js";
import { isAside, type Table } from "./table.js";
import type { Voice } from "./voice.js";

/** Enough to judge by, and few enough that a wide sheet of 50,000 rows stays quick. */
const SAMPLE = 300;

export class Column {
  /** One for each row that is no total or remark. */
  readonly cells: readonly string[];
  readonly filled: readonly string[];
  readonly distinct: number;
  readonly roles: ReadonlyMap<Role, number>;

  constructor(
    readonly index: number,
    readonly heading: string,
    rows: Table["rows"],
  ) {
    this.cells = rows.map(({ cells }) => cells[index] ?? "");
    this.filled = this.cells.filter(Boolean);
    this.distinct = new Set(this.filled).size;
    this.roles = rolesOf(heading);
  }

  /** Its heading or, without one, its letter. */
  get title(): string {
    const letter = (index: number): string =>
      index < 0 ? "" : letter(Math.floor(index / 26) - 1) + (10 + (index % 26)).toString(36).toUpperCase();
    return this.heading ? quote(this.heading) : letter(this.index);
  }

  /** Of its filled cells. */
  share(test: (cell: string) => boolean): number {
    const step = Math.ceil(this.filled.length / SAMPLE);
    const sample = this.filled.filter((_, i) => i % step === 0);
    return sample.filter(test).length / Math.max(1, sample.length);
  }

  get isUnique(): boolean {
    return this.distinct === this.cells.length;
  }

  /** 1, 2, 3, … down the rows. */
  get isSerial(): boolean {
    return this.cells.every((cell, i) => cell.normalize("NFKC").replace(/[.,]0+$/, "") === String(i + 1));
  }

  get holdsClassLabels(): boolean {
    return this.share(isClassLabel) > 0.8;
  }

  /** A few values, each shared by a fair part of the rows. */
  get dividesRows(): boolean {
    return this.distinct > 1 && 2 * this.distinct <= this.filled.length;
  }
}

export function columnsOf({ headings, rows }: Table): Column[] {
  const entries = rows.filter((row) => !isAside(row));
  return headings.map((heading, index) => new Column(index, heading, entries));
}

/** The column that the user names by its heading, its letter or its number from 1. */
export function locateColumn(columns: readonly Column[], name: string, flag: string, voice: Voice): Column {
  const position = /^[A-Z]$/i.test(name) ? parseInt(name, 36) - 10 : /^\d{1,3}$/.test(name) ? Number(name) - 1 : -1;
  const column =
    columns.find(({ heading }) => heading === name) ??
    columns.find(({ heading }) => plainHeading(name) !== "" && plainHeading(heading) === plainHeading(name)) ??
    columns[position];
  if (column) return column;
  const titles = voice.list(columns.map(({ title }) => title));
  throw voice.refusal(
    `--${flag}: no column ${quote(name)}; the columns are ${titles}`,
    `--${flag}：没有 ${quote(name)} 这一列；现有 ${titles}`,
  );
}

/** Says which columns were read as what, and which were ignored. */
export function accountFor(
  columns: readonly Column[],
  uses: readonly (readonly [meaning: string, used: readonly (Column | undefined)[]])[],
  voice: Voice,
): void {
  const titles = (some: readonly (Column | undefined)[]): string =>
    voice.list([...new Set(some)].flatMap((column) => column?.title ?? []));
  const ignored = columns.filter(
    (column) => (column.heading || column.filled.length > 0) && !uses.some(([, used]) => used.includes(column)),
  );
  const parts = [...uses, [voice.say("ignored", "已忽略"), ignored] as const].flatMap(([meaning, used]) =>
    titles(used) ? `${meaning}${voice.say(": ", "：")}${titles(used)}` : [],
  );
  voice.note(`Columns. ${parts.join("; ")}.`, `各列的读法。${parts.join("；")}。`);
}
