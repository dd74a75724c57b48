// What a column holds, whatever its heading says.
import { quote } from "../../../support/errors.js";
import { isClassLabel } from "./class-labels.js";
import { FIRST_HINT, rolesIn, type Vocabulary } from "./headings.js";
import { isAside, type Table } from "./table.js";

/** Enough to judge by, and few enough that a wide sheet of 50,000 rows stays quick. */
const SAMPLE = 300;

/** A column's heading or, without one, its letter. */
export function titleOf(heading: string | undefined, index: number): string {
  const letter = (at: number): string =>
    at < 0 ? "" : letter(Math.floor(at / 26) - 1) + (10 + (at % 26)).toString(36).toUpperCase();
  return heading ? quote(heading) : letter(index);
}

export class Column<R extends string = string> {
  /** One for each row that is no total or remark. */
  readonly cells: readonly string[];
  readonly filled: readonly string[];
  readonly distinct: number;
  readonly roles: ReadonlyMap<R | "unrelated", number>;

  constructor(
    readonly index: number,
    readonly heading: string,
    rows: Table["rows"],
    vocabulary: Vocabulary<R>,
  ) {
    this.cells = rows.map(({ cells }) => cells[index] ?? "");
    this.filled = this.cells.filter(Boolean);
    this.distinct = new Set(this.filled).size;
    this.roles = rolesIn(vocabulary, heading);
  }

  get title(): string {
    return titleOf(this.heading, this.index);
  }

  /** Of its filled cells. */
  share(test: (cell: string) => boolean): number {
    const step = Math.ceil(this.filled.length / SAMPLE);
    const sample = this.filled.filter((_, i) => i % step === 0);
    return sample.filter(test).length / Math.max(1, sample.length);
  }

  /** Whether its heading states the role, and does not merely suggest it. */
  isHeaded(role: R): boolean {
    return (this.roles.get(role) ?? Infinity) < FIRST_HINT;
  }

  /** Nearly every row has a value of its own. */
  get tellsRowsApart(): boolean {
    return this.distinct > 0.8 * this.cells.length;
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

export function columnsIn<R extends string>(vocabulary: Vocabulary<R>, { headings, rows }: Table): Column<R>[] {
  const entries = rows.filter((row) => !isAside(row));
  return headings.map((heading, index) => new Column(index, heading, entries, vocabulary));
}
