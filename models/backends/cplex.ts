// CPLEX's Interactive Optimizer. Its codes and files are tested against CPLEX's library, but the wording of its log is from IBM's manual.
import { type ExternalOutcome, type ExternalSolver, MODEL_FILE, SOLUTION_FILE, START_FILE } from "./external.js";

// CPLEX's status codes. With the gaps set below, 102 (optimal within tolerance) is a proof too, but 115 (optimal with
// unscaled infeasibilities) is none.
const OPTIMAL_CODES = [101, 102];
const INFEASIBLE_CODES = [103, 119];
const STOPPED_CODES = [104, 105, 106, 107, 108, 115, 131, 132];
const MEMORY_LIMIT_CODES = [111, 112];
/** Follows every run without a plan, when we ask for the solution file. */
const NO_SOLUTION_ERROR = "1217";
const SIZE_LIMIT_ERROR = " 1016:";

export const CPLEX: ExternalSolver = {
  program: "cplex",
  variable: "ZOUBAN_CPLEX",

  argumentsFor: ({ seconds, absoluteGap, hasStart, seed, threads = 1, options = {} }) => [
    "-c",
    `read ${MODEL_FILE}`,
    ...(hasStart ? [`read ${START_FILE}`] : []),
    `set threads ${threads}`,
    ...(seed === undefined ? [] : [`set randomseed ${seed % 2e9}`]),
    "set mip tolerances mipgap 0",
    `set mip tolerances absmipgap ${absoluteGap}`,
    ...(seconds === null ? [] : [`set timelimit ${seconds}`]),
    ...Object.entries(options).map(([name, value]) => `set ${name.replaceAll(".", " ")} ${value}`),
    "optimize",
    `write ${SOLUTION_FILE}`,
    "quit",
  ],

  complaint: /^.*(Parameter .* (does not exist|is ambiguous)|Illegal (parameter )?value|CPLEX Error +101[345]:).*/im,

  startFile: (values) =>
    [
      '<?xml version="1.0"?>\n<CPLEXSolution version="1.2"><header problemName="zouban" solutionName="start"/><variables>',
      ...values.map(([name, value]) => `<variable name="${name}" value="${value}"/>`),
      "</variables></CPLEXSolution>\n",
    ].join("\n"),

  outcomeOf(log, solutionFile): ExternalOutcome | null {
    const error = [...log.matchAll(/^.*?(CPLEX Error +(\d+):.*)/gm)].find(
      ([, , number]) => number !== NO_SOLUTION_ERROR,
    )?.[1];
    const verdict = /^MIP - .*/m.exec(log)?.[0] ?? "";
    const code =
      solutionFile === null ? codeIn(verdict) : Number(/solutionStatusValue="(\d+)"/.exec(solutionFile)?.[1]);
    const values = solutionFile === null ? null : valuesIn(solutionFile);
    const bound = Number(/Current MIP best bound =\s*(\S+)/.exec(log)?.[1]);
    const nodes = Number(/\bNodes = (\d+)/.exec(log)?.[1]);

    if (error?.includes(SIZE_LIMIT_ERROR)) return { status: "too large", values: null };
    if (MEMORY_LIMIT_CODES.includes(code))
      return { status: "stopped", values, bound, failure: "it reached its memory limit" };
    if (error === undefined && OPTIMAL_CODES.includes(code)) return { status: "optimal", values, bound, nodes };
    if (error === undefined && INFEASIBLE_CODES.includes(code)) return { status: "infeasible", values: null };
    if (error === undefined && STOPPED_CODES.includes(code)) return { status: "stopped", values, bound, nodes };
    const failure = error ?? (verdict || (values ? `status ${code}` : undefined));
    return failure === undefined ? null : { status: "stopped", values, failure: failure.trim() };
  },
};

/** Without a solution file, the log's words stand for the code. */
function codeIn(verdict: string): number {
  if (verdict.startsWith("MIP - Integer infeasible")) return 103;
  if (/^MIP - (Time|Node|Deterministic time) limit/.test(verdict)) return 108;
  return /^MIP - (Memory|Tree.*) limit/i.test(verdict) ? 112 : NaN;
}

/** The file lists every constraint too, and an XML parser would spend seconds of the run's time on those. */
function valuesIn(solutionFile: string): Map<string, number> {
  const variables = solutionFile.slice(solutionFile.indexOf("<variables")).match(/<variable\s[^>]*>/g) ?? [];
  return new Map(
    variables.map((tag) => [/\sname="([^"]*)"/.exec(tag)?.[1] ?? "", Number(/\svalue="([^"]*)"/.exec(tag)?.[1])]),
  );
}
