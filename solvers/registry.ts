import { pathToFileURL } from "node:url";
import { InputError } from "../instances/errors.js";
import type { Solver } from "./solver.js";

type Loader = () => Promise<Solver<unknown>>;

/** Loaded on demand: a run pays for no solver but its own. */
const BUILT_IN = {
  teaching: {
    "mip-paper": async () => (await import("./mip.js")).teachingPaper,
    mip: async () => (await import("./mip.js")).teachingGrouped,
    "vns-paper": async () => (await import("./heuristic.js")).vnsPaper,
    vns: async () => (await import("./heuristic.js")).vnsBest,
    exact: async () => (await import("./exact.js")).exact,
  },
  admin: {
    "mip-paper": async () => (await import("./mip.js")).adminPaper,
    mip: async () => (await import("./admin-policy.js")).adminGrouped,
    lookahead: async () => (await import("./lookahead.js")).lookahead,
  },
  diagnosis: {
    diagnose: async () => (await import("./diagnose.js")).diagnose,
  },
} satisfies Record<string, Record<string, Loader>>;

export type Stage = keyof typeof BUILT_IN;
export const TEACHING_SOLVERS = Object.keys(BUILT_IN.teaching);
export const ADMIN_SOLVERS = Object.keys(BUILT_IN.admin);

/** Anything that is not a plain word is taken for the path of a user's module. */
export function isSolverPath(solver: string): boolean {
  return /[./\\]/.test(solver);
}

export async function loadSolver(stage: Stage, solver: string): Promise<Solver<unknown>> {
  if (!isSolverPath(solver)) return (BUILT_IN[stage] as Record<string, Loader>)[solver]();
  const candidate: Partial<Solver> | undefined = (await import(pathToFileURL(solver).href)).default;
  if (typeof candidate?.solve !== "function" || (candidate.kind !== "heuristic" && candidate.kind !== "exact"))
    throw new InputError('the default export must be { kind: "heuristic" or "exact", solve(instance, context) }');
  const { files = [] } = candidate;
  if (!Array.isArray(files) || files.some((file) => typeof file !== "string"))
    throw new InputError('"files" must be a list of paths');
  return candidate as Solver<unknown>;
}
