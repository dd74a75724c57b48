// Admin classes chosen with stage 2 in view. Many groupings fix the most subjects; this seeks the one that moves fewest.
import { vns } from "../../heuristics/vns/vns.js";
import { type IndexedInstance, indexInstance } from "../../instances/indexed/indexed-instance.js";
import { type Instance, SLOTS, TOLERANCE, withClasses } from "../../instances/problem/instance.js";
import { POLICIES } from "../../instances/problem/policies.js";
import { groupBy, sum } from "../../instances/support/arrays.js";
import { seededRandom } from "../../instances/support/random.js";
import { classExchangeModel } from "../../models/admin/class-exchange.js";
import { classIds, formClasses, type FormedClass } from "../../models/admin/grouped.js";
import {
  type GroupingTarget,
  type RegroupingFormulation,
  regroupingModel,
  type TaughtKind,
} from "../../models/admin/regrouping.js";
import { solveWithHighs } from "../../models/backends/highs.js";
import { loadBackend } from "../../models/backends/index.js";
import type { SearchControl } from "../../models/branching/branch-and-bound.js";
import { withHighsSearch } from "../../models/branching/highs-relaxation.js";
import type { Fixing, Formulation } from "../../models/linear/linear-model.js";
import type { SolveAdmin, SolveContext } from "../interface/solver.js";
import { policyModel } from "./policy.js";

// The budget counts nodes and dives, so that the same instance gets the same classes unless the clock runs out first.
const MIP_NODES = 30;
const DIVES = 9;
const DIVE_NODES = 100;
/** The slot-free cost ranks groupings only roughly, so the last few that a dive finds are all worth a try. */
const TRIED_FROM_A_DIVE = 2;

type Context = SolveContext<readonly string[]>;

export const lookahead: SolveAdmin = async (instance, context) => {
  const posed = await policyModel(instance, context.policy, context);
  if (!posed) return { solution: null };
  const { model, kinds } = posed.formulation;
  const { values, bound, infeasible } = await (
    await loadBackend(context.backend)
  )(model, { secondsLeft: context.secondsLeft });
  if (!values) return { solution: null, bound, infeasible };
  if (bound !== null) context.reportBound(bound);

  const indexed = indexInstance(instance);
  const target = {
    leastFixed: POLICIES[context.policy ?? "most-fixed"].leastFixed,
    fixedSubjects: Math.round(model.objectiveAt(values)),
    threeSubjectClasses: posed.threeSubjectClasses,
  };
  const contest = new Contest(instance, indexed, context, formClasses(indexed, kinds, values));
  for (const classes of [...givenClasses(indexed, target), contest.best]) await contest.enter(classes);

  if (contest.cost > 0) await tryLikelyGroupings(regroupingModel(indexed, target), contest, context);
  return { solution: classIds(instance, contest.best), bound };
};

/** First the slot-free model's best grouping. Unless that meets the model's bound, dives then supply others. */
async function tryLikelyGroupings(
  regrouping: RegroupingFormulation,
  contest: Contest,
  context: Context,
): Promise<void> {
  const { values, bound } = await solveWithHighs(regrouping.model, {
    secondsLeft: context.secondsLeft,
    nodeLimit: MIP_NODES,
  });
  let fixings = values
    ? regrouping.branching.priorities
        .slice(0, -1)
        .flat()
        .map((column): Fixing => [column, Math.round(values[column])])
    : [];
  for (let dives = 0; dives <= DIVES * (context.effort ?? 1); dives++, fixings = []) {
    if (contest.cost <= (bound ?? 0) || context.secondsLeft() <= 0) return;
    const found = await dive(regrouping, fixings, context);
    for (const classes of found.slice(-TRIED_FROM_A_DIVE)) await contest.enter(classes);
    if (found.length > 0) regrouping.discourage(found.at(-1)!);
  }
}

/** The ever better groupings that a short depth-first search meets. */
async function dive(
  { model, branching, decode }: RegroupingFormulation,
  fixings: readonly Fixing[],
  context: Context,
): Promise<FormedClass<TaughtKind>[][]> {
  const found: FormedClass<TaughtKind>[][] = [];
  let limit = 1e12;
  let nodes = 0;
  const control: SearchControl = {
    limit: () => limit,
    onSolution(values, value) {
      found.push(decode(values));
      limit = value - 0.5;
    },
    shouldStop: () => nodes++ > DIVE_NODES || context.secondsLeft() <= 0,
  };
  await withHighsSearch(model, branching, control, (tree) =>
    tree.search([{ changes: fixings.map(([column, value]) => [column, value, value]), bound: -Infinity }]),
  );
  return found;
}

/** Keeps the grouping with the cheapest plan that `vns` finds. */
class Contest {
  cost = Infinity;

  constructor(
    private readonly instance: Instance,
    private readonly indexed: IndexedInstance,
    private readonly context: Context,
    public best: readonly FormedClass[],
  ) {
    context.reportIncumbent(classIds(instance, best));
  }

  /** Alternates between the best sections for the classes and the best classes for the sections, while that gains. */
  async enter(first: readonly FormedClass[]): Promise<void> {
    const { instance, context } = this;
    const options = {
      random: seededRandom("lookahead", context.seed),
      effort: 0.5,
      without: [],
      shouldStop: () => context.secondsLeft() <= 0,
    };
    let classes: readonly FormedClass[] | null = first;
    for (let last = Infinity; classes && !options.shouldStop();) {
      const found = vns(indexInstance(withClasses(instance, classIds(instance, classes))), options);
      if (!found || found.cost >= last) return;
      last = found.cost;
      if (found.cost < this.cost) {
        [this.best, this.cost] = [classes, found.cost];
        context.reportIncumbent(classIds(instance, classes));
      }
      const { model, decode }: Formulation<FormedClass[]> = classExchangeModel(this.indexed, classes, found.offerings);
      const { values } = await solveWithHighs(model, { secondsLeft: context.secondsLeft, nodeLimit: MIP_NODES });
      classes = values && model.objectiveAt(values) < last - TOLERANCE ? decode(values) : null;
    }
  }
}

/** The instance's own classes, if they are as good in stage 1 as any: regrouping then never makes things worse. */
function givenClasses(indexed: IndexedInstance, target: GroupingTarget): FormedClass[][] {
  const members = groupBy(indexed.groups, ({ room }) => room);
  const classes = indexed.rooms.flatMap(({ admin, size, demand }, room) => {
    const fixed = [...demand.keys()].filter((k) => size > 0 && demand[k] === size);
    return admin
      ? { room, kind: { fixed }, students: (members.get(room) ?? []).flatMap(({ students }) => students) }
      : [];
  });
  const counts = classes.map(({ kind }) => kind.fixed.length);
  const qualifies =
    classes.flatMap(({ students }) => students).length === indexed.studentCount &&
    indexed.rooms.every(({ admin, size, min, max }) => !admin || (size >= min && size <= max)) &&
    counts.every((count) => count >= target.leastFixed) &&
    sum(counts) === target.fixedSubjects &&
    counts.filter((count) => count === SLOTS).length >= target.threeSubjectClasses;
  return qualifies ? [classes] : [];
}
