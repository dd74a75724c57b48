import type { Instance, Plan } from "../../instances/problem/instance.js";
import type { Duties } from "../../instances/problem/staff.js";
import type { Language } from "../../instances/support/wording.js";
import type { StaffResult } from "../../schools/staff/assign-teachers.js";
import type { Plot } from "../content/document.js";
import type { Table } from "../content/table.js";
import { toHtml } from "../render/html.js";
import { planGrid } from "./grid.js";
import { type Labels, labelsIn } from "./labels.js";
import { staffFacts, staffTable } from "./staff.js";
import { classTable, planFacts, teacherTable } from "./tables.js";

export interface ShownPlan {
  readonly instance: Instance;
  readonly plan: Plan;
  readonly status: string;
  readonly bound: number | null;
}

/** What a school is handed. */
export interface Handout {
  readonly electives: ShownPlan;
  /** The three subjects that students did not choose, if they were planned. */
  readonly others?: ShownPlan;
  /** Each student's class before regrouping. */
  readonly formerClasses?: readonly (string | undefined)[];
  readonly staff?: StaffResult | null;
  readonly assumptions: readonly string[];
}

/** Each plan, with a way to tell its headings from the other's where there are two. */
export function partsOf(
  { electives, others, staff }: Handout,
  labels: Labels,
): (ShownPlan & { id: string; duties?: Duties; titled(title: string): string })[] {
  if (!others) return [{ ...electives, id: "electives", duties: staff?.electives, titled: (title) => title }];
  return [
    { ...electives, id: "electives", duties: staff?.electives, titled: (title) => `${title} (${labels.electives})` },
    { ...others, id: "others", duties: staff?.others, titled: (title) => `${title} (${labels.others})` },
  ];
}

export function factsOf(handout: Handout, labels: Labels): [string, string][] {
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

export function planPage(
  handout: Handout,
  language: Language,
  more: { tables?: Table[]; plots?: Plot[] } = {},
): string {
  const labels = labelsIn(language);
  const { instance } = handout.electives;
  const parts = partsOf(handout, labels);
  const plots = parts.map((part): Plot => ({
    id: `grid-${part.id}`,
    title: part.titled(labels.grid),
    caption: `${labels.gridNote} ${labels.freeNote}`,
    svg: planGrid(part.instance, part.plan, labels),
  }));
  const tables = [
    classTable(instance, labels),
    ...(handout.staff ? [staffTable(handout.staff, parts, labels)] : []),
    ...parts.map((part) => ({
      ...teacherTable(part.instance, part.plan, labels),
      id: `teachers-${part.id}`,
      title: part.titled(labels.teachers),
    })),
  ];
  return toHtml(
    {
      title: `${labels.plan}: ${instance.name ?? ""}`,
      language,
      warnings: [],
      facts: factsOf(handout, labels),
      tables: [...tables, ...(more.tables ?? [])],
      plots: [...plots, ...(more.plots ?? [])],
    },
    true,
  );
}
