import { type Language, speaking } from "../../instances/support/wording.js";
import { number, percent } from "../../reports/content/table.js";
import { labelsIn } from "../../reports/plan/labels.js";
import { staffFacts, staffTable } from "../../reports/plan/staff.js";
import { factLines, tableToText } from "../../reports/render/text.js";
import type { PlannedSchool } from "../../schools/plan-school.js";
import { EXIT, note } from "./output.js";
import { classBlock, reportOutcome, solutionBlocks } from "./show-solution.js";

export function schoolJson(planned: PlannedSchool, assumptions: readonly string[]): object {
  const { electives, others, fixedSubjects, joint, ifRegrouped, staff, week, timetable } = planned;
  const lessons = typeof timetable === "string" ? null : timetable;
  return {
    ...electives.result,
    instance: electives.instance,
    fixedSubjects,
    joint,
    ifRegrouped,
    assumptions,
    otherSubjects: others && { ...others.result, instance: others.instance },
    staff,
    timetable: timetable && {
      days: week!.days,
      periods: week!.periods,
      error: lessons ? null : timetable,
      lessons:
        lessons?.map(({ day, period, activity: { round, subject, tier, teacher, room, students } }) => ({
          ...{ day, period, round, subject, tier, teacher, room },
          students: students.map(({ id }) => id),
        })) ?? null,
    },
  };
}

export function schoolBlocks({ electives, others, staff }: PlannedSchool, language: Language): string[] {
  const labels = labelsIn(language);
  const part = { instance: electives.instance, plan: electives.result.plan!, duties: staff?.electives, titled: String };
  return [
    classBlock(electives.instance, language),
    ...solutionBlocks(electives.instance, electives.result, language),
    ...(others
      ? [
          speaking(language)("The other three subjects (学考)", "学考"),
          ...solutionBlocks(others.instance, others.result, language),
        ]
      : []),
    ...(staff
      ? [tableToText(staffTable(staff, [part], labels)), factLines(staffFacts({ ...staff, lacking: [] }, labels))]
      : []),
  ];
}

/** Tells on standard error what went wrong and what could be better, and sets the exit code. */
export function reportSchool(
  { electives, others, joint, ifRegrouped, staff, timetable }: PlannedSchool,
  language: Language,
): void {
  const say = speaking(language);
  reportOutcome(electives.result, say);
  if (others && !others.result.plan) note(say("For the other three subjects (学考):", "学考："));
  if (others) reportOutcome(others.result, say);

  const { objective } = electives.result;
  if (joint?.status === "optimal")
    note(say("No other classes give a cheaper plan (proven).", "已证明：换任何编班方式都不会更好。"));
  else if (joint && objective !== null)
    note(
      say(
        `Other classes might give a cheaper plan, though none below ${joint.bound ?? 0}; --time-limit allows a longer search.`,
        `其他编班方式可能更好，但目标值不会低于 ${joint.bound ?? 0}；可用 --time-limit 延长搜索。`,
      ),
    );
  if (ifRegrouped !== null && ifRegrouped < objective!) {
    const [share, to, from] = [
      percent(Math.floor(100 * (1 - ifRegrouped / objective!)) / 100, 0),
      number(ifRegrouped),
      number(objective),
    ].map(({ figure }) => figure);
    note(
      say(
        `Regrouping would save at least ${share}: an objective of ${to} in place of ${from} (--policy fewest-moves).`,
        `重新编班至少可降低 ${share}：目标值由 ${from} 降到 ${to}（--policy fewest-moves）。`,
      ),
    );
  } else if (ifRegrouped !== null)
    note(say("A quick search found no saving from regrouping.", "快速搜索未发现重新编班能带来改善。"));

  const faults = [...(staff?.lacking ?? []), ...(typeof timetable === "string" ? [timetable] : [])];
  faults.forEach(note);
  if (faults.length > 0) process.exitCode = EXIT.failure;
  if (timetable && typeof timetable !== "string")
    note(
      say(
        `The week has ${timetable.length} lessons, with no clash of students, teachers or rooms.`,
        `课表共 ${timetable.length} 节课，学生、教师和教室均无冲突。`,
      ),
    );
}
