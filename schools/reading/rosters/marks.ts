import type { StandardSubject } from "../../../instances/problem/subjects.js";
import { quote } from "../../../support/errors.js";
import { narrow } from "../tables/cells.js";
import { readSubjects, subjectMentioned, subjectNamed } from "../tables/subject-names.js";
import { isAside, type Table } from "../tables/table.js";
import { readTier } from "../tables/tier-names.js";
import type { Voice } from "../tables/voice.js";

/** What a cell under a subject's own heading says. */
export interface Mark {
  /** A cross means "chosen" in a file that has no ticks, and "not chosen" in one that has. */
  readonly kind: "tick" | "cross" | "blank" | "score" | "unknown";
  readonly tier?: string;
  readonly score?: number;
}

/** @param isNumbered the file has a 2 among its marks, so that a 1 is a tier too. */
export function readMark(cell: string, subject: StandardSubject, isNumbered = false): Mark {
  const mark = narrow(cell);
  if (
    /^(|0([.,]0+)?|否|不选|未选|无|学考|合格(考|性考试)?|必修|非选考|n|no|false|\(?(空|跳过)\)?|[-–—/\\□☐]+)$/.test(
      mark,
    )
  )
    return { kind: "blank" };
  if (/^[x×✗✘]$/.test(mark)) return { kind: "cross" };
  if (subjectNamed(cell) === subject) return { kind: "tick", tier: readSubjects(cell).tiers[0] ?? undefined };
  if (
    /^(1([.,]0+)?|[√✓✔☑✅●○*v]|是|[已首再]?选[考修择中]?|等级考?|(等级|选择)性考试|高考|对|缺考|y|yes|true)$/u.test(
      mark,
    ) &&
    !(isNumbered && mark === "1")
  )
    return { kind: "tick" };
  const tier = readTier(cell);
  if (tier) return { kind: "tick", tier, score: Number(mark) || undefined };
  return /^\d{1,3}([.,]\d+)?$/.test(mark)
    ? { kind: "score", score: Number(mark.replace(",", ".")) }
    : { kind: "unknown" };
}

/** Where a roster has just two marks and we know one, the other is its opposite, if that gives the students three subjects. */
export function withMarksKnown(table: Table, voice: Voice): Table {
  const subjects = table.headings.map(subjectMentioned);
  const columns = [...subjects.keys()].filter((column) => subjects[column]);
  const rows = table.rows.filter((row) => !isAside(row));
  const words = new Set(rows.flatMap(({ cells }) => columns.flatMap((column) => cells[column] || [])));
  const kindOf = (word: string): Mark["kind"] => readMark(word, "physics").kind;
  const [known, unknown] = [false, true].map((is) => [...words].find((word) => (kindOf(word) === "unknown") === is));
  if (words.size !== 2 || !known || !unknown || !["tick", "blank"].includes(kindOf(known))) return table;
  const chosen = kindOf(known) === "tick" ? known : unknown;
  const threes = rows.filter(({ cells }) => columns.filter((column) => cells[column] === chosen).length === 3);
  if (threes.length < 0.9 * rows.length) return table;
  voice.note(
    `Under each subject, ${quote(chosen)} is taken to mean that it is chosen.`,
    `各科目下的 ${quote(chosen)} 视为选了该科。`,
  );
  const mark = chosen === unknown ? "√" : "";
  return {
    ...table,
    rows: table.rows.map((row) => ({
      ...row,
      cells: row.cells.map((cell, c) => (subjects[c] && cell === unknown ? mark : cell)),
    })),
  };
}
