// One run of a solver in each stage, with the checker as referee.
import { checkClasses } from "../../instances/checker/check.js";
import { type ProblemName, PROBLEMS } from "../../instances/checker/problems.js";
import { parsePlan } from "../../instances/formats/plan-format.js";
import { type Instance, type Plan, TOLERANCE, withClasses } from "../../instances/problem/instance.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import { messageOf } from "../../instances/support/errors.js";
import { roundUp } from "../../models/linear/margins.js";
import type { Diagnosis } from "../../solvers/feasibility/diagnose.js";
import { type Judged, runAndJudge } from "./judge.js";
import { Runner, type RunRequest } from "./runner.js";
import type { Workers } from "./workers.js";

/** For a solver of any problem that a plan answers. */
export function runForPlan(runner: Runner, request: RunRequest): Promise<Judged<Plan>> {
  const { check } = PROBLEMS[runner.contestant.stage as ProblemName];
  const step = objectiveStep(request.instance);
  return runAndJudge(runner, request, {
    sense: "min",
    // A bound a hair above a multiple of the step stays as it is, so that a plan of that multiple still refutes it.
    tighten: (bound) => (step > TOLERANCE && Math.abs(bound) < 1e12 ? Math.max(bound, roundUp(bound, step)) : bound),
    assess(solution) {
      try {
        const { objective, errors } = check(request.instance, parsePlan(solution, "its format"), request.minFixed);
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
  const runner = new Runner(workers, {
    stage: "diagnosis",
    target: "diagnose",
    settings: {},
    cold: false,
    warmUp: false,
  });
  const ending = await runner.run(
    { instance, seed: 0, timeLimit },
    (progress) => progress.type === "incumbent" && (diagnosis = progress.solution),
  );
  if (ending.type === "answer" && ending.answer.infeasible) return "feasible";
  return (ending.type === "answer" ? ending.answer.solution : diagnosis) as Diagnosis | null;
}
