// What an experiment shows, in a few sentences.
import { mean } from "simple-statistics";
import { type Experiment, makesPlans } from "../../bench/experiment/formats.js";
import type { PairedTest } from "../../bench/experiment/paired-tests.js";
import type { ProofTotals } from "../../bench/experiment/proofs.js";
import type { Row, SolverRow } from "../../bench/experiment/rows.js";
import type { Summary } from "../../bench/experiment/summary.js";
import { isProof } from "../../solvers/interface/solver.js";
import { sum } from "../../support/arrays.js";
import { listed, plural } from "../../support/wording.js";
import { outcomesIn, type Tallies } from "../content/outcomes.js";
import { percent, probability } from "../content/table.js";
import { growthFindings } from "./by-factor.js";
import { timeVerdict } from "./equal-time.js";
import { namesOf } from "./tables.js";

const SIGNIFICANCE = 0.05;

export function findingsOf(experiment: Experiment, summary: Summary): string[] {
  const [exact, heuristics] = (["exact", "heuristic"] as const).map((kind) =>
    namesOf(experiment, "plans", kind).filter((name) => !summary.twins.includes(name)),
  );
  // The paper's protocol gives its solvers unlike time. That bears on whose plans are best, and on little else.
  const fairness = timeVerdict(experiment, summary);
  const winners = [
    exact.length > 0 && exact.length + heuristics.length > 1
      ? bestOf(summary, [...exact, ...heuristics], "solver")
      : null,
    exact.length === 0 || heuristics.length > 1 ? bestOf(summary, heuristics, "heuristic") : null,
  ].filter((finding) => finding !== null);
  return [
    ...growthFindings(summary),
    proofs(summary.rows, exact),
    proofTimes(summary.rows, exact),
    quickestToProve(summary, exact),
    ...winners,
    besideBaselines(summary),
    fairness,
    adminFinding(experiment, summary),
    completeness(summary, namesOf(experiment, "plans"), namesOf(experiment, "plans", "exact")),
  ].filter((finding) => finding !== null);
}

const provedBy = (rows: readonly Row[], name: string): Row[] => rows.filter(({ solvers }) => isProved(solvers[name]));

/** In every run, so that its mean time is one of proofs alone. */
const isProved = ({ status, proofs, runs }: SolverRow): boolean => isProof(status) && proofs === runs;

function proofs(rows: readonly Row[], exact: readonly string[]): string {
  const count = (status: string): number => rows.filter((row) => row.status === status).length;
  const infeasible = count("infeasible") > 0 ? `, and ${count("infeasible")} proven to have no plan` : "";
  const borrowed = rows.filter(({ optimum, fromLibrary }) => optimum !== null && fromLibrary).length;
  const source = borrowed > 0 ? ` (${borrowed} only by the library)` : "";
  const shares = exact
    .map((name) => [name, provedBy(rows, name).length] as const)
    .sort(([, a], [, b]) => b - a)
    .map(([name, proved]) => `${name} proved ${proved || "none"}`);
  return `The optimum is proven for ${count("optimal")} of ${plural(rows.length, "instance")}${source}${infeasible}${shares.length > 0 ? `: ${listed(shares)}` : ""}.`;
}

