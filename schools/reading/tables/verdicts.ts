// What becomes of the rows that a table singles out, and the user's say in it.
import { groupBy } from "../../../support/arrays.js";
import { faultsIn, quote } from "../../../support/errors.js";
import type { Say } from "../../../support/wording.js";
import type { Place } from "./sheet.js";

export type Words = readonly [english: string, chinese: string];

/** What verdicts need of the voice that owns them. */
interface Speaker {
  readonly source: string;
  readonly say: Say;
  place(place: Place): string;
  list(items: readonly string[]): string;
  note(...words: Words): void;
  fault(place: Place, ...words: Words): void;
  refusal(...words: Words): Error;
}

/** Rows are named as `5`, `5-9`, `staff:20` or `rooms:6`; with the sheet where several are read, as in `高二1班:5`. */
export interface Answers {
  /** To be read as they stand, whatever singles them out. */
  readonly keepRows?: readonly string[];
  readonly skipRows?: readonly string[];
  /** Go on with what was read, wherever we would ask. */
  readonly asRead?: boolean;
}

export interface Verdict {
  /** Read the row and say so, stop and ask, or leave the row out and say so. */
  readonly action: "note" | "ask" | "leave";
  /** Completes "because …". Rows with one cause are named together. */
  readonly cause: Words;
  /** Another way to settle it, as a sentence. */
  readonly remedy?: Words;
  /** What this row says. */
  readonly text?: string;
}

export type Part = "" | "staff" | "rooms";

const MOST_NAMED = 30;
const ROWS = /^(?:(staff|rooms):)?(?:([^:]+):)?(\d{1,7})(?:-(\d{1,7})|\.(\d))?$/;
/** Without the marks that a shell would want quoted. */
const bare = (sheet = ""): string => sheet.replace(/[^\p{L}\p{N}]/gu, "");

export class Verdicts {
  private readonly given: (Verdict & { place: Place; who: string })[] = [];
  private readonly named: { flag: string; text: string; isMet: boolean; covers(place: Place): boolean }[];
  private entries = 0;

  constructor(
    private readonly voice: Speaker,
    private readonly part: Part,
    private readonly answers: Answers,
  ) {
    this.named = (["keep", "skip"] as const).flatMap((kind) =>
      (answers[`${kind}Rows`] ?? []).flatMap((text) => {
        const [, of = "", sheet, first, last = first, block] = ROWS.exec(text) ?? [];
        const covers = (place: Place): boolean =>
          bare(sheet) === bare(place.sheet) &&
          place.line >= Number(first) &&
          place.line <= Number(last) &&
          (block === undefined || Number(block) === place.block);
        return of === part ? { flag: `--${kind}-rows`, text, isMet: false, covers } : [];
      }),
    );
  }

  /** Counts a row as an entry of the table, and tells whether the user leaves it out. */
  isSkipped(place: Place): boolean {
    this.entries++;
    const own = this.named.filter(({ covers }) => covers(place));
    for (const one of own) one.isMet = true;
    if (new Set(own.map(({ flag }) => flag)).size > 1)
      this.voice.fault(place, "both --keep-rows and --skip-rows name it", "--keep-rows 和 --skip-rows 都指定了这一行");
    return own.some(({ flag }) => flag === "--skip-rows");
  }

  /** Whether the row is left out for it. The user's word on a row ends all talk of it. */
  give(verdict: Verdict, place: Place, who = ""): boolean {
    if (this.named.some(({ covers }) => covers(place))) return false;
    this.given.push({ ...verdict, place, who });
    return verdict.action === "leave";
  }

  /** As in `line 5 (王芳: "转出"), line 9 (李强)`. */
  list(rows: readonly { place: Place; who?: string; text?: string }[]): string {
    const { voice } = this;
    const items = rows.slice(0, MOST_NAMED).map(({ place, who, text }) => {
      const about = [who?.replace(/\s+/g, " ").slice(0, 40), text && quote(text)].filter(Boolean);
      const said = about.join(voice.say(": ", "："));
      return voice.place(place) + (said && voice.say(` (${said})`, `（${said}）`));
    });
    const rest = rows.length - MOST_NAMED;
    return voice.list(rest > 0 ? [...items, voice.say(`${rest} more`, `另 ${rest} 行`)] : items);
  }

  /** Says what was done, and stops the run if there is anything to ask. */
  settle(): void {
    const { voice, answers } = this;
    const idle = this.named.find(({ isMet }) => !isMet);
    if (idle)
      throw voice.refusal(
        `${idle.flag}: ${quote(idle.text)} names no entry; expected a line such as 5, 5-9, staff:5 or rooms:5, or SHEET:5 where several sheets are read`,
        `${idle.flag}：${quote(idle.text)} 不是数据行；应为 5、5-9、staff:5 或 rooms:5 之类的行号，读取多张工作表时写作 工作表:5`,
      );
    const groups = groupBy(this.given.splice(0), ({ action, cause }) => action + cause[0]);
    const questions = [...groups.values()].flatMap((rows) => {
      const [{ action, cause, remedy = ["", ""] }] = rows;
      const [named, lines] = [this.list(rows), this.flagValue(rows.map(({ place }) => place))];
      // So many are more likely to be misread than to be gone.
      const isMost = action === "leave" && rows.length > 3 && 2 * rows.length > this.entries;
      if (action === "leave" && !isMost)
        voice.note(
          `Left out, because ${cause[0]}: ${named}. --keep-rows ${lines} undoes that.`,
          `因${cause[1]}，已略去：${named}。如需保留，可加 --keep-rows ${lines}。`,
        );
      else if (action === "note" || (answers.asRead && !isMost))
        voice.note(
          `Read as usual, though ${cause[0]}: ${named}. --skip-rows leaves out any that do not belong; --keep-rows ${lines} ends this note.`,
          `${cause[1]}，仍照常读取：${named}。不应计入的可用 --skip-rows 略去；加 --keep-rows ${lines} 则不再提示。`,
        );
      else
        return voice.say(
          `in doubt, because ${cause[0]}: ${named}. ${remedy[0] && `${remedy[0]} `}--skip-rows ${lines} leaves them out, and --keep-rows ${lines} reads them as they stand`,
          `因${cause[1]}，请确认：${named}。${remedy[1]}--skip-rows ${lines} 可略去这些行，--keep-rows ${lines} 则照原样读取`,
        );
      return [];
    });
    if (questions.length > 0) throw faultsIn(voice.source, questions, Infinity, voice.say);
  }

  private flagValue(places: readonly Place[]): string {
    const runs: { prefix: string; first: number; last: number; block?: number }[] = [];
    for (const { sheet, line, block } of places) {
      const [prefix, run] = [[this.part, bare(sheet)].map((name) => name && `${name}:`).join(""), runs.at(-1)];
      if (run?.prefix === prefix && !block && !run.block && [0, 1].includes(line - run.last)) run.last = line;
      else runs.push({ prefix, first: line, last: line, block });
    }
    const texts = runs.map(
      ({ prefix, first, last, block }) => prefix + first + (block ? `.${block}` : last > first ? `-${last}` : ""),
    );
    return [...new Set(texts)].join(",");
  }
}
