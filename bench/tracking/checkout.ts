// A commit's files, apart from the working tree. Neither that nor the repository's index or refs are touched.
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { git, isShallow } from "../../run/provenance/git.js";
import { InputError, quote } from "../../support/errors.js";
import { statOf } from "../../support/files.js";
import type { Workshop } from "./workshop.js";

export interface Checkout {
  readonly commit: string;
  /** The top of the repository that it came from. */
  readonly top: string;
  readonly root: string;
}

const DEEPEN =
  'This is a shallow clone; "git fetch --unshallow" gets the rest, or fetch-depth: 0 in GitHub\'s checkout';

export function resolveCommit(top: string, revision: string): string {
  const commit = git(top, "rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`);
  if (commit) return commit;
  throw new InputError(
    `${quote(revision)} is not a commit of the repository in ${top}${isShallow(top) ? `. ${DEEPEN}` : ""}`,
  );
}

/** Along first parents, oldest first: those that lead to `last` and not to `after`. */
export function commitsUpTo(top: string, last: string, after?: string): string[] {
  return git(top, "rev-list", "--first-parent", "--reverse", last, ...(after ? [`^${after}`] : []))!
    .split("\n")
    .filter(Boolean);
}

export function requireAncestor(top: string, older: string, newer: string): void {
  if (git(top, "merge-base", "--is-ancestor", older, newer) === null)
    throw new InputError(
      `${older.slice(0, 10)} is no ancestor of ${newer.slice(0, 10)}${isShallow(top) ? `. ${DEEPEN}` : "; give the older commit first"}`,
    );
}

export async function checkOut(
  workshop: Workshop,
  top: string,
  commit: string,
  notify: (notice: string) => void,
): Promise<Checkout> {
  const root = join(workshop.folder, commit);
  const unpack = async (repository: string, tree: string, into: string): Promise<void> => {
    mkdirSync(into, { recursive: true });
    const env = { GIT_INDEX_FILE: `${root}.index` };
    rmSync(env.GIT_INDEX_FILE, { force: true });
    // A sparse working tree must not leave files out of the commit.
    for (const args of [
      ["read-tree", "--no-sparse-checkout", tree],
      ["checkout-index", "--all", `--prefix=${into}/`],
    ])
      await workshop.require(commit, "git", args, repository, env);
    for (const line of git(repository, "ls-tree", "-r", "-z", tree)!.split("\0")) {
      const [, pinned, path] = /^160000 commit (\w+)\t(.*)$/s.exec(line) ?? [];
      if (!path) continue;
      const module = join(repository, path);
      if (statOf(join(module, ".git")) && git(module, "cat-file", "-e", pinned) !== null)
        await unpack(module, pinned, join(into, path));
      else
        notify(
          `The submodule ${path} lacks the commit that ${commit.slice(0, 10)} pins, and is left empty; "git submodule update --init --recursive" or a fetch in it gets that.`,
        );
    }
  };
  await unpack(top, commit, root);
  return { commit, top, root };
}
