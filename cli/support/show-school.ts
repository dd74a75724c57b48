import { limitsOf } from "../../instances/problem/courses.js";
import { hasFreeSections } from "../../instances/problem/instance.js";
import { nameIn } from "../../instances/problem/subjects.js";
import { number, percent } from "../../reports/content/table.js";
import { factLines, tableToText } from "../../reports/render/text.js";
import type { SolveResult } from "../../run/solve.js";
import { changeSummary } from "../../schools/handout/changes.js";
import { type SchoolLabels, schoolLabelsIn } from "../../schools/handout/labels.js";
import { staffFacts, staffTable } from "../../schools/handout/staff.js";
import type { PlannedStage } from "../../schools/planning/plan-round.js";
import type { PlannedSchool } from "../../schools/planning/plan-school.js";
import { type Language, listed, plural, type Say, speaking } from "../../support/wording.js";
import { EXIT, note } from "./output.js";
import { classBlock, reportOutcome, solutionBlocks } from "./show-solution.js";

export function schoolJson(planned: PlannedSchool, assumptions: readonly string[]): object {
  const { electives, others, fixedSubjects, joint, ifRegrouped, withoutWhole, staff, week, timetable, changes } =
    planned;
  return {
    ...electives.result,
    instance: electives.instance,
    fixedSubjects,
    joint: joint && { status: joint.status, bound: joint.bound },
    ifRegrouped,
    withoutWhole: withoutWhole?.[0]?.objective ?? null,
    assumptions,
    otherSubjects: others && {
      ...others.result,
      instance: others.instance,
      withoutWhole: withoutWhole?.[1]?.objective ?? null,
    },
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
  { electives, others, joint, ifRegrouped, withoutWhole, staff, timetable, changes }: PlannedSchool,
  language: Language,
): void {
  const say = speaking(language);
  reportOutcome(electives.result, say);
  if (others && !others.result.plan) note(say("For the other three subjects (学考):", "学考："));
  if (others) reportOutcome(others.result, say);

  [electives, others].forEach((stage, i) => {
    const round = i > 0 ? say("学考: ", "学考：") : "";
    for (const text of stage ? wholeNotes(stage, withoutWhole?.[i] ?? null, say) : []) note(round + text);
  });

  const { objective } = electives.result;
  if (joint?.status === "optimal")
    note(
      say(
        "No other classes give a cheaper plan (proven), while every section keeps its slot.",
        "已证明：各教学班都按时序上课时，换任何编班方式都不会更好。",
      ),
    );
  else if (joint && objective !== null)
    note(
      say("Other classes might give a cheaper plan", "其他编班方式可能更好") +
        (joint.bound ? say(`, though none below ${joint.bound}`, `，但目标值不会低于 ${joint.bound}`) : "") +
        (joint.isStopped
          ? say("; --time-limit allows a longer search.", "；可用 --time-limit 延长搜索。")
          : say(".", "。")),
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

  if (changes) changeSummary(changes, schoolLabelsIn(language), say).forEach(note);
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

/** What free sections do for a round, and what its whole subjects cost. */
function wholeNotes(
  { instance, result, freeBound }: PlannedStage,
  loose: Pick<SolveResult, "status" | "objective"> | null,
  say: Say,
): string[] {
  const { plan, objective, sections } = result;
  if (!plan) return [];
  const limits = limitsOf(instance);
  const short = sections!.teachersAtOnce.flatMap(({ planned, sections: count }, l) => {
    const [name, { teachers }] = [nameIn(limits[l], say), limits[l]];
    return planned > teachers
      ? say(
          `${name} has ${count} sections for ${plural(teachers, "teacher")}`,
          `${name} ${teachers} 位教师教 ${count} 个班`,
        )
      : [];
  });
  const [now, was, cost] = [
    objective,
    loose?.objective ?? objective,
    objective! - (loose?.objective ?? objective!),
  ].map((value) => number(value).figure);
  const isKnown = result.status === "optimal" && loose?.status === "optimal";
  return [
    hasFreeSections(instance) &&
      say(
        `Some sections that nobody enters or leaves (*) are taught outside their slot${short.length > 0 ? `: ${listed(short)}` : ""}. --no-free-sections keeps every section in its slot.`,
        `部分无人进出的整班（*）脱离时序另行排课${short.length > 0 ? `：${short.join("，")}` : ""}。--no-free-sections 可让所有教学班都按时序上课。`,
      ),
    freeBound !== undefined &&
      say(
        `Teaching some sections outside their slot might give a cheaper plan, though none below ${freeBound}; --time-limit allows a longer search.`,
        `让部分整班脱离时序可能更好，但目标值不会低于 ${freeBound}；可用 --time-limit 延长搜索。`,
      ),
    loose?.objective != null &&
      say(
        `Keeping classes whole costs ${isKnown ? "" : "about "}${cost}: the objective is ${now} in place of ${was}.`,
        `保持整班的代价${isKnown ? "" : "约"}为 ${cost}：目标值由 ${was} 变为 ${now}。`,
      ),
  ].filter((text) => text !== false);
}
