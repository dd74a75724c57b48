// A commit's files, apart from the working tree. Neither that nor the repository's index or refs are touched.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { git } from "../../run/provenance/git.js";
import { InputError, quote } from "../../support/errors.js";
import type { Workshop } from "./workshop.js";

export interface Checkout {
  readonly commit: string;
  /** The top of the repository that it came from. */
  readonly top: string;
  readonly root: string;
}

export function resolveCommit(top: string, revision: string): string {
  const commit = git(top, "rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`);
  if (!commit) throw new InputError(`${quote(revision)} is not a commit of the repository in ${top}`);
  return commit;
}

export async function checkOut(workshop: Workshop, top: string, commit: string, side: string): Promise<Checkout> {
  const root = join(workshop.folder, side);
  mkdirSync(root);
  const ownIndex = { GIT_INDEX_FILE: join(workshop.folder, `${side}.index`) };
  await workshop.require(commit, "git", ["read-tree", commit], top, ownIndex);
  await workshop.require(commit, "git", ["checkout-index", "--all", `--prefix=${root}/`], top, ownIndex);
  return { commit, top, root };
}
