import { command, JSON_FLAG, text } from "../support/flags.js";
import { note } from "../support/output.js";
import { showExperiment } from "../support/show-experiment.js";

export default command({
  command: "merge <folders..>",
  describe: "Join the shards of one experiment, and report on the whole",
  builder: (yargs) =>
    yargs
      .positional("folders", { type: "string", array: true, demandOption: true, describe: "The shards' --out folders" })
      .options({ out: { ...text("out", "Folder for the joined runs and reports"), demandOption: true }, ...JSON_FLAG }),
  async handler({ folders, out, json }) {
    const { mergeShards } = await import("../../bench/experiment/run-experiment.js");
    await showExperiment(out, (report) => mergeShards(folders, out, note, report), { json });
  },
});
