import { extname } from "node:path";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { toPlainInstance } from "../../instances/formats/plain-format.js";
import { exportModel, MODEL_NAMES } from "../../models/export.js";
import { MIN_FIXED } from "../../run/entrants/options.js";
import { InputError } from "../../support/errors.js";
import { requireDistinct, writeWhole } from "../../support/files.js";
import { choice, command, JSON_FLAG, numeric, PROBLEM_FLAG, text } from "../support/flags.js";
import { instanceFrom } from "../support/instance-file.js";
import { note, printJson } from "../support/output.js";

export default command({
  command: "export <instance>",
  describe: "Write a model as an LP or MPS file, or the instance as plain integers",
  builder: (yargs) =>
    yargs.positional("instance", { type: "string", demandOption: true, describe: "An instance file" }).options({
      model: choice("model", MODEL_NAMES, "Which model, for lp and mps"),
      "min-fixed": numeric(
        "min-fixed",
        MIN_FIXED,
        "For the joint model: the subjects that classes must fix (default 0)",
      ),
      ...PROBLEM_FLAG,
      format: choice("format", ["lp", "mps", "plain"], "File format (default: by the file's ending, else lp)"),
      out: { ...text("out", "The file to write"), demandOption: true },
      ...JSON_FLAG,
    }),
  handler({
    instance,
    model,
    minFixed,
    problem,
    out,
    json,
    format = extname(out).toLowerCase() === ".mps" ? "mps" : "lp",
  }) {
    requireDistinct(instance, [out]);
    if ((format === "plain") !== (model === undefined))
      throw new InputError(
        model
          ? "--format plain writes the instance itself, and takes no --model"
          : `--model is needed: ${MODEL_NAMES.join(", ")}`,
      );
    if (minFixed !== undefined && model !== "joint") throw new InputError("--min-fixed goes with --model joint");
    if (problem && model)
      throw new InputError("--problem goes with --format plain; --model says which problem a model is");
    const read = instanceFrom(instance);
    writeWhole(
      out,
      format === "plain"
        ? toPlainInstance(PROBLEMS[problem ?? "teaching"].pose(read, instance))
        : exportModel(read, model!, format, instance, minFixed),
    );
    const negated = format === "mps" && model!.startsWith("admin");
    if (negated)
      note(
        "MPS has no portable way to maximise, so the objective is negated: the optimum is minus the fixed subjects.",
      );
    if (json) printJson({ file: out, model: model ?? null, format, negated });
  },
});
