import { type Entry, instanceOf } from "../../instances/library/entry.js";
import { NONE, number, type Table } from "../content/table.js";

export type Listing = Omit<Entry, "content" | "instance" | "plan"> & {
  readonly suite: string;
  readonly students: number;
};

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
    generator,
  };
}

export function libraryTable(listings: readonly Listing[]): Table {
  return {
    id: "library",
    title: "The library",
    columns: ["name", "suite", "family", "students", "status", "best", "bound", "confirmed by"].map((head) => ({
      head,
    })),
    rows: listings.map(({ name, suite, family, students, status, best, bound, confirmedBy }) => [
      ...[name, suite, family, number(students), status, number(best), number(bound)],
      confirmedBy.join(", ") || NONE.figure,
    ]),
    notes: ["With --json, each entry also tells how its plan and its bound were obtained."],
  };
}

/** MIPLIB's file of known values. */
export function toSolu(entries: readonly Entry[]): string {
  return entries
    .map(({ name, status, best }) => `${status === "optimal" ? "=opt= " : "=best="} ${name} ${best}\n`)
    .join("");
}
