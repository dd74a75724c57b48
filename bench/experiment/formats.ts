// The stored forms of an experiment and of a run.
import { z } from "zod";
import { type Problem, PROBLEM_NAMES, PROBLEMS } from "../../instances/checker/problems.js";
import { generateOptionsSchema } from "../../instances/generator/options.js";
import type { Plan } from "../../instances/problem/instance.js";
import { RUNS, settingsSchema } from "../../run/entrants/options.js";
import { provenanceSchema } from "../../run/provenance/provenance.js";
import { CPU_SOURCES } from "../../run/worker/protocol.js";
import { digest } from "../../support/digest.js";

const hash = z.string().regex(/^[0-9a-f]{20}$/, "expected 20 hexadecimal digits");
const stage = z.enum([...PROBLEM_NAMES, "admin"]);
const value = z.number().nullable();

/** What was asked for. It determines every run's seed and key, so it also says which runs are missing. */
export const experimentSchema = z
  .object({
    /** Version 1 has no parameters, and keys its runs in another way: see tasks.ts. Only `memoryLimit` and `from` need 3, and `exactRuns` 4. */
    version: z.literal([1, 2, 3, 4]),
    /** Shards of one experiment have the same id. */
    id: hash,
    suite: z.string().nullable(),
    seed: z.number(),
    /** For each heuristic on each instance. */
    runs: RUNS,
    /** Likewise for each exact solver. Absent for 1. */
    exactRuns: RUNS.optional(),
    cold: z.boolean(),
    memoryLimit: z.number().optional(),
    settings: settingsSchema,
    /** A digest of zouban's code, Node and HiGHS, and in version 1 of any outside MIP solver. */
    code: hash,
    instances: z.array(z.object({ name: z.string(), hash, generator: generateOptionsSchema.optional() })),
    solvers: z.array(
      z.object({
        /** The configuration's label, parameters included. */
        name: z.string(),
        stage,
        kind: z.enum(["heuristic", "exact"]),
        /** A digest of a user's solver, and of the files that its parameters name; null for a built-in one. */
        source: hash.nullable(),
        /** From version 2: all else that decides its results. Each configuration is a column of the reports, which gave the field its name. */
        column: z
          .object({
            solver: z.string(),
            form: z.enum(["built-in", "module", "program"]),
            settings: settingsSchema,
            parameters: z.record(z.string(), z.string()),
            /** A digest of the outside MIP solver that it runs. */
            backend: hash.nullable(),
          })
          .optional(),
        timeLimit: z.number(),
        /** Those of the experiment that it was merged from, where they are not this one's. */
        from: z.object({ code: hash, settings: settingsSchema }).optional(),
      }),
    ),
  })
  .meta({ title: "zouban experiment" });

export const runSchema = z
  .object({
    version: z.literal(1),
    key: hash,
    instanceHash: hash,
    stage,
    solver: z.string(),
    seed: z.number(),
    timeLimit: z.number(),
    memoryLimit: z.number().optional(),
    settings: settingsSchema,
    status: z.enum(["optimal", "feasible", "infeasible", "unknown", "error"]),
    /** In the admin stage, the number of fixed subjects. */
    objective: value,
    bound: value,
    cpuSeconds: z.number(),
    /** Present where the system could not give all of the CPU time, and says what stood in. */
    cpuFrom: z.enum(CPU_SOURCES).optional(),
    /** Of the process that made the run. Absent in release 0.1, whose runs paid for compiling. */
    setupSeconds: z.number().optional(),
    wallSeconds: z.number(),
    peakMemoryMb: z.number(),
    timedOut: z.boolean(),
    error: z.string().nullable(),
    invalid: z.boolean(),
    /** The error is that the model was too large for its back end. */
    tooLarge: z.boolean().optional(),
    /** Of a solver behind a Python back end. */
    backendVersion: z.string().optional(),
    /** It was stored as optimal, but by a release whose proofs on this back end are in doubt. */
    withdrawn: z.boolean().optional(),
    trace: z.array(z.object({ cpuSeconds: z.number(), objective: value, bound: value })).readonly(),
    finishedAt: z.string(),
    provenance: provenanceSchema,
    parameters: z.record(z.string(), z.string()).optional(),
    /** The commit of the repository that holds a user's solver. Dirty if that has changes, or does not track the solver. */
    origin: z.object({ commit: z.string(), dirty: z.boolean() }).optional(),
    /** Why its key cannot vouch for a file that it may have read. Such a run is reported with a warning, and never reused. */
    unvouched: z.string().optional(),
    /** What the solver told of itself. */
    stats: z.record(z.string(), z.number()).optional(),
    /** The file of a program's or a back end's log, within the experiment's folder. */
    log: z.string().optional(),
    /** In the plan format; null in the admin stage. */
    plan: z.unknown(),
    /** In the admin stage, each student's class. */
    classes: z.array(z.string()).readonly().nullable(),
  })
  .meta({ title: "zouban run" });

export type Experiment = z.infer<typeof experimentSchema>;
export type Entrant = Experiment["solvers"][number];
export type RunRecord = Omit<z.infer<typeof runSchema>, "plan"> & { readonly plan: Plan | null };

/** Whether it is a solver of the experiment's problem, and not one of the admin models that may run beside those. */
export function makesPlans({ stage }: Pick<Entrant, "stage">): boolean {
  return stage !== "admin";
}

/** Among all the solvers of an experiment, where `mip` may stand for both stages. */
export function nameOf(solver: Pick<Entrant, "name" | "stage">): string {
  return makesPlans(solver) ? solver.name : `admin ${solver.name}`;
}

export function problemOf(entrants: readonly Pick<Entrant, "stage">[]): Problem {
  return PROBLEMS[PROBLEM_NAMES.find((name) => entrants.some((entrant) => entrant.stage === name)) ?? "teaching"];
}

/** In the lowest version that can hold it. */
export function experimentOf(specification: Omit<Experiment, "version" | "id">): Experiment {
  const isPlain = specification.memoryLimit === undefined && specification.solvers.every(({ from }) => !from);
  return { version: specification.exactRuns ? 4 : isPlain ? 2 : 3, id: digest(specification), ...specification };
}
