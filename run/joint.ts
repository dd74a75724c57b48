// Both stages at once, with any demand on fixed subjects, and the trade-off between the two.
import { z } from "zod";
import { classCauses } from "../instances/checker/causes.js";
import { checkClasses } from "../instances/checker/check.js";
import { PROBLEMS } from "../instances/checker/problems.js";
import { parsePlan } from "../instances/formats/plan-format.js";
import { type Instance, SLOT_COUNT } from "../instances/problem/instance.js";
import { sum } from "../support/arrays.js";
import { validate } from "../support/validation.js";
import { plural, speaking } from "../support/wording.js";
import { solveAdmin } from "./classes.js";
import { MIN_FIXED } from "./entrants/options.js";
import { frontOf, type FrontPoint } from "./front.js";
import { withWorkers } from "./harness/workers.js";
import { DEFAULT_TIME_LIMIT, resultOf, type SolveOptions, type SolveResult, solverOf } from "./solve.js";
import { asJointPlan, requireValidStart } from "./start.js";

export interface JointOptions extends Omit<SolveOptions, "fewestMixed"> {
  /** Keep at least this many fixed subjects; `max` is as many as any classes can fix. Default 0. */
  readonly minFixed?: number | "max";
  /** Also solve for every higher number of fixed subjects. The time limit then holds for each. */
  readonly front?: boolean;
}

export interface JointResult extends Omit<SolveResult, "mixedBound"> {
  /** With the new classes; null without a plan. */
  readonly instance: Instance | null;
  /** The (class, subject) pairs in which the whole class chose the subject. */
  readonly fixedSubjects: number | null;
  /** What was asked for, with `max` worked out. */
  readonly minFixed: number | null;
  /** By rising fixed subjects. */
  readonly front?: readonly FrontPoint[];
}

const optionsSchema = z.object({
  minFixed: z.union([MIN_FIXED, z.literal("max")], 'expected a whole number or "max"').default(0),
  front: z.boolean().default(false),
});

/** Forms classes and plans their sections, in a worker process. `onPoint` hears of each solve of a front as it begins. */
export function solveJoint(
  instance: Instance,
  options: JointOptions = {},
  { warmUp, onPoint }: { warmUp?: boolean; onPoint?(done: number, total: number, fixedSubjects: number): void } = {},
): Promise<JointResult> {
  const { minFixed: asked, front } = validate(optionsSchema, options, "options");
  PROBLEMS.joint.pose(instance, "instance");
  return withWorkers(async (workers) => {
    const start = options.start && asJointPlan(instance, parsePlan(options.start, "start"));
    if (start) requireValidStart(PROBLEMS.joint, instance, start, "start", asked === "max" ? 0 : asked);
    const solve = await solverOf("joint", { ...options, start }, workers, { warmUp, instances: [instance] });
    const causes = classCauses(instance, speaking(options.lang));
    const { backend, timeLimit = DEFAULT_TIME_LIMIT } = options;
    const stageOne =
      causes.length === 0 && (asked !== 0 || front)
        ? await solveAdmin(instance, { solver: "mip", backend, timeLimit })
        : null;
    const most = stageOne?.bound ?? SLOT_COUNT * instance.rooms.length;
    const minFixed = asked !== "max" ? asked : stageOne?.status === "optimal" ? most : null;
    if (minFixed !== null && minFixed > most)
      causes.push(`No classes fix more than ${plural(most, "subject")}, and ${minFixed} were asked for.`);

    const finish = (result: SolveResult): JointResult => {
      const formed = result.plan && PROBLEMS.joint.settle(instance, result.plan);
      return { ...result, instance: formed, fixedSubjects: formed && checkClasses(formed).fixedSubjects, minFixed };
    };
    if (causes.length > 0 || minFixed === null) {
      const diagnosis = causes.length > 0 ? { causes, cures: [] } : null;
      const errors = diagnosis
        ? []
        : [...stageOne!.errors, "the most fixed subjects were not proven within the time limit"];
      return {
        ...finish(resultOf(PROBLEMS.joint, instance, options.solver ?? "exact", [], diagnosis, 0)),
        errors,
        ...(front && { front: [] }),
      };
    }

    if (start && asked === "max") requireValidStart(PROBLEMS.joint, instance, start, "start", minFixed);
    const solves = new Map<number, JointResult>();
    for (let least = minFixed; solves.size === 0 || (front && least <= most);) {
      if (front) onPoint?.(least - minFixed, most + 1 - minFixed, least);
      const result = finish(await solve(instance, least));
      solves.set(least, result);
      if (result.status === "infeasible" || result.status === "error") break;
      least = (result.fixedSubjects ?? least) + 1;
    }
    const { points, first, contradictions } = frontOf(solves);
    const all = [...solves.values()];
    return {
      ...first,
      ...(contradictions.length > 0 && { status: "error", bound: null }),
      cpuSeconds: sum(all.map(({ cpuSeconds }) => cpuSeconds)) + (stageOne?.cpuSeconds ?? 0),
      setupSeconds: all.at(-1)!.setupSeconds,
      runs: all.flatMap(({ runs }) => runs),
      errors: [...new Set([...contradictions, ...all.flatMap(({ errors }) => errors)])],
      ...(front && { front: points }),
    };
  });
}
