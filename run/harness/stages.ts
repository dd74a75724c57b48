// One run of a solver in each stage, with the checker as referee.
import { seatedIfSlotting } from "../../core/slotting-by-ids.js";
import { problemNamed, PROBLEMS } from "../../instances/checker/problems.js";
import { summarisePlan } from "../../instances/checker/sections.js";
import { type Instance, type Plan, TOLERANCE } from "../../instances/problem/instance.js";
import { objectiveStep } from "../../instances/problem/weight.js";
import type { BackendName } from "../../models/backends/index.js";
import { roundUp } from "../../models/linear/margins.js";
import type { Diagnosis } from "../../solvers/feasibility/diagnose.js";
import { messageOf } from "../../support/errors.js";
import type { Language } from "../../support/wording.js";
import { type Judged, runAndJudge } from "./judge.js";
import { Runner, type RunRequest } from "./runner.js";
import type { Workers } from "./workers.js";

/** `Solution` is that of the runner's problem. */
export function runProblem<Solution = Plan>(runner: Runner, request: RunRequest): Promise<Judged<Solution>> {
  const { sense, read, check } = problemNamed(runner.contestant.stage as keyof typeof PROBLEMS);
  const step = objectiveStep(request.instance);
  const hasStep = sense === "min" && step > TOLERANCE;
  return runAndJudge(runner, request, {
    sense,
    // A bound a hair above a multiple of the step stays as it is, so that a plan of that multiple still refutes it.
    tighten: (bound) => (hasStep && Math.abs(bound) < 1e12 ? Math.max(bound, roundUp(bound, step)) : bound),
    assess(given) {
      try {
        const solution = seatedIfSlotting(request.instance, given);
        const { objective, errors } = check(request.instance, read(solution, "its format"), request.minFixed);
        return objective === null ? errors[0] : { solution, objective };
      } catch (error) {
        return messageOf(error);
      }
    },
  });
}

/** Among the plans that cost no more than the start, one with few mixed sections. The run's objective and bound count those. */
export function runFewestMixed(
  workers: Workers,
  request: RunRequest & { readonly start: Plan },
  backend?: BackendName,
): Promise<Judged<Plan>> {
  const { instance, start } = request;
  const { read, check } = PROBLEMS.teaching;
  const most = check(instance, start).objective!;
  const runner = new Runner(workers, {
    stage: "mixed",
    target: "mip",
    settings: { backend },
    cold: false,
    warmUp: false,
  });
  return runAndJudge(runner, request, {
    sense: "min",
    assess(given) {
      const solution = read(given, "its format");
      const { objective, errors } = check(instance, solution);
      if (objective === null || objective > most + TOLERANCE)
        return errors[0] ?? `it costs ${objective}, and not ${most}`;
      return { solution, objective: summarisePlan(instance, solution).mixedSections };
    },
  });
}

/** Null if the limit ran out before the instance was proven either infeasible or feasible. */
export async function runDiagnosis(
  workers: Workers,
  instance: Instance,
  timeLimit: number,
  lang: Language = "en",
): Promise<Diagnosis | "feasible" | null> {
  let diagnosis: unknown = null;
  const runner = new Runner(workers, {
    stage: "diagnosis",
    target: "diagnose",
    settings: {},
    parameters: { lang },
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
