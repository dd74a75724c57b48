import { certifiedStatus, checkCertificate } from "../../instances/certificate/check.js";
import { checkClasses } from "../../instances/checker/check.js";
import { PROBLEMS } from "../../instances/checker/problems.js";
import { requireClasses } from "../../instances/formats/instance-format.js";
import { readPlan } from "../../instances/formats/plan-format.js";
import { readStaff } from "../../schools/formats/staff-format.js";
import { staffErrors } from "../../schools/staff/check-staff.js";
import { InputError } from "../../support/errors.js";
import { plural } from "../../support/wording.js";
import { command, JSON_FLAG, PROBLEM_FLAG, text } from "../support/flags.js";
import { instanceFrom } from "../support/instance-file.js";
import { noteRecord } from "../support/note-record.js";
import { EXIT, note, print, printJson } from "../support/output.js";
import { describeBound, refuseJoint } from "../support/show-certificate.js";

const MOST_SHOWN = 30;

export default command({
  command: "check <instance> [plan]",
  describe: "Judge a plan or a certificate; without either, judge the instance's admin classes",
  builder: (yargs) =>
    yargs
      .positional("instance", { type: "string", demandOption: true, describe: "An instance file" })
      .positional("plan", { type: "string", describe: "A plan, in JSON or plain integers, or the output of solve" })
      .options({
        certificate: text("certificate", "Also verify a lower bound, from the file that certify writes"),
        staff: text("staff", "Also judge who teaches the plan, from the staff.json that plan writes"),
        "other-subjects": { type: "boolean", describe: "With --staff: the plan is that of the other three subjects" },
        ...PROBLEM_FLAG,
        ...JSON_FLAG,
      }),
  async handler(flags) {
    const instance = instanceFrom(flags.instance);
    if (flags.certificate !== undefined) {
      refuseJoint(flags.problem);
      requireClasses(instance, flags.instance);
    }
    const problem = PROBLEMS[flags.problem ?? "teaching"];
    const plan =
      flags.plan === undefined
        ? null
        : readPlan(flags.plan, flags.problem ? problem.pose(instance, flags.instance) : instance);
    if (flags.staff && !plan) throw new InputError("--staff judges who teaches a plan, so it needs one");
    const certified =
      flags.certificate === undefined ? null : await checkCertificate(flags.certificate, () => instance);
    // A bound holds whatever the classes' sizes, so those are not judged beside it.
    const check = plan
      ? problem.check(instance, plan)
      : { ...checkClasses(instance), ...(certified && { valid: true, errors: [] }) };
    const round = flags.otherSubjects ? "others" : "electives";
    const faults = plan && flags.staff ? staffErrors(instance, plan, readStaff(flags.staff), round) : [];
    if (certified?.fault) faults.push(certified.fault);
    const bound = certified && "bound" in certified ? certified.bound : null;
    const objective = "objective" in check ? check.objective : null;
    const result = {
      ...check,
      valid: check.valid && faults.length === 0,
      errors: [...check.errors, ...faults],
      // JSON writes Infinity as null.
      ...(certified && {
        objective,
        bound,
        optimal: bound !== null && certifiedStatus(bound, objective) === "optimal",
        infeasible: bound === Infinity,
      }),
    };
    if (plan && "classes" in plan && !flags.problem)
      note(
        "The plan is judged under the instance's classes. It has classes of its own, which --problem joint would take.",
      );
    if ("objective" in check)
      noteRecord(check.valid ? problem.pose(instance, flags.instance) : instance, check.objective);
    const { valid, errors } = result;
    if (!valid) process.exitCode = EXIT.failure;
    if (flags.json)
      printJson(
        "objective" in check || certified ? result : { ...result, objective: valid ? check.fixedSubjects : null },
      );
    else if (!valid)
      print(
        [
          `Not valid: ${plural(errors.length, "broken rule")}.`,
          ...errors.slice(0, MOST_SHOWN),
          ...(errors.length > MOST_SHOWN ? ["…"] : []),
        ].join("\n  "),
      );
    else if ("objective" in check)
      print(`Valid. Objective ${objective}: ${plural(check.moves!, "move")} and a shortfall of ${check.shortfall}.`);
    else if (!certified) print(`Valid admin classes, with ${plural(check.fixedSubjects, "fixed subject")}.`);
    if (bound !== null && !flags.json) print(describeBound(bound, objective));
  },
});
