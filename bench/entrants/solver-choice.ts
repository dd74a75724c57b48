import { basename, extname, resolve } from "node:path";
import { InputError, quote } from "../../instances/support/errors.js";
import { readBytes } from "../../instances/support/files.js";
import type { Solver } from "../../solvers/interface/solver.js";
import { builtIn, builtInNames } from "../../solvers/registry.js";
import { Fingerprint } from "../provenance/fingerprint.js";
import { syntaxErrorAmong } from "../run/fault-place.js";
import type { Workers } from "../run/workers.js";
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

/** Anything that is not a plain word is taken for a path. */
function isSolverPath(solver: string): boolean {
  return /[./\\]/.test(solver);
}

/** A teaching solver by name or path. A user's module is loaded once, in a worker, so that its faults show early. */
export async function chooseSolver(given: string, workers: Workers): Promise<SolverChoice> {
  if (!isSolverPath(given)) {
    const kind = builtIn("teaching", given)?.kind;
    if (!kind)
      throw new InputError(
        `unknown solver ${quote(given)}; choose ${builtInNames("teaching").join(", ")}, or give a module's path, such as ./mine.mjs`,
      );
    return {
      name: given,
      target: given,
      kind,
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
    name: builtIn("teaching", stem) ? basename(target) : stem,
    target,
    kind,
    source: files ? new Fingerprint(filesReachedFrom([target, ...declaredFiles(target, files)], true)) : inferred,
  };
}
