import { extname } from "node:path";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { requireClasses } from "../../instances/formats/instance-format.js";
import { toPlainInstance } from "../../instances/formats/plain-format.js";
import { legendOf, modelFile, type ModelName, MODELS } from "../../models/export.js";
import { MIN_FIXED } from "../../run/entrants/options.js";
import { isSolverPath } from "../../run/entrants/solver-choice.js";
import { InputError } from "../../support/errors.js";
import { ensureWritable, isStream, requireDistinct, writeWhole } from "../../support/files.js";
import { choice, command, JSON_FLAG, numeric, parseChoice, PROBLEM_FLAG, single, text } from "../support/flags.js";
import { instanceFrom } from "../support/instance-file.js";
import { note, printJson } from "../support/output.js";

const MODEL_NAMES = Object.keys(MODELS) as ModelName[];

export default command({
  command: "export <instance>",
  describe: "Write a model as an LP or MPS file, or the instance as plain integers",
  builder: (yargs) =>
    yargs.positional("instance", { type: "string", demandOption: true, describe: "An instance file" }).options({
      model: single("model", `For lp and mps: ${MODEL_NAMES.join(", ")}, or the path of your own`, (value) =>
        isSolverPath(value) ? value : parseChoice("model", value, MODEL_NAMES),
      ),
      legend: text("legend", "A CSV file that says what each column is (default: the model's, ending in .legend.csv)"),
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
  async handler({
    instance,
    model,
    minFixed,
    problem,
    out,
    legend = isStream(out) ? undefined : `${out.slice(0, out.length - extname(out).length)}.legend.csv`,
    json,
    format = extname(out).toLowerCase() === ".mps" ? "mps" : "lp",
  }) {
    requireDistinct(instance, model && legend ? [out, legend] : [out]);
    if ((format === "plain") !== (model === undefined))
      throw new InputError(
        model
          ? "--format plain writes the instance itself, and takes no --model"
          : `--model is needed: ${MODEL_NAMES.join(", ")}`,
      );
    if (minFixed !== undefined && model !== "joint" && !isSolverPath(model ?? ""))
      throw new InputError("--min-fixed goes with --model joint");
    if (problem && model)
      throw new InputError("--problem goes with --format plain; --model says which problem a model is");
    const read = instanceFrom(instance);
    let negated = false;
    if (model === undefined) writeWhole(out, toPlainInstance(PROBLEMS[problem ?? "teaching"].pose(read, instance)));
    else {
      if (model.startsWith("teaching") && !isSolverPath(model)) requireClasses(read, instance);
      const built = isSolverPath(model)
        ? await (await import("../../run/own-model.js")).ownModel(model, read, instance, minFixed)
        : { model: MODELS[model as ModelName](read, minFixed).model, instance: read, name: model };
      const { toCsv } = await import("../../reports/render/csv.js");
      if (legend) ensureWritable(legend);
      writeWhole(out, modelFile(built.instance, built.model, built.name, format as "lp" | "mps"));
      if (legend) writeWhole(legend, toCsv(legendOf(built.instance, built.model)));
      negated = format === "mps" && built.model.sense === "max";
    }
    if (negated)
      note(
        "MPS has no portable way to maximise, so the objective is negated: the optimum is minus the fixed subjects.",
      );
    if (json) printJson({ file: out, model: model ?? null, format, negated, legend: (model && legend) || null });
  },
});
