// The measures by which exact solvers and formulations are compared.
import { outcomeOf } from "../../run/harness/outcome.js";
import { groupBy, sum } from "../../support/arrays.js";
import { gapBetween, meanOf, shiftedGeometricMean } from "../measures/statistics.js";
import { type Entrant, makesPlans, type RunRecord } from "./formats.js";
import type { Row } from "./rows.js";
import { begunIn, type Series } from "./series.js";

/** Differences well below these hardly count. */
export const SHIFTS = { seconds: 1, nodes: 100 };

export interface ProofMeasures {
  /** The runs that have ended, without those that were too large. */
  readonly runs: number;
  /** Those that ended in a proof which no plan refutes. */
  readonly solved: number;
  /** The geometric mean of CPU time, shifted by 1 s. A run without a proof counts with its time limit. */
  readonly shiftedSeconds: number | null;
  /** The geometric mean of nodes, shifted by 100, over the runs that tell them. */
  readonly shiftedNodes: number | null;
  /** The mean share of the best known objective that the LP relaxation falls short of. */
  readonly relaxationGap: number | null;
  /** Likewise for the bound at the root. */
  readonly rootGap: number | null;
  /** The mean of (objective − bound) / objective as a run ends: 0 with a proof, and 1 without a plan or a bound. */
  readonly finalGap: number | null;
}

export interface ProofRow extends ProofMeasures {
  /** Its name. */
  readonly instance: string;
  /** The objective that the gaps of bounds are taken against. */
  readonly bestKnown: number | null;
}

export interface ProofTotals extends ProofMeasures {
  /** Its label. */
  readonly solver: string;
  /** The problem that it solves. */
  readonly stage: Entrant["stage"];
  /** The same measures on each instance. */
  readonly rows: readonly ProofRow[];
}

/** For each exact solver, those of stage 1 included. */
export function proofsIn(series: readonly Series[], rows: readonly Row[]): ProofTotals[] {
  const known = new Map(rows.map((row) => [row.instance, row]));
  const exact = series.filter(({ solver }) => solver.kind === "exact");
  return [...groupBy(exact, ({ solver }) => solver)].map(([{ name, stage }, all]) => {
    const own = all.map((one) => proofRow(one, known.get(one.instance)!));
    const values = (field: keyof ProofMeasures): number[] => own.flatMap((row) => row[field] ?? []);
    return {
      solver: name,
      stage,
      runs: sum(values("runs")),
      solved: sum(values("solved")),
      shiftedSeconds: shiftedGeometricMean(values("shiftedSeconds"), SHIFTS.seconds),
      shiftedNodes: shiftedGeometricMean(values("shiftedNodes"), SHIFTS.nodes),
      relaxationGap: meanOf(values("relaxationGap")),
      rootGap: meanOf(values("rootGap")),
      finalGap: meanOf(values("finalGap")),
      rows: own,
    };
  });
}

/** Null for a run that proved nothing, or whose proof the best plan known refutes. */
export function timeToProof(run: RunRecord, bestKnown: number | null): number | null {
  return outcomeOf(run) === "proved" && gapBetween(run.objective ?? -1, bestKnown ?? -1) === 0 ? run.cpuSeconds : null;
}

export function finalGapOf({ status, objective, bound }: RunRecord): number {
  return status === "infeasible" ? 0 : gapBetween(objective, bound);
}

function proofRow(series: Series, row: Row): ProofRow {
  const runs = begunIn(series);
  const fixed = Object.values(row.admin).flatMap(({ best }) => best ?? []);
  const bestKnown = makesPlans(series.solver) ? row.bestKnown : fixed.length > 0 ? Math.max(...fixed) : null;
  const told = (name: string): number[] => runs.flatMap(({ stats }) => stats?.[name] ?? []);
  const gapOf = (name: string): number | null =>
    bestKnown === null ? null : meanOf(told(name).map((bound) => gapBetween(bestKnown, bound)));
  const times = runs.map((run) => timeToProof(run, bestKnown));
  return {
    instance: series.instance,
    bestKnown,
    runs: runs.length,
    solved: times.filter((time) => time !== null).length,
    shiftedSeconds: shiftedGeometricMean(
      times.map((time) => time ?? series.solver.timeLimit),
      SHIFTS.seconds,
    ),
    shiftedNodes: shiftedGeometricMean(
      told("nodes").map((nodes) => Math.max(0, nodes)),
      SHIFTS.nodes,
    ),
    relaxationGap: gapOf("relaxation"),
    rootGap: gapOf("rootBound"),
    finalGap: meanOf(runs.map((run, i) => (times[i] === null && outcomeOf(run) === "proved" ? 1 : finalGapOf(run)))),
  };
}