/** The solver that proved most, and most quickly, against the fastest other on each instance. Only proofs count: a time-out is no time. */
function proofTimes(rows: readonly Row[], exact: readonly string[]): string | null {
  const timeOf = (names: readonly string[], some: readonly Row[]): number =>
    sum(
      some.map(({ solvers }) =>
        Math.min(...names.map((name) => solvers[name]).map((one) => (isProved(one) ? one.cpuSeconds! : Infinity))),
      ),
    );
  const [leader, ...others] = exact.toSorted(
    (a, b) =>
      provedBy(rows, b).length - provedBy(rows, a).length ||
      timeOf([a], provedBy(rows, a)) - timeOf([b], provedBy(rows, b)),
  );
  const rivals = others.filter((name) => provedBy(rows, name).length > 0);
  const common = rivals.length > 0 ? provedBy(rows, leader).filter((row) => timeOf(rivals, [row]) < Infinity) : [];
  if (common.length === 0) return null;
  const [quick, slow] = [[leader], rivals]
    .map((names) => ({
      name: names.length > 1 ? "the fastest other on each" : names[0],
      seconds: timeOf(names, common),
    }))
    .sort((a, b) => a.seconds - b.seconds);
  const ratio = quick.seconds >= 0.01 ? `, ${(slow.seconds / quick.seconds).toFixed(1)} times as long` : "";
  const who = rivals.length > 1 ? `${leader} and another solver` : "both";
  return `On the ${plural(common.length, "instance")} that ${who} proved, ${quick.name} took ${quick.seconds.toFixed(2)} s of CPU and ${slow.name} ${slow.seconds.toFixed(2)} s${ratio}.`;
}

/** Among those that ran on every instance under one limit, since a time-out counts as the limit. */
function quickestToProve({ proofs, proofTests }: Summary, exact: readonly string[]): string | null {
  const [best, ...others] = proofs
    .filter((own) => makesPlans(own) && exact.includes(own.solver) && own.rows.every(({ runs }) => runs > 0))
    .sort((a, b) => a.shiftedSeconds! - b.shiftedSeconds!);
  const next = others[0];
  const test = next && testBetween(proofTests, best.solver, next.solver);
  if (!test || best.solved === 0) return null;
  const figures = ({ solved, runs, shiftedSeconds }: ProofTotals): string =>
    `${solved} of ${plural(runs, "run")} solved in ${shiftedSeconds!.toFixed(2)} s`;
  return (
    `${best.solver} is the quickest to a proof: ${figures(best)}, against ${figures(next)} for ${next.solver}, ` +
    `as shifted geometric means with a time-out at its limit. ${significance(test)}`
  );
}

const testBetween = (tests: readonly PairedTest[], ...names: string[]): PairedTest | undefined =>
  tests.find(({ first, second }) => names.includes(first) && names.includes(second));

const significance = ({ pAdjusted }: PairedTest): string =>
  `The difference is ${pAdjusted < SIGNIFICANCE ? "" : "not "}significant (corrected p = ${probability(pAdjusted).figure}).`;

/** Over the instances on which all have run, so that a missing run flatters nobody. */
function bestOf({ rows, tests, planTests }: Summary, names: readonly string[], kind: string): string | null {
  const common = rows.filter(({ solvers }) => names.every((name) => solvers[name].primalGap !== null));
  if (names.length === 0 || common.length === 0) return null;
  const meanOf = (name: string, field: "primalGap" | "cpuSeconds"): number =>
    mean(common.map(({ solvers }) => solvers[name][field]!));
  const ranked = names.toSorted((a, b) => meanOf(a, "primalGap") - meanOf(b, "primalGap"));
  const tied = ranked.filter((name) => meanOf(name, "primalGap") - meanOf(ranked[0], "primalGap") < 1e-12);
  const [best, next] = [ranked[0], ranked[tied.length]];
  const figures = (name: string): string => {
    const lacking = sum(common.map(({ solvers }) => solvers[name].withoutPlan));
    const note = lacking > 0 ? ` (with ${plural(lacking, "run")} that found no plan, at 100%)` : "";
    const cut = (["timed out", "failed"] as const).filter((outcome) =>
      common.some(({ solvers }) => outcomesIn(solvers[name]).includes(outcome)),
    );
    const ends = cut.length > 0 ? `, with runs that ${cut.join(" or ")}` : "";
    return `${percent(meanOf(name, "primalGap"), 2).figure} in ${meanOf(name, "cpuSeconds").toFixed(2)} s${ends}${note}`;
  };
  const scope = common.length < rows.length ? ` on the ${common.length} of ${rows.length} instances that compare` : "";
  const measure = `mean primal gap of a run to the best plan known${scope}`;
  if (names.length === 1) return `For ${best}, the ${measure} is ${figures(best)}.`;
  const lead =
    tied.length > 1
      ? `${listed(tied)} tie as the best ${kind}s: the ${measure} is ${listed(tied.map((name) => `${figures(name)} for ${name}`))}`
      : `${best} is the best ${kind}: the ${measure} is ${figures(best)}`;
  if (next === undefined) return `${lead}.`;
  return `${lead}, against ${figures(next)} for ${next}. ${significance(testBetween([...tests, ...planTests], best, next)!)}`;
}

