import { pathToFileURL } from "node:url";
import { InputError } from "../../instances/support/errors.js";
import type { Solver } from "../../solvers/interface/solver.js";
import { builtIn, type Stage } from "../../solvers/registry.js";

/** `solver` is a built-in name, or the absolute path of a user's module. */
export async function loadSolver(stage: Stage, solver: string): Promise<Solver<unknown>> {
  const own = builtIn(stage, solver);
  if (own) return { kind: own.kind, solve: await own.load() };
  const candidate: Partial<Solver> | undefined = (await import(pathToFileURL(solver).href)).default;
  if (typeof candidate?.solve !== "function" || (candidate.kind !== "heuristic" && candidate.kind !== "exact"))
    throw new InputError('the default export must be { kind: "heuristic" or "exact", solve(instance, context) }');
  const { files = [] } = candidate;
  if (!Array.isArray(files) || files.some((file) => typeof file !== "string"))
    throw new InputError('"files" must be a list of paths');
  return candidate as Solver<unknown>;
}
