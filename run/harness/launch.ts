// Starts a worker process. This imports next to nothing, so that it can be done before the rest of zouban has loaded.
import { type ChildProcess, fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../../support/errors.js";
import { inScratch, makeScratch } from "../../support/files.js";
import { compiled, PACKAGE_ROOT } from "../../support/package.js";
import { type Family, killFamily } from "../worker/processes.js";

const ENGINE_FLAGS = [
  // One thread compiles, collects and solves, so CPU time does not depend on how many cores happen to be idle.
  "--single-threaded",
  // WebAssembly is optimised at its first call and never again, so a short warm-up leaves nothing to compile.
  "--no-liftoff",
];

export interface Launched {
  readonly child: ChildProcess;
  /** Null if it could not start. */
  readonly family: Family | null;
  /** The folder of its journal and its temporary files. */
  readonly scratch: string;
  /** Gives what to tell the user if the process went of its own accord. */
  readonly exited: Promise<string>;
}

let spare: Launched | null = null;

/** For the next worker that is not timed. If none is wanted, it ends with this process. */
export function launchAhead(isForOurSolver: boolean): void {
  // Node reads these certificates as it starts, which takes as long as the rest of its start. Our solvers open no connection.
  spare = attempt(() => launch(false, isForOurSolver ? { NODE_EXTRA_CA_CERTS: undefined } : {}));
  spare?.child.unref();
  spare?.child.channel?.unref();
}

/** @param isTimed false where nobody will compare the times, so that the engine may answer as soon as it can. */
export function launch(isTimed: boolean, env: NodeJS.ProcessEnv = {}): Launched {
  if (spare && !isTimed) {
    const taken = spare;
    spare = null;
    taken.child.ref();
    taken.child.channel?.ref();
    return taken;
  }
  const scratch = makeScratch("zouban-run-");
  const temporary = join(scratch, "tmp");
  inScratch(() => mkdirSync(temporary));
  const mark = `ZOUBAN_WORKER_${randomUUID().replaceAll("-", "")}`;
  const child = fork(compiled(PACKAGE_ROOT, "run", "worker", "main.js"), [scratch, mark], {
    execArgv: isTimed ? ENGINE_FLAGS : [],
    // Windows takes its temporary folder from TEMP and TMP.
    env: { ...process.env, ...env, TMPDIR: temporary, TEMP: temporary, TMP: temporary, [mark]: "1" },
    serialization: "advanced",
    // Whatever a solver prints goes to standard error, and cannot spoil --json.
    stdio: ["ignore", 2, 2, "ipc"],
    detached: process.platform !== "win32",
  });
  const family = child.pid === undefined ? null : { leader: child.pid, mark };
  const exited = new Promise<string>((resolve) => {
    child.on("error", (error) => family === null && resolve(`the worker could not start: ${error.message}`));
    child.on("exit", (code, signal) => {
      killFamily(family!);
      resolve(`the worker died (${signal ?? `code ${code}`}); it may have run out of memory`);
    });
  });
  return { child, family, scratch, exited };
}
