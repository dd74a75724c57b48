import { plain, type Table } from "../../reports/content/table.js";
import { plural, type Say } from "../../support/wording.js";
import type { Change } from "../changes/list-changes.js";
import type { PlannedSchool } from "../planning/plan-school.js";
import type { SchoolLabels } from "./labels.js";

type Changes = NonNullable<PlannedSchool["changes"]>;

export function changeTable(changes: Changes, labels: SchoolLabels, say: Say): Table {
  return {
    id: "changes",
    title: labels.changes,
    columns: plain(labels.change, labels.who, labels.before, labels.after),
    rows: changes.entries.map(({ kind, who, before, after }) => [labels.changeKinds[kind], who, before, after]),
    notes: changeSummary(changes, labels, say),
  };
}

export function changeSummary({ entries, isLeast }: Changes, { changeKinds: kinds }: SchoolLabels, say: Say): string[] {
  const count = (kind: Change["kind"]): number => entries.filter((entry) => entry.kind === kind).length;
  const [sections, others] = [count("section"), count("reseated")];
  return [
    say(
      `${plural(count("changed"), "student")} changed, ${count("joined")} joined and ${count("left")} left. Other students with other rooms: ${others}.`,
      `改选或转班 ${count("changed")} 人，转入 ${count("joined")} 人，转出 ${count("left")} 人。另有 ${others} 名学生调整了教室。`,
    ),
    sections > 0
      ? say(
          `The published sections no longer all serve, so ${sections} of them changed.`,
          `原有教学班无法全部沿用，改动了 ${sections} 个。`,
        )
      : say("Every section stays.", "教学班全部不变。"),
    say(
      `Teachers changed: ${count("teacher")}. Sections and subjects with other times: ${count("times")}.`,
      `更换任课教师 ${count("teacher")} 处，调整上课时间 ${count("times")} 处。`,
    ),
    ...(["calendar", "room", "head", "lesson", "renamed"] as const).flatMap((kind) =>
      count(kind) > 0
        ? say(`Changes of ${kinds[kind]}: ${count(kind)}.`, `${kinds[kind]}变动 ${count(kind)} 处。`)
        : [],
    ),
    ...(isLeast
      ? []
      : [
          say(
            "A smaller change may exist; --time-limit allows a longer search.",
            "可能还有更小的改动；可用 --time-limit 延长搜索。",
          ),
        ]),
  ];
}
