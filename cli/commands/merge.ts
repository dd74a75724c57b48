import { command, text } from "../support/flags.js";
import { note } from "../support/output.js";
import { SHOW_FLAGS, showExperiment } from "../support/show-experiment.js";

export default command({
  command: "merge <folders..>",
  describe:
    "Join an experiment's shards, or experiments with other solvers on the same instances, and report on the whole",
  builder: (yargs) =>
    yargs
      .positional("folders", { type: "string", array: true, demandOption: true, describe: "Folders from bench" })
      .options({
        out: { ...text("out", "Folder for the joined runs and reports"), demandOption: true },
        ...SHOW_FLAGS,
      }),
  async handler({ folders, out, ...show }) {
    const { merge } = await import("../../bench/experiment/merge.js");
    await showExperiment(out, (report) => merge(folders, out, note, report), show);
  },
});
