// The marks and words for how runs ended, and for how their time was read.
import { type Outcome, OUTCOMES } from "../../run/harness/outcome.js";
import type { CpuSource } from "../../run/worker/protocol.js";
import { type Say, speaking } from "../../support/wording.js";

/** Counts of runs. */
export interface Tallies {
  readonly proofs: number;
  readonly unproven: number;
  readonly timeOuts: number;
  readonly tooLarge: number;
  readonly failures: number;
}

const WORDS = {
  proved: { count: "proofs", mark: "p", chinese: "已证明" },
  unproven: { count: "unproven", mark: "u", chinese: "未证明" },
  "timed out": { count: "timeOuts", mark: "t", chinese: "超时" },
  "too large": { count: "tooLarge", mark: "L", chinese: "模型过大" },
  failed: { count: "failures", mark: "f", chinese: "出错" },
} as const satisfies Record<Outcome, { count: keyof Tallies; mark: string; chinese: string }>;

export const MARKS: Readonly<Record<string, string>> = {
  p: "proved, by a heuristic",
  u: "unproven, since an exact solver gave up before its limit",
  t: "timed out",
  L: "too large for the back end",
  f: "failed",
  n: "a run ended without a plan",
  m: "runs are missing",
};

export const UNMARKED =
  "A time with no mark is that of an exact solver's proof, or of a heuristic that ended by itself.";

export function outcomesIn(tallies: Tallies): Outcome[] {
  return OUTCOMES.filter((outcome) => tallies[WORDS[outcome].count] > 0);
}

/** What is usual for the solver's kind gets no mark. */
export function outcomeMarks(tallies: Tallies, kind: "heuristic" | "exact"): string {
  const unusual = outcomesIn(tallies).filter((outcome) => outcome !== (kind === "exact" ? "proved" : "unproven"));
  return unusual.map((outcome) => WORDS[outcome].mark).join("");
}

/** "timed out" or, where the runs differ, "2 proved, 1 timed out". */
export function describeOutcomes(outcomes: readonly Outcome[], say: Say = speaking()): string {
  const present = OUTCOMES.filter((outcome) => outcomes.includes(outcome));
  const countOf = (outcome: Outcome): string =>
    present.length > 1 ? `${outcomes.filter((one) => one === outcome).length} ` : "";
  return present.map((outcome) => countOf(outcome) + say(outcome, WORDS[outcome].chinese)).join(say(", ", "，"));
}

export function describeCpuSource(source: CpuSource, say: Say = speaking()): string {
  return source === "wall time"
    ? say("the CPU time could not be read, so wall time stands in", "无法读取 CPU 时间，以实际用时代替")
    : say(
        "some of its programs ended with nobody waiting for them, so their CPU time comes from samples",
        "有子程序结束时无人等待，其 CPU 时间由采样得出",
      );
}
