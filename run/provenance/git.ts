import { execFileSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { attempt, InputError } from "../../support/errors.js";

/** Git's output, or null if it fails or is not installed. */
export function git(folder: string, ...args: string[]): string | null {
  return attempt(() =>
    execFileSync("git", args, {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: Infinity,
      stdio: ["ignore", "pipe", "ignore"],
    }).trim(),
  );
}

/** The top of the repository that holds the current folder. */
export function requireRepository(command: string): string {
  const top = git(process.cwd(), "rev-parse", "--show-toplevel");
  if (top === null)
    throw new InputError(`${process.cwd()} is not in a git repository; "${command}" needs one, and git on PATH`);
  return top;
}

/** Whether any tracked file but the given one differs from the commit. */
export function isDirty(top: string, except?: string): boolean {
  const paths = except === undefined ? [] : ["--", ".", `:(exclude,literal)${except}`];
  return git(top, "status", "--porcelain", "--untracked-files=no", ...paths) !== "";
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
  const tracked = new Set(
    git(top, "ls-files", "-z", "--recurse-submodules")
      ?.split("\0")
      .map((file) => resolve(top, file)),
  );
  return files.every((file) => tracked.has(realpathSync(file)));
}
