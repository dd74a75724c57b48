import type { SuiteCertificate } from "../../bench/records/certify-suite.js";
import type { Change } from "../../bench/records/improve.js";
import { type Entry, type Evidence, evidenceOf, instanceOf } from "../../instances/library/entry.js";
import { isProof } from "../../solvers/interface/solver.js";
import { groupBy, sum } from "../../support/arrays.js";
import type { Document } from "../content/document.js";
import { type Figure, NONE, number, plain, type Table } from "../content/table.js";

export type Listing = Omit<Entry, "content" | "instance" | "plan"> & {
  readonly suite: string;
  readonly students: number;
  readonly evidence: Evidence | null;
};

export const EVIDENCE =
  "an optimum is certified once a certificate for it has passed the checker; otherwise another solver has proved it, it rests on exact alone, or its plan costs nothing and so needs no proof";

export function listingOf(suite: string, entry: Entry): Listing {
  const { name, problem, family, status, best, bound, planBy, boundBy, confirmedBy, generator } = entry;
  return {
    name,
    suite,
    problem,
    family,
    students: instanceOf(entry).students.length,
    status,
    best,
    bound,
    planBy,
    boundBy,
    confirmedBy,
    evidence: evidenceOf(entry),
    generator,
  };
}

export function libraryTable(listings: readonly Listing[]): Table {
  return {
    id: "library",
    title: "The library",
    columns: plain("name", "suite", "family", "students", "status", "best", "bound", "evidence", "confirmed by"),
    rows: listings.map(({ name, suite, family, students, status, best, bound, evidence, confirmedBy }) => [
      ...[name, suite, family, number(students), status, number(best), number(bound)],
      evidence ?? NONE.figure,
      confirmedBy.join(", ") || NONE.figure,
    ]),
    notes: [`Evidence: ${EVIDENCE}.`, "With --json, each entry also tells how its plan and its bound were obtained."],
  };
}

export function valuesPage(listings: readonly Listing[]): Document {
  const tables = [...groupBy(listings, ({ suite }) => suite)].map(([suite, own], i) => ({
    id: `values-${i + 1}`,
    title: `${suite}: ${own.filter(({ status }) => isProof(status)).length} of ${own.length} proven, ${own.filter(({ evidence }) => evidence === "certified").length} certified`,
    columns: plain(
      "name",
      "family",
      "best plan",
      "bound",
      "evidence",
      "plan found by",
      "bound proved by",
      "confirmed by",
    ),
    rows: own.map(({ name, family, status, best, bound, planBy, boundBy, evidence, confirmedBy }) => [
      ...[name, family, number(best, status === "feasible" ? "†" : "")],
      status === "infeasible" ? { figure: "∞" } : number(bound),
      ...[evidence, planBy, boundBy, confirmedBy.join(", ")].map((credit) => credit || NONE.figure),
    ]),
    notes: own.some(({ status }) => status === "feasible") ? ["†: open, since the bound does not meet the plan."] : [],
  }));
  const facts = [
    ["Plans", "each is stored, and the checker counts it again before its value is used"],
    [
      "Bounds",
      "only from zouban's built-in solvers and from certificates; a confirmation is a proof of the same optimum by another method",
    ],
    ["Evidence", EVIDENCE],
    ["Made by", "zouban library page"],
  ] as const;
  return { title: "Best known values", warnings: [], facts, tables, plots: [] };
}

export function changesTable(changes: readonly Change[]): Table {
  return {
    id: "changes",
    title: "Recorded",
    columns: plain("instance", "what", "before", "now", "by"),
    rows: changes.map(({ name, kind, previous, value, by }) => [name, kind, number(previous), number(value), by]),
    notes: [],
  };
}

export function certificatesTable(certificates: readonly SuiteCertificate[]): Table {
  const seconds = (value: number): Figure => ({ figure: value.toFixed(2) });
  const total = (of: "seconds" | "checkSeconds"): string => sum(certificates.map((one) => one[of])).toFixed(1);
  const proven = certificates.filter(({ status }) => isProof(status)).length;
  return {
    id: "certificates",
    title: "Certificates",
    columns: plain("name", "status", "best plan", "certified bound", "lines", "kB", "making, s", "checking, s"),
    rows: certificates.map((one) => [
      ...[one.name, one.status, number(one.objective), one.bound === null ? { figure: "∞" } : number(one.bound)],
      ...[number(one.lines), number(Math.ceil(one.bytes / 1000)), seconds(one.seconds), seconds(one.checkSeconds)],
    ]),
    notes: [
      `${proven} of ${certificates.length} are proven: made in ${total("seconds")} s, and checked in ${total("checkSeconds")} s.`,
    ],
  };
}

const SOLU_TAGS = { optimal: "=opt= ", feasible: "=best=", infeasible: "=inf= ", unknown: "=unkn=" };

/** MIPLIB's file of known values. */
export function toSolu(entries: readonly Entry[]): string {
  return entries
    .map(({ name, status, best }) => `${SOLU_TAGS[status]} ${name}${best === null ? "" : ` ${best}`}\n`)
    .join("");
}
