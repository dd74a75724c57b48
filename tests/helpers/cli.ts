import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import which from "which";
import { compiled, PACKAGE_ROOT } from "../../support/package.js";

export const MAIN = compiled(PACKAGE_ROOT, "cli", "main.js");

let server: ChildProcess | undefined;

function inServer(cwd: string, env: NodeJS.ProcessEnv, args: string[]) {
  if (!server) {
    // It ends with its input, when this process does.
    server = spawn(
      process.execPath,
      [
        ...process.execArgv.filter((flag) => /wasm|semi-space/.test(flag)),
        join(import.meta.dirname, "command-server.js"),
      ],
      {
        stdio: ["pipe", "ignore", "inherit"],
      },
    );
    server.unref();
  }
  const answer = join(tmpdir(), `zouban-answer-${process.pid}`);
  server.stdin!.write(`${JSON.stringify({ cwd, env, args, answer })}\n`);
  for (
    const deadline = Date.now() + 120_000;
    !existsSync(answer);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5)
  )
    if (Date.now() > deadline) throw new Error(`zouban ${args.join(" ")} did not end`);
  const result = JSON.parse(readFileSync(answer, "utf8"));
  rmSync(answer);
  return result;
}

/** A scratch folder with a space and Chinese in its name, and the built command line running in it. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), "zouban 测试 "));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (...parts: string[]) => join(folder, ...parts);
  const through =
    (call: typeof inServer) =>
    (env: NodeJS.ProcessEnv, ...args: string[]) => {
      const { status, stdout, stderr } = call(folder, { ...process.env, ...env }, args);
      return { code: status, stdout, stderr, json: () => JSON.parse(stdout) };
    };
  const runWith = through(inServer);
  return {
    folder,
    path,
    runWith,
    /** In a process of its own. */
    runAlone: through((cwd, env, args) => spawnSync(process.execPath, [MAIN, ...args], { cwd, env, encoding: "utf8" })),
    run: (...args: string[]) => runWith({}, ...args),
    start: (...args: string[]) => spawn(process.execPath, [MAIN, ...args], { cwd: folder }),
    /** An executable file. */
    script(name: string, text: string) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), text, { mode: 0o755 });
      return path(name);
    },
    write(name: string, content: string | Uint8Array | object) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(
        path(name),
        typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
      );
      return path(name);
    },
  };
}

/** Says so if it is not, since the tests that need it are then skipped. */
function isAtHand(what: string, found: boolean): boolean {
  if (!found && process.env.ZOUBAN_TEST_ALL) throw new Error(`${what} is not installed`);
  if (!found) process.stderr.write(`${what} is not installed, so the tests that need it are skipped.\n`);
  return found;
}

export const isInstalled = (program: string) => isAtHand(program, which.sync(program, { nothrow: true }) !== null);

export const PYTHON = process.env.ZOUBAN_PYTHON || "python3";

export function hasPackage(name: string): boolean {
  const finding = `import importlib.util as u, sys; sys.exit(u.find_spec("${name}") is None)`;
  return isAtHand(`The Python package ${name}`, spawnSync(PYTHON, ["-c", finding]).status === 0);
}

export function isAlive(pid: number): boolean {
  const state = spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout.trim();
  return state !== "" && !state.startsWith("Z");
}
