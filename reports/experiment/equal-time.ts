import { type ClockDoubt, isUnfair } from "../../bench/experiment/clock-doubts.js";
import { type Experiment, makesPlans } from "../../bench/experiment/formats.js";
import type { Summary } from "../../bench/experiment/summary.js";
import type { Quality } from "../../bench/measures/quality.js";
import { listed, plural } from "../../support/wording.js";
import { describeCpuSource, MARKS } from "../content/outcomes.js";
import { type Cell, fixed, number, percent, plain, type Table, under } from "../content/table.js";
import { totalMarks } from "./marks.js";

// Whether the columns had equal time, what each made of its own, and the baselines beside them.

const GAP_HEADS = under("primal gap at", "1%", "10%", "100%");
const GAPS =
  "The primal gap is (objective − best known) / objective, and 100% without a plan. " +
  "It is the mean of a run, after 1% and 10% of its time limit in CPU time, and at its end.";
export const BASELINE = "§: a baseline, measured on another machine.";

const gapsOf = (own: Quality): Cell[] =>
  [own.primalGapAt1, own.primalGapAt10, own.primalGap].map((gap) => percent(gap, 2));

/** Null where there is only one column, or no run yet. */
export function timeVerdict(
  { solvers }: Experiment,
  { equalTime, totals, twins, horizon, finishedRuns, clockDoubts }: Summary,
): string | null {
  const columns = solvers.filter((solver) => makesPlans(solver) && !twins.includes(solver.name));
  if (columns.length < 2 || finishedRuns === 0) return null;
  if (equalTime)
    return `The columns had equal time: ${horizon} s a run on one core. Only a run that proved its answer, failed or was too large ended sooner.`;
  const limits = [...new Set(columns.map(({ timeLimit }) => timeLimit))].sort((a, b) => a - b);
  const early = columns.filter(({ name }) => totals[name].endedEarly > 0);
  const causes = [
    limits.length > 1 && `their limits are ${listed(limits.map(String))} s`,
    early.length > 0 && `${listed(early.map(({ name }) => name))} stopped before the limit`,
    ...clockDoubts
      .filter((doubt) => isUnfair(doubt) && Object.hasOwn(totals, doubt.solver))
      .map(
        ({ solver, cause }) => `${solver} ${cause === "starved" ? "was starved of a core" : "used more than one core"}`,
      ),
  ];
  const cure = early.some(({ source, kind }) => source === null && kind === "heuristic")
    ? " With --effort max, our heuristics work until theirs."
    : "";
  return `The columns did not have equal time: ${causes.filter(Boolean).join(", and ")}.${cure}`;
}

export function describeDoubt({ solver, cause, runs, cores }: ClockDoubt): string {
  const [these, used] = [plural(runs, "run"), `${cores.toFixed(cores < 1 ? 2 : 1)} cores on average`];
  if (cause === "several cores")
    return `${solver} used more than one core in ${these}: ${used}. All are billed, but it got more work done within its time limit.`;
  if (cause === "starved")
    return `${solver} was starved in ${these}, which met the time limit on ${used}. The machine was busy or the solver was waiting, so it got less done, and its CPU time looks short.`;
  return `In ${these} of ${solver}, ${describeCpuSource(cause)}.`;
}

export function timeWarnings(experiment: Experiment, summary: Summary): string[] {
  const departures = summary.baselines?.departures ?? [];
  return [
    !summary.equalTime && timeVerdict(experiment, summary),
    ...summary.clockDoubts.map(describeDoubt),
    departures.length > 0 && `This is not the baselines' protocol: ${departures.join("; ")}.`,
  ].flatMap((warning) => warning || []);
}

export function progressTable(experiment: Experiment, summary: Summary): Table {
  return {
    id: "progress",
    title: "Quality over time",
    columns: [...plain("solver", "limit s", "used", "ended early"), ...GAP_HEADS],
    rows: experiment.solvers.filter(makesPlans).map(({ name, timeLimit }) => {
      const own = summary.totals[name];
      return [name, number(timeLimit), percent(own.timeUsed, 0), number(own.endedEarly), ...gapsOf(own)];
    }),
    notes: [
      timeVerdict(experiment, summary) ?? [],
      "Used is the mean share of the limit that a run took. A run ended early if it took under 90% and is unproven.",
      GAPS,
    ].flat(),
  };
}

export function baselineTables(experiment: Experiment, summary: Summary): Table[] {
  const { baselines, rows } = summary;
  if (!baselines) return [];
  const { suite, protocol, machine, zouban, commit, departures, totals } = baselines;
  const labels = totals.map(({ solver, isBaseline }) => (isBaseline ? `${solver} §` : solver));
  const notes = [
    `${BASELINE} It counts in no test. The protocol of ${suite} is ${protocol.timeLimit} s a run and ${protocol.runs} runs of a heuristic, ` +
      `from seed ${protocol.seed}, with --effort max. They ran under zouban ${zouban}${commit ? ` at ${commit.slice(0, 10)}` : ""}, on ${machine}.`,
    ...departures.map((departure) => `Unlike that, ${departure}.`),
  ];
  const common = rows.filter((row) => baselines.rows.some(({ instance }) => instance === row.instance));
  // Under the protocol, a run goes on until it has a proof or meets its limit.
  const shippedMarks = ({ solver, proved }: (typeof totals)[number]): string =>
    ` ${proved > 0 && solver !== "exact" ? "p" : ""}${proved < common.length ? "t" : ""}`.trimEnd();
  const overall = {
    id: "baselines",
    title: `Beside the baselines, on ${plural(baselines.rows.length, "instance")} of ${suite}`,
    columns: [...plain("solver", "proved", "hit rate", "CPU s"), ...GAP_HEADS],
    rows: totals.map((own, i) => [
      labels[i],
      number(own.proved),
      percent(own.hitRate, 0),
      fixed(own.cpuSeconds, 2, own.isBaseline ? shippedMarks(own) : totalMarks(experiment, own.solver, common)),
      ...gapsOf(own),
    ]),
    notes: [...notes, GAPS],
    marks: MARKS,
  };
  const each = {
    id: "baseline-plans",
    title: "Plans beside the baselines",
    columns: [...plain("instance", "best known"), ...labels.flatMap((label) => under(label, "best", "mean"))],
    rows: baselines.rows.map(({ instance, solvers }) => {
      const row = rows.find((one) => one.instance === instance)!;
      const cells = totals
        .map(({ solver, isBaseline }) => (isBaseline ? solvers : row.solvers)[solver])
        .flatMap(({ best, mean, withoutPlan }) => [number(best), fixed(mean, 1, withoutPlan > 0 ? " n" : "")]);
      return [instance, number(row.bestKnown, row.optimum === null ? "†" : ""), ...cells];
    }),
    notes,
    marks: { "†": "not proven optimal", n: "the mean leaves out runs without a plan" },
  };
  return [overall, each];
}
