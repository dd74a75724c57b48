// Everything for a real school: its classes, its sections, their teachers and the week.
import { checkClasses } from "../../instances/checker/check.js";
import { hasTiersOrCaps } from "../../instances/problem/courses.js";
import { type Instance, TOLERANCE } from "../../instances/problem/instance.js";
import { withWorkers } from "../../run/harness/workers.js";
import { type SolveResult, solverOf } from "../../run/solve.js";
import { makeFeasible } from "../../solvers/feasibility/provision.js";
import { InputError } from "../../support/errors.js";
import { type Say, speaking } from "../../support/wording.js";
import { type Change, changesBetween } from "../changes/list-changes.js";
import { concernedIn, replan, reseated, underPresentIds } from "../changes/replan.js";
import type { Round } from "../formats/staff.js";
import { assumedTeachers } from "../reading/assumptions.js";
import { teachersById } from "../reading/equip.js";
import { placeLateJoiners } from "../reading/late-joiners.js";
import type { LoadedSchool } from "../reading/load-school.js";
import type { TraitChoice } from "../reading/rosters/traits.js";
import { balanced, balanceOf, type ShareBalance } from "./balance.js";
import { type Grouping, type GroupingOptions, newClasses, objectiveIfRegrouped, ownClasses } from "./form-classes.js";
import { otherSubjectsOf, requireSixSubjects } from "./other-subjects.js";
import { shapeFor, type Staffed, staffAndWeek, type WeekOptions } from "./staff-and-week.js";

/** With tiers a proof can take far longer than a school will wait, and adds little to the plan. */
const TIERED_SECONDS = 45;
const CHANGE_SECONDS = 60;

export interface PlanOptions extends GroupingOptions, WeekOptions {
  readonly balance?: TraitChoice["balance"];
  readonly otherSubjects?: boolean;
}

export interface PlannedStage {
  readonly instance: Instance;
  readonly result: SolveResult;
}

export interface PlannedSchool extends Staffed {
  readonly electives: PlannedStage;
  readonly others: PlannedStage | null;
  readonly fixedSubjects: number;
  readonly regrouped: boolean;
  /** Of new classes, where the roster has sexes or scores. */
  readonly balance: readonly ShareBalance[] | null;
  /** Under fewest-moves, what is known of the best plan under any classes. */
  readonly joint: Pick<SolveResult, "status" | "bound"> | null;
  /** Where the school keeps its classes, the objective of a plan with new ones, if a quick search finds any. */
  readonly ifRegrouped: number | null;
  /** Against a published plan. `isLeast` says that no plan changes fewer sections, or else reseats fewer students. */
  readonly changes: { readonly isLeast: boolean; readonly entries: readonly Change[] } | null;
}

type Assume = (assumption: string) => void;