function besideBaselines({ baselines }: Summary): string | null {
  const ranked = (baselines?.totals ?? [])
    .filter(({ primalGap }) => primalGap !== null)
    .sort((a, b) => a.primalGap! - b.primalGap!);
  const [own, shipped] = [false, true].map((side) => ranked.find(({ isBaseline }) => isBaseline === side));
  if (!own || !shipped) return null;
  const [ours, theirs] = [own, shipped].map(({ primalGap }) => percent(primalGap, 2).figure);
  const verb = ours === theirs ? "matches" : own.primalGap! < shipped.primalGap! ? "beats" : "trails";
  return (
    `${own.solver} ${verb} the best baseline, ${shipped.solver}, with a mean primal gap of ${ours} against ${theirs} on ${plural(baselines!.rows.length, "instance")} of ${baselines!.suite}. ` +
    `The baselines ran on another machine${baselines!.departures.length > 0 ? " and under another protocol" : ""}, so no test is made.`
  );
}

export function adminFinding(experiment: Experiment, { rows }: Summary): string | null {
  const results = namesOf(experiment, "admin").map((name) => {
    const own = rows.map(({ admin }) => admin[name]);
    const times = own.flatMap(({ cpuSeconds }) => cpuSeconds ?? []);
    const others = [...new Set(own.flatMap(outcomesIn))].filter((outcome) => outcome !== "proved");
    const remarks = [
      ...(times.length > 0 ? [`${mean(times).toFixed(2)} s a run`] : []),
      ...(others.length > 0 ? [`the rest: ${others.join(" or ")}`] : []),
    ];
    const time = remarks.length > 0 ? ` (${remarks.join("; ")})` : "";
    return `${name} proved ${own.filter(({ status }) => isProof(status)).length} of ${rows.length}${time}`;
  });
  return results.length > 0 ? `For admin classes, ${listed(results)}.` : null;
}

function completeness(
  { rows, totals, complete, finishedRuns, plannedRuns }: Summary,
  names: readonly string[],
  exact: readonly string[],
): string {
  const told = (label: string, counts: readonly (readonly [string, number])[]): string[] => {
    const some = counts.filter(([, count]) => count > 0).map(([name, count]) => `${count} of ${name}`);
    return some.length > 0 ? [`${label}: ${listed(some)}.`] : [];
  };
  const counted = (field: "missing" | keyof Tallies, label: string, among = names): string[] =>
    told(label, [
      ...among.map((name) => [name, totals[name][field]] as const),
      ...Object.keys(rows[0]?.admin ?? {}).map(
        (name) => [`admin ${name}`, sum(rows.map(({ admin }) => admin[name][field]))] as const,
      ),
    ]);
  return [
    complete ? `All ${plural(plannedRuns, "run")} ended.` : `Only ${finishedRuns} of ${plannedRuns} runs have ended.`,
    ...counted("missing", "Still to run"),
    ...counted("unproven", "Unproven, since the solver gave up", exact),
    ...counted("timeOuts", "Timed out"),
    ...counted("failures", "Failed"),
    ...counted("tooLarge", "Too large"),
    ...told(
      "Without a plan",
      names.map((name) => [name, totals[name].lacksPlans ? totals[name].withoutPlan : 0]),
    ),
  ].join(" ");
}
