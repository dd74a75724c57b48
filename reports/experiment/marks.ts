// The letters that follow a figure, and say how the runs behind it ended.
import { type Experiment, makesPlans } from "../../bench/experiment/formats.js";
import type { Row, SolverRow } from "../../bench/experiment/rows.js";
import { MARKS, outcomeMarks } from "../content/outcomes.js";

/** One solver's runs on one instance. An admin model has fewer figures. */
export type Standing = Row["admin"][string] & Partial<SolverRow>;

export function marksOf(one: Standing, row: Row, kind: "heuristic" | "exact"): string {
  // A refuted proof is a failure too.
  const failures = one.failures + Number(one.status === "error");
  return spaced(
    outcomeMarks({ ...one, failures }, kind) + (lacksPlans(one, row) ? "n" : "") + (one.missing > 0 ? "m" : ""),
  );
}

/** For a mean over these rows: every mark that any of them has. */
export function totalMarks({ solvers }: Experiment, name: string, rows: readonly Row[]): string {
  const { kind } = solvers.find((solver) => makesPlans(solver) && solver.name === name)!;
  return joinedMarks(rows.map((row) => marksOf(row.solvers[name], row, kind)));
}

export function joinedMarks(marks: readonly string[]): string {
  return spaced(
    Object.keys(MARKS)
      .filter((mark) => marks.some((own) => own.includes(mark)))
      .join(""),
  );
}

export function lacksPlans({ withoutPlan = 0, status }: Standing, row: Row): boolean {
  return withoutPlan > 0 && status !== "infeasible" && row.status !== "infeasible";
}

/** In place of the status that a model gets which was too large. */
export function statusOf({ status, tooLarge, cpuSeconds }: Omit<Standing, "stats">): string {
  return cpuSeconds === null && tooLarge > 0 ? "too large" : status;
}

const spaced = (marks: string): string => marks && ` ${marks}`;
