// `exact` under the rules of version 4. Our own solvers know neither rule, so they only bracket the optimum: from above by
// those of their plans that happen to keep the rules, and from below by the relaxation. The grouped model settles the rest.
import { seat, slottingIn } from "../../core/slotting-by-ids.js";
import { checkPlan } from "../../instances/checker/check.js";
import { summarisePlan } from "../../instances/checker/sections.js";
import { hasFreeSections, type Instance, type Plan, TOLERANCE } from "../../instances/problem/instance.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { relaxedOf, withoutWholeRules } from "../../instances/problem/whole.js";
import { INFEASIBLE, type MipAnswer, type MipRequest, within } from "../../models/backends/backend.js";
import { loadBackend } from "../../models/backends/index.js";
import { capObjective } from "../../models/linear/second-goal.js";
import { groupedModel } from "../../models/teaching/grouped.js";
import { keepToMenus, type MenuCounts, menuOf, menusWithin } from "../../models/teaching/menus.js";
import { attempt } from "../../support/errors.js";
import type { LocalContext } from "../interface/in-process.js";
import type { Solve, SolverAnswer } from "../interface/solver.js";
import { vnsBest } from "./searches.js";

/** Of the time that is left, for a step that has another after it. */
const SHARE = 0.5;

/** `earlier` proves optima of the earlier versions. */
export async function bracket(instance: Instance, context: LocalContext<Plan>, earlier: Solve): Promise<SolverAnswer> {
  let [best, cost, floor] = [undefined as Plan | undefined, Infinity, 0];
  const mixedIn = (plan: Plan): number => summarisePlan(instance, plan).mixedSections;
  const take = (plan: Plan | null): void => {
    const { objective } = plan ? checkPlan(instance, plan) : { objective: null };
    if (objective === null || objective > cost + TOLERANCE) return;
    // A start gives way only to a cheaper plan, since `plan` would otherwise free sections for nothing.
    if (objective > cost - TOLERANCE && (context.start || mixedIn(plan!) >= mixedIn(best!))) return;
    [best, cost] = [plan!, objective];
    context.reportIncumbent(best);
  };
  // A plan that breaks the rules may keep them with other seats.
  const offer = (plan: Plan | null): void => {
    take(plan);
    if (plan) take(attempt(() => seat(instance, slottingIn(instance, plan))));
  };
  const step = async (solve: Solve, posed: Instance, reportBound: (bound: number) => void): Promise<SolverAnswer> => {
    const clock = within(SHARE * context.secondsLeft());
    const answer = await solve(posed, {
      ...context,
      ...clock,
      start: best,
      reportIncumbent: (plan) => offer(plan as Plan),
      reportBound,
    });
    offer(answer.solution);
    return answer;
  };

  take(context.start ?? null);
  if (hasFreeSections(instance) && !best) await step(vnsBest, withoutWholeRules(instance), () => {});
  const raise = (bound: number): void => context.reportBound((floor = Math.max(floor, bound)));
  const relaxed = await step(earlier, relaxedOf(instance), raise);
  if (relaxed.infeasible) return { solution: null, infeasible: true };
  raise(relaxed.bound ?? 0);
  const isSettled = (): boolean => cost <= floor + TOLERANCE || context.secondsLeft() <= 0;
  if (isSettled()) return { solution: best ?? null, bound: floor };

  const backend = await loadBackend(context.backend);
  const solve = async (menus: readonly MenuCounts[] | null, request: MipRequest, most?: number): Promise<MipAnswer> => {
    const grouped = groupedModel(instance);
    keepToMenus(grouped, instance, menus);
    if (most !== undefined) capObjective(grouped.model, most);
    const answer = await backend(grouped.model, {
      ...request,
      seed: context.seed,
      hint: best && grouped.encode!(best),
      onSolution: (values) => take(grouped.decode(values)),
    });
    if (answer.values) take(grouped.decode(answer.values));
    return answer;
  };
  // The relaxation's own sections often serve, once they are put in other slots. Asking for the bound itself is the quickest.
  const likely = relaxed.solution && menuOf(instance, relaxed.solution);
  let isTried = false;
  for (const most of likely ? [floor, undefined] : []) {
    isTried = !(await solve([likely!], within(SHARE * context.secondsLeft()), most)).stopped;
    if (isSettled()) return { solution: best ?? null, bound: floor };
  }

  // A cheaper plan has one of these menus. The model's bound holds only for those, and so counts only up to the best plan's cost.
  const listed = best && menusWithin(instance, cost - objectiveStep(instance));
  const menus = listed?.filter((menu) => !isTried || menu.join() !== likely!.join()) ?? null;
  const { bound, infeasible, stopped } =
    menus?.length === 0
      ? INFEASIBLE
      : await solve(menus, {
          secondsLeft: context.secondsLeft,
          onBound: (open) => context.reportOpenBound?.(open < cost ? open : null),
        });
  const proven = infeasible ? Infinity : (bound ?? 0);
  if (!best && infeasible) return { solution: null, infeasible };
  context.reportOpenBound?.(stopped && proven < cost ? proven : null);
  return { solution: best ?? null, bound: stopped ? floor : Math.max(floor, Math.min(cost, proven)) };
}
