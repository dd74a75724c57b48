import { courseIn } from "../../instances/problem/courses.js";
import { NONE, type Table } from "../../reports/content/table.js";
import { gridPlot, type ShownPlan } from "../../reports/plan/page.js";
import { classTable, planFacts, teacherTable } from "../../reports/plan/tables.js";
import { toHtml } from "../../reports/render/html.js";
import { type Language, speaking } from "../../support/wording.js";
import type { Duties, Round } from "../formats/staff.js";
import type { PlannedSchool } from "../planning/plan-school.js";
import { changesMarkup } from "./changes-markup.js";
import { changeTable } from "./changes.js";
import { type SchoolLabels, schoolLabelsIn } from "./labels.js";
import { classTeacherTable, staffFacts, staffTable } from "./staff.js";
import { weekViewer } from "./week-viewer.js";

type ShownRound = ShownPlan & Pick<Round, "untaught">;

/** What a school is handed. */
export interface Handout extends Partial<Pick<PlannedSchool, "staff" | "week" | "timetable" | "changes">> {
  readonly electives: ShownRound;
  /** The three subjects that students did not choose, if they were planned. */
  readonly others?: ShownRound;
  /** Each student's class before regrouping. */
  readonly formerClasses?: readonly (string | undefined)[];
  readonly assumptions: readonly string[];
  /** What tells it from the school's other plans. */
  readonly edition?: string;
}

export const nameOf = ({ electives, edition }: Handout): string =>
  [electives.instance.name, edition].filter(Boolean).join(" · ");

/** Each plan, with a way to tell its headings from the other's where there are two. */
export function partsOf(
  { electives, others, staff: named, week }: Handout,
  labels: SchoolLabels,
): (ShownRound & { id: Round["id"]; duties?: Duties; titled(title: string): string })[] {
  const staff = week?.staff ?? named;
  return Object.entries({ electives, others }).flatMap(([key, part]) => {
    if (!part) return [];
    const [id, { plan, untaught = [] }] = [key as Round["id"], part];
    // A subject with no lessons does not lack a teacher.
    const duties = Object.entries(staff?.[id] ?? {}).map(([room, names]) => [
      room,
      names.map((name, slot) => (untaught.includes(courseIn(plan, room, slot)?.subject ?? "") ? NONE.figure : name)),
    ]);
    const titled = (title: string): string => (others ? `${title} (${labels[id]})` : title);
    return { ...part, id, duties: staff?.[id] && Object.fromEntries(duties), titled };
  });
}

/** With a week, they include its stand-ins. */
export function staffTables(handout: Handout, labels: SchoolLabels): Table[] {
  const [staff, parts] = [handout.week?.staff ?? handout.staff, partsOf(handout, labels)];
  return staff ? [staffTable(staff, parts, labels, handout.week), classTeacherTable(staff, parts, labels)] : [];
}

export function factsOf(handout: Handout, labels: SchoolLabels): [string, string][] {
  return [
    ...partsOf(handout, labels).flatMap((part) =>
      planFacts(part.instance, part.plan, part, labels).map(([label, value]): [string, string] => [
        part.titled(label),
        value,
      ]),
    ),
    ...staffFacts(handout.staff, labels),
    ...handout.assumptions.map((text): [string, string] => [labels.assumptions, text]),
  ];
}

export function handoutPage(handout: Handout, language: Language): string {
  const [labels, say] = [schoolLabelsIn(language), speaking(language)];
  const [{ instance }, changes, week] = [handout.electives, handout.changes, handout.timetable?.file];
  const parts = partsOf(handout, labels);
  const plots = parts.map((part) => ({
    ...gridPlot(part, labels),
    id: `grid-${part.id}`,
    title: part.titled(labels.grid),
  }));
  const tables = [
    classTable(instance, labels),
    ...staffTables(handout, labels),
    ...parts.map((part) => ({
      ...teacherTable(part.instance, part.plan, labels),
      id: `teachers-${part.id}`,
      title: part.titled(labels.teachers),
    })),
  ];
  return toHtml(
    {
      title: `${labels.plan}: ${nameOf(handout)}`,
      language,
      warnings: [],
      facts: factsOf(handout, labels),
      tables,
      plots,
    },
    (changes ? changesMarkup(changeTable(changes, labels, say), labels, !!week) : "") +
      (week ? weekViewer(week, labels, say) : ""),
  );
}
