import { pathToFileURL } from "node:url";
import { INSTANCE_VERSIONS } from "../../instances/problem/instance.js";
import { loadBackend, runsPython } from "../../models/backends/index.js";
import type { Solver, SolverSettings } from "../../solvers/interface/solver.js";
import { builtIn, type Stage } from "../../solvers/registry.js";
import { InputError } from "../../support/errors.js";

/** `solver` is a built-in name, or the absolute path of a user's module. */
export async function loadSolver(stage: Stage, solver: string, { backend }: SolverSettings): Promise<Solver<unknown>> {
  const own = builtIn(stage, solver);
  // Starting Python is loading, however seldom the solver calls on it.
  if (own && runsPython(backend)) await loadBackend(backend);
  if (own) return { kind: own.kind, solve: await own.load() };
  const candidate: Partial<Solver> | undefined = (await importModule(solver)).default;
  if (typeof candidate?.solve !== "function" || (candidate.kind !== "heuristic" && candidate.kind !== "exact"))
    throw new InputError('the default export must be { kind: "heuristic" or "exact", solve(instance, context) }');
  const { files = [] } = candidate;
  if (!Array.isArray(files) || files.some((file) => typeof file !== "string"))
    throw new InputError('"files" must be a list of paths');
  if (!INSTANCE_VERSIONS.includes(candidate.instanceVersion ?? 1))
    throw new InputError('"instanceVersion" must be 1, 2 or 3');
  return candidate as Solver<unknown>;
}

/** Node 20 cannot load TypeScript itself. */
async function importModule(path: string): Promise<{ default?: Partial<Solver> }> {
  if (!/\.[cm]?ts$/.test(path)) return import(pathToFileURL(path).href);
  const { createJiti } = await import("jiti");
  // Its interop wraps each module in a proxy, which would slow every call from one file to another.
  const module = await createJiti(path, { interopDefault: false, fsCache: false }).import<{ default?: Solver }>(path);
  return { default: module.default ?? (module as Partial<Solver>) };
}
