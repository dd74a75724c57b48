// A history's changes in words.
import type { Change } from "../../bench/tracking/changes.js";
import { plural } from "../../support/wording.js";
import { number, percent, plain, type Table } from "../content/table.js";

export const shortHash = ({ commit, dirty }: { commit: string; dirty?: boolean }): string =>
  commit.slice(0, 7) + (dirty ? "+" : "");

function sizeOf({ measure }: Change, { before, after }: Pick<Change, "before" | "after">): string {
  if (measure === "time") return `${after > before ? "+" : "−"}${percent(Math.abs(after / before - 1), 0).figure}`;
  const [was, is] = [before, after].map(
    (value) => (measure === "gap" ? percent(value, 2) : number(Math.round(10 * value) / 10)).figure,
  );
  return `${was} to ${is}`;
}

const WHAT = { time: "time", gap: "primal gap", proofs: "instances proved", failures: "failed runs" };

function placeOf(change: Change): string {
  const { unmeasured, since } = change;
  if (unmeasured === 0) return `at ${shortHash(change)}`;
  const span = `${shortHash({ commit: since })}..${shortHash(change)}`;
  return unmeasured === null
    ? `at ${shortHash(change)}, or since ${shortHash({ commit: since })}`
    : `in one of the ${unmeasured + 1} commits ${span}`;
}

const mostAffected = (change: Change): string =>
  change.instances.map((one) => `${one.instance} (${sizeOf(change, one)})`).join(", ");

export function describeChange(change: Change): string {
  const { solver, direction, measure, unmeasured, subject, instances } = change;
  const about = unmeasured
    ? `To narrow it down, track that range${direction === "worse" ? " or bisect it" : ""}.`
    : `Its subject is "${subject}".`;
  return `${solver} got ${direction} ${placeOf(change)}: ${WHAT[measure]} ${sizeOf(change, change)}${instances.length > 0 ? `, most on ${mostAffected(change)}` : ""}. ${about}`;
}

export function describeCalm(commits: number): string {
  return commits < 2
    ? "One commit is too few to show a change."
    : `No change stands out from the noise in ${plural(commits, "commit")}.`;
}

export function changesTable(id: string, title: string, changes: readonly Change[]): Table {
  return {
    id,
    title: `Changes: ${title}`,
    columns: plain("commit", "solver", "direction", "in", "by", "after", "unmeasured", "subject", "most affected"),
    rows: changes.map((change) => [
      ...[shortHash(change), change.solver, change.direction, WHAT[change.measure], { figure: sizeOf(change, change) }],
      ...[
        shortHash({ commit: change.since }),
        number(change.unmeasured),
        change.subject.slice(0, 50),
        mostAffected(change),
      ],
    ]),
    notes: [
      "After is the last measured commit before the change, and unmeasured counts those between, any of which may be the cause.",
    ],
  };
}
