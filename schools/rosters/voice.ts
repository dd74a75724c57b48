import { type Course, courseName } from "../../instances/problem/courses.js";
import { chineseName } from "../../instances/problem/subjects.js";
import { faultsIn, InputError, quote } from "../../instances/support/errors.js";
import { type Language, type Say, speaking } from "../../instances/support/wording.js";
import { MOST_ROWS, type Place } from "./sheet.js";

/** All that is said about one file, in the school's language. */
export class Voice {
  /** Whatever was inferred or passed over. */
  readonly notes: string[] = [];
  readonly say: Say;
  private readonly faults: (readonly [Place, string])[] = [];

  constructor(
    readonly source: string,
    readonly language?: Language,
  ) {
    this.say = speaking(language);
  }

  note(english: string, chinese: string): void {
    const text = this.say(english, chinese);
    if (!this.notes.includes(text)) this.notes.push(text);
  }

  refusal(english: string, chinese: string): InputError {
    return new InputError(`${this.source}: ${this.say(english, chinese)}`);
  }

  tooManyRows(): InputError {
    return this.refusal(`more rows than the limit of ${MOST_ROWS}`, `行数超过上限 ${MOST_ROWS}`);
  }

  /** Kept for `requireNoFaults`, so that the user can fix all rows in one go. */
  fault(place: Place, cause: string): void {
    this.faults.push([place, cause]);
  }

  requireNoFaults(): void {
    if (this.faults.length === 0) return;
    const sheets = [...new Set(this.faults.map(([{ sheet }]) => sheet))];
    const lines = this.faults
      .sort(([a], [b]) => sheets.indexOf(a.sheet) - sheets.indexOf(b.sheet) || a.line - b.line)
      .map(([place, cause]) => `${this.place(place)}${this.say(": ", "：")}${cause}`);
    throw faultsIn(this.source, [...new Set(lines)], Infinity, this.say);
  }

  place({ line, sheet }: Place): string {
    const within = sheet === undefined ? "" : this.say(`sheet ${quote(sheet)}, `, `工作表 ${quote(sheet)} `);
    return within + this.say(`line ${line}`, `第 ${line} 行`);
  }

  course(subject: string, tier: Course["tier"] = null): string {
    return this.say(courseName({ subject, tier }), chineseName({ subject, tier }));
  }

  list(items: readonly string[]): string {
    return items.join(this.say(", ", "、"));
  }
}
