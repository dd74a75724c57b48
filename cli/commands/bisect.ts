import { describeBisection } from "../../reports/tracking/comparison-table.js";
import { COMPARE_FLAGS, compareOptions, writeFiles } from "../support/compare-flags.js";
import { command } from "../support/flags.js";
import { EXIT, note, print, printJson, withProgress } from "../support/output.js";

export default command({
  command: "bisect <good> <bad> [instances..]",
  describe: "Find the first commit that is worse, by the tests of compare",
  builder: (yargs) =>
    yargs
      .positional("good", { type: "string", demandOption: true, describe: "A commit from before the loss" })
      .positional("bad", { type: "string", demandOption: true, describe: "A later one that shows it" })
      .positional("instances", { type: "string", array: true, describe: "Instance files" })
      .options(COMPARE_FLAGS),
  async handler(flags) {
    const { bisect } = await import("../../bench/tracking/bisect.js");
    const options = compareOptions(flags, [flags.good, flags.bad]);
    const found = await withProgress((observer) => bisect(options, observer));
    writeFiles(flags, found, describeBisection(found), found.steps.slice(0, 1));
    if (!found.confirmed) process.exitCode = EXIT.failure;
    if (flags.json) printJson(found);
    else print(describeBisection(found).join("\n"));
    for (const warning of found.steps[0].warnings) note(`Warning: ${warning}.`);
  },
});
