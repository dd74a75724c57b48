import type { SuiteCertificate } from "../../bench/records/certify-suite.js";
import type { Change } from "../../bench/records/improve.js";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { type Entry, type Evidence, evidenceOf, instanceOf } from "../../instances/library/entry.js";
import { isProof } from "../../solvers/interface/solver.js";
import { groupBy, sum } from "../../support/arrays.js";
import { plural } from "../../support/wording.js";
import type { Document } from "../content/document.js";
import { type Figure, NONE, number, plain, type Table, withColumns } from "../content/table.js";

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

const JOINT = "Its solvers choose the classes too, so a value lies below that of the same students in given classes.";

/** What is still open comes first, since that is where a reader can add something. */
export function valuesPage(listings: readonly Listing[]): Document {
  const isOpen = ({ status }: Listing): boolean => !isProof(status);
  const tableOf = (id: string, title: string, own: readonly Listing[]): Table => ({
    id,
    title,
    columns: plain(
      "name",
      "suite",
      "family",
      "best plan",
      "bound",
      "evidence",
      "plan found by",
      "bound proved by",
      "confirmed by",
    ),
    rows: own.map((one) => [
      ...[one.name, one.suite, one.family, number(one.best)],
      one.status === "infeasible" ? { figure: "∞" } : number(one.bound),
      ...[one.evidence ?? boundEvidence(one), one.planBy, one.boundBy, one.confirmedBy.join(", ")].map(
        (credit) => credit || NONE.figure,
      ),
    ]),
    notes: own[0].problem === "joint" ? [`This is the joint problem. ${JOINT}`] : [],
  });
  const open = [...groupBy(listings.filter(isOpen), ({ problem }) => problem)].map(([problem, own]) =>
    withColumns(
      tableOf(`open-${problem}`, `Open: ${plural(own.length, "instance")} of ${PROBLEMS[problem].title}`, own),
      ({ head }) => head !== "confirmed by",
    ),
  );
  const proven = [...groupBy(listings, ({ suite }) => suite)].flatMap(([suite, all], i) => {
    const own = all.filter((one) => !isOpen(one));
    const problem = all[0].problem === "joint" ? ` (${PROBLEMS.joint.title})` : "";
    const title = `${suite}${problem}: ${own.length} of ${all.length} proven, ${own.filter(({ evidence }) => evidence === "certified").length} certified`;
    return own.length > 0 ? withColumns(tableOf(`values-${i + 1}`, title, own), ({ head }) => head !== "suite") : [];
  });
  const facts = [
    [
      "Values",
      "moves + weight × shortfall, and lower is better. No plan costs less than the bound, and an instance is open until its best plan meets that",
    ],
    ["To get an instance", "npx zouban library export --suite SUITE --out FOLDER writes each with its best plan"],
    ["To run your solver on them", "npx zouban bench --suite SUITE --solver ./yours"],
    [
      "To send in a plan",
      "npx zouban library record RESULT --suite SUITE --by NAME checks it and takes it in. For our suites, send that change as a pull request, or attach the plan to an issue with the instance's name",
    ],
    ["Plans", "each is stored, and the checker counts it again before its value is used"],
    [
      "Bounds",
      "only from zouban's built-in solvers and from certificates; a confirmation is a proof of the same optimum by another method",
    ],
    ["Evidence", `${EVIDENCE}. That of an open instance is its bound's`],
    ["Made by", "zouban library page"],
  ] as const;
  return { title: "Best known values", warnings: [], facts, tables: [...open, ...proven], plots: [] };
}

function boundEvidence(listing: Listing): Evidence | null {
  return listing.boundBy === null ? null : evidenceOf({ ...listing, status: "optimal" });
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
