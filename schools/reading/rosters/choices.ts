// The subjects that one row states, in whichever columns.
import { STANDARD_SUBJECT_IDS, type StandardSubject } from "../../../instances/problem/subjects.js";
import { quote } from "../../../support/errors.js";
import { listed, plural } from "../../../support/wording.js";
import type { Row } from "../tables/sheet.js";
import { halfNamed, readSubjects } from "../tables/subject-names.js";
import { cellTiers } from "../tables/tier-names.js";
import type { Voice } from "../tables/voice.js";
import type { ChoiceColumns } from "./choice-columns.js";
import type { RosterColumn as Column } from "./headings.js";
import { readMark } from "./marks.js";

export interface Choice {
  readonly subject: StandardSubject;
  /** Every tier that the row gives it, which should be one at most. */
  readonly tiers: readonly string[];
  readonly score?: number;
}

/** The choices, or the cause of the row's fault. */
export type Choices = readonly Choice[] | string;

export function choiceReader(columns: ChoiceColumns, lastHeading: number, voice: Voice): (row: Row) => Choices {
  const { changed, bySubject } = columns;
  const kinds = new Set(
    columns.marks.flatMap(({ column, subject }) =>
      [...new Set(column.filled)].map((cell) => readMark(cell, subject).kind),
    ),
  );
  const chosen = kinds.has("tick") || kinds.has("score") ? ["tick", "score"] : ["cross"];
  const hasScores = (column: Column, subject: StandardSubject): boolean => {
    const scores = column.share((cell) => readMark(cell, subject).kind === "score");
    return scores > 0 && scores >= column.share((cell) => !["score", "blank"].includes(readMark(cell, subject).kind));
  };
  const scored = new Set(
    bySubject.filter(({ column, subject }) => hasScores(column, subject)).map(({ column }) => column),
  );
  const isNumbered = bySubject.some(({ column }) => !scored.has(column) && column.filled.includes("2"));

  const isHalved = bySubject.every(
    ({ column, subject }) => subject !== "technology" || !scored.has(column) || halfNamed(column.heading),
  );

  return ({ cells }) => {
    const [lists, marks] = changed && cells[changed.index] ? [[[changed]], []] : [columns.lists, columns.marks];
    const tiers: [StandardSubject, string | null | undefined][] = [];
    const beside = (column: Column | undefined, subjects: readonly StandardSubject[]): void => {
      const stated = cellTiers(cells[(column && columns.tiers.get(column)?.index) ?? -1] ?? "") ?? [];
      subjects.forEach((subject, i) => tiers.push([subject, stated[stated.length === 1 ? 0 : i]]));
    };
    const statements: StandardSubject[][] = [];
    for (const list of lists) {
      // Subjects joined by unquoted commas spill past the last heading.
      const spill = list.some(({ index }) => index === lastHeading)
        ? cells.slice(lastHeading + 1).filter((cell) => readSubjects(cell).unknown === null)
        : [];
      const texts = [...list.map(({ index }) => cells[index] ?? ""), ...spill];
      const readings = texts.map(readSubjects);
      const bad = readings.findIndex(({ unknown }) => unknown !== null);
      if (bad >= 0) {
        const [word, cell] = [quote(readings[bad].unknown), quote(texts[bad])];
        return voice.say(
          `unknown subject ${word}${word === cell ? "" : ` in ${cell}`}`,
          `${word === cell ? "" : `${cell} 中`}无法识别的科目 ${word}`,
        );
      }
      readings.forEach(({ subjects, tiers: suffixes }, i) => {
        subjects.forEach((subject, at) => tiers.push([subject, suffixes[at]]));
        beside(list[i], subjects);
      });
      statements.push(readings.flatMap(({ subjects }) => subjects));
    }

    const marked: StandardSubject[] = [];
    const scores = new Map<StandardSubject, number | undefined>();
    for (const own of bySubject) {
      const { column, subject } = own;
      const cell = cells[column.index] ?? "";
      const mark = readMark(cell, subject, isNumbered);
      const [known, score] = [scores.get(subject), mark.score ?? (cell === "0" ? 0 : cell === "1" ? 1 : undefined)];
      const adds = subject === "technology" && isHalved && known !== undefined;
      if (scored.has(column)) scores.set(subject, adds ? known + (score ?? 0) : (known ?? score));
      else tiers.push([subject, mark.tier]);
      beside(column, [subject]);
      if (!marks.includes(own)) continue;
      if (mark.kind === "unknown" || (mark.kind === "score" && !scored.has(column)))
        return voice.say(
          `${quote(cell)} under ${column.title} is not a mark such as 1 or √`,
          `${column.title} 下的 ${quote(cell)} 不是 1 或 √ 之类的标记`,
        );
      if (chosen.includes(mark.kind)) marked.push(subject);
    }
    const subjects = reconcile(
      [...statements, marked].filter(({ length }) => length > 0),
      voice,
    );
    if (typeof subjects === "string") return subjects;
    return subjects.map((subject) => ({
      subject,
      tiers: [...new Set(tiers.flatMap(([of, tier]) => (of === subject && tier) || []))],
      score: scores.get(subject),
    }));
  };
}

/** A full statement must take in all the others. Partial ones, such as 首选 beside a two-subject 选科, add up. */
function reconcile(statements: readonly StandardSubject[][], voice: Voice): readonly StandardSubject[] | string {
  const full = statements.find((subjects) => subjects.length >= 3);
  if (!full) return statements.length > 1 ? [...new Set(statements.flat())] : statements.flat();
  const dissent = statements.find(
    (subjects) =>
      subjects.some((subject) => !full.includes(subject)) ||
      (subjects.length >= 3 && new Set(subjects).size !== new Set(full).size),
  );
  if (!dissent) return full;
  const [one, other] = [full, dissent].map((subjects) => subjects.map((subject) => voice.course(subject)).join("+"));
  return voice.say(`the columns disagree: ${one} against ${other}`, `各列不一致：${one} 与 ${other}`);
}

/** Three different subjects in the usual order, or the cause. */
export function requireThree(stated: Choices, voice: Voice): Choices {
  if (typeof stated === "string") return stated;
  // 技术 may be given as its two halves.
  const [, half] = stated.length === 4 ? stated.filter(({ subject }) => subject === "technology") : [];
  const choices = stated.filter((choice) => choice !== half);
  const names = choices.map(({ subject }) => voice.course(subject));
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated) return voice.say(`${repeated} is chosen twice`, `${repeated}重复`);
  if (names.length === 0) return voice.say("no subjects; expected three", "没有科目，应为三门");
  if (names.length !== 3)
    return voice.say(
      `${plural(names.length, "subject")} (${listed(names)}); expected three`,
      `有 ${names.length} 门科目（${voice.list(names)}），应为三门`,
    );
  return choices.toSorted((a, b) => STANDARD_SUBJECT_IDS.indexOf(a.subject) - STANDARD_SUBJECT_IDS.indexOf(b.subject));
}
