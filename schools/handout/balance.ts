import { fixed, number, plain, under } from "../../reports/content/table.js";
import type { ShareBalance } from "../planning/balance.js";
import type { SchoolLabels } from "./labels.js";
import type { Grid } from "./sheet.js";

export function balanceGrid(shares: readonly ShareBalance[], labels: SchoolLabels): Grid {
  return {
    columns: [
      ...plain(labels.class, labels.combination, labels.size),
      ...under(labels.boys, labels.inShare, labels.due),
      ...under(labels.meanScore, labels.inShare, labels.inCombination),
    ],
    rows: shares.map((share) => [
      share.class,
      share.courses.map(labels.courseName).join(" + "),
      ...[number(share.students), number(share.boys)],
      ...[share.dueBoys, share.meanScore, share.dueScore].map((value) => fixed(value, 1)),
    ]),
    notes: [labels.balanceNote],
    endsBlock: (row) => shares[row].class !== shares[row + 1]?.class,
  };
}
