import { extname } from "node:path";
import { readInstance } from "../../instances/formats/instance-format.js";
import { requireDistinct, writeWhole } from "../../instances/support/files.js";
import { exportModel, MODEL_NAMES } from "../../models/export.js";
import { choice, command, JSON_FLAG, text } from "../support/flags.js";
import { note, printJson } from "../support/output.js";

export default command({
  command: "export <instance>",
  describe: "Write a model as an LP or MPS file",
  builder: (yargs) =>
    yargs.positional("instance", { type: "string", demandOption: true, describe: "An instance file" }).options({
      model: { ...choice("model", MODEL_NAMES, "Which model"), demandOption: true },
      format: choice("format", ["lp", "mps"], "File format (default: by the file's ending, else lp)"),
      out: { ...text("out", "The file to write"), demandOption: true },
      ...JSON_FLAG,
    }),
  handler({ instance, model, out, json, format = extname(out).toLowerCase() === ".mps" ? "mps" : "lp" }) {
    requireDistinct(instance, [out]);
    writeWhole(out, exportModel(readInstance(instance), model, format, instance));
    const negated = format === "mps" && model.startsWith("admin");
    if (negated)
      note(
        "MPS has no portable way to maximise, so the objective is negated: the optimum is minus the fixed subjects.",
      );
    if (json) printJson({ file: out, model, format, negated });
  },
});
