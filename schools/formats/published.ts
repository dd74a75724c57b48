// The folder that `plan` writes, read back as the start of another plan.
import { join } from "node:path";
import { z } from "zod";
import { checkPlan } from "../../instances/checker/check.js";
import { readInstance, requireClasses } from "../../instances/formats/instance-format.js";
import { readPlan } from "../../instances/formats/plan-format.js";
import { inputError } from "../../support/errors.js";
import { statOf } from "../../support/files.js";
import { readJson } from "../../support/json.js";
import { validateStored } from "../../support/validation.js";
import { LANGUAGES } from "../../support/wording.js";
import { schoolSettingsSchema } from "./settings.js";
import { readStaff } from "./staff-format.js";
import type { Round, Staff } from "./staff.js";
import { readWeek, type WeekFile } from "./week-format.js";

export const HANDOUT_FILES = {
  workbook: "plan.xlsx",
  page: "plan.html",
  instance: "instance.json",
  plan: "plan.json",
  otherInstance: "other-instance.json",
  otherPlan: "other-plan.json",
  staff: "staff.json",
  fet: "week.fet",
  week: "week.json",
  inputs: "plan-inputs.json",
};

/** What a later plan needs, and the other files do not say. */
export const inputsSchema = z
  .object({
    version: z.literal(1),
    /** Those of this plan. The folder may hold others, from an earlier run. */
    files: z.array(z.string()),
    /** One more than that of the plan which it started from. Without it, 1. */
    edition: z.int().min(1).optional(),
    lang: z.enum(LANGUAGES).optional(),
    settings: schoolSettingsSchema,
    /** The students whose class in the roster was another, by id. */
    formerClasses: z.array(z.tuple([z.string(), z.string()])),
    assumptions: z.array(z.string()),
  })
  .meta({ title: "zouban plan inputs" });

export type Inputs = z.infer<typeof inputsSchema>;

export interface Published extends Inputs {
  readonly folder: string;
  readonly rounds: readonly Round[];
  readonly staff: Staff | null;
  readonly week: WeekFile | null;
}

export function readPublished(folder: string): Published {
  const pathOf = (part: keyof typeof HANDOUT_FILES): string => join(folder, HANDOUT_FILES[part]);
  const present = Object.values(HANDOUT_FILES).filter((name) => statOf(join(folder, name)));
  if (![HANDOUT_FILES.instance, HANDOUT_FILES.plan].every((name) => present.includes(name)))
    throw inputError(
      `--from: ${folder} holds no instance.json and plan.json; name a folder that "zouban plan" wrote`,
      `--from：${folder} 中没有 instance.json 和 plan.json；应为 "zouban plan" 生成的文件夹`,
    );
  const isRecorded = present.includes(HANDOUT_FILES.inputs);
  const inputs: Inputs = isRecorded
    ? validateStored(inputsSchema, readJson(pathOf("inputs")), pathOf("inputs"))
    : { version: 1, files: present, settings: {}, formerClasses: [], assumptions: [] };
  const has = (part: keyof typeof HANDOUT_FILES): boolean => inputs.files.includes(HANDOUT_FILES[part]);

  const roundOf = (id: Round["id"], instancePath: string, planPath: string): Round => {
    const instance = readInstance(instancePath);
    requireClasses(instance, instancePath);
    const plan = readPlan(planPath, instance);
    const [fault] = checkPlan(instance, plan).errors;
    if (fault)
      throw inputError(`${planPath}: this is no valid plan: ${fault}`, `${planPath}: 这不是有效的方案：${fault}`);
    return { id, instance, plan };
  };
  const electives = roundOf("electives", pathOf("instance"), pathOf("plan"));
  const others = has("otherPlan") ? [roundOf("others", pathOf("otherInstance"), pathOf("otherPlan"))] : [];
  const pupilsOf = ({ instance }: Round): string => JSON.stringify(instance.students.map((one) => [one.id, one.class]));
  return {
    ...inputs,
    folder,
    rounds: [electives, ...others.filter((round) => pupilsOf(round) === pupilsOf(electives))],
    staff: has("staff") ? readStaff(pathOf("staff")) : null,
    week: has("week") ? readWeek(pathOf("week")) : null,
  };
}
