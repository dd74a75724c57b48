// From what follows --solver to something that a worker can run: a built-in solver, a module, a manifest or an executable.
import { accessSync, constants } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import type { ProblemName } from "../../instances/checker/problems.js";
import { plainWeight } from "../../instances/formats/plain-format.js";
import { versionNeeded } from "../../instances/problem/courses.js";
import type { Instance } from "../../instances/problem/instance.js";
import { refuseWholeRules } from "../../instances/problem/whole.js";
import type { Solver } from "../../solvers/interface/solver.js";
import { builtIn, builtInNames } from "../../solvers/registry.js";
import { attempt, InputError, quote } from "../../support/errors.js";
import { fileError, statOf } from "../../support/files.js";
import { listed } from "../../support/wording.js";
import type { Workers } from "../harness/workers.js";
import { Fingerprint } from "../provenance/fingerprint.js";
import { syntaxErrorAmong } from "../worker/fault-place.js";
import type { Target } from "../worker/protocol.js";
import { declaredFiles, filesReachedFrom, MODULE } from "./solver-files.js";

const MANIFEST = /\.(ya?ml|json)$/i;
const MANIFESTS_OF_A_FOLDER = ["solver.yaml", "solver.yml", "solver.json"];

export interface SolverChoice {
  readonly name: string;
  readonly stage: ProblemName | "admin";
  readonly target: Target;
  readonly kind: Solver["kind"];
  /** It hands one model to a back end. */
  readonly isModel?: boolean;
  readonly instanceVersion?: Solver["instanceVersion"];
  /** The files of a user's solver, its module, manifest or executable first; null for a built-in one. */
  readonly source: Fingerprint | null;
  /** What a manifest's build made of them, and its CPU time. */
  readonly products?: Fingerprint;
  readonly buildSeconds?: number;
}

/** Anything that is not a plain word is taken for a path. */
export function isSolverPath(solver: string): boolean {
  return /[./\\]/.test(solver);
}

/** A solver that knows nothing of a rule, or gets a rounded weight, would solve another problem, and might call its answer optimal. */
export function requireSupport(solvers: readonly SolverChoice[], instances: readonly Instance[]): void {
  if (solvers.some(({ target }) => typeof target !== "string" && target.format === "plain"))
    instances.forEach(plainWeight);
  for (const instance of instances) {
    const version = versionNeeded(instance);
    const solver = solvers.find(({ instanceVersion = 1 }) => instanceVersion < version);
    if (!solver) continue;
    if (!solver.source) refuseWholeRules(instance, `the solver ${solver.name} does`);
    const rules = ["tiers or caps on sections", "special rooms", "free sections or whole subjects"][version - 2];
    const place = typeof solver.target === "string" ? "its default export" : "its manifest";
    throw new InputError(
      `${instance.name ?? "the instance"} has ${rules} (version ${version}), and the solver ${solver.name} does not declare that it handles them; if it does, put instanceVersion: ${version} in ${place}`,
    );
  }
}

/** A module is loaded in a worker, and a manifest is built, so that their faults show before any run. */
export async function chooseSolver(
  given: string,
  problem: SolverChoice["stage"],
  workers: Workers,
): Promise<SolverChoice> {
  if (!isSolverPath(given)) return chooseBuiltIn(given, problem);
  const path = statOf(given)?.isDirectory() ? manifestIn(given) : given;
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw fileError("read it", path, error);
  }
  const found = await (MODULE.test(path)
    ? chooseModule(path, workers)
    : MANIFEST.test(path)
      ? chooseManifest(path)
      : chooseExecutable(path));
  const file = basename(resolve(given));
  const name = found.name ?? (path === given ? basename(file, extname(file)) : file);
  // No solver of a user's may pass for one of ours.
  return {
    ...found,
    stage: found.stage ?? problem,
    name: !builtIn("teaching", name) ? name : builtIn("teaching", file) ? `./${file}` : file,
  };
}

type Found = Omit<SolverChoice, "name" | "stage"> & Partial<Pick<SolverChoice, "name" | "stage">>;

export function chooseBuiltIn(name: string, problem: SolverChoice["stage"]): SolverChoice {
  const { kind, isModel, knowsWholeRules } = builtIn(problem, name) ?? {};
  if (kind)
    return {
      name,
      stage: problem,
      target: name,
      kind,
      isModel,
      instanceVersion: knowsWholeRules ? 4 : 3,
      source: null,
    };
  const example = statOf(name) ? `./${name}` : "./mine.mjs";
  throw new InputError(
    `unknown solver ${quote(name)}; choose ${builtInNames(problem).join(", ")}, or give a path, such as ${example}`,
  );
}

async function chooseModule(path: string, workers: Workers): Promise<Found> {
  const target = resolve(path);
  // Taken before loading, so that an edit in between counts as a change.
  const inferred = new Fingerprint(filesReachedFrom([target]));
  const declaration = await workers.declarationOf(target);
  if (typeof declaration === "string") {
    const place = /:\d+\)$/.test(declaration) ? null : syntaxErrorAmong(inferred.files);
    throw new InputError(`${path}: cannot load the solver: ${declaration}${place ? ` (${place})` : ""}`);
  }
  const { kind, files, instanceVersion, models } = declaration;
  return {
    target,
    ...(models && { isModel: true, stage: models }),
    kind,
    instanceVersion,
    source: files ? new Fingerprint(filesReachedFrom([target, ...declaredFiles(path, files)], true)) : inferred,
  };
}

async function chooseManifest(path: string): Promise<Found> {
  const { loadManifest } = await import("./manifest.js");
  const {
    name,
    kind,
    instanceVersion,
    command,
    format = "json",
    source,
    products,
    buildSeconds,
  } = await loadManifest(path).catch((error) => {
    throw error instanceof InputError ? new InputError(`cannot load the solver: ${error.message}`) : error;
  });
  return {
    name,
    kind,
    instanceVersion,
    source,
    products,
    buildSeconds,
    target: { command, folder: dirname(resolve(path)), format },
  };
}

function chooseExecutable(path: string): Found {
  if (attempt(() => accessSync(path, constants.X_OK)) === null)
    throw new InputError(
      `${path}: cannot load the solver: it is not executable; run chmod +x on it, or give a manifest with its command`,
    );
  const target = { command: [resolve(path)], folder: process.cwd(), format: "json" } as const;
  return { target, kind: "heuristic", source: new Fingerprint(filesReachedFrom([resolve(path)])) };
}

function manifestIn(folder: string): string {
  const found = MANIFESTS_OF_A_FOLDER.map((name) => join(folder, name)).find(statOf);
  if (found) return found;
  throw new InputError(`${folder}: cannot load the solver: the folder has none of ${listed(MANIFESTS_OF_A_FOLDER)}`);
}
