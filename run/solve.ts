import { z } from "zod";
import { type Problem, type ProblemName, PROBLEMS } from "../instances/checker/problems.js";
import { type PlanSummary, summarisePlan } from "../instances/checker/sections.js";
import { contentOf } from "../instances/formats/plain-format.js";
import { parsePlan } from "../instances/formats/plan-format.js";
import type { Instance, Plan } from "../instances/problem/instance.js";
import { shortfallWeightOf } from "../instances/problem/weight.js";
import type { Stats } from "../models/backends/measured.js";
import type { Diagnosis } from "../solvers/feasibility/diagnose.js";
import type { SolverSettings, Status } from "../solvers/interface/solver.js";
import { sum } from "../support/arrays.js";
import { VERSION } from "../support/package.js";
import { validate } from "../support/validation.js";
import { type Language, LANGUAGES } from "../support/wording.js";
import { chooseOne } from "./entrants/configuration.js";
import { MEMORY, RUNS, SECONDS, SEED, settingsSchema } from "./entrants/options.js";
import { creditFor, type ResultOrigin } from "./entrants/origin.js";
import { requireSupport } from "./entrants/solver-choice.js";
import { Audit } from "./harness/audit.js";
import type { Judged } from "./harness/judge.js";
import { type Outcome, outcomeOf } from "./harness/outcome.js";
import { Runner } from "./harness/runner.js";
import { runDiagnosis, runFewestMixed, runProblem } from "./harness/stages.js";
import { verdictOf } from "./harness/verdict.js";
import { withWorkers, type Workers } from "./harness/workers.js";
import { barePlan, requireValidStart } from "./start.js";
import type { CpuSource } from "./worker/protocol.js";

export const DEFAULT_TIME_LIMIT = 600;
const DIAGNOSIS_SECONDS = 20;

export interface SolveOptions extends SolverSettings {
  /** A built-in name or a path, with any parameters in brackets. Default `exact`. It cannot be an object, which could not be sent to a worker process. */
  readonly solver?: string;
  /** Runs use this seed and the ones after it. Default 1. */
  readonly seed?: number;
  /** How many runs to make. The result has the best plan of any. Default 1. */
  readonly runs?: number;
  /** Wall-clock seconds for each run. Default 600. */
  readonly timeLimit?: number;
  /** A new process for every run, which then pays for loading and compiling the solver. */
  readonly cold?: boolean;
  /** In MB, for each run with the programs that it starts. */
  readonly memoryLimit?: number;
  /** A valid plan, or a result with one, for each run to begin at. The result is never worse. */
  readonly start?: Plan | SolveResult;
  /** Then looks, among the plans that cost no more, for one with the fewest mixed sections. That has the time limit again. */
  readonly fewestMixed?: boolean;
  /** Of the causes and cures, where there is no plan. Default `en`. */
  readonly lang?: Language;
}

export interface SolveResult {
  /** The version of this format. */
  readonly version: 1;
  /** Its name, with any parameters. */
  readonly solver: string;
  /** The version of the back end, if that is a Python package. */
  readonly backendVersion?: string;
  /** What the runs establish together. */
  readonly status: Status;
  /** The best plan's cost, as the checker counts it. */
  readonly objective: number | null;
  /** No plan costs less. */
  readonly bound: number | null;
  /** The lessons that the best plan has students take outside their home rooms. */
  readonly moves: number | null;
  /** The seats by which the best plan's sections fall below their rooms' `min`, in all. */
  readonly shortfall: number | null;
  /** The CPU time of all runs together. */
  readonly cpuSeconds: number;
  /** Loading and warming up, which no run is charged. */
  readonly setupSeconds: number;
  /** Each run, in the order of their seeds. */
  readonly runs: readonly {
    readonly seed: number;
    readonly status: Status;
    readonly objective: number | null;
    readonly cpuSeconds: number;
    readonly peakMemoryMb: number;
    readonly timedOut: boolean;
    /** How the run ended. */
    readonly outcome: Outcome;
    /** Present where the system could not give all of the CPU time, and says what stood in. */
    readonly cpuFrom?: CpuSource;
    /** The run gave a plan that breaks a rule, or contradicted itself. */
    readonly invalid: boolean;
    /** What the solver told of itself, such as its `nodes`. */
    readonly stats?: Stats;
    /** What a program printed besides its results. */
    readonly log?: string;
  }[];
  /** Why any run failed, and any proof that a checked plan refutes. */
  readonly errors: readonly string[];
  /** Figures of the best plan's sections. Null without a plan. */
  readonly sections: PlanSummary | null;
  /** With `fewestMixed`: no plan that is as cheap has fewer mixed sections. If the plan has so many, they are proven the fewest. */
  readonly mixedBound?: number | null;
  /** Why there is no plan, when the instance is infeasible. */
  readonly diagnosis: Diagnosis | null;
  /** The best of any run. It has passed the checker. */
  readonly plan: Plan | null;
  /** What `library record` needs to know of the runs. */
  readonly origin?: ResultOrigin;
}

