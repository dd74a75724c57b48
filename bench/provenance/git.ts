import { execFileSync } from "node:child_process";
import { InputError } from "../../instances/support/errors.js";

/** Git's output, or null if it fails or is not installed. */
export function git(folder: string, ...args: string[]): string | null {
  try {
    return execFileSync("git", args, { cwd: folder, encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] }).trim();
  } catch {
    return null;
  }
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
