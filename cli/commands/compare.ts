import { tableToText } from "../../reports/render/text.js";
import { comparisonTable, verdictsOf } from "../../reports/tracking/comparison-table.js";
import { COMPARE_FLAGS, compareOptions, writeFiles } from "../support/compare-flags.js";
import { command } from "../support/flags.js";
import { EXIT, note, print, printJson, withProgress } from "../support/output.js";

export default command({
  command: "compare <rev-a> <rev-b> [instances..]",
  describe: "Build two commits, interleave their runs, and exit 1 if the second is worse",
  builder: (yargs) =>
    yargs
      .positional("rev-a", { type: "string", demandOption: true, describe: "The baseline" })
      .positional("rev-b", { type: "string", demandOption: true, describe: "The revision under test" })
      .positional("instances", { type: "string", array: true, describe: "Instance files" })
      .options(COMPARE_FLAGS),
  async handler(flags) {
    const { compare } = await import("../../bench/tracking/compare.js");
    const options = compareOptions(flags, [flags.revA, flags.revB]);
    const comparison = await withProgress((observer) => compare(options, observer));
    writeFiles(flags, comparison, verdictsOf(comparison), [comparison]);
    if (comparison.regressions.length > 0) process.exitCode = EXIT.failure;
    if (flags.json) printJson(comparison);
    else print(tableToText(comparisonTable(comparison)), verdictsOf(comparison).join("\n"));
    for (const warning of comparison.warnings) note(`Warning: ${warning}.`);
  },
});
