import type { StandardSubject } from "../../instances/problem/subjects.js";
import { subjectNamed } from "./subject-names.js";

/** A cross means "chosen" in a file that has no ticks, and "not chosen" in one that has. */
export type Mark = "tick" | "cross" | "blank" | "unknown";

/** What a cell under a subject's own heading says. */
export function readMark(cell: string, subject: StandardSubject): Mark {
  const mark = cell
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\ufe0f/g, "");
  if (/^(|0([.,]0+)?|否|不选|未选|无|n|no|false|[-–—/\\□☐])$/.test(mark)) return "blank";
  if (/^(1([.,]0+)?|[√✓✔☑✅●○*v]|是|选|已选|选考|对|y|yes|true)$/u.test(mark) || subjectNamed(cell) === subject)
    return "tick";
  return /^[x×✗✘]$/.test(mark) ? "cross" : "unknown";
}
