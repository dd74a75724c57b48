import which from "which";
import type { Backend } from "./backend.js";
import type { ExternalSolver } from "./external.js";
import type { PythonName } from "./python.js";

export const BACKEND_NAMES = ["highs", "jslp", "cbc", "cplex", "gurobi", "scip", "highspy"] as const;
export type BackendName = (typeof BACKEND_NAMES)[number];

/** A solver that does not ship with us. */
export interface OutsideSolver {
  /** Its program, or our bridge to its package. */
  readonly file: string;
  /** Only a package tells it. */
  readonly version?: string;
}

/** CPLEX comes both ways, and its program goes first. */
export function runsProgram(name: BackendName | undefined): boolean {
  return (
    name === "cbc" || (name === "cplex" && Boolean(process.env.ZOUBAN_CPLEX || which.sync(name, { nothrow: true })))
  );
}

export function runsPython(name: BackendName = "highs"): name is PythonName {
  return name !== "highs" && name !== "jslp" && !runsProgram(name);
}

/** Loads only the back end that is asked for. */
export async function loadBackend(name: BackendName = "highs"): Promise<Backend> {
  if (name === "highs") return (await import("./highs.js")).solveWithHighs;
  if (name === "jslp") return (await import("./jslp.js")).solveWithJslp;
  if (!runsProgram(name)) return (await import("./python.js")).loadPython(name as PythonName);
  const { solveExternally } = await import("./external.js");
  const solver = await externalSolver(name);
  return (model, request) => solveExternally(solver, model, request);
}

/** Null for a back end that ships with us. Fails if it is not installed. */
export async function outsideSolver(name: BackendName = "highs"): Promise<OutsideSolver | null> {
  if (runsProgram(name)) return { file: (await import("./external.js")).locateProgram(await externalSolver(name)) };
  if (!runsPython(name)) return null;
  const [{ BRIDGE_FILE }, { describePython }] = await Promise.all([import("./bridge.js"), import("./python.js")]);
  return { file: BRIDGE_FILE, version: await describePython(name) };
}

async function externalSolver(name: BackendName): Promise<ExternalSolver> {
  return name === "cbc" ? (await import("./cbc.js")).CBC : (await import("./cplex.js")).CPLEX;
}
