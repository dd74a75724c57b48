// Everything for a real school: its classes, its sections, their teachers and the week.
import { checkClasses } from "../../instances/checker/check.js";
import { hasTiersOrCaps, hasWholeSubjects } from "../../instances/problem/courses.js";
import { hasFreeSections, type Instance, type Plan, TOLERANCE } from "../../instances/problem/instance.js";
import { withFreeSections, withWhole } from "../../instances/problem/whole.js";
import { UNLIMITED } from "../../models/backends/backend.js";
import { withWorkers } from "../../run/harness/workers.js";
import { type SolveResult, solverOf } from "../../run/solve.js";
import { decide } from "../../solvers/feasibility/decide.js";
import { makeFeasible } from "../../solvers/feasibility/provision.js";
import { entryOf } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { speaking } from "../../support/wording.js";
import { type Change, changesBetween } from "../changes/list-changes.js";
import { concernedIn, replan, reseated, underPresentIds } from "../changes/replan.js";
import type { SchoolSettings } from "../formats/settings.js";
import type { Round } from "../formats/staff.js";
import { assumedTeachers } from "../reading/assumptions.js";
import { teachersById } from "../reading/equip.js";
import { placeLateJoiners } from "../reading/late-joiners.js";
import type { LoadedSchool } from "../reading/load-school.js";
import type { TraitChoice } from "../reading/rosters/traits.js";
import { withStaff } from "../staff/assign-teachers.js";
import { weeklyIn } from "../week/shape.js";
import { balanced, balanceOf, type ShareBalance } from "./balance.js";
import { classSizesOf } from "./class-sizes.js";
import { type Grouping, type GroupingOptions, newClasses, objectiveIfRegrouped, ownClasses } from "./form-classes.js";
import { otherSubjectsOf, requireSixSubjects, withNowhere, withoutLessons } from "./other-subjects.js";
import { freed, leastObjective, type PlannedStage, planRound } from "./plan-round.js";
import { keepsClasses, shapeFor, staffAndWeek, type Staffed, type WeekOptions } from "./staff-and-week.js";
import { withWishes } from "./whole-classes.js";

/** With tiers a proof can take far longer than a school will wait, and adds little to the plan. */
const TIERED_SECONDS = 45;
const CHANGE_SECONDS = 60;
const ROUND_IDS = ["electives", "others"] as const;

export interface PlanOptions extends GroupingOptions, WeekOptions {
  readonly balance?: TraitChoice["balance"];
  readonly otherSubjects?: boolean;
  /** As given now, where the settings also hold a published plan's. */
  readonly whole?: SchoolSettings["whole"];
}

export interface PlannedSchool extends Staffed {
  readonly electives: PlannedStage;
  readonly others: PlannedStage | null;
  readonly fixedSubjects: number;
  readonly regrouped: boolean;
  /** Of new classes, where the roster has sexes or scores. */
  readonly balance: readonly ShareBalance[] | null;
  /** Under fewest-moves, what is known of the best plan under any classes. */
  readonly joint: (Pick<SolveResult, "status" | "bound"> & { readonly isStopped: boolean }) | null;
  /** Where the school keeps its classes, the objective of a plan with new ones, if a quick search finds any. */
  readonly ifRegrouped: number | null;
  /** Where classes are kept whole: by round, what the plan would cost if none had to be. */
  readonly withoutWhole: readonly (Pick<SolveResult, "status" | "objective"> | null)[] | null;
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
  const say = speaking(options.lang);
  const untaughtIn = (round: Round["id"]): string[] =>
    [...weeklyIn(settings.week ?? {}, round, school.instance, say)].flatMap(([id, lessons]) => (lessons > 0 ? [] : id));
  const given = withoutLessons(
    options.freeSections === false ? held(school) : school.instance,
    untaughtIn("electives"),
  );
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
  const sizes = classSizesOf(school, options.policy);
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
    const classes = regrouped ? await newClasses(given, sizes, options, say, assume) : null;
    if (classes && !classes.instance) return { electives: null, classes };
    const formed = classes?.instance ?? (from ? placeLateJoiners(given) : ownClasses(given, say, assume));

    const first = isBalanced ? balanced(formed, school.traits) : formed;
    const second = otherSubjects
      ? [await poseOthers(first, school, otherTeachers, untaughtIn("others"), options, assume)]
      : [];
    const inherited = from
      ? Object.keys(settings.whole ?? {}).filter((key) => !entryOf(options.whole ?? {}, key))
      : null;
    const posed = withWishes([first, ...second], { whole: settings.whole, inherited }, say, assume).map(
      (instance, i) => ({
        id: ROUND_IDS[i],
        instance,
        untaught: untaughtIn(ROUND_IDS[i]),
      }),
    );

