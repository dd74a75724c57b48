// What a column holds, whatever its heading says.
import { quote } from "../../instances/support/errors.js";
import { isClassLabel } from "./class-labels.js";
import { plainHeading, type Role, rolesIn, type Vocabulary } from "./headings.js";
import { isAside, type Table } from "./table.js";
import type { Voice } from "./voice.js";

/** Enough to judge by, and few enough that a wide sheet of 50,000 rows stays quick. */
const SAMPLE = 300;

export class Column<R extends string = Role> {
  /** One for each row that is no total or remark. */
  readonly cells: readonly string[];
  readonly filled: readonly string[];
  readonly distinct: number;
  readonly roles: ReadonlyMap<R, number>;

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

export function columnsIn<R extends string>(vocabulary: Vocabulary<R>, { headings, rows }: Table): Column<R>[] {
  const entries = rows.filter((row) => !isAside(row));
  return headings.map((heading, index) => new Column(index, heading, entries, vocabulary));
}

/** What messages call a role, and the flag that names its column, if there is one. */
export type Wording = readonly [english: string, chinese: string, flag?: string];

/** The column whose heading is likeliest. Two that are as likely, and differ, are for the user to choose between. */
export function bestHeaded<R extends string>(
  role: R,
  [english, chinese, flag]: Wording,
  columns: readonly Column<R>[],
  voice: Voice,
): Column<R> | undefined {
  const rankOf = (column: Column<R>): number => column.roles.get(role)!;
  const [best, ...rivals] = columns.filter(({ roles }) => roles.has(role)).sort((a, b) => rankOf(a) - rankOf(b));
  const [rival] = rivals.filter(({ filled }) => filled.join("\n") !== best.filled.join("\n"));
  if (!rival) return best;
  const [one, other] = [best, rival].map(({ index, title }) => `${index + 1} (${title})`);
  if (rankOf(rival) === rankOf(best) || !flag)
    throw voice.refusal(
      `columns ${one} and ${other} could both be the ${english}; ${flag ? `choose one with ${flag}` : "remove or rename one"}`,
      `第 ${one} 列和第 ${other} 列都可能是${chinese}；${flag ? `请用 ${flag} 指定一列` : "请删去或改名其中一列"}`,
    );
  voice.note(
    `The ${english} is read from ${best.title}, not ${rival.title}; ${flag} changes that.`,
    `${chinese}取自 ${best.title}，而不是 ${rival.title}；可用 ${flag} 更改。`,
  );
  return best;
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
  columns: readonly Column<string>[],
  uses: readonly (readonly [meaning: string, used: readonly (Column<string> | undefined)[]])[],
  voice: Voice,
): void {
  const titles = (some: readonly (Column<string> | undefined)[]): string =>
    voice.list([...new Set(some)].flatMap((column) => column?.title ?? []));
  const ignored = columns.filter(
    (column) => (column.heading || column.filled.length > 0) && !uses.some(([, used]) => used.includes(column)),
  );
  const parts = [...uses, [voice.say("ignored", "已忽略"), ignored] as const].flatMap(([meaning, used]) =>
    titles(used) ? `${meaning}${voice.say(": ", "：")}${titles(used)}` : [],
  );
  voice.note(`Columns. ${parts.join("; ")}.`, `各列的读法。${parts.join("；")}。`);
}
