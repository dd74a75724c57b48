import type { Course } from "../../../instances/problem/courses.js";
import { nameIn } from "../../../instances/problem/subjects.js";
import { faultsIn, InputError, quote } from "../../../support/errors.js";
import { INPUT_LIMITS } from "../../../support/input-limits.js";
import { type Language, type Say, speaking } from "../../../support/wording.js";
import type { Place, Row } from "./sheet.js";
import { type Answers, type Part, Verdicts } from "./verdicts.js";

/** All that is said about one file, in the school's language. */
export class Voice {
  readonly say: Say;
  readonly verdicts: Verdicts;
  private readonly noted = new Set<string>();
  private readonly faults: (readonly [Place, string])[] = [];

  constructor(
    readonly source: string,
    readonly language?: Language,
    private readonly answers: Answers = {},
    part: Part = "",
  ) {
    this.say = speaking(language);
    this.verdicts = new Verdicts(this, part, answers);
  }

  /** Whatever was inferred or passed over. */
  get notes(): string[] {
    const [all, most] = [[...this.noted], INPUT_LIMITS.faults];
    const rest = this.say(`There are ${all.length - most} more notes.`, `另有 ${all.length - most} 条说明。`);
    return all.length > most ? [...all.slice(0, most), rest] : all;
  }

  note(english: string, chinese: string): void {
    this.noted.add(this.say(english, chinese));
  }

  /** For a total, a remark or the like. A row that looks like an entry is never passed over. */
  passOver(row: Row): void {
    const [place, text] = [this.place(row), quote(row.cells.filter(Boolean).join(" "))];
    this.note(
      `${place[0].toUpperCase()}${place.slice(1)} (${text}) is no entry, and is passed over.`,
      `${place}（${text}）不是数据，已跳过。`,
    );
  }

  refusal(english: string, chinese: string): InputError {
    return new InputError(`${this.source}: ${this.say(english, chinese)}`);
  }

  /** Stops the run, unless the user has said to go on with what was read. */
  doubt(english: string, chinese: string): void {
    if (this.answers.asRead) return this.note(`Taken as read: ${english}.`, `已照读到的内容继续：${chinese}。`);
    throw this.refusal(
      `${english}. If that is right after all, --as-read goes on with it`,
      `${chinese}。若确实如此，可加 --as-read 继续`,
    );
  }

  tooMany(what: "rows" | "columns" | "cells", most: number, place?: Place): InputError {
    const at = place ? `${this.place(place)}${this.say(": ", "：")}` : "";
    const chinese = { rows: "行数", columns: "列数", cells: "单元格数" }[what];
    return this.refusal(`${at}more ${what} than the limit of ${most}`, `${at}${chinese}超过上限 ${most}`);
  }

  /** Kept for `requireNoFaults`, so that the user can fix all rows in one go. */
  fault(place: Place, english: string, chinese = english): void {
    if (this.faults.push([place, this.say(english, chinese)]) > INPUT_LIMITS.faults) this.requireNoFaults();
  }

  requireNoFaults(): void {
    if (this.faults.length === 0) return;
    const sheets = [...new Set(this.faults.map(([{ sheet }]) => sheet))];
    const lines = this.faults
      .sort(([a], [b]) => sheets.indexOf(a.sheet) - sheets.indexOf(b.sheet) || a.line - b.line)
      .map(([place, cause]) => `${this.place(place)}${this.say(": ", "：")}${cause}`);
    throw faultsIn(this.source, lines.length > INPUT_LIMITS.faults ? lines : [...new Set(lines)], Infinity, this.say);
  }

  place({ line, sheet }: Place): string {
    const within = sheet === undefined ? "" : this.say(`sheet ${quote(sheet)}, `, `工作表 ${quote(sheet)} `);
    return within + this.say(`line ${line}`, `第 ${line} 行`);
  }

  course(subject: string, tier: Course["tier"] = null): string {
    return nameIn({ subject, tier }, this.say);
  }

  list(items: readonly string[]): string {
    return items.join(this.say(", ", "、"));
  }
}
