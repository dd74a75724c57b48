import { dirname } from "node:path";
import spawn from "cross-spawn";
import { JOBS, RUNS } from "../../run/entrants/options.js";
import { InputError } from "../../support/errors.js";
import { ensureFolder, ensureWritable } from "../../support/files.js";
import { PACKAGE_ROOT } from "../../support/package.js";
import { plural } from "../../support/wording.js";
import {
  EXACT_RUNS_FLAG,
  EXPERIMENT_FLAGS,
  experimentOptions,
  TRACKED_SOLVERS_FLAG,
} from "../support/experiment-flags.js";
import { command, JSON_FLAG, numeric, text } from "../support/flags.js";
import { EXIT, note, printJson, withProgress } from "../support/output.js";
import { showHistory } from "../support/show-history.js";

export default command({
  command: "track [instances..]",
  describe: "Add the current commit, or a range of past ones, to a history, and say what changed",
  builder: (yargs) =>
    yargs.positional("instances", { type: "string", array: true, describe: "Instance files" }).options({
      history: text("history", "The file to append to (default results/history/history.jsonl)"),
      range: text("range", "A..B: build and measure those commits, along first parents, unless the history has them"),
      steps: numeric("steps", RUNS, "Only so many of the range's commits, evenly spread"),
      markdown: text("markdown", "Write the changes and the latest commits to this file, for a job summary"),
      out: text("out", "Folder for the history's report (default: beside the history)"),
      machine: text("machine", "A name for this machine (default: its processor, cores, system and Node version)"),
      solver: TRACKED_SOLVERS_FLAG,
      ...EXPERIMENT_FLAGS,
      ...EXACT_RUNS_FLAG,
      jobs: numeric("jobs", JOBS, "Worker processes (default 1, for steady times)"),
      ...JSON_FLAG,
    }),
  async handler(flags) {
    const { isBuildStale } = await import("../../run/provenance/provenance.js");
    const {
      history = "results/history/history.jsonl",
      out = dirname(history),
      jobs = 1,
      machine,
      range,
      steps,
    } = flags;
    if (steps && !range) throw new InputError("--steps goes with --range");
    if (!range && isBuildStale()) return rebuildAndRerun();
    ensureFolder(out);
    if (flags.markdown) ensureWritable(flags.markdown);
    const options = { ...experimentOptions(flags), history, out, jobs, machine };
    if (range) {
      if (jobs > 1) note("Note: --jobs has no effect on --range, whose runs take turns with the reference's.");
      const { trackRange } = await import("../../bench/tracking/range.js");
      const tracked = await withProgress((observer) => trackRange({ ...options, range, steps }, observer));
      const { entries, reused, skipped } = tracked;
      note(
        `Measured ${plural(entries.length, "commit")}; ${reused.length} were in the history already, and ${skipped.length} did not build.`,
      );
      const { changes } = await showHistory(history, { ...flags, out, only: tracked });
      return flags.json ? printJson({ ...tracked, changes }) : undefined;
    }

    const { track } = await import("../../bench/tracking/track.js");
    const { entry, errors, clockDoubts } = await withProgress((observer) => track(options, observer));
    await showHistory(history, { ...flags, out, only: entry });
    if (flags.json) printJson(entry);
    const { describeDoubt } = await import("../../reports/experiment/equal-time.js");
    clockDoubts.map(describeDoubt).forEach(note);
    for (const error of errors) note(`ERROR: ${error}`);
    if (errors.length > 0) process.exitCode = EXIT.failure;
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
