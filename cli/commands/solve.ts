import { requireClasses } from "../../instances/formats/instance-format.js";
import { solveTeaching } from "../../run/solve.js";
import { ensureWritable, requireDistinct, writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import {
  command,
  FEWEST_MIXED_FLAG,
  JSON_FLAG,
  noteIdleSettings,
  SOLVE_FLAGS,
  START_FLAG,
  text,
  WITH_CLASSES,
} from "../support/flags.js";
import { instanceFrom } from "../support/instance-file.js";
import { noteRecord } from "../support/note-record.js";
import { print, printJson } from "../support/output.js";
import { reportOutcome, solutionBlocks } from "../support/show-solution.js";
import { startFrom } from "../support/start-file.js";

export default command({
  command: "solve <instance>",
  describe: "Stage 2: plan the teaching classes",
  builder: (yargs) =>
    yargs.positional("instance", WITH_CLASSES).options({
      ...SOLVE_FLAGS,
      ...START_FLAG,
      ...FEWEST_MIXED_FLAG,
      out: text("out", "Write the result, with its plan, to this file"),
      html: text("html", "Write a page that shows the plan to this file"),
      ...JSON_FLAG,
    }),
  async handler(flags) {
    const instance = instanceFrom(flags.instance);
    requireClasses(instance, flags.instance);
    const outputs = [flags.out, flags.html].filter((path) => path !== undefined);
    requireDistinct(flags.instance, outputs);
    outputs.forEach(ensureWritable);
    noteIdleSettings("teaching", flags);
    const result = await solveTeaching(instance, { ...flags, start: startFrom(flags.start, "teaching", instance) });
    if (flags.out) writeWhole(flags.out, formatJson(result));
    if (flags.html && result.plan) {
      const { planPage } = await import("../../reports/plan/page.js");
      writeWhole(flags.html, planPage({ ...result, instance, plan: result.plan }));
    }
    if (flags.json) printJson(result);
    else print(...solutionBlocks(instance, result));
    reportOutcome(result);
    noteRecord(instance, result.objective);
  },
});
