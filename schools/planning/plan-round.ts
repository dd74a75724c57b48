// The sections of the electives or of the other three subjects. Sections leave their slots only where that gives a plan, or a better one.
import { checkPlan } from "../../instances/checker/check.js";
import { limitsOf, withLimits } from "../../instances/problem/courses.js";
import { hasFreeSections, type Instance, SLOT_COUNT, TOLERANCE } from "../../instances/problem/instance.js";
import { freeCandidates, withFreeSections } from "../../instances/problem/whole.js";
import { within } from "../../models/backends/backend.js";
import type { Workers } from "../../run/harness/workers.js";
import { type Prepared, type SolveOptions, type SolveResult, withFewestMixed, withPlan } from "../../run/solve.js";
import type { Round, Teacher } from "../formats/staff.js";
import { withStaff } from "../staff/assign-teachers.js";
import { staffablePlan, suitStaff, tryStaff } from "../staff/suit-staff.js";

/** Unless the school sets a limit: to look for a cheaper plan than one in hand, and for anything else that may never be proven. */
const SECONDS = { cheaper: 15, other: 45 };

export interface PlannedStage extends Omit<Round, "plan"> {
  readonly result: SolveResult;
  /** Where time ran out before it was known that free sections save nothing: they cannot bring the objective below this. */
  readonly freeBound?: number;
}

export interface Planner {
  readonly solve: Prepared;
  readonly workers: Workers;
  readonly options: SolveOptions & { readonly freeSections?: boolean };
  readonly teachers: readonly Teacher[] | null;
  /** Whether the classes are those of the teachers' 任课表. */
  readonly keepsTable: boolean;
}

/** The instance with free sections, which have the teachers' whole loads. Null where they could change nothing. */
export function freed({ id, instance }: Omit<Round, "plan">, { options, teachers }: Planner): Instance | null {
  if (options.freeSections === false || hasFreeSections(instance) || freeCandidates(instance).length === 0) return null;
  const free = withFreeSections(instance);
  const loads = teachers && id === "electives" ? limitsOf(withStaff(free, teachers)) : null;
  return loads
    ? withLimits(free, (limit, l) => ({
        sections: Math.max(Math.min(limit.sections, SLOT_COUNT * limit.teachers), loads[l].sections),
      }))
    : free;
}

/** The results for an instance, and for the same with free sections. The second is never worse, and null if there is none. */
async function solveBoth(posed: Omit<Round, "plan">, planner: Planner): Promise<[PlannedStage, PlannedStage | null]> {
  const { solve, options, teachers } = planner;
  const instance = solve.knowsWholeRules ? freed(posed, planner) : null;
  const held = await solve(posed.instance, undefined, { isTrial: instance !== null });
  const first = { ...posed, result: held };
  if (!instance || held.status === "error") return [first, null];
  const timeLimit = options.timeLimit ?? (held.plan ? SECONDS.cheaper : undefined);
  let result =
    held.objective === 0 ? held : await solve(instance, undefined, { start: held.plan ?? undefined, timeLimit });
  if (result.status === "error" && held.plan) return [{ ...first, result: { ...held, errors: result.errors } }, null];

  // An instance's totals cannot say that one teacher is free to take many sections, and another only one.
  const lacks = (stage: PlannedStage): number =>
    -tryStaff({ ...stage, plan: stage.result.plan! }, teachers!, false).merit[0];
  if (teachers && isCheaper(result, held) && lacks({ ...posed, instance, result }) > 0) {
    const plan = await staffablePlan({ ...posed, instance }, teachers, within(timeLimit ?? SECONDS.other));
    const best = plan && checkPlan(instance, plan).objective! < (held.objective ?? Infinity) ? plan : held.plan;
    if (best) result = withPlan(result, instance, best);
  }
  return [
    first,
    {
      ...posed,
      instance,
      result: { ...result, cpuSeconds: result.cpuSeconds + (result === held ? 0 : held.cpuSeconds) },
    },
  ];
}

function isCheaper({ objective }: SolveResult, other: SolveResult): boolean {
  return objective !== null && objective < (other.objective ?? Infinity) - TOLERANCE;
}

export async function leastObjective(posed: Omit<Round, "plan">, planner: Planner): Promise<SolveResult> {
  const [held, free] = await solveBoth(posed, planner);
  return (free ?? held).result;
}

export async function planRound(posed: Omit<Round, "plan">, planner: Planner): Promise<PlannedStage> {
  const { options, workers, teachers, keepsTable } = planner;
  const [held, free] = await solveBoth(posed, planner);
  const last = free ?? held;
  const limited = { ...options, timeLimit: options.timeLimit ?? SECONDS.other };
  const result = options.fewestMixed
    ? await withFewestMixed(last.result, last.instance, limited, workers)
    : last.result;
  if (!result.plan) return { ...last, result };

  const instances = [held, ...(free ? [free] : [])]
    .map(({ instance }) => instance)
    .filter((one) => checkPlan(one, result.plan!).valid);
  const round = { ...posed, instance: instances[0], plan: result.plan };
  const { instance, plan } = teachers
    ? await suitStaff(round, instances, teachers, { keepsTable, holdsMixed: !!options.fewestMixed })
    : round;
  if (instance === last.instance) return { ...last, result: withPlan(result, instance, plan) };
  // A bound under free sections holds without them too.
  const bound = Math.max(held.result.bound ?? 0, result.bound ?? 0);
  const { cpuSeconds, mixedBound, errors } = result;
  return {
    ...held,
    result: withPlan({ ...held.result, status: "feasible", bound, cpuSeconds, mixedBound, errors }, instance, plan),
    ...(result.runs.some(({ timedOut }) => timedOut) &&
      held.result.status === "optimal" && { freeBound: result.bound ?? 0 }),
  };
}
