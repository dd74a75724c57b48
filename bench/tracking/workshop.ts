import type { ChildProcess } from "node:child_process";
import { rmSync } from "node:fs";
import spawn from "cross-spawn";
import { OWN_REPOSITORY } from "../../run/provenance/git.js";
import { killGroup } from "../../run/worker/processes.js";
import { InputError } from "../../support/errors.js";
import { makeScratch } from "../../support/files.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface Output {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** A temporary folder and the programs that run in it. Both are gone after `close`, or after an interrupt. */
export class Workshop {
  readonly folder = makeScratch("zouban-compare-");
  private readonly running = new Set<ChildProcess>();

  constructor() {
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
  }

  run(program: string, args: readonly string[], cwd: string, env: NodeJS.ProcessEnv = {}): Promise<Output> {
    const child = spawn(program, args, {
      cwd,
      env: { ...process.env, ...OWN_REPOSITORY, ...env },
      stdio: ["ignore", "pipe", "pipe"],
      detached: process.platform !== "win32",
    });
    this.running.add(child);
    let [stdout, stderr] = ["", ""];
    child.stdout!.setEncoding("utf8").on("data", (text) => (stdout += text));
    child.stderr!.setEncoding("utf8").on("data", (text) => (stderr += text));
    return new Promise<Output>((resolve) => {
      child.on("error", (error) => resolve({ code: null, stdout, stderr: error.message }));
      child.on("close", (code) => resolve({ code, stdout, stderr }));
    }).finally(() => this.running.delete(child));
  }

  /** A step in building a commit, which must succeed. */
  async require(
    commit: string,
    program: string,
    args: readonly string[],
    cwd: string,
    env?: NodeJS.ProcessEnv,
  ): Promise<void> {
    const { code, stdout, stderr } = await this.run(program, args, cwd, env);
    const tail = `${stdout}\n${stderr}`.trim().split("\n").slice(-12).join("\n");
    if (code !== 0)
      throw new InputError(`cannot build ${commit.slice(0, 10)}: "${program} ${args[0]}" failed:\n${tail}`);
  }

  close(): void {
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
    for (const { pid } of this.running) if (pid !== undefined) killGroup(pid);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    this.close();
    process.kill(process.pid, signal);
  };
}
