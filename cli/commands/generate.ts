import { countingCauses } from "../../instances/checker/causes.js";
import { readInstance } from "../../instances/formats/instance-format.js";
import { generatorOf, writeFactors } from "../../instances/generator/factors.js";
import { GROUPINGS, MODES, SIZES, TIER_COUNT } from "../../instances/generator/options.js";
import { RANGES } from "../../instances/problem/limits.js";
import { SEED } from "../../run/entrants/options.js";
import { subjectNamed } from "../../schools/reading/tables/subject-names.js";
import { InputError } from "../../support/errors.js";
import { isStream, requireDistinct, writeWhole } from "../../support/files.js";
import { heartbeat } from "../../support/heartbeat.js";
import { formatJson } from "../../support/json.js";
import { choice, command, JSON_FLAG, listOf, numeric, repeatable, text } from "../support/flags.js";
import { note } from "../support/output.js";
import { countsBySubject, RESOURCE_FLAGS } from "../support/resource-flags.js";

export default command({
  command: "generate",
  describe: "Make a random instance, with its admin classes formed",
  builder: (yargs) =>
    yargs.options({
      students: numeric("students", RANGES.students, "Number of students (needed, unless --like gives it)"),
      like: text("like", "Draw students like this instance's, with its rooms and teachers in proportion"),
      seed: numeric("seed", SEED, "One seed gives the same bytes everywhere (default 1)"),
      mode: choice("mode", MODES, "How students choose (default 3+1+2)"),
      popularity: choice("popularity", ["skewed", "uniform"], "Of the combinations (default skewed)"),
      grouping: choice("grouping", GROUPINGS, "Classes by stage 1 (default), at random, or at random and unequal"),
      sizes: choice("sizes", SIZES, "Of the rooms (default usual)"),
      ...RESOURCE_FLAGS,
      "teacher-slack": numeric(
        "teacher-slack",
        RANGES.teachers,
        "Teachers of each subject beyond the fewest who could seat its students",
      ),
      tiered: repeatable("Subjects that are taught in tiers by ability, such as physics,chemistry", (values) =>
        listOf(values).map((name) => subjectNamed(name) ?? name),
      ),
      "tier-count": numeric("tier-count", TIER_COUNT, "Tiers of each of those: A, B, … (default 2)"),
      "section-slack": numeric(
        "section-slack",
        RANGES.teachers,
        "Cap each subject's sections at this many beyond the fewest that could seat its students",
      ),
      required: numeric(
        "required",
        RANGES.extraRooms,
        "Number of admin rooms that must teach one given subject (default 0)",
      ),
      "special-rooms": countsBySubject("special-rooms", "Number of rooms that may teach a subject", RANGES.extraRooms),
      "free-sections": {
        type: "boolean",
        describe: "Let sections that nobody enters or leaves be taught outside their slot",
      },
      whole: numeric(
        "whole",
        RANGES.extraRooms,
        "Number of classes that must take their fixed subjects whole (default 0)",
      ),
      name: text("name", "The instance's name"),
      out: text("out", "Write the instance to this file, and its factors beside it"),
      "with-factors": { type: "boolean", describe: "Put the factors into the instance itself, as its field generator" },
      ...JSON_FLAG,
    }),
  async handler(flags) {
    const { generate } = await import("../../solvers/random-instance.js");
    const beat = heartbeat(note);
    const students = flags.students ?? (flags.like && readInstance(flags.like).students.length);
    if (!students) throw new InputError("Missing required argument: students");
    if (flags.like && flags.out) requireDistinct(flags.like, [flags.out]);
    const instance = await generate({ ...flags, students, seed: flags.seed ?? 1 }, (step) =>
      beat(`Generating the instance: ${step}`),
    );
    for (const cause of countingCauses(instance)) note(`These settings leave the instance without a plan. ${cause}`);
    const generator = generatorOf(instance)!;
    const json = formatJson(flags.withFactors ? { ...instance, generator } : instance);
    if (flags.out) writeWhole(flags.out, json);
    if (flags.out && !flags.withFactors && !isStream(flags.out)) writeFactors(flags.out, instance, generator);
    if (flags.json || !flags.out) process.stdout.write(json);
  },
});
