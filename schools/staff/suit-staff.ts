// Plans that suit a school's own teachers: one that they can staff at all, and among equally cheap ones, one that keeps the 任课表.
import { checkPlan } from "../../instances/checker/check.js";
import { summarisePlan } from "../../instances/checker/sections.js";
import type { Instance, Plan } from "../../instances/problem/instance.js";
import { type MipRequest, within } from "../../models/backends/backend.js";
import { solveWithHighs } from "../../models/backends/highs.js";
import { type Term, times } from "../../models/linear/linear-model.js";
import { minimiseInstead } from "../../models/linear/second-goal.js";
import { groupedModel } from "../../models/teaching/grouped.js";
import { keepToMenus, menuOf, menusWithin } from "../../models/teaching/menus.js";
import { addMixed } from "../../models/teaching/mixed.js";
import { listedFor, type Round, type Teacher } from "../formats/staff.js";
import { isAhead, meetNeeds, meritOf, needsOf } from "./needs.js";
import { addTeachers } from "./staff-rows.js";

/** To find a plan of equal cost. In a small school with mixed classes, showing that there is none can take minutes. */
const SECONDS = { sameMenu: 5, anyMenu: 3 };

interface Trial {
  readonly round: Round;
  /** The sections that have nobody, as a negative number, and then as `meritOf` has it. */
  readonly merit: readonly number[];
  /** Whether a section has nobody, or a class's own room has another teacher than the 任课表 gives it. */
  readonly isWanting: boolean;
}

export function tryStaff(round: Round, teachers: readonly Teacher[], keepsTable: boolean): Trial {
  const needs = needsOf([round], { former: new Map(), keepsTable: keepsTable ? [round.id] : [] });
  const chosen = meetNeeds(needs, teachers, new Map());
  const [met, ...claims] = meritOf(
    needs,
    needs.map((need) => chosen.get(need)),
  );
  const isDisplaced = needs.some((need) => {
    const listed = teachers.filter(
      (teacher) => teacher.subject === need.subject && listedFor(teacher, round.id).includes(need.room.id),
    );
    return need.mainFor?.includes(need.room.id) && listed.length > 0 && !listed.includes(chosen.get(need)!);
  });
  return { round, merit: [met - needs.length, ...claims], isWanting: met < needs.length || isDisplaced };
}

/** The cheapest plan that these teachers can staff, or the best that is found in time. */
export async function staffablePlan(
  round: Omit<Round, "plan">,
  teachers: readonly Teacher[],
  request: MipRequest,
): Promise<Plan | null> {
  const grouped = groupedModel(round.instance);
  for (const variable of addTeachers(grouped, round, teachers).lacking) grouped.model.upper[variable] = 0;
  const { values } = await solveWithHighs(grouped.model, request);
  return values && grouped.decode(values);
}

/**
 * The round with the plan that suits the teachers best, at no more cost. Each step is taken only while something is wanting:
 * other slots for the same sections, then free sections, and last other sections.
 * @param instances those under which the plan is valid; any with free sections comes last.
 */
export async function suitStaff(
  round: Round,
  instances: readonly Instance[],
  teachers: readonly Teacher[],
  { keepsTable, holdsMixed }: { keepsTable: boolean; holdsMixed: boolean },
): Promise<Round> {
  let best = tryStaff({ ...round, instance: instances[0] }, teachers, keepsTable);
  const consider = (instance: Instance, plan: Plan | null): void => {
    const tried = plan && tryStaff({ ...round, instance, plan }, teachers, keepsTable);
    if (tried && isAhead(tried.merit, best.merit)) best = tried;
  };
  const search = async (instance: Instance, isMenuHeld: boolean): Promise<void> => {
    if (!best.isWanting) return;
    const [grouped, { plan }] = [groupedModel(instance), best.round];
    const [{ model }, objective] = [grouped, checkPlan(instance, plan).objective!];
    const { lacking, listed } = addTeachers(grouped, { ...round, instance }, teachers);
    keepToMenus(grouped, instance, isMenuHeld ? [menuOf(instance, plan)] : menusWithin(instance, objective));
    if (holdsMixed)
      model.addRow("mixed", times(1, addMixed(grouped, instance)), "<=", summarisePlan(instance, plan).mixedSections);
    const goal = [
      ...times(3 * instance.students.length + 1, lacking),
      ...(keepsTable ? listed : []).map(([students, y]): Term => [-students, y]),
    ];
    minimiseInstead(model, objective, goal);
    const { values } = await solveWithHighs(model, {
      ...within(isMenuHeld ? SECONDS.sameMenu : SECONDS.anyMenu),
      hint: grouped.encode!(plan),
    });
    consider(instance, values && grouped.decode(values));
  };
  await search(instances[0], true);
  if (best.isWanting) consider(instances.at(-1)!, best.round.plan);
  await search(instances.at(-1)!, false);
  // Free sections may have led to a plan that does without them.
  const plain =
    checkPlan(instances[0], best.round.plan).valid &&
    tryStaff({ ...best.round, instance: instances[0] }, teachers, keepsTable);
  return (plain && !isAhead(best.merit, plain.merit) ? plain : best).round;
}
