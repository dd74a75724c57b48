import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "../../support/errors.js";

/** A hook sets these for its own repository, and they would then stand in for that of every folder. */
export const OWN_REPOSITORY = Object.fromEntries(
  ["DIR", "WORK_TREE", "INDEX_FILE", "COMMON_DIR", "PREFIX"].map((name) => [`GIT_${name}`, undefined]),
);

function call(folder: string, args: readonly string[]): SpawnSyncReturns<string> {
  const env = { ...process.env, ...OWN_REPOSITORY };
  return spawnSync("git", ["-c", "log.showSignature=false", ...args], {
    cwd: folder,
    env,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
}

/** Git's output, or null if it fails or is not installed. */
export function git(folder: string, ...args: string[]): string | null {
  const { status, stdout } = call(folder, args);
  return status === 0 ? stdout.trim() : null;
}

/** The top of the repository that holds the folder. */
export function requireRepository(command: string, folder = process.cwd()): string {
  const { status, stdout, stderr } = call(folder, ["rev-parse", "--show-toplevel"]);
  if (status === 0) return stdout.trim();
  // Git's own words give the cure, as for a repository of another owner.
  if (stderr && !/not a git repository/i.test(stderr))
    throw new InputError(`"${command}" cannot use the repository of ${folder}. Git says:\n${stderr.trim()}`);
  throw new InputError(`${folder} is not in a git repository; "${command}" needs one, and git on PATH`);
}

export function isShallow(top: string): boolean {
  return git(top, "rev-parse", "--is-shallow-repository") === "true";
}

/** Whether any tracked file differs from the commit, but for those whose paths from the top pass the test. */
export function isDirty(top: string, isOutput: (path: string) => boolean = () => false): boolean {
  const changed = git(top, "status", "--porcelain=2", "-z", "--no-renames", "--untracked-files=no");
  return (
    changed === null || changed.split("\0").some((line) => line !== "" && !isOutput(line.split(" ").slice(8).join(" ")))
  );
}

/** The repository that a user's solver comes from. */
export interface Origin {
  readonly commit: string;
  readonly dirty: boolean;
}

export function repositoryOf(file: string): string | null {
  return git(dirname(file), "rev-parse", "--show-toplevel");
}

/** Null if the first file lies in no repository, or in one without a commit. */
export function originOf(files: readonly string[]): Origin | null {
  const top = repositoryOf(files[0]);
  const commit = top && git(top, "rev-parse", "--verify", "--quiet", "HEAD");
  return commit ? { commit, dirty: isDirty(top) || !areTracked(top, files) } : null;
}

/** A commit says nothing about a file that it does not hold. */
export function areTracked(top: string, files: readonly string[]): boolean {
  return trackedAmong(top, files).length === files.length;
}

export function trackedAmong(top: string, files: readonly string[]): string[] {
  const tracked = new Set(
    git(top, "ls-files", "-z", "--recurse-submodules")
      ?.split("\0")
      .map((file) => resolve(top, file)),
  );
  return files.filter((file) => tracked.has(realpathSync(file)));
}
