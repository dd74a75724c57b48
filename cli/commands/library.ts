import { join, sep } from "node:path";
import type { certifySuite } from "../../bench/records/certify-suite.js";
import type { RecordOptions } from "../../bench/records/record.js";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { writeFactors } from "../../instances/generator/factors.js";
import { addToSuite } from "../../instances/library/create.js";
import { type Entry, faultsOf, instanceOf, planOf } from "../../instances/library/entry.js";
import {
  entriesOf,
  isOurs,
  noteWithdrawn,
  presentSuites,
  recognise,
  storedSuite,
  suiteFile,
  suiteLabel,
} from "../../instances/library/library.js";
import {
  certificatesTable,
  changesTable,
  libraryTable,
  listingOf,
  toSolu,
  valuesPage,
} from "../../reports/library/listing.js";
import { toHtml } from "../../reports/render/html.js";
import { toMarkdown } from "../../reports/render/markdown.js";
import { tableToText } from "../../reports/render/text.js";
import { InputError } from "../../support/errors.js";
import { ensureFolder, requireDistinct, writeWhole } from "../../support/files.js";
import { formatJson } from "../../support/json.js";
import { plural } from "../../support/wording.js";
import { suiteFlag } from "../support/experiment-flags.js";
import { command, JSON_FLAG, listOf, PROBLEM_FLAG, repeatable, text, TIME_LIMIT_FLAG } from "../support/flags.js";
import { EXIT, note, print, printJson, withProgress } from "../support/output.js";

/** What each action takes, and what of that it needs. */
const ACTIONS = {
  list: { takes: ["suite"], needs: [] },
  page: { takes: ["suite", "out"], needs: [] },
  export: { takes: ["suite", "out"], needs: ["out"] },
  verify: { takes: ["suite"], needs: [] },
  certify: { takes: ["suite", "out", "time-limit", "only"], needs: ["suite"] },
  create: { takes: ["files", "out", "family", "problem"], needs: ["files", "out"] },
  record: { takes: ["files", "suite", "instance", "out", "by"], needs: ["files", "suite"] },
} as const;
type Action = keyof typeof ACTIONS;

export default command({
  command: "library <action> [files..]",
  describe:
    "List, export, verify or certify instances with their best known values; create a suite, or record better values",
  builder: (yargs) =>
    yargs
      .positional("action", {
        choices: Object.keys(ACTIONS) as Action[],
        demandOption: true,
        describe: Object.keys(ACTIONS).join(", "),
      })
      .positional("files", {
        type: "string",
        array: true,
        describe: "For create, instances; for record, folders from bench, results, plans or certificates",
      })
      .options({
        suite: suiteFlag("Only this suite; for record, the one to improve"),
        out: text(
          "out",
          "For export and certify, a folder; for page, a .md or .html file; for create and record, the suite's file",
        ),
        family: text("family", "For create: the family of these instances, which reports group by"),
        ...PROBLEM_FLAG,
        instance: text("instance", "For record: the instance that the results or plans are for"),
        by: text("by", "For record: who found the plans"),
        "time-limit": {
          ...TIME_LIMIT_FLAG["time-limit"],
          describe: "For certify: seconds for each instance (default 60, or 600 if the suite calls it certified)",
        },
        only: repeatable("For certify: only the instances whose names begin so, such as h01,h02", listOf),
        ...JSON_FLAG,
      }),
  async handler({ action, files = [], json, ...flags }) {
    const { suite, out } = flags;
    requireFlags(action, { ...flags, files: files[0] });
    const suites = suite ? [suite] : action === "create" ? [] : presentSuites();
    for (const name of suites) noteWithdrawn(name, note);
    if (action === "create") return create(files, out!, flags, json);
    if (action === "record") return recordInto(files, { ...flags, suite: suite! }, json);
    if (action === "certify") return certify(suite!, flags, json);
    if (action === "export") return exportTo(out!, suites.flatMap(entriesOf), json);
    if (action === "verify")
      return verify(
        suites.flatMap((name) => storedSuite(name).entries),
        json,
      );
    const listings = suites.flatMap((name) => entriesOf(name).map((entry) => listingOf(suiteLabel(name), entry)));
    if (out) {
      for (const name of suites) requireDistinct(suiteFile(name), [out]);
      writeWhole(out, (/\.html?$/i.test(out) ? toHtml : toMarkdown)(valuesPage(listings)));
    }
    if (json) printJson({ version: 1, entries: listings });
    else if (out) note(`Wrote ${out}`);
    else print(action === "page" ? toMarkdown(valuesPage(listings)).trimEnd() : tableToText(libraryTable(listings)));
  },
});

