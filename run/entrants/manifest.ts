// A manifest says how to build and run a program.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import spawn from "cross-spawn";
import { z } from "zod";
import { INSTANCE_VERSIONS } from "../../instances/problem/instance.js";
import { InputError } from "../../support/errors.js";
import { statOf } from "../../support/files.js";
import { withLock } from "../../support/lock.js";
import { readYaml } from "../../support/yaml.js";
import { Fingerprint } from "../provenance/fingerprint.js";
import { wallSeconds } from "../worker/clock.js";
import { stateOf } from "../worker/processes.js";
import { whyNotStarted } from "../worker/program.js";
import { CODE, declaredFiles, filesReachedFrom } from "./solver-files.js";

const LIST = 'expected a list of arguments such as ["python3", "solver.py"], since no shell reads it';
/** A number may stand unquoted, and is passed on as it was typed. */
const argumentList = z.array(z.string().meta({ type: ["string", "number"] }), LIST).min(1, LIST);

/** Strict, because a mistyped `files` would otherwise let stale runs be reused. */
export const manifestSchema = z
  .strictObject({
    /** People write these files by hand, so version 1 may go unsaid. */
    version: z.literal(1).optional(),
    /** What tables call it. Default: the manifest's file name, or its folder's if that is what was given. */
    name: z
      .string()
      .regex(/^[^,[\]]+$/, "expected a name without commas or brackets")
      .optional(),
    kind: z.enum(["heuristic", "exact"]),
    /** The newest version of instance that it understands. Default 1. */
    instanceVersion: z.literal(INSTANCE_VERSIONS).optional(),
    command: argumentList,
    files: z.array(z.string()).optional(),
    build: argumentList.optional(),
    format: z.enum(["json", "plain"]).optional(),
  })
  .meta({ title: "zouban solver manifest" });

export type Manifest = z.infer<typeof manifestSchema>;

export interface BuiltManifest extends Manifest {
  readonly source: Fingerprint;
  /** What the build made. It follows from the source, but must not change under a bench either. */
  readonly products: Fingerprint;
  readonly buildSeconds: number;
}

/** Reads a manifest, and runs its build unless the program is newer than all its files. */
export async function loadManifest(path: string): Promise<BuiltManifest> {
  const manifest = readYaml(path, manifestSchema);
  const { command, files, build } = manifest;
  const folder = dirname(resolve(path));
  const filesIn = (args: Manifest["command"]): string[] =>
    args.map((arg) => resolve(folder, arg)).filter((file) => statOf(file)?.isFile());
  const productsOf = (): string[] => (build ? filesIn(command).filter(isBinary) : []);
  const sourcesOf = (): string[] => {
    const roots = [
      resolve(path),
      ...declaredFiles(path, files ?? []),
      ...filesIn(command),
      ...filesIn((build ?? []).filter((arg, i) => i === 0 || CODE.test(arg))).filter((file) => !isBinary(file)),
    ];
    const products = productsOf();
    return filesReachedFrom(roots, files !== undefined).filter((file) => !products.includes(file));
  };
  const isUpToDate = (): boolean => {
    // The time of change, which a copy or a move cannot set back.
    const changedAt = (file: string): number => statOf(file)!.ctimeMs;
    const [products, newest] = [productsOf(), Math.max(...sourcesOf().map(changedAt))];
    return Boolean(files?.length) && products.length > 0 && products.every((file) => changedAt(file) > newest);
  };

  // Shards start together, and only one of them may build.
  const buildSeconds =
    build && !isUpToDate() ? await withLock(path, () => (isUpToDate() ? 0 : runBuild(path, build, folder))) : 0;
  return { ...manifest, source: new Fingerprint(sourcesOf()), products: new Fingerprint(productsOf()), buildSeconds };
}

function isBinary(file: string): boolean {
  return readFileSync(file).subarray(0, 4096).includes(0);
}

/** Returns its CPU time, or its wall time where the system does not tell that. */
function runBuild(path: string, command: string[], folder: string): Promise<number> {
  const spent = (): number => stateOf(process.pid)?.reaped.seconds ?? wallSeconds();
  const before = spent();
  const child = spawn(command[0], command.slice(1), { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  for (const stream of [child.stdout!, child.stderr!])
    stream.setEncoding("utf8").on("data", (text) => (log = (log + text).slice(-4000)));
  return new Promise((done, fail) => {
    child.on("error", (error) =>
      fail(new InputError(`${path}: the build could not start: ${whyNotStarted({ command, folder }, error)}`)),
    );
    child.on("close", (code) =>
      code === 0
        ? done(spent() - before)
        : fail(new InputError(`${path}: the build failed:\n${log.trim().split("\n").slice(-20).join("\n")}`)),
    );
  });
}
