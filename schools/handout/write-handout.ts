import { existsSync } from "node:fs";
import { join } from "node:path";
import { digest } from "../../support/digest.js";
import { messageOf } from "../../support/errors.js";
import { writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import { type Language, type Say, speaking } from "../../support/wording.js";
import { HANDOUT_FILES, type Inputs } from "../formats/published.js";
import type { PlannedStage } from "../planning/plan-round.js";
import type { PlannedSchool } from "../planning/plan-school.js";
import { toFet } from "../week/fet-file.js";
import { type Handout, handoutPage } from "./page.js";
import { planWorkbook } from "./workbook.js";

type Stages = PlannedSchool &
  Pick<Handout, "formerClasses" | "assumptions"> & { readonly inputs: Omit<Inputs, "files"> };

function shown(stage: PlannedStage | null): Handout["others"] {
  return stage?.result.plan
    ? { ...stage.result, instance: stage.instance, untaught: stage.untaught, plan: stage.result.plan }
    : undefined;
}

/** Returns the names of the files. Without a plan it writes none, so an earlier run's files still match each other. */
export async function writeHandout(
  folder: string,
  stages: Stages,
  language: Language,
  notify: (notice: string) => void,
): Promise<string[]> {
  const [electives, others] = [shown(stages.electives), shown(stages.others)];
  if (!electives) return [];
  const stored = new Map<string, string>([
    [HANDOUT_FILES.instance, formatJson(electives.instance)],
    [HANDOUT_FILES.plan, formatJson(electives.plan)],
  ]);
  if (others)
    stored
      .set(HANDOUT_FILES.otherInstance, formatJson(others.instance))
      .set(HANDOUT_FILES.otherPlan, formatJson(others.plan));
  const say = speaking(language);
  if (stages.staff) stored.set(HANDOUT_FILES.staff, formatJson(stages.staff));
  if (stages.week) stored.set(HANDOUT_FILES.fet, toFet(stages.week, say));
  if (stages.timetable?.file) stored.set(HANDOUT_FILES.week, formatJson(stages.timetable.file));
  const handout = {
    ...stages,
    electives,
    others,
    edition: editionName(stages.inputs.edition ?? 1, stored.values(), say),
  };
  const files = new Map<string, string | Buffer>([
    [HANDOUT_FILES.workbook, await planWorkbook(handout, language)],
    [HANDOUT_FILES.page, handoutPage(handout, language)],
    ...stored,
  ]);
  files.set(HANDOUT_FILES.inputs, formatJson({ ...stages.inputs, files: [...files.keys()] }));
  const stale = Object.values(HANDOUT_FILES)
    .filter((name) => !files.has(name) && existsSync(join(folder, name)))
    .join(", ");
  if (stale)
    notify(
      say(`Left from an earlier run, and no part of this plan: ${stale}.`, `${stale} 是以前生成的，与本方案无关。`),
    );
  return [...files].map(([name, content]) => writeOrBeside(folder, name, content, notify, say));
}

/** Two plans from one start may share a number and a minute, so a digest of the plan follows. */
function editionName(edition: number, contents: Iterable<string>, say: Say): string {
  const made = new Date().toLocaleString("sv", { dateStyle: "short", timeStyle: "short" });
  const mark = digest([...contents]).slice(0, 6);
  return say(`edition ${edition}, ${made} (${mark})`, `第 ${edition} 版，${made}（${mark}）`);
}

/** Windows lets nobody replace a file that Excel has open. The result must not be lost for that. */
function writeOrBeside(
  folder: string,
  name: string,
  content: string | Buffer,
  notify: (notice: string) => void,
  say: Say,
): string {
  try {
    writeWhole(join(folder, name), content);
    return name;
  } catch (error) {
    const numbered = (copy: number): string => name.replace(".", ` (${copy}).`);
    let copy = 2;
    while (existsSync(join(folder, numbered(copy)))) copy++;
    writeWhole(join(folder, numbered(copy)), content);
    notify(
      say(
        `${messageOf(error)}. If it is open in another program, it still shows the earlier plan; the new one is ${numbered(copy)}.`,
        `无法覆盖 ${name}。如果它正在别的程序中打开，显示的仍是旧方案；新方案在 ${numbered(copy)}。`,
      ),
    );
    return numbered(copy);
  }
}
