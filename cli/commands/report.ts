import { statSync } from "node:fs";
import { InputError } from "../../support/errors.js";
import { fileError } from "../../support/files.js";
import { solverList } from "../support/experiment-flags.js";
import { command, text } from "../support/flags.js";
import { note, printJson } from "../support/output.js";
import { SHOW_FLAGS, showExperiment } from "../support/show-experiment.js";
import { showHistory } from "../support/show-history.js";

export default command({
  command: "report <source>",
  describe: "Rebuild the reports of an experiment, or of a history, without solving",
  builder: (yargs) =>
    yargs
      .positional("source", {
        type: "string",
        demandOption: true,
        describe: "A folder from bench, or a history file from track",
      })
      .options({
        out: text("out", "Folder for the reports (default: beside the source's data)"),
        experiment: text("experiment", "The id of an earlier experiment in the folder"),
        solver: solverList("default: all; the others still count towards each optimum"),
        ...SHOW_FLAGS,
      }),
  async handler({ source, out, experiment, solver: solvers, ...show }) {
    if (isFolder(source)) {
      const { Store } = await import("../../bench/experiment/store.js");
      const store = new Store(source, note);
      await showExperiment(out ?? source, (report) => store.rebuild(experiment, out === undefined, report), {
        ...show,
        solvers,
      });
      return;
    }
    const { entries, changes } = await showHistory(source, { out, json: show.json });
    if (entries.length === 0) throw new InputError(`${source}: the history has no entries; "zouban track" adds one`);
    if (show.json) printJson({ version: 1, entries, changes });
  },
});

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    throw fileError("read it", path, error);
  }
}
