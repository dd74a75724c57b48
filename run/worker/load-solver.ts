import { readFileSync } from "node:fs";
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { INSTANCE_VERSIONS } from "../../instances/problem/instance.js";
import { loadBackend, runsPython } from "../../models/backends/index.js";
import { MODEL_PROBLEMS, type ModelSolver } from "../../models/model-solver.js";
import type { Solver, SolverSettings } from "../../solvers/interface/solver.js";
import { builtIn, type Stage } from "../../solvers/registry.js";
import { InputError } from "../../support/errors.js";
import { compiled, PACKAGE_ROOT } from "../../support/package.js";
import type { Declaration } from "./protocol.js";

const TOOLKIT = "zouban/models";

export type Loaded = Solver<unknown> & Declaration;

/** `solver` is a built-in name, or the absolute path of a user's module. */
export async function loadSolver(stage: Stage, solver: string, { backend }: SolverSettings): Promise<Loaded> {
  const own = builtIn(stage, solver);
  const found: Solver<unknown> | ModelSolver = own
    ? { kind: own.kind, solve: await own.load() }
    : await importSolver(solver);
  // Starting Python is loading, however seldom the solver calls on it.
  if ((own || found.kind === "model") && runsPython(backend)) await loadBackend(backend);
  const { files, instanceVersion } = found;
  if (found.kind !== "model") return { kind: found.kind, files, instanceVersion, solve: found.solve.bind(found) };
  const { solverOfModel } = await import("../../solvers/interface/formulation.js");
  return { kind: "exact", files, instanceVersion, models: found.problem ?? "teaching", solve: solverOfModel(found) };
}

export async function importSolver(path: string): Promise<Solver<unknown> | ModelSolver> {
  const found = (await importModule(path)).default;
  const method = found?.kind === "model" ? found.formulate : found?.solve;
  if (typeof method !== "function" || !["heuristic", "exact", "model"].includes(found!.kind))
    throw new InputError(
      'the default export must be { kind: "heuristic" or "exact", solve(instance, context) } or { kind: "model", formulate(instance, parameters) }',
    );
  const { files = [], instanceVersion = 1 } = found!;
  if (!Array.isArray(files) || files.some((file) => typeof file !== "string"))
    throw new InputError('"files" must be a list of paths');
  if (!INSTANCE_VERSIONS.includes(instanceVersion)) throw new InputError('"instanceVersion" must be 1, 2, 3 or 4');
  if (found!.kind === "model" && !MODEL_PROBLEMS.includes(found!.problem ?? "teaching"))
    throw new InputError(`"problem" must be one of ${MODEL_PROBLEMS.join(", ")}`);
  return found!;
}

/** A module gets the toolkit of the zouban that runs it, wherever it lies, since that is the code that its runs' keys vouch for. */
async function importModule(path: string): Promise<{ default?: Solver<unknown> | ModelSolver }> {
  const toolkit = compiled(PACKAGE_ROOT, "toolkit.js");
  if (!/\.[cm]?ts$/.test(path)) {
    const hook = `export const resolve = (name, from, next) => next(name === "${TOOLKIT}" ? ${JSON.stringify(pathToFileURL(toolkit).href)} : name, from)`;
    // A hook costs a thread, which other solvers are spared.
    if (readFileSync(path, "utf8").includes(TOOLKIT)) register(`data:text/javascript,${encodeURIComponent(hook)}`);
    return import(pathToFileURL(path).href);
  }
  // Node 20 cannot load TypeScript itself.
  const { createJiti } = await import("jiti");
  // Its interop wraps each module in a proxy, which would slow every call from one file to another.
  const jiti = createJiti(path, { interopDefault: false, fsCache: false, alias: { [TOOLKIT]: toolkit } });
  const module = await jiti.import<{ default?: Solver<unknown> }>(path);
  return { default: module.default ?? (module as Solver<unknown>) };
}
