// One run of a solver in each stage, with the checker as referee.
import { checkClasses, checkPlan } from "../../instances/checker/check.js";
import { parsePlan } from "../../instances/formats/plan-format.js";
import { type Instance, type Plan, withClasses } from "../../instances/problem/instance.js";
import { messageOf } from "../../instances/support/errors.js";
import type { Diagnosis } from "../../solvers/feasibility/diagnose.js";
import { type Judged, runAndJudge } from "./judge.js";
import { Runner, type RunRequest } from "./runner.js";
import type { Workers } from "./workers.js";

export function runTeaching(runner: Runner, request: RunRequest): Promise<Judged<Plan>> {
  return runAndJudge(runner, request, {
    sense: "min",
    assess(solution) {
      try {
        const { objective, errors } = checkPlan(request.instance, parsePlan(solution, "its format"));
        return objective ?? errors[0];
      } catch (error) {
        return messageOf(error);
      }
    },
  });
}

/** The solution is each student's class. */
export function runAdmin(runner: Runner, request: RunRequest): Promise<Judged<readonly string[]>> {
  return runAndJudge(runner, request, {
    sense: "max",
    assess(classes) {
      const { fixedSubjects, errors } = checkClasses(withClasses(request.instance, classes as string[]));
      return errors[0] ?? fixedSubjects;
    },
  });
}

/** Null if the limit ran out before the instance was proven either infeasible or feasible. */
export async function runDiagnosis(
  workers: Workers,
  instance: Instance,
  timeLimit: number,
): Promise<Diagnosis | "feasible" | null> {
  let diagnosis: unknown = null;
  const runner = new Runner(workers, { stage: "diagnosis", target: "diagnose", settings: {}, cold: true });
  const ending = await runner.run(
    { instance, seed: 0, timeLimit },
    (progress) => progress.type === "incumbent" && (diagnosis = progress.solution),
  );
  if (ending.type === "answer" && ending.answer.infeasible) return "feasible";
  return (ending.type === "answer" ? ending.answer.solution : diagnosis) as Diagnosis | null;
}
