import { join } from "node:path";
import { InputError } from "../../instances/support/errors.js";
import { ensureFolder, requireDistinct } from "../../instances/support/files.js";
import { number, percent } from "../../reports/content/table.js";
import { LANGUAGES } from "../../reports/plan/labels.js";
import { choice, command, JSON_FLAG, SOLVE_FLAGS, text } from "../support/flags.js";
import { EXIT, note, print, printJson } from "../support/output.js";
import { POLICY_FLAG } from "../support/policy-flag.js";
import { OTHER_TEACHERS_FLAG, SCHOOL_FLAGS, schoolFrom } from "../support/school-flags.js";
import { classBlock, reportOutcome, solutionBlocks } from "../support/show-solution.js";

export default command({
  command: "plan <roster>",
  describe: "Run both stages for a school, and write a workbook, a page and JSON",
  builder: (yargs) =>
    yargs
      .positional("roster", {
        type: "string",
        demandOption: true,
        describe: "A roster, a table of head-counts or an instance",
      })
      .options({
        out: { ...text("out", "Folder for the results"), demandOption: true },
        regroup: {
          type: "boolean",
          describe: "Form new admin classes (the default where the roster has none, or with --policy)",
        },
        ...POLICY_FLAG,
        "other-subjects": {
          type: "boolean",
          alias: "xuekao",
          describe: "Also plan the three subjects that students did not choose (学考)",
        },
        ...OTHER_TEACHERS_FLAG,
        lang: choice("lang", LANGUAGES, "Language of the headings (default en)"),
        ...SCHOOL_FLAGS,
        ...SOLVE_FLAGS,
        ...JSON_FLAG,
      }),
  async handler(flags) {
    const { planSchool } = await import("../../schools/plan-school.js");
    const { HANDOUT_FILES, writeHandout } = await import("../../reports/handout/write-handout.js");
    const { roster, out, json, lang = "en", regroup = flags.policy !== undefined } = flags;
    if (!regroup && flags.policy) throw new InputError("--policy forms new classes, so it cannot go with --no-regroup");
    requireDistinct(
      roster,
      Object.values(HANDOUT_FILES).map((file) => join(out, file)),
    );
    const school = await schoolFrom(roster, flags, regroup);
    ensureFolder(out);
    const assumptions = [...school.assumptions];
    const planned = await planSchool(
      school.instance,
      { ...flags, regroup, settings: school.settings },
      (assumption) => {
        assumptions.push(assumption);
        note(`Assumed: ${assumption}`);
      },
    );

    if (!planned.electives) {
      const { status, errors, cpuSeconds } = planned.classes;
      note(errors.join("\n") || "No admin classes were found within the time limit.");
      const nothing = {
        objective: null,
        bound: null,
        moves: null,
        shortfall: null,
        plan: null,
        instance: null,
        fixedSubjects: null,
      };
      if (json)
        printJson({ version: 1, status, cpuSeconds, setupSeconds: 0, runs: [], errors, assumptions, ...nothing });
      process.exitCode = EXIT.failure;
      return;
    }
    const { electives, others, fixedSubjects, regrouped, joint, ifRegrouped } = planned;
    const formerClasses = regrouped && school.formerClasses.some(Boolean) ? school.formerClasses : undefined;
    const files = await writeHandout(out, { electives, others, formerClasses, assumptions }, lang, note);
    if (json)
      printJson({
        ...electives.result,
        instance: electives.instance,
        fixedSubjects,
        joint,
        ifRegrouped,
        assumptions,
        otherSubjects: others && { ...others.result, instance: others.instance },
      });
    else {
      print(
        classBlock(electives.instance),
        ...solutionBlocks(electives.instance, electives.result),
        ...(others ? ["The other three subjects (学考)", ...solutionBlocks(others.instance, others.result)] : []),
      );
    }
    reportOutcome(electives.result);
    const { objective } = electives.result;
    if (joint && objective !== null)
      note(
        joint.status === "optimal"
          ? "No other classes give a cheaper plan (proven)."
          : `Other classes might give a cheaper plan, though none below ${joint.bound ?? 0}; --time-limit allows a longer search.`,
      );
    if (ifRegrouped !== null)
      note(
        ifRegrouped < objective!
          ? `Regrouping would save at least ${percent(1 - ifRegrouped / objective!, 0).figure}: an objective of ${number(ifRegrouped).figure} in place of ${number(objective).figure} (--policy fewest-moves).`
          : "A quick search found no saving from regrouping.",
      );
    if (others && !others.result.plan) note("For the other three subjects (学考):");
    if (others) reportOutcome(others.result);
    note(files.length > 0 ? `Wrote ${files.join(", ")} in ${out}` : `Nothing was written to ${out}.`);
  },
});
