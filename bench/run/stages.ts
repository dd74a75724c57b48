// One run of a solver in each stage, with the checker as referee.
import { checkClasses, checkPlan } from "../../instances/check.js";
import { messageOf } from "../../instances/errors.js";
import { type Instance, type Plan, withClasses } from "../../instances/instance.js";
import { parsePlan } from "../../instances/plan-format.js";
import type { Diagnosis } from "../../solvers/diagnose.js";
import type { Stage } from "../../solvers/registry.js";
import { type Judged, runAndJudge } from "./judge.js";
import type { Job, JobSettings } from "./protocol.js";
import { withWorker, type WorkerProcess } from "./worker-process.js";

export interface RunRequest {
  readonly solver: string;
  readonly seed: number;
  readonly timeLimit: number | null;
  readonly settings: JobSettings;
}

export function runTeaching(worker: WorkerProcess, instance: Instance, request: RunRequest): Promise<Judged<Plan>> {
  return runAndJudge(worker, jobFor("teaching", instance, request), {
    sense: "min",
    assess(solution) {
      try {
        const { objective, errors } = checkPlan(instance, parsePlan(solution, "its format"));
        return objective ?? errors[0];
      } catch (error) {
        return messageOf(error);
      }
    },
  });
}

/** The solution is each student's class. */
export function runAdmin(
  worker: WorkerProcess,
  instance: Instance,
  request: RunRequest,
): Promise<Judged<readonly string[]>> {
  return runAndJudge(worker, jobFor("admin", instance, request), {
    sense: "max",
    assess(classes) {
      const { fixedSubjects, errors } = checkClasses(withClasses(instance, classes as string[]));
      return errors[0] ?? fixedSubjects;
    },
  });
}

/** Null unless the instance was proven infeasible within the limit. */
export async function runDiagnosis(instance: Instance, timeLimit: number): Promise<Diagnosis | null> {
  let diagnosis: unknown = null;
  const job = jobFor("diagnosis", instance, { solver: "diagnose", seed: 0, timeLimit, settings: {} });
  const { ending } = await withWorker((worker) =>
    worker.run(job, (progress) => progress.type === "incumbent" && (diagnosis = progress.solution)),
  );
  return (ending.type === "answer" ? ending.answer.solution : diagnosis) as Diagnosis | null;
}

function jobFor(stage: Stage, instance: Instance, request: RunRequest): Job {
  return { stage, instance: anonymous(instance), ...request };
}

/** Only what defines the problem: no name, and no added field that might hold a known optimum. */
export function anonymous({ version, shortfallWeight, subjects, rooms, students }: Instance): Instance {
  return {
    version,
    ...(shortfallWeight === undefined ? {} : { shortfallWeight }),
    subjects: subjects.map(({ id, teachers }) => ({ id, teachers })),
    rooms: rooms.map(({ id, kind, min, max, required }) => ({ id, kind, min, max, ...(required && { required }) })),
    students: students.map(({ id, class: home, subjects }) => ({ id, class: home, subjects })),
  };
}
