import type { Backend } from "./backend.js";
import type { ExternalSolver } from "./external.js";

export const BACKEND_NAMES = ["highs", "jslp", "cbc", "cplex"] as const;
export type BackendName = (typeof BACKEND_NAMES)[number];

export function runsProgram(name: BackendName | undefined): name is "cbc" | "cplex" {
  return name === "cbc" || name === "cplex";
}

/** Loads only the back end that is asked for. */
export async function loadBackend(name: BackendName = "highs"): Promise<Backend> {
  if (name === "highs") return (await import("./highs.js")).solveWithHighs;
  if (name === "jslp") return (await import("./jslp.js")).solveWithJslp;
  const { solveExternally } = await import("./external.js");
  const solver = await externalSolver(name);
  return (model, request) => solveExternally(solver, model, request);
}

/** The program behind a back end; null for one that ships with us. Fails if it is not installed. */
export async function externalProgram(name: BackendName = "highs"): Promise<string | null> {
  if (!runsProgram(name)) return null;
  return (await import("./external.js")).locateProgram(await externalSolver(name));
}

async function externalSolver(name: "cbc" | "cplex"): Promise<ExternalSolver> {
  return name === "cbc" ? (await import("./cbc.js")).CBC : (await import("./cplex.js")).CPLEX;
}
