import { readFileSync, statSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { InputError, quote } from "../instances/errors.js";
import { readBytes } from "../instances/files.js";
import { isSolverPath, TEACHING_SOLVERS } from "../solvers/registry.js";
import type { Solver } from "../solvers/solver.js";
import { digest } from "./digest.js";
import { withWorker } from "./run/worker-process.js";

export interface SolverChoice {
  /** What tables call it. */
  readonly name: string;
  /** What a worker loads: a built-in name or an absolute path. */
  readonly target: string;
  readonly kind: Solver["kind"];
  /** A digest of a user's module and the local modules that it imports; null for a built-in solver. */
  readonly source: string | null;
}

const BUILT_IN_HEURISTICS = ["vns-paper", "vns"];

/** A teaching solver by name or path. A user's module is loaded once, in a worker, so that its faults show early. */
export async function chooseSolver(given: string): Promise<SolverChoice> {
  if (!isSolverPath(given)) {
    if (!TEACHING_SOLVERS.includes(given))
      throw new InputError(
        `unknown solver ${quote(given)}; choose ${TEACHING_SOLVERS.join(", ")}, or give a module's path, such as ./mine.mjs`,
      );
    return {
      name: given,
      target: given,
      kind: BUILT_IN_HEURISTICS.includes(given) ? "heuristic" : "exact",
      source: null,
    };
  }
  readBytes(given);
  const target = resolve(given);
  const job = { stage: "teaching", solver: target, instance: null, seed: 0, timeLimit: 10, settings: {} } as const;
  const { kind, ending } = await withWorker((worker) => worker.run(job));
  if (!kind)
    throw new InputError(
      ending.type === "failure" && ending.message.startsWith(target)
        ? ending.message
        : `${given}: the module did not finish loading`,
    );
  const stem = basename(target, extname(target));
  return {
    name: TEACHING_SOLVERS.includes(stem) ? basename(target) : stem,
    target,
    kind,
    source: digest(...localSources(target).values()),
  };
}

/** Any quoted relative path that names a file counts, which takes in data files and errs towards running again. */
function localSources(file: string, found = new Map<string, string>()): Map<string, string> {
  if (found.has(file) || !isFile(file)) return found;
  const text = readFileSync(file, "latin1");
  found.set(file, text);
  if (!/\.[cm]?[jt]s$/.test(file)) return found;
  for (const [, path] of readFileSync(file, "utf8").matchAll(/["'`](\.{1,2}\/[^"'`\n]+)["'`]/g))
    localSources(resolve(dirname(file), path), found);
  return found;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
