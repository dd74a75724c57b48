import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import which from "which";
import { compiled, PACKAGE_ROOT } from "../../instances/support/package.js";

const MAIN = compiled(PACKAGE_ROOT, "cli", "main.js");

/** A scratch folder with a space and Chinese in its name, and the built command line running in it. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), "zouban 测试 "));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (...parts: string[]) => join(folder, ...parts);
  const runWith = (env: NodeJS.ProcessEnv, ...args: string[]) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
      cwd: folder,
      encoding: "utf8",
      env: { ...process.env, ...env },
    });
    return { code: status, stdout, stderr, json: () => JSON.parse(stdout) };
  };
  return {
    folder,
    path,
    runWith,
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
export function isInstalled(program: string): boolean {
  const found = which.sync(program, { nothrow: true }) !== null;
  if (!found) process.stderr.write(`${program} is not installed, so the tests that need it are skipped.\n`);
  return found;
}

export function isAlive(pid: number): boolean {
  const state = spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout.trim();
  return state !== "" && !state.startsWith("Z");
}
