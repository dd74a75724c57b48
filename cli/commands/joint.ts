import { PROBLEMS } from "../../instances/checker/problems.js";
import type { Plot } from "../../reports/content/document.js";
import type { Table } from "../../reports/content/table.js";
import { tableToText } from "../../reports/render/text.js";
import { MIN_FIXED } from "../../run/entrants/options.js";
import { type JointResult, solveJoint } from "../../run/joint.js";
import { InputError } from "../../support/errors.js";
import { ensureWritable, requireDistinct, writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import {
  command,
  JSON_FLAG,
  noteIdleSettings,
  parseNumber,
  single,
  SOLVE_FLAGS,
  solverFlag,
  START_FLAG,
  text,
  WITHOUT_CLASSES,
} from "../support/flags.js";
import { instanceFrom } from "../support/instance-file.js";
import { noteRecord } from "../support/note-record.js";
import { print, printJson, withProgress } from "../support/output.js";
import { classBlock, reportOutcome, solutionBlocks } from "../support/show-solution.js";
import { startFrom } from "../support/start-file.js";

export default command({
  command: "joint <instance>",
  describe: "Both stages at once: form the classes whose sections move the fewest students",
  builder: (yargs) =>
    yargs.positional("instance", WITHOUT_CLASSES).options({
      ...SOLVE_FLAGS,
      ...START_FLAG,
      solver: solverFlag("joint"),
      "min-fixed": single(
        "min-fixed",
        "Keep at least N fixed subjects, or max for as many as stage 1 can (default 0)",
        (value) => (value === "max" ? ("max" as const) : parseNumber("min-fixed", value, MIN_FIXED)),
        "number",
      ),
      front: { type: "boolean", describe: "Also solve for each higher number of fixed subjects" },
      out: text("out", "Write the result, with its classes and its plan, to this file"),
      html: text("html", "Write a page that shows the plan, and any front, to this file"),
      plot: text("plot", "Write the front's plot to this SVG file"),
      ...JSON_FLAG,
    }),
  async handler(flags) {
    if (flags.plot && !flags.front) throw new InputError("--plot draws the front, so it needs --front");
    const instance = instanceFrom(flags.instance);
    const outputs = [flags.out, flags.html, flags.plot].filter((path) => path !== undefined);
    requireDistinct(flags.instance, outputs);
    outputs.forEach(ensureWritable);
    noteIdleSettings("joint", flags);
    const start = startFrom(flags.start, "joint", instance);
    const result = await withProgress(({ progress }) =>
      solveJoint(
        instance,
        { ...flags, start },
        {
          onPoint: (done, total, least) => progress(done, total, `${least} fixed subjects`),
        },
      ),
    );
    if (flags.out) writeWhole(flags.out, formatJson(result));
    const front = result.front?.length ? await drawFront(result.front) : null;
    if (flags.plot && front) writeWhole(flags.plot, `${front.plots[0].svg}\n`);
    if (flags.html && result.plan) {
      const { planPage } = await import("../../reports/plan/page.js");
      writeWhole(flags.html, planPage({ ...result, instance: result.instance!, plan: result.plan }, front ?? {}));
    }
    if (flags.json) printJson(result);
    else
      print(
        ...(result.instance ? [classBlock(result.instance)] : []),
        ...solutionBlocks(result.instance ?? instance, result),
        ...(front?.tables.map(tableToText) ?? []),
      );
    reportOutcome(result);
    noteRecord(PROBLEMS.joint.pose(instance, flags.instance), result.objective);
  },
});

async function drawFront(front: NonNullable<JointResult["front"]>): Promise<{ tables: Table[]; plots: Plot[] }> {
  const { frontPlot, frontTable } = await import("../../reports/plan/front.js");
  return { tables: [frontTable(front)], plots: [frontPlot(front)] };
}