const optionsSchema = settingsSchema.extend({
  solver: z
    .string({
      error:
        "a solver runs in a process of its own, where it can be timed and stopped, and an object's functions cannot be sent there; " +
        "export it by default from a module, and give that file's path",
    })
    .default("exact"),
  seed: SEED.default(1),
  runs: RUNS.default(1),
  timeLimit: SECONDS.default(DEFAULT_TIME_LIMIT),
  cold: z.boolean().default(false),
  memoryLimit: MEMORY.optional(),
  lang: z.enum(LANGUAGES).optional(),
});

/** Plans the teaching classes of a valid instance, in a worker process. */
export function solveTeaching(instance: Instance, options: SolveOptions = {}): Promise<SolveResult> {
  return withWorkers(async (workers) => {
    if (options.start) requireValidStart(PROBLEMS.teaching, instance, parsePlan(options.start, "start"), "start");
    const result = await (await solverOf("teaching", options, workers))(instance);
    return options.fewestMixed ? withFewestMixed(result, instance, options, workers) : result;
  });
}

/** The second phase. If that fails, the result keeps its plan, with the error and a bound of 0. */
export async function withFewestMixed(
  result: SolveResult,
  instance: Instance,
  { seed = 1, timeLimit = DEFAULT_TIME_LIMIT, memoryLimit, backend }: SolveOptions,
  workers: Workers,
): Promise<SolveResult> {
  if (!result.plan || result.status === "error") return { ...result, mixedBound: null };
  if (result.sections!.mixedSections === 0) return { ...result, mixedBound: 0 };
  const start = barePlan(result.plan, false);
  const run = await runFewestMixed(workers, { instance, seed, timeLimit, memoryLimit, start }, backend);
  const isBetter = run.objective !== null && run.objective < result.sections!.mixedSections;
  const found = isBetter ? withPlan(result, instance, run.solution!) : result;
  return {
    ...found,
    mixedBound: Math.max(0, run.bound ?? 0),
    cpuSeconds: result.cpuSeconds + run.cpuSeconds,
    errors: [
      ...found.errors,
      ...(run.error === null ? [] : [`the search for fewer mixed sections failed: ${run.error}`]),
    ],
  };
}

/** With a plan that a later step has found, which is checked, and held against the result's bound. */
export function withPlan(result: SolveResult, instance: Instance, plan: Plan): SolveResult {
  const { objective, moves, shortfall, errors } = PROBLEMS.teaching.check(instance, plan);
  if (errors.length > 0) throw new Error(`a changed plan breaks a rule: ${errors.join("; ")}`);
  const { status, bound, contradictions } = verdictOf([
    { ...result, objective: null },
    { solver: "a later step", status: "feasible", objective, bound: null },
  ]);
  const sections = summarisePlan(instance, plan);
  return {
    ...result,
    status,
    objective,
    bound,
    moves,
    shortfall,
    errors: [...result.errors, ...contradictions],
    sections,
    plan,
  };
}

export interface Prepared {
  /** `again` takes the place of the options' own start and limit. `isTrial` spares the diagnosis, where another instance will follow. */
  (
    instance: Instance,
    minFixed?: number,
    again?: { start?: Plan; timeLimit?: number; isTrial?: boolean },
  ): Promise<SolveResult>;
  readonly knowsWholeRules: boolean;
}

