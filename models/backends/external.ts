// Runs an installed MIP solver on a model file.
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve as resolvePath } from "node:path";
import { createInterface } from "node:readline";
import { InputError } from "../../instances/errors.js";
import type { LinearModel } from "../linear-model.js";
import { toMps } from "../model-files.js";
import { INFEASIBLE, type MipAnswer, type MipRequest, provenBound } from "./backend.js";

export const MODEL_FILE = "model.mps";
export const SOLUTION_FILE = "model.sol";

/** What a solver's log and solution file say. Bounds are in the file's terms, where every model minimises. */
export interface ExternalOutcome {
  readonly status: "optimal" | "infeasible" | "stopped";
  readonly values: ReadonlyMap<string, number> | null;
  readonly bound?: number;
}

export interface ExternalSolver {
  readonly program: string;
  /** The environment variable that may give the program's path. */
  readonly variable: string;
  argumentsFor(settings: { seconds: number | null; absoluteGap: number }): string[];
  /** A bound and incumbent from one line of the log, so that a killed run keeps its bound. */
  progressIn?(line: string): { bound: number; incumbent: number } | null;
  /** Null when the output shows that the solver failed. */
  outcomeOf(log: string, solutionFile: string | null): ExternalOutcome | null;
}

export async function solveExternally(
  solver: ExternalSolver,
  model: LinearModel,
  request: MipRequest,
): Promise<MipAnswer> {
  const sign = model.sense === "min" ? 1 : -1;
  const folder = mkdtempSync(join(tmpdir(), "zouban-"));
  try {
    writeFileSync(join(folder, MODEL_FILE), toMps(model));
    // These solvers write their plan only as they exit, so they must stop a little before we would kill them.
    const left = request.secondsLeft();
    const seconds = Number.isFinite(left) ? Math.max(0.01, left - Math.min(left / 5, 0.2 + left / 50)) : null;
    const started = performance.now();
    const log = await runProgram(
      solver,
      solver.argumentsFor({ seconds, absoluteGap: model.step / 2 }),
      folder,
      (line) => {
        const progress = solver.progressIn?.(line);
        const bound = progress && provenBound(model, sign * progress.bound, sign * progress.incumbent);
        if (typeof bound === "number") request.onBound?.(bound);
      },
    );
    const solutionPath = join(folder, SOLUTION_FILE);
    const outcome = solver.outcomeOf(log, existsSync(solutionPath) ? readFileSync(solutionPath, "utf8") : null);
    if (!outcome)
      throw new Error(`${solver.program} failed; its log ends:\n${log.trim().split("\n").slice(-5).join("\n")}`);

    // CBC calls a model infeasible when its time runs out in preprocessing, so a late verdict proves nothing.
    const inTime = seconds === null || performance.now() - started < seconds * 1000;
    if (outcome.status === "infeasible") return inTime ? INFEASIBLE : { ...INFEASIBLE, infeasible: false };
    const point = outcome.values && model.names.map((name) => outcome.values!.get(name) ?? 0);
    const values = point && model.admits(point) ? point : null;
    if (outcome.status === "optimal" && !values) throw new Error(`${solver.program}'s optimum breaks the model`);
    const incumbent = values ? model.objectiveAt(values) : undefined;
    const bound = outcome.status === "optimal" ? incumbent : sign * (outcome.bound ?? NaN);
    return { values, bound: provenBound(model, bound, incumbent), infeasible: false };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** No shell and fixed file names: nothing of the user's reaches the command line. */
function runProgram(
  solver: ExternalSolver,
  args: string[],
  cwd: string,
  onLine: (line: string) => void,
): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = spawn(locateProgram(solver), args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
    const lines: string[] = [];
    for (const input of [child.stdout, child.stderr])
      createInterface({ input }).on("line", (line) => {
        lines.push(line);
        onLine(line);
      });
    child.on("error", reject);
    child.on("close", () => resolve(lines.join("\n")));
  });
}

/** The program's full path, or an error that says how to provide it. */
export function locateProgram({ program, variable }: ExternalSolver): string {
  const given = process.env[variable];
  const candidates = given
    ? [given]
    : (process.env.PATH ?? "")
        .split(delimiter)
        .flatMap((folder) => [join(folder, program), join(folder, `${program}.exe`)]);
  const found = candidates.find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  if (found) return resolvePath(found);
  throw new InputError(
    given
      ? `${variable} names ${given}, which is not a file`
      : `the ${program} back end needs "${program}" on PATH, or its path in ${variable}`,
  );
}
