import { type Baselines, baselinesFor } from "../../instances/library/baselines.js";
import { isProof } from "../../solvers/interface/solver.js";
import { sum } from "../../support/arrays.js";
import { plural } from "../../support/wording.js";
import { type Quality, qualityOf } from "../measures/quality.js";
import { meanOf } from "../measures/statistics.js";
import { type Experiment, makesPlans } from "./formats.js";
import type { Row, SolverRow } from "./rows.js";
import type { Results } from "./store.js";

// An experiment beside our solvers' shipped results, on the instances that both have.

export interface BaselineSummary extends Omit<Baselines, "version" | "results"> {
  /** How the experiment departs from the protocol. */
  readonly departures: readonly string[];
  /** The baselines alone, by solver. */
  readonly rows: readonly {
    readonly instance: string;
    readonly solvers: Readonly<Record<string, Standing & Pick<SolverRow, "best" | "mean" | "withoutPlan">>>;
  }[];
  /** Over those rows. `proved` counts instances, and the others are means. */
  readonly totals: readonly (Standing & { readonly solver: string; readonly isBaseline: boolean })[];
}

interface Standing extends Quality {
  readonly proved: number;
  readonly cpuSeconds: number | null;
}

export function besideBaselines({ experiment, instances }: Results, all: readonly Row[]): BaselineSummary {
  const { names, results, ...about } = baselinesFor(experiment.instances.map(({ hash }) => instances.get(hash)!));
  const common = all.flatMap((row, i) => (names[i] === null ? [] : { row, shipped: results[names[i]] }));
  const rows = common.map(({ row, shipped }) => ({
    instance: row.instance,
    solvers: Object.fromEntries(
      Object.entries(shipped).map(([solver, { proved, cpuSeconds, runs }]) => {
        const objectives = runs.flatMap(([, , objective]) => objective ?? []);
        const plans = {
          best: objectives.length > 0 ? Math.min(...objectives) : null,
          mean: meanOf(objectives),
          withoutPlan: runs.length - objectives.length,
        };
        return [solver, { proved: Number(proved), cpuSeconds, ...plans, ...qualityOf(runs, row.bestKnown) }];
      }),
    ),
  }));
  const own = Object.keys(all[0].solvers).map((solver) => ({
    solver,
    isBaseline: false,
    ...overall(
      common.map(({ row }) => row.solvers[solver]).map((one) => ({ ...one, proved: Number(isProof(one.status)) })),
    ),
  }));
  const ours = Object.keys(rows[0].solvers).map((solver) => ({
    solver,
    isBaseline: true,
    ...overall(rows.map(({ solvers }) => solvers[solver])),
  }));
  const { suite, protocol, machine, zouban, commit } = about;
  return {
    suite,
    protocol,
    machine,
    zouban,
    commit,
    departures: departuresOf(experiment, all, protocol),
    rows,
    totals: [...own, ...ours],
  };
}

function overall(standings: readonly Standing[]): Standing {
  const mean = (field: keyof Standing): number | null => meanOf(standings.flatMap((one) => one[field] ?? []));
  return {
    proved: sum(standings.map(({ proved }) => proved)),
    cpuSeconds: mean("cpuSeconds"),
    hitRate: mean("hitRate"),
    primalGapAt1: mean("primalGapAt1"),
    primalGapAt10: mean("primalGapAt10"),
    primalGap: mean("primalGap"),
  };
}

function departuresOf(
  { solvers, runs, cold }: Experiment,
  rows: readonly Row[],
  protocol: Baselines["protocol"],
): string[] {
  const planners = solvers.filter(makesPlans);
  return [
    ...planners.flatMap(({ name, timeLimit }) => [
      timeLimit !== protocol.timeLimit && `${name} had ${timeLimit} s, not ${protocol.timeLimit} s`,
      rows.some((row) => row.solvers[name].endedEarly > 0) && `${name} stopped before its limit`,
    ]),
    runs !== protocol.runs &&
      planners.some(({ kind }) => kind === "heuristic") &&
      `the best is of ${plural(runs, "run")}, not ${protocol.runs}`,
    cold && "runs paid for loading and compiling",
  ].filter((departure) => departure !== false);
}
