import type { Bisection } from "../../bench/tracking/bisect.js";
import type { Comparison } from "../../bench/tracking/compare.js";
import type { Document } from "../content/document.js";
import { fixed, number, percent, probability, type Table } from "../content/table.js";

export function comparisonTable({ commits, solvers, thresholds }: Omit<Comparison, "pairs">): Table {
  const [a, b] = commits.map((commit) => commit.slice(0, 10));
  return {
    id: "compare",
    title: `B (${b}) against A (${a})`,
    columns: [
      { head: "solver" },
      { head: "pairs" },
      { group: "time", head: "B / A" },
      { group: "time", head: "p" },
      { group: "primal gap", head: "B − A" },
      { group: "primal gap", head: "p" },
    ],
    rows: solvers.map((change) => [
      change.solver,
      number(change.pairs),
      fixed(change.timeRatio, 2),
      probability(change.timeP),
      percent(change.gapChange, 2),
      probability(change.qualityP),
    ]),
    notes: [
      `A loss counts when time grows by more than ${percent(thresholds.time, 0).figure}, or the gap by more than ${percent(thresholds.quality).figure}, ` +
        `and a one-sided signed-rank test is significant at ${thresholds.alpha} over all the tests together.`,
    ],
  };
}

export function verdictsOf({ regressions }: Comparison): string[] {
  const lines = regressions.map(lineOf);
  return lines.length > 0 ? lines : ["No regression."];
}

export function describeBisection({
  commit,
  subject,
  kind,
  message,
  confirmed,
  gradual,
  skipped,
}: Bisection): string[] {
  if (commit === null)
    return [
      kind
        ? lineOf({ kind, message })
        : "The two ends do not differ: the second is no worse than the first, so there is nothing to find.",
    ];
  return [
    `The first worse commit is ${commit}: ${subject}`,
    lineOf({ kind, message }),
    ...(skipped.length > 0
      ? [
          `It may also be one before it that could not be measured: ${skipped.map((one) => one.slice(0, 10)).join(", ")}.`,
        ]
      : []),
    ...(gradual
      ? ["It is not measurably worse than the commit before it, so the loss has built up over several."]
      : []),
    confirmed
      ? "New runs confirm this."
      : "NOT CONFIRMED: new runs did not bear this out. The loss may lie near the threshold; try more --rounds.",
  ];
}

/** For a job summary or a comment. */
export function comparisonDocument(
  verdicts: readonly string[],
  comparisons: readonly Omit<Comparison, "pairs">[],
): Document {
  const warnings = [...new Set(comparisons.flatMap((one) => one.warnings))].map((warning) => `Warning: ${warning}.`);
  return {
    title: "zouban compare",
    warnings: [],
    findings: [...verdicts, ...warnings],
    facts: [],
    tables: comparisons.map(comparisonTable),
    plots: [],
  };
}

function lineOf({ kind, message }: Pick<Bisection, "kind" | "message">): string {
  return `${kind === "nothing measured" ? "NOTHING MEASURED" : `REGRESSION (${kind})`}: ${message}`;
}