    const planner = {
      solve: solver,
      workers,
      options,
      teachers: school.teachers,
      keepsTable: keepsClasses(school, first),
    };
    // Whoever has been given other rooms once is no bystander in the next round.
    const concerned = from ? concernedIn(formed, from.earlier) : new Set<string>();
    const oldPlan = (i: number): Plan | undefined =>
      from?.published.rounds[i] && underPresentIds(from.published.rounds[i].plan, from.earlier);
    const near = async (
      round: Omit<Round, "plan">,
      old: Plan,
    ): Promise<(PlannedStage & { isProven: boolean }) | null> => {
      for (const instance of [round.instance, freed(round, planner)]) {
        const found = instance && (await replan(instance, old, concerned, options.timeLimit ?? CHANGE_SECONDS));
        if (found) return { ...round, instance, ...found };
      }
      return null;
    };
    const [stages, withoutWhole]: [PlannedStage[], (SolveResult | null)[]] = [[], []];
    let isLeast = true;
    for (const [i, round] of posed.entries()) {
      const old = oldPlan(i);
      const kept = old && (await near(round, old));
      if (old) isLeast &&= kept?.isProven ?? false;
      const stage = kept ?? (await planRound(round, planner));
      stages.push(stage);
      if (!stage.result.plan && !solver.knowsWholeRules && freed(round, planner))
        assume(
          say(
            "Every section keeps its slot, since this solver does not know free sections (--solver).",
            "所选算法不支持整班脱离时序，因此各教学班都按时序上课（--solver）。",
          ),
        );
      if (!stage.result.plan) break;
      const loose = hasWholeSubjects(round.instance) &&
        (!from || options.whole) && { ...round, instance: withWhole(round.instance, () => []) };
      withoutWhole.push(
        !loose ? null : ((old && (await near(loose, old))?.result) ?? (await leastObjective(loose, planner))),
      );
      if (kept) for (const id of reseated(old, stage.result.plan)) concerned.add(id);
    }
    const [electives, others = null] = stages;
    const { instance, result } = electives;

    const rounds = stages.flatMap((stage): Round[] =>
      stage.result.plan ? [{ ...stage, plan: stage.result.plan }] : [],
    );
    const staffed = staffAndWeek(school, rounds, shape, options, say);
    const edition = { rounds, staff: staffed.staff, week: staffed.timetable?.file ?? null };
    // The joint problem knows neither rule of version 4. A whole subject can only raise its bound, but free sections may lower it.
    const bound = hasFreeSections(instance) ? 0 : (classes?.bound ?? null);
    const isBest = Math.abs((bound ?? NaN) - (result.objective ?? NaN)) <= TOLERANCE;
    return {
      electives,
      others,
      fixedSubjects: checkClasses(instance).fixedSubjects,
      regrouped,
      balance: isBalanced ? balanceOf(instance, school.traits) : null,
      joint:
        options.policy === "fewest-moves"
          ? { status: isBest ? "optimal" : "feasible", bound, isStopped: classes!.status !== "optimal" }
          : null,
      ifRegrouped: regrouped || from || !result.objective ? null : await objectiveIfRegrouped(instance, options),
      withoutWhole: withoutWhole.some(Boolean)
        ? withoutWhole.map((one) => one && { status: one.status, objective: one.objective })
        : null,
      ...staffed,
      changes:
        from && result.plan ? { isLeast, entries: changesBetween(from.published, edition, from.earlier, say) } : null,
    };
  });
}

/** With every section in its slot, and so at most three for a teacher. */
function held({ instance, teachers }: LoadedSchool): Instance {
  if (!hasFreeSections(instance)) return instance;
  return teachers ? withStaff(withFreeSections(instance, false), teachers) : withFreeSections(instance, false);
}

/** With a list of teachers, the other three subjects have the same ones, unless they are told otherwise. */
async function poseOthers(
  instance: Instance,
  { teachers, from }: LoadedSchool,
  stated: ReadonlyMap<string, number>,
  untaught: readonly string[],
  options: PlanOptions,
  assume: Assume,
): Promise<Instance> {
  const [ids, say] = [instance.subjects.map(({ id }) => id), speaking(options.lang)];
  const listed = teachers
    ? ids.map((id) => [id, teachers.filter(({ subject }) => subject === id).length] as const)
    : [];
  const counts = new Map([...listed, ...stated]);
  const open = ids.filter((id) => !counts.has(id) && !untaught.includes(id));
  // What a published plan has timetabled outside its slots may stay there.
  const published = from?.published.rounds[1]?.instance;
  const isFree = options.freeSections !== false && !!published && hasFreeSections(published);
  const provide = (posed: Instance): Promise<Instance> =>
    makeFeasible(withFreeSections(posed, isFree), { subjects: open, rooms: false });
  const bare = withoutLessons(otherSubjectsOf(instance, counts), untaught);
  let other = await provide(bare);
  if (untaught.length > 0 && !(await decide(other, UNLIMITED))) other = await provide(withNowhere(bare, untaught, say));
  assumedTeachers(
    other,
    open,
    say("Teachers of the other three subjects", "学考教师人数"),
    "other-teachers",
    say,
  ).forEach(assume);
  return other;
}
