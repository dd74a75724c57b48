import { join } from "node:path";
import { SECONDS } from "../../run/entrants/options.js";
import { TRAIT_NAMES, type TraitName } from "../../schools/reading/rosters/traits.js";
import { inputError, quote } from "../../support/errors.js";
import { ensureFolder, requireDistinct } from "../../support/files.js";
import { speaking } from "../../support/wording.js";
import {
  command,
  FEWEST_MIXED_FLAG,
  JSON_FLAG,
  listOf,
  numeric,
  repeatable,
  SOLVE_FLAGS,
  text,
} from "../support/flags.js";
import { EXIT, note, print, printJson } from "../support/output.js";
import { POLICY_FLAG } from "../support/policy-flag.js";
import { inputsOf, noteAssumption, PLAN_SETTING_FLAGS, SCHOOL_FLAGS, schoolFrom } from "../support/school-flags.js";
import { reportSchool, schoolBlocks, schoolJson } from "../support/show-school.js";

function parseBalance(values: string[]): TraitName[] {
  const names = listOf(values);
  const isTrait = (name: string): name is TraitName => TRAIT_NAMES.some((trait) => trait === name);
  if (names.join() === "none") return [];
  if (names.every(isTrait)) return names;
  throw inputError(
    `--balance: expected sex, score or none, not ${quote(names.join())}`,
    `--balance：应为 sex、score 或 none，而不是 ${quote(names.join())}`,
  );
}

export default command({
  command: "plan <roster>",
  describe: "Run both stages for a school, and write a workbook, a page and JSON",
  builder: (yargs) =>
    yargs
      .positional("roster", {
        type: "string",
        demandOption: true,
        describe: "A roster, a filled-in template, a table of head-counts or an instance",
      })
      .options({
        out: { ...text("out", "Folder for the results"), demandOption: true },
        from: text("from", "Start from the plan in this folder, and change as little as possible"),
        regroup: {
          type: "boolean",
          describe: "Form new admin classes (the default where the roster has none, or with --policy)",
        },
        ...POLICY_FLAG,
        balance: repeatable(
          "Spread these evenly over new classes: sex,score or none (default: whichever the roster has)",
          parseBalance,
        ),
        "sex-column": text("sex-column", "The column of sexes"),
        "score-column": text("score-column", "The column of total scores"),
        "other-subjects": {
          type: "boolean",
          alias: "xuekao",
          describe: "Also plan the three subjects that students did not choose (学考)",
        },
        "free-sections": {
          type: "boolean",
          describe:
            "Teach sections that nobody enters or leaves outside their slot where that helps (default); --no-free-sections never does",
        },
        ...FEWEST_MIXED_FLAG,
        ...PLAN_SETTING_FLAGS,
        fet: { type: "boolean", describe: "Write week.fet, the whole week for the timetabling program FET" },
        timetable: {
          type: "boolean",
          describe: "Run FET's fet-cl, and write a timetable for each student, teacher, class and room",
        },
        "timetable-limit": numeric("timetable-limit", SECONDS, "Seconds for FET (default 60)"),
        ...SCHOOL_FLAGS,
        ...SOLVE_FLAGS,
        ...JSON_FLAG,
      }),
  async handler(flags) {
    const { planSchool } = await import("../../schools/planning/plan-school.js");
    const { HANDOUT_FILES, readPublished } = await import("../../schools/formats/published.js");
    const { writeHandout } = await import("../../schools/handout/write-handout.js");
    const { roster, out, json, regroup = flags.policy !== undefined } = flags;
    if (!regroup && flags.policy)
      throw inputError(
        "--policy forms new classes, so it cannot go with --no-regroup",
        "--policy 用于重新编班，不能与 --no-regroup 同用",
      );
    if (flags.from !== undefined && (regroup || flags.classes !== undefined))
      throw inputError(
        "--from keeps the published classes, so it cannot go with --regroup, --policy or --classes",
        "--from 沿用已发布的行政班，不能与 --regroup、--policy 或 --classes 同用",
      );
    if (flags.from !== undefined && flags.fewestMixed)
      throw inputError(
        "--from changes as little as possible, so it cannot go with --fewest-mixed",
        "--from 以少改动为目标，不能与 --fewest-mixed 同用",
      );
    const published = flags.from === undefined ? undefined : readPublished(flags.from);
    const { lang = published?.lang ?? "en" } = flags;
    const outputs = Object.values(HANDOUT_FILES).map((file) => join(out, file));
    for (const input of inputsOf(flags)) requireDistinct(input, outputs);
    const balance = flags.balance ?? (published ? [] : "any");
    const school = await schoolFrom(roster, { ...flags, balance, published, lang }, regroup);
    const keepsClasses =
      published || (!regroup && school.instance.students.some((student) => student.class !== undefined));
    if (keepsClasses && (flags.minClassSize ?? flags.maxClassSize) !== undefined)
      throw inputError(
        "--min-class-size and --max-class-size are for new classes, and the school's own are kept; add --regroup",
        "--min-class-size 和 --max-class-size 只用于重新编班；请加上 --regroup",
      );
    ensureFolder(out);
    const [assumptions, say] = [[...(published?.assumptions ?? []), ...school.assumptions], speaking(lang)];
    const planned = await planSchool(school, { ...flags, regroup, lang }, (assumption) => {
      if (assumptions.includes(assumption)) return;
      assumptions.push(assumption);
      noteAssumption(assumption, say);
    });

    if (!planned.electives) {
      const { status, errors, cpuSeconds } = planned.classes;
      note(
        errors.join("\n") || say("No admin classes were found within the time limit.", "在限定时间内没有编出行政班。"),
      );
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
    const formerClasses = planned.regrouped && school.formerClasses.some(Boolean) ? school.formerClasses : undefined;
    const moved = planned.electives.instance.students.flatMap(({ id, class: home }, i): [string, string][] => {
      const former = school.formerClasses[i] ?? home!;
      return former === home ? [] : [[id, former]];
    });
    const edition = published ? (published.edition ?? 1) + 1 : 1;
    const inputs = { version: 1, edition, lang, settings: school.settings, formerClasses: moved, assumptions } as const;
    const files = await writeHandout(out, { ...planned, formerClasses, assumptions, inputs }, lang, note);
    if (json) printJson(schoolJson(planned, assumptions));
    else print(...schoolBlocks(planned, lang));
    reportSchool(planned, lang);
    note(
      files.length > 0
        ? say(`Wrote ${files.join(", ")} in ${out}`, `已在 ${out} 生成 ${files.join("、")}`)
        : say(`Nothing was written to ${out}.`, `没有向 ${out} 写入任何文件。`),
    );
  },
});
