import { join } from "node:path";
import type { PlannedStage } from "../bench/school/plan-school.js";
import { writeWhole } from "../instances/files.js";
import { formatJson } from "../instances/json.js";
import type { Language } from "./content/labels.js";
import { type Handout, planPage, type ShownPlan } from "./plan-page.js";
import { planWorkbook } from "./workbook.js";

export const HANDOUT_FILES = {
  workbook: "plan.xlsx",
  page: "plan.html",
  instance: "instance.json",
  plan: "plan.json",
  otherInstance: "other-instance.json",
  otherPlan: "other-plan.json",
};

type Stages = Omit<Handout, "electives" | "others"> & {
  readonly electives: PlannedStage;
  readonly others: PlannedStage | null;
};

function shown(stage: PlannedStage | null): ShownPlan | undefined {
  return stage?.result.plan ? { ...stage.result, instance: stage.instance, plan: stage.result.plan } : undefined;
}

/** Returns the names of the files. Without a plan it writes none, so an earlier run's files still match each other. */
export async function writeHandout(folder: string, stages: Stages, language: Language): Promise<string[]> {
  const [electives, others] = [shown(stages.electives), shown(stages.others)];
  if (!electives) return [];
  const handout = { ...stages, electives, others };
  const files = new Map<string, string | Buffer>([
    [HANDOUT_FILES.workbook, await planWorkbook(handout, language)],
    [HANDOUT_FILES.page, planPage(handout, language)],
    [HANDOUT_FILES.instance, formatJson(electives.instance)],
    [HANDOUT_FILES.plan, formatJson(electives.plan)],
  ]);
  if (others)
    files
      .set(HANDOUT_FILES.otherInstance, formatJson(others.instance))
      .set(HANDOUT_FILES.otherPlan, formatJson(others.plan));
  for (const [name, content] of files) writeWhole(join(folder, name), content);
  return [...files.keys()];
}
