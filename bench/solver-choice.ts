import { basename, extname, resolve } from "node:path";
import { InputError, quote } from "../instances/errors.js";
import { readBytes } from "../instances/files.js";
import { isSolverPath, TEACHING_SOLVERS } from "../solvers/registry.js";
import type { Solver } from "../solvers/solver.js";
import { Fingerprint } from "./fingerprint.js";
import { syntaxErrorAmong } from "./run/fault-place.js";
import type { Workers } from "./run/workers.js";
import { declaredFiles, filesReachedFrom } from "./solver-files.js";

export interface SolverChoice {
  /** What tables call it. */
  readonly name: string;
  /** What a worker loads: a built-in name or an absolute path. */
  readonly target: string;
  readonly kind: Solver["kind"];
  /** The files of a user's solver; null for a built-in one. */
  readonly source: Fingerprint | null;
}

const BUILT_IN_HEURISTICS = ["vns-paper", "vns"];

/** A teaching solver by name or path. A user's module is loaded once, in a worker, so that its faults show early. */
export async function chooseSolver(given: string, workers: Workers): Promise<SolverChoice> {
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
  // Taken before loading, so that an edit in between counts as a change.
  const inferred = new Fingerprint(filesReachedFrom([target]));
  const declaration = await workers.declarationOf(target);
  if (typeof declaration === "string") {
    const place = /:\d+\)$/.test(declaration) ? null : syntaxErrorAmong(inferred.files);
    throw new InputError(`${given}: cannot load the solver: ${declaration}${place ? ` (${place})` : ""}`);
  }
  const { kind, files } = declaration;
  const stem = basename(target, extname(target));
  return {
    name: TEACHING_SOLVERS.includes(stem) ? basename(target) : stem,
    target,
    kind,
    source: files ? new Fingerprint(filesReachedFrom([target, ...declaredFiles(target, files)], true)) : inferred,
  };
}
