// Runs an installed MIP solver on a model file.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve as resolvePath } from "node:path";
import { createInterface } from "node:readline";
import spawn from "cross-spawn";
import which from "which";
import { InputError } from "../../support/errors.js";
import { makeScratch, requireRoomIn, statOf, writeScratch } from "../../support/files.js";
import type { LinearModel } from "../linear/linear-model.js";
import { columnNames, toMps } from "../linear/model-files.js";
import {
  INFEASIBLE,
  type MipAnswer,
  type MipRequest,
  openBound,
  optimalAnswer,
  signOf,
  solverEnvironment,
  stoppedAnswer,
} from "./backend.js";
import { refusal } from "./free-editions.js";

/** Logs print as few as six digits, and a bound that was rounded up is no bound. */
const LOG_PRECISION = 1e-5;

export const MODEL_FILE = "model.mps";
export const START_FILE = "start.mst";
export const SOLUTION_FILE = "model.sol";

/** What a solver's log and solution file say. Bounds are in the file's terms, where every model minimises. */
export interface ExternalOutcome {
  readonly status: "optimal" | "infeasible" | "stopped" | "too large";
  readonly values: ReadonlyMap<string, number> | null;
  readonly bound?: number;
  readonly nodes?: number;
  /** Why the solver gave up, if not for time. Its solution still counts. */
  readonly failure?: string;
}

export interface ExternalSolver {
  readonly program: string;
  /** The environment variable that may give the program's path. */
  readonly variable: string;
  argumentsFor(
    settings: { seconds: number | null; absoluteGap: number; hasStart: boolean } & Pick<
      MipRequest,
      "seed" | "threads" | "options"
    >,
  ): string[];
  /** Matches the line with which it refuses an option, before it goes on without. */
  readonly complaint: RegExp;
  /** The content of START_FILE. */
  startFile(values: readonly (readonly [name: string, value: number])[]): string;
  /** A bound and incumbent from one line of the log, so that a killed run keeps its bound. */
  progressIn?(line: string): { bound: number; nodes: number; incumbent?: number } | null;
  /** Null when the output shows that the solver failed. */
  outcomeOf(log: string, solutionFile: string | null): ExternalOutcome | null;
}

export async function solveExternally(
  solver: ExternalSolver,
  model: LinearModel,
  request: MipRequest,
): Promise<MipAnswer> {
  const logged = (bound = NaN): number => signOf(model) * (bound - LOG_PRECISION * Math.abs(bound));
  const folder = makeScratch("zouban-");
  try {
    writeScratch(join(folder, MODEL_FILE), toMps(model));
    const names = columnNames(model);
    const start = request.hint?.map(([variable, value]) => [names[variable], value] as const);
    if (start) writeScratch(join(folder, START_FILE), solver.startFile(start));
    // These solvers write their plan only as they exit, so they must stop a little before we would kill them.
    const left = request.secondsLeft();
    const seconds = Number.isFinite(left) ? Math.max(0.01, left - Math.min(left / 5, 0.2 + left / 50)) : null;
    const started = performance.now();
    const log = await runProgram(
      solver,
      solver.argumentsFor({ ...request, seconds, absoluteGap: model.step / 2, hasStart: start !== undefined }),
      folder,
      (line) => {
        request.onLog?.(`${line}\n`);
        const progress = solver.progressIn?.(line);
        if (progress) request.onTree?.(progress.nodes, signOf(model) * progress.bound, false);
        const bound = progress && openBound(model, logged(progress.bound), logged(progress.incumbent));
        if (typeof bound === "number") request.onBound?.(bound);
      },
    );
    // A solution that a full disk cut short would look like the solver's fault.
    requireRoomIn(folder);
    const complaint = solver.complaint.exec(log)?.[0];
    if (complaint) throw new Error(`${solver.program} refuses an option: ${complaint.trim()}`);
    const solutionPath = join(folder, SOLUTION_FILE);
    const outcome = solver.outcomeOf(log, existsSync(solutionPath) ? readFileSync(solutionPath, "utf8") : null);
    if (!outcome) throw new Error(`${solver.program} failed: ${causeIn(log)}`);
    if (outcome.status === "too large") throw refusal("cplex", model);

    // CBC calls a model infeasible when its time runs out in preprocessing, so a late verdict proves nothing.
    const inTime = seconds === null || performance.now() - started < seconds * 1000;
    if (outcome.status === "infeasible") return inTime ? INFEASIBLE : stoppedAnswer(model, null);
    const point = outcome.values && names.map((name) => outcome.values!.get(name) ?? 0);
    const values = point && model.admits(point) ? point : null;
    // A search that has closed its gap states no bound.
    const closed = values && outcome.status === "optimal" ? model.objectiveAt(values) : NaN;
    if (outcome.nodes! >= 0)
      request.onTree?.(outcome.nodes!, Number.isFinite(outcome.bound) ? logged(outcome.bound) : closed, true);
    if (outcome.status === "optimal" && !values) throw new Error(`${solver.program}'s optimum breaks the model`);
    if (outcome.status === "optimal") return optimalAnswer(model, values!, model.objectiveAt(values!));
    const answer = stoppedAnswer(model, values, logged(outcome.bound));
    if (outcome.failure === undefined) return answer;
    if (values) request.onSolution?.(values);
    if (answer.bound !== null) request.onBound?.(answer.bound);
    throw new Error(`${solver.program} failed: ${outcome.failure}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The first error, since later ones tend to follow from it; failing that, how the log ends. */
function causeIn(log: string): string {
  const lines = log.trim().split("\n");
  return (
    lines.find((line) => /(?<! 0 )\berrors?\b/i.test(line))?.trim() ?? `its log ends:\n${lines.slice(-5).join("\n")}`
  );
}

/** No shell and fixed file names: nothing of the user's reaches the command line. */
function runProgram(
  solver: ExternalSolver,
  args: string[],
  cwd: string,
  onLine: (line: string) => void,
): Promise<string> {
  return new Promise((resolve, reject) => {
    // C's output to a pipe waits until a block is full, so bounds would come late or, after a kill, never.
    const unbuffer = findOnPath("stdbuf") ?? findOnPath("gstdbuf");
    const [program, ...rest] = [...(unbuffer ? [unbuffer, "-oL"] : []), locateProgram(solver), ...args];
    const child = spawn(program, rest, { cwd, env: solverEnvironment(), stdio: ["ignore", "pipe", "pipe"] });
    const lines: string[] = [];
    for (const input of [child.stdout!, child.stderr!])
      createInterface({ input }).on("line", (line) => {
        lines.push(line);
        onLine(line);
      });
    child.on("error", reject);
    child.on("close", (_, signal) =>
      signal ? reject(new Error(`${solver.program} was killed by ${signal}`)) : resolve(lines.join("\n")),
    );
  });
}

/** The program's full path, or an error that says how to provide it. */
export function locateProgram({ program, variable }: ExternalSolver): string {
  const given = process.env[variable];
  const found = given ? statOf(given)?.isFile() && given : findOnPath(program);
  if (found) return resolvePath(found);
  throw new InputError(
    given
      ? `${variable} names ${given}, which is not a file`
      : `the ${program} back end needs "${program}" on PATH, or its path in ${variable}`,
  );
}

function findOnPath(program: string): string | null {
  return which.sync(program, { nothrow: true });
}
