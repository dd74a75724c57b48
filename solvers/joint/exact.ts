import { fixedCounts } from "../../core/classes.js";
import { type IndexedInstance, indexInstance } from "../../core/indexed-instance.js";
import { type Regrouping, toJointPlan } from "../../core/regrouping.js";
import { adminPools } from "../../core/rooms.js";
import { Best } from "../../exact/proof/incumbent.js";
import { JointProof, type JointProofContext } from "../../exact/proof/joint-proof.js";
import { fixMore, tidyRegrouping } from "../../heuristics/joint/tidy.js";
import { type JointOptions, jointVns } from "../../heuristics/joint/vns.js";
import { jointCauses } from "../../instances/checker/causes.js";
import { type JointPlan, TOLERANCE } from "../../instances/problem/instance.js";
import { maskOf } from "../../instances/problem/numbering.js";
import { lineUpOf } from "../../instances/problem/strides.js";
import { loadHighs } from "../../models/backends/highs.js";
import { countKinds, isTaughtWhatItFixes, kindsOf } from "../../models/joint/kinds.js";
import { sum } from "../../support/arrays.js";
import { hasPlan } from "../feasibility/decide.js";
import type { Solve, SolveContext } from "../interface/solver.js";
import { jointOptions } from "./search.js";

/** A better plan shortens the proof, so `vns` runs again after this much work, and for twice as long whenever it doubles. */
const WORK_BEFORE_SEARCH = 8e6;
/** For each further subject that a plan of the same cost might fix. */
const WORK_ON_TIES = 3e5;
/** A model of menus with more flows would not get through its first LP in any usual time limit. */
const MOST_FLOWS = 250_000;
/** What that first LP is taken to cost, where work is limited. */
const WORK_PER_FLOW = 100;
/** Of the search that stands in for a proof that cannot be begun. */
const EFFORT_WITHOUT_PROOF = 4;

export const jointExact: Solve<JointPlan> = async (instance, context) => {
  if (jointCauses(instance).length > 0) return { solution: null, infeasible: true };
  const indexed = indexInstance(instance);
  const options = jointOptions(instance, context);
  const { best, bound } = await optimise(indexed, options, context);
  if (!best) return bound === Infinity ? { solution: null, infeasible: true } : { solution: null, bound };
  context.reportBound(bound);
  const mostFixed = await fixMost(best, options, context.secondsLeft);
  return { solution: toJointPlan(instance, tidyRegrouping(mostFixed, options)), bound };
};

/** A plan from `vns`, and then a proof that nothing is cheaper, for as long as the clock and `mostWork` allow. */
export async function optimise(
  indexed: IndexedInstance,
  options: JointOptions,
  {
    secondsLeft,
    reportBound,
    reportStats,
  }: Pick<SolveContext, "secondsLeft"> & Partial<Pick<SolveContext, "reportBound" | "reportStats">>,
  mostWork = Infinity,
): Promise<{ best: Regrouping | null; bound: number }> {
  const incumbent = new Best(indexed, options.onImprovement);
  incumbent.take(options.start ?? null);
  const highs = await loadHighs();
  // Seats and teachers do not depend on classes. This decides them in moments, where the proof would have no cut-off.
  let isInfeasible: boolean | undefined;
  const isHopeless = (): boolean =>
    !incumbent.best && (isInfeasible ??= hasPlan(highs, indexed, { secondsLeft }) === false);
  const search = (effort: number): void =>
    void jointVns(indexed, {
      ...options,
      effort: effort * options.effort,
      onImprovement: (found) => incumbent.take(found),
      isHopeless,
    });
  search(1);
  if (isHopeless()) return { best: null, bound: Infinity };
  if (countKinds(indexed, options.target).flows > Math.min(MOST_FLOWS, mostWork / WORK_PER_FLOW)) {
    search(EFFORT_WITHOUT_PROOF);
    return { best: incumbent.best, bound: 0 };
  }

  let effort = 1;
  const counter = { nodes: 0 };
  const open = new JointProof(indexed, options.target, incumbent, {
    highs,
    random: options.random,
    secondsLeft,
    onBound: (bound) => reportBound?.(incumbent.boundGiven(bound)),
    onRoot: (bound) => reportStats?.({ rootBound: incumbent.boundGiven(bound) }),
    counter,
    mayGoOn(work) {
      if (work > effort * WORK_BEFORE_SEARCH) search((effort *= 2));
      return work < mostWork;
    },
  }).run();
  reportStats?.(counter);
  return { best: incumbent.best, bound: incumbent.boundGiven(open) };
}

/** Seeks plans of the same cost that teach the same sets of courses and fix one subject more, until a short search finds none. */
async function fixMost(
  found: Regrouping,
  options: JointOptions,
  secondsLeft: JointProofContext["secondsLeft"],
): Promise<Regrouping> {
  const { indexed, cost } = found;
  const context = {
    highs: await loadHighs(),
    random: options.random,
    secondsLeft,
    onBound() {},
    mayGoOn: (work: number) => work < WORK_ON_TIES,
  };
  const sets = new Set(
    adminPools(indexed)
      .flat()
      .map((room) => maskOf([...lineUpOf(found.offerings, room)])),
  );
  for (let best = found; ;) {
    best = fixMore(best, options);
    const target = { ...options.target, fixedSubjects: sum(fixedCounts(best.indexed)) + 1 };
    if (options.shouldStop() || countKinds(indexed, target).flows > MOST_FLOWS) return best;
    const kinds = kindsOf(indexed, target).filter((kind) => isTaughtWhatItFixes(kind) && sets.has(maskOf(kind.taught)));
    const tie = new Best<Regrouping>(indexed);
    tie.allow(cost);
    if (kinds.length > 0) new JointProof(indexed, target, tie, context).searchKinds(kinds);
    if (!tie.best || tie.best.cost > cost + TOLERANCE) return best;
    best = tie.best;
  }
}
