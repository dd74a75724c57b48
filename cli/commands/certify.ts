import { requireClasses } from "../../instances/formats/instance-format.js";
import { certifyTeaching } from "../../run/certify.js";
import { ensureWritable, requireDistinct, writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import { plural } from "../../support/wording.js";
import { command, JSON_FLAG, PROBLEM_FLAG, text, TIME_LIMIT_FLAG, WITH_CLASSES } from "../support/flags.js";
import { instanceFrom } from "../support/instance-file.js";
import { noteRecord } from "../support/note-record.js";
import { note, print, printJson } from "../support/output.js";
import { describeBound, refuseJoint } from "../support/show-certificate.js";
import { startFrom } from "../support/start-file.js";

export default command({
  command: "certify <instance>",
  describe: "Write a proof of a lower bound, which check --certificate verifies",
  builder: (yargs) =>
    yargs.positional("instance", WITH_CLASSES).options({
      out: { ...text("out", "The certificate's file, such as school.cert.gz"), demandOption: true },
      start: text("start", "A plan or a result whose cost is the bound to aim at; without it, exact finds one"),
      "plan-out": text("plan-out", "Also write the best plan to this file"),
      "time-limit": {
        ...TIME_LIMIT_FLAG["time-limit"],
        describe: "Seconds until the best bound so far is written (default 600)",
      },
      problem: { ...PROBLEM_FLAG.problem, hidden: true },
      ...JSON_FLAG,
    }),
  async handler({ out, planOut, timeLimit, ...flags }) {
    refuseJoint(flags.problem);
    const instance = instanceFrom(flags.instance);
    requireClasses(instance, flags.instance);
    const outputs = [out!, planOut].filter((path) => path !== undefined);
    requireDistinct(flags.instance, outputs);
    if (flags.start) requireDistinct(flags.start, [out!]);
    outputs.forEach(ensureWritable);
    const result = await certifyTeaching(instance, {
      out: out!,
      timeLimit,
      start: startFrom(flags.start, "teaching", instance),
    });
    if (planOut && result.plan) writeWhole(planOut, formatJson(result.plan));
    if (flags.json) printJson(result);
    else print(describeBound(result.bound ?? Infinity, result.objective));
    const times = `${result.seconds.toFixed(1)} s, and checked in ${result.checkSeconds.toFixed(1)} s`;
    note(`Wrote ${out}: ${plural(result.lines, "line")}, found in ${times}`);
    noteRecord(instance, result.objective);
  },
});