function requireFlags(action: Action, given: Readonly<Record<string, unknown>>): void {
  const { takes, needs }: Record<string, readonly string[]> = ACTIONS[action];
  const spelled = (flag: string): string => (flag === "files" ? "files" : `--${flag}`);
  for (const flag of new Set(Object.values(ACTIONS).flatMap((other) => other.takes))) {
    if (given[flag] === undefined && needs.includes(flag))
      throw new InputError(`"library ${action}" needs ${spelled(flag)}`);
    if (given[flag] !== undefined && !takes.includes(flag))
      throw new InputError(`"library ${action}" takes no ${spelled(flag)}`);
  }
}

function create(files: string[], out: string, options: Parameters<typeof addToSuite>[2], json?: boolean): void {
  const { added, known } = addToSuite(isOurs(out) ? `./${out}` : out, files, options);
  for (const [file, name] of known) note(`${file} is left out, since the suite has it already as ${name}.`);
  if (json) printJson({ file: out, instances: added.map(({ name }) => name) });
  note(`Put ${plural(added.length, "instance")} in ${out}`);
}

async function recordInto(sources: string[], options: RecordOptions, json?: boolean): Promise<void> {
  const { record } = await import("../../bench/records/record.js");
  const { file, changes, contradictions } = await record(sources, options, note);
  if (json) printJson({ file, changes, errors: contradictions });
  else if (contradictions.length === 0)
    print(changes.length > 0 ? tableToText(changesTable(changes)) : "Nothing here improves on the suite.");
  for (const contradiction of contradictions) note(`ERROR: ${contradiction}. Nothing was recorded.`);
  if (contradictions.length > 0) process.exitCode = EXIT.failure;
  if (changes.length === 0) return;
  note(`Wrote ${file}`);
  if (file.split(sep).includes("node_modules"))
    note("Installing zouban again will undo this; --out FILE writes a copy.");
}

async function certify(suite: string, options: Parameters<typeof certifySuite>[1], json?: boolean): Promise<void> {
  const { certifySuite } = await import("../../bench/records/certify-suite.js");
  const certificates = await withProgress((observer) => certifySuite(suite, options, observer));
  const errors = certificates.flatMap((one) => (one.fault ? `${one.name}: ${one.fault}` : []));
  if (errors.length > 0) process.exitCode = EXIT.failure;
  if (json) printJson({ version: 1, valid: errors.length === 0, certificates, errors });
  else print(tableToText(certificatesTable(certificates)), ...errors);
}

function exportTo(folder: string, entries: readonly Entry[], json?: boolean): void {
  ensureFolder(folder);
  for (const entry of entries) {
    // With the plan's classes where it chooses them, so that any checker of plans can judge the pair.
    const plan = planOf(entry);
    const instance = plan ? PROBLEMS[entry.problem].settle(instanceOf(entry), plan) : instanceOf(entry);
    writeWhole(join(folder, `${entry.name}.json`), formatJson(instance));
    // Ours are known by their content.
    if (entry.generator && !recognise(instanceOf(entry)))
      writeFactors(join(folder, `${entry.name}.json`), instance, entry.generator);
    if (plan) writeWhole(join(folder, `${entry.name}.plan.json`), formatJson(plan));
  }
  writeWhole(join(folder, "values.solu"), toSolu(entries));
  if (json) printJson({ folder, instances: entries.map(({ name }) => name) });
  note(`Wrote ${plural(entries.length, "instance")} with their plans, and values.solu, in ${folder}`);
}

function verify(entries: readonly Entry[], json?: boolean): void {
  const errors = entries.flatMap((entry) => faultsOf(entry).map((fault) => `${entry.name}: ${fault}`));
  if (errors.length > 0) process.exitCode = EXIT.failure;
  if (json) printJson({ valid: errors.length === 0, checked: entries.length, errors });
  else
    print(
      errors.join("\n") || `All ${entries.filter(({ plan }) => plan).length} stored plans give their stored values.`,
    );
}
