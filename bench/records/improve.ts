import { contentOf, toPlainPlan } from "../../instances/formats/plain-format.js";
import { CERTIFICATE, type Entry, holds, isOwnProof, statusOf } from "../../instances/library/entry.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { shortfallWeightOf } from "../../instances/problem/weight.js";
import { verdictOf } from "../../run/harness/verdict.js";
import { isProof } from "../../solvers/interface/solver.js";
import { groupBy } from "../../support/arrays.js";
import { claimsOf } from "../experiment/series.js";
import type { Finding } from "./findings.js";

// Takes findings into the entries of a suite.

export interface Improvement {
  readonly entries: readonly Entry[];
  readonly changes: readonly Change[];
  /** Proofs that a checked plan refutes. */
  readonly contradictions: readonly string[];
  /** The findings for instances that the suite holds. */
  readonly matched: number;
}

export interface Change {
  readonly name: string;
  readonly kind: "plan" | "bound" | "infeasible" | "confirmation";
  readonly value: number | null;
  readonly previous: number | null;
  readonly by: string;
}

/** `finder` is credited before the run, with any new plan. */
export function improve(entries: readonly Entry[], findings: readonly Finding[], finder?: string): Improvement {
  const byInstance = [...groupBy(findings, ({ instance }) => instance)].map(
    ([instance, own]) => [contentOf(instance), shortfallWeightOf(instance), own] as const,
  );
  const [changes, contradictions]: [Change[], string[]] = [[], []];
  let matched = 0;
  const improved = entries.map((entry) => {
    const own = byInstance.flatMap(([content, weight, some]) => (holds(entry, content, weight) ? some : []));
    matched += own.length;
    const refuted = verdictOf([...claimsOf(entry), ...own]).contradictions;
    contradictions.push(...refuted.map((contradiction) => `${entry.name}: ${contradiction}`));
    const onChange = (change: Omit<Change, "name">): void => void changes.push({ name: entry.name, ...change });
    return refuted.length > 0 ? entry : withConfirmations(withValues(entry, own, onChange, finder), own, onChange);
  });
  return { entries: improved, changes, contradictions, matched };
}

type OnChange = (change: Omit<Change, "name">) => void;

function withValues(entry: Entry, findings: readonly Finding[], onChange: OnChange, finder?: string): Entry {
  const next = { ...entry };
  const { best, bound, status } = verdictOf(findings);
  if (best && best.objective! < (entry.best ?? Infinity) - TOLERANCE) {
    const by = finder ? `${finder}: ${best.solver}` : best.solver;
    Object.assign(next, { best: best.objective, planBy: by, plan: toPlainPlan(best.instance, best.plan!) });
    onChange({ kind: "plan", value: next.best, previous: entry.best, by });
  }
  if (status === "infeasible" && entry.status !== status) {
    const by = findings.find((finding) => finding.status === status)!.solver;
    onChange({ kind: status, value: null, previous: null, by });
    return { ...next, status, boundBy: by };
  }
  if (bound !== null && bound > entry.bound + TOLERANCE && entry.status !== "infeasible") {
    const by = findings.find((finding) => finding.bound === bound)!.solver;
    Object.assign(next, { bound, boundBy: by });
    onChange({ kind: "bound", value: bound, previous: entry.bound, by });
  }
  if (next.best !== null) next.status = statusOf(next.best, next.bound);
  return next;
}

function withConfirmations(entry: Entry, findings: readonly Finding[], onChange: OnChange): Entry {
  if (!isProof(entry.status)) return entry;
  // The description of a run begins with its solver and any back end.
  const [, solver, backend] = /^([\w-]*)(?:\[(backend=\w+))?/.exec(entry.boundBy ?? "")!;
  const first = backend ? `${solver}[${backend}]` : solver;
  // A certificate is listed even where it came first, since anybody can check it.
  const methods = [first === CERTIFICATE ? "" : first, ...entry.confirmedBy];
  for (const { method, status, bound } of findings) {
    const isMet = entry.best === null ? status === "infeasible" : bound !== null && bound >= entry.best - TOLERANCE;
    if (method === null || !isMet || (entry.boundBy === null && method !== CERTIFICATE)) continue;
    if (methods.some((other) => other === method || (isOwnProof(other) && isOwnProof(method)))) continue;
    methods.push(method);
    onChange({ kind: "confirmation", value: entry.best, previous: entry.best, by: method });
  }
  return { ...entry, confirmedBy: methods.slice(1) };
}
