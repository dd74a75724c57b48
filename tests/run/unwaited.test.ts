// CPU time that the system does not hand to the worker. Each program burns a known amount.
import { spawnSync } from "node:child_process";
import { afterEach, describe, expect, test, vi } from "vitest";
import { solveTeaching } from "../../run/solve.js";
import { isInstalled, workspace } from "../helpers/cli.js";
import { SMALL, SMALL_PLAN } from "../helpers/instances.js";

const { script, write } = workspace();
afterEach(() => vi.unstubAllEnvs());

/** Not a shim in a shell, whose own time would hide a fault. */
const INTERPRETER = String(spawnSync("python3", ["-c", "import sys; print(sys.executable)"]).stdout).trim();
let made = 0;
const python = (body: string) =>
  script(
    `program-${made++}.py`,
    `#!${INTERPRETER}
import multiprocessing, os, signal, time
def burn(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end: pass
def in_children(count, seconds, orphans=False):
    for _ in range(count):
        done, held = os.pipe()
        if os.fork() == 0:
            if not orphans or os.fork() == 0: burn(seconds)
            os._exit(0)
        os.close(held)
        os.read(done, 1)
        if signal.getsignal(signal.SIGCHLD) != signal.SIG_IGN: os.wait()
if __name__ == "__main__":
    print('${JSON.stringify({ plan: SMALL_PLAN })}')
    ${body}`,
  );
const runOf = async (solver: string) => (await solveTeaching(SMALL, { solver })).runs[0];
const IGNORE = "signal.signal(signal.SIGCHLD, signal.SIG_IGN)";

describe.skipIf(process.platform !== "linux" || !isInstalled("python3"))("a program is billed for", () => {
  test.each([
    ["a forkserver's pool", 'with multiprocessing.get_context("forkserver").Pool(1) as pool: pool.map(burn, [0.4])'],
    ["a child that it ignores", `${IGNORE}; in_children(1, 0.4)`],
    ["many that live less than a tick", `${IGNORE}; in_children(80, 0.005)`],
    ["orphans that end before it does", "in_children(16, 0.025, orphans=True)"],
  ])("%s", async (_, body) => {
    const { cpuSeconds, objective } = await runOf(python(body));
    expect([objective, cpuSeconds > 0.32]).toEqual([2, true]);
  });

  test("the children that it waits for exactly, and once", async () => {
    const { cpuSeconds, cpuFrom, log } = await runOf(python("in_children(10, 0.03); print(sum(os.times()[:4]))"));
    expect([cpuFrom, Math.abs(cpuSeconds - Number(log)) < 0.1]).toEqual([undefined, true]);
  });

  test("a child that it ignores, but not for waiting, and is told that this was sampled", async () => {
    const { cpuSeconds, cpuFrom, log } = await runOf(
      python(`${IGNORE}; in_children(1, 0.1); time.sleep(0.5); print(sum(os.times()[:4]))`),
    );
    expect([cpuFrom, cpuSeconds - Number(log) < 0.45]).toEqual(["samples", true]);
  });
});

describe("where the system lacks", () => {
  const BURN = "for (const end = process.cpuUsage().user + 3e5; process.cpuUsage().user < end; );";
  const moduleThat = (body: string) =>
    write(
      `solver-${made++}.mjs`,
      `import { execFileSync, spawn } from "node:child_process";
       export default { kind: "heuristic", async solve() { ${body}; return { solution: ${JSON.stringify(SMALL_PLAN)} }; } };`,
    );
  const WAITS = `execFileSync(process.execPath, ["-e", "${BURN}"])`;
  /** As a back end in Python does. */
  const STAYS = `await new Promise((heard) => spawn(process.execPath, ["-e", "${BURN} console.log(); setTimeout(() => {}, 9e3)"]).stdout.on("data", heard))`;

  function hide(pattern: string) {
    const preload = write(
      `hide-${made++}.cjs`,
      `const fs = require("fs");
       for (const name of ["readFileSync", "readdirSync"]) {
         const real = fs[name];
         fs[name] = (path, ...rest) => real(${pattern}.test(String(path)) ? "/no such file" : path, ...rest);
       }
       require("module").syncBuiltinESMExports();`,
    );
    vi.stubEnv("NODE_OPTIONS", `--require ${JSON.stringify(preload)}`);
    expect(spawnSync(process.execPath, ["-e", 'fs.readFileSync("/proc/sys/kernel/ns_last_pid")']).status).toBe(1);
  }

  test.each([WAITS, STAYS])("/proc, wall time stands in for a solver that starts a program (%#)", async (body) => {
    hide("/^.proc/");
    const { cpuSeconds, cpuFrom } = await runOf(moduleThat(body));
    expect([cpuSeconds >= 0.3, cpuFrom]).toEqual([true, "wall time"]);
  });

  test("/proc, a solver that starts none has its own CPU time", async () => {
    hide("/^.proc/");
    const { cpuSeconds, cpuFrom } = await runOf(moduleThat("await new Promise((wake) => setTimeout(wake, 600))"));
    expect([cpuSeconds < 0.5, cpuFrom]).toEqual([true, undefined]);
  });

  test.skipIf(process.platform !== "linux")("the files that not every kernel has, programs still count", async () => {
    hide("/children$|ns_last_pid$/");
    const { cpuSeconds, cpuFrom } = await runOf(moduleThat(STAYS));
    expect([cpuSeconds >= 0.28, cpuFrom]).toEqual([true, undefined]);
  });
});
