import { ensureWritable, requireDistinct, writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import { command, JSON_FLAG, text } from "../support/flags.js";
import { inputsOf, SCHOOL_FLAGS, schoolFrom } from "../support/school-flags.js";

export default command({
  command: "import <roster>",
  describe: "Turn a roster or a table of head-counts into an instance",
  builder: (yargs) =>
    yargs
      .positional("roster", { type: "string", demandOption: true, describe: "A CSV, TSV, xlsx or xls file" })
      .options({ out: text("out", "Write the instance to this file"), ...SCHOOL_FLAGS, ...JSON_FLAG }),
  async handler(flags) {
    if (flags.out) {
      for (const input of inputsOf(flags)) requireDistinct(input, [flags.out]);
      ensureWritable(flags.out);
    }
    const { instance } = await schoolFrom(flags.roster, flags);
    if (flags.out) writeWhole(flags.out, formatJson(instance));
    if (flags.json || !flags.out) process.stdout.write(formatJson(instance));
  },
});
