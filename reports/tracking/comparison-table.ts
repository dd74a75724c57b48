import type { Comparison } from "../../bench/tracking/compare.js";
import { fixed, number, percent, probability, type Table } from "../content/table.js";

export function comparisonTable({ commits, solvers, thresholds }: Comparison): Table {
  const [a, b] = commits.map((commit) => commit.slice(0, 10));
  return {
    id: "compare",
    title: `B (${b}) against A (${a})`,
    columns: [
      { head: "solver" },
      { head: "pairs" },
      { group: "time", head: "B / A" },
      { group: "time", head: "p" },
      { group: "mean gap", head: "B − A" },
      { group: "mean gap", head: "p" },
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