/** Refuses bad options, and `instances` that the solver cannot take, and loads the solver at once, for a caller that has long work to do before it solves. */
export async function solverOf(
  problem: ProblemName,
  options: SolveOptions,
  workers: Workers,
  { warmUp, instances = [] }: { warmUp?: boolean; instances?: readonly Instance[] } = {},
): Promise<Prepared> {
  const {
    solver: given,
    seed,
    runs: count,
    timeLimit: usualLimit,
    cold,
    memoryLimit,
    lang,
    ...settings
  } = validate(optionsSchema, options, "options");
  const configuration = await chooseOne(given, problem, settings, workers);
  requireSupport([configuration], instances);
  // One run has no other to be compared with.
  const runner = new Runner(workers, { ...configuration, cold, warmUp: warmUp ?? count > 1 });
  const audit = new Audit(workers, runner.contestant, count === 1 && !cold ? runner : undefined);
  const usualStart = options.start && barePlan(parsePlan(options.start, "start"), problem === "joint");

  const solve = async (...[stated, minFixed, again]: Parameters<Prepared>): Promise<SolveResult> => {
    const { start: first = usualStart, timeLimit = usualLimit } = again ?? {};
    const instance = PROBLEMS[problem].pose(stated, stated.name ?? "instance");
    requireSupport([configuration], [instance]);
    // Further along a front, the start may fix too few subjects.
    const start = first && PROBLEMS[problem].check(instance, first, minFixed).valid ? first : undefined;
    const runs: Run[] = [];
    let setupSeconds = 0;
    for (let next = seed; next < seed + count; next++) {
      const request = { instance, seed: next, timeLimit, memoryLimit, minFixed, start };
      const run = await runProblem(runner, request);
      setupSeconds = runner.totalSetupSeconds;
      runs.push({ ...(await audit.review(run, request)), seed: next, solver: `the run with seed ${next}` });
    }
    const { status } = verdictOf(runs);
    // A heuristic that found nothing may have met an infeasible instance; the diagnosis can prove that.
    const worthAsking = status === "infeasible" || (status === "unknown" && !runs.some((run) => run.timedOut));
    const finding =
      worthAsking && !again?.isTrial
        ? await runDiagnosis(workers, instance, Math.min(timeLimit, DIAGNOSIS_SECONDS), lang)
        : null;
    const judged = finding === "feasible" ? runs.map(refuteInfeasibility) : runs;
    const diagnosis = finding === "feasible" ? null : finding;
    return {
      ...resultOf(PROBLEMS[problem], instance, configuration.label, judged, diagnosis, setupSeconds),
      origin: {
        problem,
        content: contentOf(instance),
        shortfallWeight: shortfallWeightOf(instance),
        minFixed: minFixed ?? 0,
        timeLimit,
        start: start ? PROBLEMS[problem].check(instance, start).objective : null,
        ...creditFor(
          configuration.label,
          configuration.source ? null : configuration.name,
          configuration.settings,
          configuration.parameters,
        ),
        zouban: VERSION,
      },
      ...(configuration.outside?.version && { backendVersion: configuration.outside.version }),
    };
  };
  return Object.assign(solve, { knowsWholeRules: configuration.instanceVersion === 4 });
}

type Run = Judged<Plan> & { readonly seed: number; readonly solver: string };

function refuteInfeasibility(run: Run): Run {
  const error = "the solver called the instance infeasible, but the resources model has a plan";
  return run.status === "infeasible" ? { ...run, status: "error", invalid: true, error } : run;
}

export function resultOf(
  problem: Problem,
  instance: Instance,
  solver: string,
  runs: readonly Run[],
  diagnosis: Diagnosis | null,
  setupSeconds: number,
): SolveResult {
  const { status, best, bound, contradictions } = verdictOf(runs);
  const plan = best?.solution ?? null;
  const check = plan && problem.check(instance, plan);
  return {
    version: 1,
    solver,
    status: diagnosis ? "infeasible" : status,
    objective: best?.objective ?? null,
    bound,
    moves: check?.moves ?? null,
    shortfall: check?.shortfall ?? null,
    cpuSeconds: sum(runs.map((run) => run.cpuSeconds)),
    setupSeconds,
    runs: runs.map(
      ({ seed, status, objective, cpuSeconds, peakMemoryMb, timedOut, tooLarge, cpuFrom, invalid, stats, log }) => ({
        seed,
        status,
        objective,
        cpuSeconds,
        peakMemoryMb,
        timedOut,
        outcome: outcomeOf({ status, timedOut, tooLarge }),
        ...(cpuFrom && { cpuFrom }),
        invalid,
        ...(stats && { stats }),
        ...(log && { log }),
      }),
    ),
    errors: [...new Set([...contradictions, ...runs.flatMap((run) => run.error ?? [])])],
    sections: plan && summarisePlan(problem.settle(instance, plan), plan),
    diagnosis,
    plan,
  };
}
