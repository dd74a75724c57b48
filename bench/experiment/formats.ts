// The stored forms of an experiment and of a run.
import { z } from "zod";
import type { Plan } from "../../instances/problem/instance.js";
import { provenanceSchema } from "../provenance/provenance.js";
import { settingsSchema } from "../support/options.js";

const hash = z.string().regex(/^[0-9a-f]{20}$/, "expected 20 hexadecimal digits");
const stage = z.enum(["teaching", "admin"]);
const value = z.number().nullable();

/** What was asked for. It determines every run's seed and key, so it also says which runs are missing. */
export const experimentSchema = z
  .object({
    version: z.literal(1),
    /** Shards of one experiment have the same id. */
    id: hash,
    suite: z.string().nullable(),
    seed: z.number(),
    /** For each heuristic on each instance. An exact solver runs once. */
    runs: z.int().min(1).max(10_000),
    cold: z.boolean(),
    settings: settingsSchema,
    /** A digest of zouban's code, Node, HiGHS and any external MIP solver. */
    code: hash,
    instances: z.array(z.object({ name: z.string(), hash })),
    solvers: z.array(
      z.object({
        name: z.string(),
        stage,
        kind: z.enum(["heuristic", "exact"]),
        /** A digest of a user's module; null for a built-in solver. */
        source: hash.nullable(),
        timeLimit: z.number(),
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
    settings: settingsSchema,
    status: z.enum(["optimal", "feasible", "infeasible", "unknown", "error"]),
    /** In the admin stage, the number of fixed subjects. */
    objective: value,
    bound: value,
    cpuSeconds: z.number(),
    /** Of the process that made the run. Absent in release 0.1, whose runs paid for compiling. */
    setupSeconds: z.number().optional(),
    wallSeconds: z.number(),
    peakMemoryMb: z.number(),
    timedOut: z.boolean(),
    error: z.string().nullable(),
    invalid: z.boolean(),
    trace: z.array(z.object({ cpuSeconds: z.number(), objective: value, bound: value })).readonly(),
    finishedAt: z.string(),
    provenance: provenanceSchema,
    /** In the plan format; null in the admin stage. */
    plan: z.unknown(),
    /** In the admin stage, each student's class. */
    classes: z.array(z.string()).readonly().nullable(),
  })
  .meta({ title: "zouban run" });

export type Experiment = z.infer<typeof experimentSchema>;
export type Entrant = Experiment["solvers"][number];
export type RunRecord = Omit<z.infer<typeof runSchema>, "plan"> & { readonly plan: Plan | null };
