import { execFileSync } from "node:child_process";
import { workspace } from "./cli.js";

/** A workspace that is a git repository. */
export function repository() {
  const own = workspace();
  const gitIn = (folder: string, ...args: string[]) =>
    execFileSync(
      "git",
      ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "protocol.file.allow=always", ...args],
      {
        cwd: own.path(folder),
        encoding: "utf8",
        // All in one second, as after a rebase.
        env: { ...process.env, GIT_COMMITTER_DATE: "2026-01-01T00:00:00Z" },
        stdio: "pipe",
      },
    ).trim();
  const git = (...args: string[]) => gitIn(".", ...args);
  git("init", "--quiet", "--initial-branch", "main");
  return {
    ...own,
    git,
    gitIn,
    /** Scripts and all else alike are executable. */
    commit(subject: string, files: Record<string, string> = {}) {
      for (const [name, text] of Object.entries(files)) git("add", own.script(name, text));
      git("commit", "--allow-empty", "-m", subject);
      return git("rev-parse", "HEAD");
    },
  };
}

/** A program that hands in this plan. */
export const printing = (plan: object) => `#!/bin/sh\necho '${JSON.stringify({ plan })}'\n`;
