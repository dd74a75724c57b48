import { join } from "node:path";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { type Entry, faultsOf, instanceOf, planOf } from "../../instances/library/entry.js";
import { entriesOf, presentSuites, storedEntriesOf, SUITE_NAMES } from "../../instances/library/library.js";
import { InputError } from "../../instances/support/errors.js";
import { ensureFolder, writeWhole } from "../../instances/support/files.js";
import { formatJson } from "../../instances/support/json.js";
import { plural } from "../../instances/support/wording.js";
import { libraryTable, listingOf, toSolu } from "../../reports/library/listing.js";
import { tableToText } from "../../reports/render/text.js";
import { choice, command, JSON_FLAG, text } from "../support/flags.js";
import { EXIT, note, print, printJson } from "../support/output.js";

export default command({
  command: "library <action>",
  describe: "List, export or verify the library's instances and their best known values",
  builder: (yargs) =>
    yargs.positional("action", { choices: ["list", "export", "verify"] as const, demandOption: true }).options({
      suite: choice("suite", SUITE_NAMES, "Only this suite"),
      out: text("out", "For export: the folder for instances, plans and values.solu"),
      ...JSON_FLAG,
    }),
  handler({ action, suite, out, json }) {
    if ((action === "export") !== (out !== undefined))
      throw new InputError('--out goes with "library export", which needs it');
    const suites = suite ? [suite] : presentSuites();
    if (action === "export") return exportTo(out!, suites.flatMap(entriesOf), json);
    if (action === "verify") return verify(suites.flatMap(storedEntriesOf), json);
    const listings = suites.flatMap((name) => entriesOf(name).map((entry) => listingOf(name, entry)));
    if (json) printJson({ version: 1, entries: listings });
    else print(tableToText(libraryTable(listings)));
  },
});

function exportTo(folder: string, entries: readonly Entry[], json?: boolean): void {
  ensureFolder(folder);
  for (const entry of entries) {
    // With the plan's classes where it chooses them, so that any checker of plans can judge the pair.
    const plan = planOf(entry);
    writeWhole(join(folder, `${entry.name}.json`), formatJson(PROBLEMS[entry.problem].settle(instanceOf(entry), plan)));
    writeWhole(join(folder, `${entry.name}.plan.json`), formatJson(plan));
  }
  writeWhole(join(folder, "values.solu"), toSolu(entries));
  if (json) printJson({ folder, instances: entries.map(({ name }) => name) });
  note(`Wrote ${plural(entries.length, "instance")} with their plans, and values.solu, in ${folder}`);
}

function verify(entries: readonly Entry[], json?: boolean): void {
  const errors = entries.flatMap((entry) => faultsOf(entry).map((fault) => `${entry.name}: ${fault}`));
  if (errors.length > 0) process.exitCode = EXIT.failure;
  if (json) printJson({ valid: errors.length === 0, checked: entries.length, errors });
  else print(errors.join("\n") || `All ${entries.length} stored plans give their stored values.`);
}