/** `assume` hears of every choice that is made for the school, as it is made. */
export async function planSchool(
  school: LoadedSchool,
  options: PlanOptions,
  assume: Assume,
): Promise<PlannedSchool | { electives: null; classes: Grouping }> {
  const { from, settings } = school;
  const { otherSubjects = from?.published.rounds.length === 2 } = options;
  const [given, say] = [school.instance, speaking(options.lang)];
  // Whatever can be refused is refused before the long work.
  if (otherSubjects) requireSixSubjects(given, say);
  const regrouped = !from && (options.regroup || given.students.every((student) => student.class === undefined));
  const isBalanced = regrouped && school.traits.some((traits) => Object.keys(traits).length > 0);
  if (!isBalanced && Array.isArray(options.balance) && options.balance.length > 0)
    throw new InputError(
      regrouped
        ? say(
            "--balance needs a roster, since an instance has no sexes or scores",
            "--balance 需要学生名单：算例文件不含性别和成绩",
          )
        : say(
            "--balance is for new classes, and the school's own are kept; add --regroup",
            "--balance 只用于重新编班；请加上 --regroup",
          ),
    );
  const oldCounts = (!school.teachers && from?.published.rounds[1]?.instance.subjects) || [];
  const otherTeachers = new Map([
    ...oldCounts.map(({ id, teachers }) => [id, teachers] as const),
    ...teachersById(given, settings.otherTeachers),
  ]);
  const shape = shapeFor(school, otherSubjects, options, say, assume);
  const timeLimit = options.timeLimit ?? (hasTiersOrCaps(given) ? TIERED_SECONDS : undefined);

  return withWorkers(async (workers) => {
    // A school wants its plan soon and publishes no times, so nothing is warmed up.
    const solver = await solverOf("teaching", { ...options, timeLimit }, workers, {
      warmUp: false,
      instances: [given],
    });
    const classes = regrouped ? await newClasses(given, options, say, assume) : null;
    if (classes && !classes.instance) return { electives: null, classes };
    const formed = classes?.instance ?? (from ? placeLateJoiners(given) : ownClasses(given, say, assume));

    // Whoever has been given other rooms once is no bystander in the next round.
    const concerned = from ? concernedIn(formed, from.earlier) : new Set<string>();
    let isLeast = true;
    const solve = async (instance: Instance, round: number): Promise<PlannedStage> => {
      const old = from?.published.rounds[round] && underPresentIds(from.published.rounds[round].plan, from.earlier);
      const near = old && (await replan(instance, old, concerned, options.timeLimit ?? CHANGE_SECONDS));
      if (old) isLeast &&= near?.isProven ?? false;
      if (near) for (const id of reseated(old, near.result.plan!)) concerned.add(id);
      return { instance, result: near?.result ?? (await solver(instance)) };
    };
    const electives = await solve(isBalanced ? balanced(formed, school.traits) : formed, 0);
    const { instance, result } = electives;
    const others =
      otherSubjects && result.plan
        ? await solve(await poseOthers(instance, school, otherTeachers, say, assume), 1)
        : null;

    const rounds = Object.entries({ electives, others }).flatMap(([id, stage]) =>
      stage?.result.plan ? ({ id, instance: stage.instance, plan: stage.result.plan } as Round) : [],
    );
    const staffed = staffAndWeek(school, rounds, shape, options, say);
    const edition = { rounds, staff: staffed.week?.staff ?? staffed.staff, week: staffed.timetable?.file ?? null };
    const isBest = Math.abs((classes?.bound ?? NaN) - (result.objective ?? NaN)) <= TOLERANCE;
    return {
      electives,
      others,
      fixedSubjects: checkClasses(instance).fixedSubjects,
      regrouped,
      balance: isBalanced ? balanceOf(instance, school.traits) : null,
      joint:
        options.policy === "fewest-moves" ? { status: isBest ? "optimal" : "feasible", bound: classes!.bound } : null,
      ifRegrouped: regrouped || from || !result.objective ? null : await objectiveIfRegrouped(instance, options),
      ...staffed,
      changes:
        from && result.plan ? { isLeast, entries: changesBetween(from.published, edition, from.earlier, say) } : null,
    };
  });
}

/** With a list of teachers, the other three subjects have the same ones, unless they are told otherwise. */
async function poseOthers(
  instance: Instance,
  { teachers }: LoadedSchool,
  stated: ReadonlyMap<string, number>,
  say: Say,
  assume: Assume,
): Promise<Instance> {
  const ids = instance.subjects.map(({ id }) => id);
  const listed = teachers
    ? ids.map((id) => [id, teachers.filter(({ subject }) => subject === id).length] as const)
    : [];
  const counts = new Map([...listed, ...stated]);
  const open = ids.filter((id) => !counts.has(id));
  const other = await makeFeasible(otherSubjectsOf(instance, counts), { subjects: open, rooms: false });
  assumedTeachers(
    other,
    open,
    say("Teachers of the other three subjects", "学考教师人数"),
    "other-teachers",
    say,
  ).forEach(assume);
  return other;
}
