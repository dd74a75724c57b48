import { number, percent } from "../../reports/content/table.js";
import { factLines, tableToText } from "../../reports/render/text.js";
import { changeSummary } from "../../schools/handout/changes.js";
import { type SchoolLabels, schoolLabelsIn } from "../../schools/handout/labels.js";
import { staffFacts, staffTable } from "../../schools/handout/staff.js";
import type { PlannedSchool } from "../../schools/planning/plan-school.js";
import { type Language, type Say, speaking } from "../../support/wording.js";
import { EXIT, note } from "./output.js";
import { classBlock, reportOutcome, solutionBlocks } from "./show-solution.js";

export function schoolJson(planned: PlannedSchool, assumptions: readonly string[]): object {
  const { electives, others, fixedSubjects, joint, ifRegrouped, staff, week, timetable, changes } = planned;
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
      error: timetable.error,
      waived: timetable.waived,
      // These count from 0, unlike those of week.json.
      lessons:
        timetable.file?.lessons.map(({ day, period, round, subject, tier = null, teacher, room, students }) => ({
          day: day - 1,
          period: period - 1,
          round,
          subject,
          tier,
          teacher,
          room,
          students,
        })) ?? null,
    },
    changes,
  };
}

export function schoolBlocks({ electives, others, staff, changes }: PlannedSchool, language: Language): string[] {
  const labels = schoolLabelsIn(language);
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
    ...(changes ? [changeLines(changes, labels, speaking(language))] : []),
  ];
}

/** Too wide for a table in a terminal. */
function changeLines({ entries }: NonNullable<PlannedSchool["changes"]>, labels: SchoolLabels, say: Say): string {
  const lines = entries.flatMap(({ kind, who, before, after }) => [
    `${labels.changeKinds[kind]}${say(": ", "：")}${who}`,
    ...(before ? [`  − ${before}`] : []),
    ...(after ? [`  + ${after}`] : []),
  ]);
  return [labels.changes, ...(lines.length > 0 ? lines : [say("None.", "无。")])].join("\n");
}

/** Tells on standard error what went wrong and what could be better, and sets the exit code. */
export function reportSchool(
  { electives, others, joint, ifRegrouped, staff, timetable, changes }: PlannedSchool,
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

  if (changes) changeSummary(changes, say).forEach(note);
  const faults = [...(staff?.lacking ?? []), ...(timetable?.error ? [timetable.error] : [])];
  [...faults, ...(timetable?.waived ?? [])].forEach(note);
  if (faults.length > 0) process.exitCode = EXIT.failure;
  if (timetable?.file)
    note(
      say(
        `The week has ${timetable.file.lessons.length} lessons, with no clash of students, teachers or rooms.`,
        `课表共 ${timetable.file.lessons.length} 节课，学生、教师和教室均无冲突。`,
      ),
    );
}
