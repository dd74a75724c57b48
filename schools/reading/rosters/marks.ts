import type { StandardSubject } from "../../../instances/problem/subjects.js";
import { narrow } from "../tables/cells.js";
import { readSubjects, subjectNamed } from "../tables/subject-names.js";
import { readTier } from "../tables/tier-names.js";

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
  if (/^(|0([.,]0+)?|否|不选|未选|无|学考|合格考?|必修|非选考|n|no|false|\(?(空|跳过)\)?|[-–—/\\□☐]+)$/.test(mark))
    return { kind: "blank" };
  if (/^[x×✗✘]$/.test(mark)) return { kind: "cross" };
  if (subjectNamed(cell) === subject) return { kind: "tick", tier: readSubjects(cell).tiers[0] ?? undefined };
  if (
    /^(1([.,]0+)?|[√✓✔☑✅●○*v]|是|[已首再]?选[考修择中]?|等级考|高考|对|缺考|y|yes|true)$/u.test(mark) &&
    !(isNumbered && mark === "1")
  )
    return { kind: "tick" };
  const tier = readTier(cell);
  if (tier) return { kind: "tick", tier, score: Number(mark) || undefined };
  return /^\d{1,3}([.,]\d+)?$/.test(mark)
    ? { kind: "score", score: Number(mark.replace(",", ".")) }
    : { kind: "unknown" };
}
