import { describeCpuSource } from "../../reports/content/outcomes.js";
import { labelsIn } from "../../reports/plan/labels.js";
import { classTable } from "../../reports/plan/tables.js";
import { factLines, tableToText } from "../../reports/render/text.js";
import { solveAdmin } from "../../run/classes.js";
import { DEFAULT_TIME_LIMIT } from "../../run/solve.js";
import { ensureWritable, writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import {
  BACKEND_FLAG,
  COLD_FLAG,
  command,
  JSON_FLAG,
  MEMORY_FLAG,
  text,
  TIME_LIMIT_FLAG,
  WITHOUT_CLASSES,
} from "../support/flags.js";
import { instanceFrom } from "../support/instance-file.js";
import { EXIT, note, print, printJson, setupNote } from "../support/output.js";
import { POLICY_FLAG } from "../support/policy-flag.js";

export default command({
  command: "classes <instance>",
  describe: "Stage 1: form the admin classes that fix the most subjects",
  builder: (yargs) =>
    yargs.positional("instance", WITHOUT_CLASSES).options({
      solver: text(
        "solver",
        "mip-paper, the per-student model; mip, the grouped one (default); lookahead, that with stage 2 in view; or the path of your own model",
      ),
      ...POLICY_FLAG,
      ...BACKEND_FLAG,
      ...TIME_LIMIT_FLAG,
      ...COLD_FLAG,
      ...MEMORY_FLAG,
      out: text("out", "Write the instance with its new classes to this file"),
      ...JSON_FLAG,
    }),
  async handler({ instance: path, solver = "mip", timeLimit = DEFAULT_TIME_LIMIT, out, json, ...flags }) {
    const instance = instanceFrom(path);
    if (out) ensureWritable(out);
    const result = await solveAdmin(instance, { ...flags, solver, timeLimit });
    if (out && result.instance) writeWhole(out, formatJson(result.instance));
    result.errors.forEach(note);
    if (result.cpuFrom) note(`Note: ${describeCpuSource(result.cpuFrom)}.`);
    if (!result.instance || result.status === "error") process.exitCode = EXIT.failure;
    if (json) return printJson(result);
    const facts = factLines([
      ["Status", result.outcome === "too large" ? result.outcome : result.status],
      ["Fixed subjects", String(result.fixedSubjects ?? "none")],
      ["Upper bound", String(result.bound ?? "none")],
      ["CPU", `${result.cpuSeconds.toFixed(2)} s (${result.outcome})${setupNote(result)}`],
    ]);
    print(...(result.instance ? [tableToText(classTable(result.instance, labelsIn("en")))] : []), facts);
  },
});
