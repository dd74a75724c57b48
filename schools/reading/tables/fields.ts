// Which column holds what. A column is taken for a field only if its heading and its contents both allow it, or if its
// contents leave no doubt. Rosters, staff lists and room lists differ only in their fields.
import { quote } from "../../../support/errors.js";
import type { Column } from "./column.js";
import { plainHeading } from "./headings.js";
import type { Words } from "./verdicts.js";
import type { Voice } from "./voice.js";

/** What a column's contents say of a reading. */
export type Fit = "shows" | "allows" | "denies";

export interface Field<R extends string> {
  readonly name: Words;
  /** How the user names its column. */
  readonly flag: string;
  fit(column: Column<R>): Fit;
  /** Contents that show it are not enough without a heading. */
  readonly needsHeading?: boolean;
  /** A table serves without it, so a heading that its contents deny gets a note and not a refusal. */
  readonly isDispensable?: boolean;
  /** Likewise two columns that are as likely as each other: neither is then read. */
  readonly mayStayOpen?: boolean;
}

export type Fields<R extends string, K extends R = R> = { readonly [role in K]?: Field<R> };
export type Found<R extends string, K extends R = R> = { [role in K]?: Column<R> };

export function fitBy(shows: boolean, allows: boolean): Fit {
  return shows ? "shows" : allows ? "allows" : "denies";
}

/** The columns of one table, each of which is taken for one use at most. */
export class Reading<R extends string> {
  private readonly uses = new Map<Column<R>, string>();

  constructor(
    readonly columns: readonly Column<R>[],
    private readonly voice: Voice,
  ) {}

  get spare(): Column<R>[] {
    return this.columns.filter((column) => !this.uses.has(column));
  }

  isUsed = (index: number): boolean => this.uses.has(this.columns[index]);

  take(columns: readonly Column<R>[], name: Field<R>["name"]): void {
    for (const column of columns) this.uses.set(column, this.voice.say(...name));
  }

  release(column: Column<R>): void {
    this.uses.delete(column);
  }

  /** The column that the user names by its heading, its letter or its number from 1. */
  locate(name: string, flag: string): Column<R> {
    const { columns, voice } = this;
    const position = /^[A-Z]$/i.test(name) ? parseInt(name, 36) - 10 : /^\d{1,3}$/.test(name) ? Number(name) - 1 : -1;
    const column =
      columns.find(({ heading }) => heading === name) ??
      columns.find(({ heading }) => plainHeading(name) !== "" && plainHeading(heading) === plainHeading(name)) ??
      columns[position];
    if (column) return column;
    const titles = voice.list(columns.map(({ title }) => title));
    throw voice.refusal(
      `${flag}: no column ${quote(name)}; the columns are ${titles}`,
      `${flag}：没有 ${quote(name)} 这一列；现有 ${titles}`,
    );
  }

  /** What the user names, or rules out with `none`, is open to no guess. The rest go to the best-supported readings first. */
  match<K extends R>(fields: Fields<R, K>, named: { readonly [role in K]?: string } = {}): Found<R, K> {
    const found: Found<R, K> = {};
    const take = (role: K, column: Column<R>): void => this.take([(found[role] = column)], fields[role]!.name);
    const roles = Object.keys(fields) as K[];
    for (const role of roles)
      if (named[role] !== undefined && named[role] !== "none") take(role, this.locate(named[role], fields[role]!.flag));

    const open = roles.filter((role) => named[role] === undefined);
    const claims = this.spare
      .filter(({ filled }) => filled.length > 0)
      .flatMap((column) => claimsOn(column, open, fields))
      .sort((a, b) => a.doubt - b.doubt);
    const undecided = new Set<K>();
    for (const claim of claims) {
      const { role, column, doubt } = claim;
      if (found[role] || undecided.has(role) || this.uses.has(column) || doubt === Infinity) continue;
      const rival = claims.find(
        (other) =>
          other.doubt < Infinity &&
          !this.uses.has(other.column) &&
          (other.role === role
            ? other.column.cells.some((cell, row) => cell !== column.cells[row])
            : other.column === column && other.doubt === doubt && !found[other.role]),
      );
      if (!rival || this.settle(claim, rival, fields)) take(role, column);
      else undecided.add(role);
    }
    for (const { role, column, doubt } of claims)
      if (doubt === Infinity && !found[role] && !this.uses.has(column)) this.dispute(column, fields[role]!);
    return found;
  }

