import { command, text } from "../support/flags.js";
import { note } from "../support/output.js";
import { SHOW_FLAGS, showExperiment } from "../support/show-experiment.js";

export default command({
  command: "merge <folders..>",
  describe: "Join the shards of one experiment, and report on the whole",
  builder: (yargs) =>
    yargs
      .positional("folders", { type: "string", array: true, demandOption: true, describe: "The shards' --out folders" })
      .options({
        out: { ...text("out", "Folder for the joined runs and reports"), demandOption: true },
        ...SHOW_FLAGS,
      }),
  async handler({ folders, out, json, allTables }) {
    const { mergeShards } = await import("../../bench/experiment/run-experiment.js");
    await showExperiment(out, (report) => mergeShards(folders, out, note, report), { json, allTables });
  },
});
