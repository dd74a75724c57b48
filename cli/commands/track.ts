import { dirname } from "node:path";
import spawn from "cross-spawn";
import { JOBS } from "../../run/entrants/options.js";
import { InputError } from "../../support/errors.js";
import { ensureFolder } from "../../support/files.js";
import { PACKAGE_ROOT } from "../../support/package.js";
import { EXPERIMENT_FLAGS, experimentOptions, TRACKED_SOLVERS_FLAG } from "../support/experiment-flags.js";
import { command, JSON_FLAG, numeric, text } from "../support/flags.js";
import { EXIT, note, print, printJson, withProgress } from "../support/output.js";

export default command({
  command: "track [instances..]",
  describe: "Append the current commit's results and kernel times to a history",
  builder: (yargs) =>
    yargs.positional("instances", { type: "string", array: true, describe: "Instance files" }).options({
      history: text("history", "The file to append to (default results/history/history.jsonl)"),
      out: text("out", "Folder for the history's report (default: beside the history)"),
      machine: text("machine", "A name for this machine (default: its processor, cores, system and Node version)"),
      solver: TRACKED_SOLVERS_FLAG,
      ...EXPERIMENT_FLAGS,
      jobs: numeric("jobs", JOBS, "Worker processes (default 1, for steady times)"),
      ...JSON_FLAG,
    }),
  async handler(flags) {
    const { isBuildStale } = await import("../../run/provenance/provenance.js");
    if (isBuildStale()) return rebuildAndRerun();

    const { readHistory } = await import("../../bench/tracking/history.js");
    const { track } = await import("../../bench/tracking/track.js");
    const { historyTables, tracksOf, writeHistoryReport } = await import("../../reports/tracking/history-report.js");
    const { tableToText } = await import("../../reports/render/text.js");
    const { history = "results/history/history.jsonl", out = dirname(history), jobs = 1, machine } = flags;
    ensureFolder(out);
    const { entry, errors, clockDoubts } = await withProgress((observer) =>
      track({ ...experimentOptions(flags), history, jobs, machine }, observer),
    );
    const entries = readHistory(history, note);
    const page = writeHistoryReport(out, entries);
    const own = entries.filter((other) => other.machine === entry.machine && other.workload === entry.workload);
    if (flags.json) printJson(entry);
    else print(...tracksOf(own).flatMap(historyTables).map(tableToText));
    const { describeDoubt } = await import("../../reports/experiment/equal-time.js");
    clockDoubts.map(describeDoubt).forEach(note);
    for (const error of errors) note(`ERROR: ${error}`);
    if (errors.length > 0) process.exitCode = EXIT.failure;
    note(`Report: ${page}`);
  },
});

/** Figures filed under a commit must come from that commit's code, and not from an older build. */
async function rebuildAndRerun(): Promise<void> {
  note("The source is newer than the build, so zouban is being rebuilt first.");
  const { isBuildStale } = await import("../../run/provenance/provenance.js");
  const build = spawn.sync("npm", ["run", "build"], { cwd: PACKAGE_ROOT, stdio: ["ignore", 2, 2] });
  if (build.status !== 0 || isBuildStale())
    throw new InputError(`"npm run build" did not bring ${PACKAGE_ROOT} up to date, so nothing was tracked`);
  process.exitCode = spawn.sync(process.execPath, process.argv.slice(1), { stdio: "inherit" }).status ?? EXIT.failure;
}