  /** Whether the claim stands against its rival. */
  private settle<K extends R>(claim: Claim<R, K>, rival: Claim<R, K>, fields: Fields<R, K>): boolean {
    const [{ name, flag, mayStayOpen }, second] = [fields[claim.role]!, fields[rival.role]!];
    const [one, other] = [claim, rival].map(({ column }) => `${column.index + 1} (${column.title})`);
    if (rival.role !== claim.role)
      throw this.voice.refusal(
        `column ${one} could be the ${name[0]} or the ${second.name[0]}; say which with ${flag} or ${second.flag}`,
        `第 ${one} 列可能是${name[1]}，也可能是${second.name[1]}；请用 ${flag} 或 ${second.flag} 指明`,
      );
    if (rival.doubt > claim.doubt) {
      this.voice.note(
        `The ${name[0]} is read from ${claim.column.title}, not ${rival.column.title}; ${flag} changes that.`,
        `${name[1]}取自 ${claim.column.title}，而不是 ${rival.column.title}；可用 ${flag} 更改。`,
      );
      return true;
    }
    const english = `columns ${one} and ${other} could both be the ${name[0]}; choose one with ${flag}`;
    const chinese = `第 ${one} 列和第 ${other} 列都可能是${name[1]}；请用 ${flag} 指定一列`;
    if (!mayStayOpen) throw this.voice.refusal(english, chinese);
    this.voice.note(`No ${name[0]} is read: ${english}.`, `没有读取${name[1]}：${chinese}。`);
    return false;
  }

  private dispute({ title, filled }: Column<R>, { name, flag, isDispensable }: Field<R>): void {
    const sample = this.voice.list([...new Set(filled)].slice(0, 3).map(quote));
    const english = `${title} is headed as the ${name[0]}, but holds ${sample}`;
    const chinese = `${title} 列的表头是${name[1]}，内容却是 ${sample}`;
    if (!isDispensable)
      throw this.voice.refusal(
        `${english}; name the right column with ${flag}, or say none`,
        `${chinese}；请用 ${flag} 指定正确的列，或写 none`,
      );
    this.voice.note(
      `${english}, and is not read so; ${flag} changes that.`,
      `${chinese}，故不这样读；可用 ${flag} 更改。`,
    );
  }

  /** Says which columns were read as what, and which were ignored. */
  account(): void {
    const { say } = this.voice;
    const shown = this.columns.filter((column) => this.uses.has(column) || column.heading || column.filled.length > 0);
    const ignored = say("ignored", "已忽略");
    const parts = [...new Set([...shown.flatMap((column) => this.uses.get(column) ?? []), ignored])].flatMap((use) => {
      const titles = shown.filter((column) => (this.uses.get(column) ?? ignored) === use).map(({ title }) => title);
      return titles.length > 0 ? `${use}${say(": ", "：")}${this.voice.list(titles)}` : [];
    });
    this.voice.note(`Columns read as ${parts.join("; ")}.`, `各列的读法。${parts.join("；")}。`);
  }
}

interface Claim<R extends string, K extends R> {
  readonly role: K;
  readonly column: Column<R>;
  /** Lower is better supported. Infinity for a heading that the contents deny. */
  readonly doubt: number;
}

/** Above the rank of any heading. */
const [UNSHOWN, UNHEADED] = [1000, 2000];

function claimsOn<R extends string, K extends R>(
  column: Column<R>,
  roles: readonly K[],
  fields: Fields<R, K>,
): Claim<R, K>[] {
  const headed = roles.flatMap((role) => {
    const rank = column.roles.get(role);
    if (rank === undefined) return [];
    const fit = fields[role]!.fit(column);
    if (fit === "denies") return column.isHeaded(role) ? { role, column, doubt: Infinity } : [];
    return { role, column, doubt: rank + (fit === "shows" ? 0 : UNSHOWN) };
  });
  const isSpokenFor =
    headed.some(({ doubt }) => doubt < Infinity) || [...column.roles.keys()].some((role) => !(role in fields));
  const shown = isSpokenFor ? [] : roles.filter((role) => !fields[role]!.needsHeading);
  return [
    ...headed,
    ...shown.flatMap((role) => (fields[role]!.fit(column) === "shows" ? { role, column, doubt: UNHEADED } : [])),
  ];
}
