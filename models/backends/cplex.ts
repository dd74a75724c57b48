// CPLEX's Interactive Optimizer. Written from IBM's documentation and NOT tested against CPLEX itself.
import { DOMParser } from "linkedom";
import { type ExternalOutcome, type ExternalSolver, MODEL_FILE, SOLUTION_FILE } from "./external.js";

/** CPXMIP_OPTIMAL and CPXMIP_OPTIMAL_TOL. With the gaps set below, the second is a proof too. */
const OPTIMAL_CODES = ["101", "102"];

export const CPLEX: ExternalSolver = {
  program: "cplex",
  variable: "ZOUBAN_CPLEX",

  argumentsFor: ({ seconds, absoluteGap }) => [
    "-c",
    `read ${MODEL_FILE}`,
    // One thread, like every other solver here.
    "set threads 1",
    "set mip tolerances mipgap 0",
    `set mip tolerances absmipgap ${absoluteGap}`,
    ...(seconds === null ? [] : [`set timelimit ${seconds}`]),
    "optimize",
    `write ${SOLUTION_FILE}`,
    "quit",
  ],

  outcomeOf(log, solutionFile): ExternalOutcome | null {
    if (/^MIP - Integer infeasible/m.test(log)) return { status: "infeasible", values: null };
    const bound = Number(/Current MIP best bound =\s*(\S+)/.exec(log)?.[1]);
    if (solutionFile === null) return /^MIP - /m.test(log) ? { status: "stopped", values: null, bound } : null;

    const document = new DOMParser().parseFromString(solutionFile, "text/xml");
    const code = document.querySelector("header")?.getAttribute("solutionStatusValue") ?? "";
    const variables = [...document.querySelectorAll("variable")];
    return {
      status: OPTIMAL_CODES.includes(code) ? "optimal" : "stopped",
      values: new Map(variables.map((node) => [node.getAttribute("name"), Number(node.getAttribute("value"))])),
      bound,
    };
  },
};
