// A page that shows one plan. A school's handout is built from the same parts.
import type { Instance, Plan } from "../../instances/problem/instance.js";
import type { Plot } from "../content/document.js";
import type { Table } from "../content/table.js";
import { toHtml } from "../render/html.js";
import { planGrid } from "./grid.js";
import { type Labels, labelsIn } from "./labels.js";
import { classTable, planFacts, teacherTable } from "./tables.js";

export interface ShownPlan {
  readonly instance: Instance;
  readonly plan: Plan;
  readonly status: string;
  readonly bound: number | null;
  readonly mixedBound?: number | null;
}

export function gridPlot({ instance, plan }: Pick<ShownPlan, "instance" | "plan">, labels: Labels): Plot {
  const caption = `${labels.gridNote} ${labels.freeNote}`;
  return { id: "grid", title: labels.grid, caption, svg: planGrid(instance, plan, labels) };
}

export function planPage(shown: ShownPlan, more: { tables?: Table[]; plots?: Plot[] } = {}): string {
  const [{ instance, plan }, labels] = [shown, labelsIn("en")];
  return toHtml({
    title: `${labels.plan}: ${instance.name ?? ""}`,
    language: "en",
    warnings: [],
    facts: planFacts(instance, plan, shown, labels),
    tables: [classTable(instance, labels), teacherTable(instance, plan, labels), ...(more.tables ?? [])],
    plots: [gridPlot(shown, labels), ...(more.plots ?? [])],
  });
}
