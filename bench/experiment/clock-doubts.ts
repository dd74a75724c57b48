// Where a configuration's times do not mean what the protocol intends: one core, all of it, and exactly counted.
import { outcomeOf } from "../../run/harness/outcome.js";
import type { CpuSource } from "../../run/worker/protocol.js";
import { groupBy, sum } from "../../support/arrays.js";
import { makesPlans, type RunRecord } from "./formats.js";
import type { Series } from "./series.js";

/** The seconds allow for ticks and a runtime's helper threads. */
const SEVERAL_CORES = { cores: 1.2, seconds: 0.1 };
/** The seconds are those that a configuration has lost in all. */
const STARVED = { cores: 0.75, seconds: 1 };
/** A run that used this share of its limit was racing the wall clock. */
const RACING = 0.9;

export interface ClockDoubt {
  /** With "admin " before an admin model's name. */
  readonly solver: string;
  /** Its runs used more than one core, or met their limit with less than one, or their CPU time is an estimate. */
  readonly cause: "several cores" | "starved" | CpuSource;
  /** How many runs it concerns. */
  readonly runs: number;
  /** Their CPU time over their wall time. */
  readonly cores: number;
}

export function clockDoubtsIn(series: readonly Series[]): ClockDoubt[] {
  return [...groupBy(series, ({ solver }) => solver)].flatMap(([solver, own]) => {
    const doubted = own.flatMap(({ records }) =>
      records.flatMap((run) => causesOf(run).map((cause) => ({ cause, run }))),
    );
    return [...groupBy(doubted, ({ cause }) => cause)].flatMap(([cause, some]) => {
      const [cpu, wall] = [sum(some.map(({ run }) => run.cpuSeconds)), sum(some.map(({ run }) => run.wallSeconds))];
      if (cause === "starved" && wall - cpu < STARVED.seconds) return [];
      const name = makesPlans(solver) ? solver.name : `admin ${solver.name}`;
      return { solver: name, cause, runs: some.length, cores: cpu / wall };
    });
  });
}

export function isUnfair({ cause }: ClockDoubt): boolean {
  return cause === "several cores" || cause === "starved";
}

function causesOf(run: RunRecord): ClockDoubt["cause"][] {
  const { cpuSeconds: cpu, wallSeconds: wall, timeLimit, cpuFrom } = run;
  const outcome = outcomeOf(run);
  const wasRacing = outcome === "timed out" || (outcome === "unproven" && wall >= RACING * timeLimit);
  return [
    ...(cpu > SEVERAL_CORES.cores * wall + SEVERAL_CORES.seconds ? (["several cores"] as const) : []),
    ...(wasRacing && cpu < STARVED.cores * wall ? (["starved"] as const) : []),
    ...(cpuFrom ? [cpuFrom] : []),
  ];
}
